import gzip

import pytest

from tests.support.designs import SCREW, q

ITEMS = {"items": [{"screw": SCREW | {"torque": q(10 + n / 999, "Nm")}} for n in range(5000)]}


def fetch(http, path, accepted, body=None):
    """The headers, and the bytes as they were sent."""
    method, headers = "POST" if body else "GET", {"Accept-Encoding": accepted}
    with http.stream(method, path, json=body, headers=headers) as response:
        return response.raise_for_status().headers, b"".join(response.iter_raw())


@pytest.mark.parametrize(
    ("path", "body"), [("/v1/batch", ITEMS), ("/v1/batch?format=csv", ITEMS), ("/v1/models", None)]
)
def test_a_large_answer_is_compressed_for_a_caller_that_takes_it(http, path, body):
    plain_headers, plain = fetch(http, path, "identity", body)
    headers, packed = fetch(http, path, "br, gzip;q=0.5", body)
    assert (gzip.decompress(packed), len(packed) < len(plain) / 4) == (plain, True)
    assert (headers["content-encoding"], "content-encoding" in plain_headers) == ("gzip", False)
    assert headers["vary"] == plain_headers["vary"] == "Accept-Encoding"
    assert headers.get("transfer-encoding") == ("chunked" if body else None)


@pytest.mark.parametrize(
    ("path", "accepted", "body"),
    [
        ("/v1/batch", "gzip;q=0", ITEMS),
        ("/v1/batch?format=xlsx", "gzip", ITEMS),
        ("/v1/batch", "gzip", {"items": ITEMS["items"][:3]}),
    ],
)
def test_what_is_small_refused_or_already_compressed_is_not(http, path, accepted, body):
    assert "content-encoding" not in fetch(http, path, accepted, body)[0]


def test_a_compressed_file_has_a_weak_tag_that_revalidates(http):
    tag = fetch(http, "/openapi-core.json", "gzip")[0]["etag"]
    assert tag.startswith("W/")
    assert http.get("/openapi-core.json", headers={"If-None-Match": tag}).status_code == 304
