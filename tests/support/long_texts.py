"""Requests that have a long text in each place where a caller can put one."""

import json
from urllib.parse import quote

from tests.support.workbooks import XLSX, workbook

CSV, JSON = "text/csv", "application/json"

_LIST = [
    ["Bracket fasteners", "", "", "", "", "", ""],
    ["Part number", "Description", "Material", "Torque", "Tolerance", "Qty", "Notes"],
    ["", "", "", "Nm", "", "", ""],
    ["Lid", "", "", "", "", "", ""],
    ["100-1", "Socket head screw M4 x 10 A2-70", "steel", "2", "±5 %", "4", "dry"],
    ["100-2", "Hex bolt M8 x 30, 8.8", "steel", "20", "", "2", ""],
    ["100-3", "Washer 8", "", "", "", "2", ""],
    ["Total", "", "", "", "", "8", ""],
]
_DESIGNS = [
    ["id", "model", "thread", "torque [Nm]", "Min torque", "grade", "finish", "retention.spectrum"],
    ["A", "screw", "M8", "20", "", "8.8", "zinc", ""],
    ["B", "wedgelock", "#6-32", "1", "", "", "", "20 0.01; 2000 0.01"],
]
_READINGS = [
    ["Specimen", "Torque (Nm)", "Force (kN)", "Remark"],
    ["A", "20", "10", ""],
    ["B", "20", "11", ""],
    ["Mean", "20", "10.5", ""],
]
_TABLES = (
    (_LIST, "/v1/batch/specify"),
    (_LIST, "/v1/batch?model=screw&format=xlsx"),
    (_DESIGNS, "/v1/batch?format=csv"),
    (_READINGS, "/v1/screw/calibrate/report?thread=M8"),
)
_QUERIES = {
    "/v1/screw/report?thread=M8&torque=20Nm": "torque thread grade finish head_type title units "
    "torque_tolerance nut_factor joint.part.material part_number pitch",
    "/v1/wedgelock?torque=1Nm": "thread retention.spectrum lock_series friction field",
    "/v1/cam-lever?hand_force=9N": "catalog_lever rim_pairing",
    "/v1/power-screw?torque=9Nm": "thread",
    "/v1/eccentric-cam/size?angle=195deg": "parts.width",
}


def _with_cell(rows, row, column, text):
    return [
        [text if (r, c) == (row, column) else x for c, x in enumerate(each)]
        for r, each in enumerate(rows)
    ]


def _as_csv(rows):
    return "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows).encode()


def _as_markdown(rows):
    lines = ["|" + "|".join(row) + "|" for row in rows[rows is _LIST :]]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]]).encode()


def _tables(texts):
    for rows, path in _TABLES:
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                for text in texts(cell):
                    changed = _with_cell(rows, row, column, text)
                    yield path, {"content-type": CSV}, _as_csv(changed)
                    if column == 1:
                        yield path, {"content-type": CSV}, _as_markdown(changed)
        for text in texts("M8"):
            yield path, {"content-type": CSV}, text.encode() + b"\n" + _as_csv(rows)
            yield path, {"content-type": CSV}, text.encode() + b"\n\n" + _as_markdown(rows)
            yield path, {"content-type": CSV}, _as_markdown(rows).replace(b"---", text.encode(), 1)
            for name in ("set", "harmless", "map", "sheet", "model") * ("batch" in path):
                query = f"{path}{'&' if '?' in path else '?'}{name}={quote(text[:5000])}"
                yield query, {"content-type": CSV}, _as_csv(rows)


def _json(texts):
    for text in texts("M8"):
        design = {"thread": "M8", "torque": {"value": 20, "unit": "Nm"}}
        for body in (
            design | {"thread": text},
            design | {text: 1},
            design | {"torque": text},
            design | {"torque": {"value": text, "unit": text}},
        ):
            yield "/v1/screw", {"content-type": JSON}, json.dumps(body).encode()
            items = {"items": [{"id": text, "screw": body}]}
            yield "/v1/batch?format=xlsx", {"content-type": JSON}, json.dumps(items).encode()
        for path in ("/v1/screw", "/v1/batch"):
            yield path, {"content-type": JSON}, b'{"items": [{"torque": %b' % text.encode()
        solve = {"input": design, "solve_for": text, "target": {"value": 1, "unit": "N"}}
        yield "/v1/screw/solve", {"content-type": JSON}, json.dumps(solve).encode()


def _heads(texts):
    for path, names in _QUERIES.items():
        for name in names.split():
            kept = "&".join(
                p for p in path.replace("?", "?x&").split("&") if not p.startswith(f"{name}=")
            )
            for text in texts("20"):
                yield f"{kept.replace('?x', '?')}&{name}={quote(text[:5000])}", {}, None
    for text in texts("text/html;q=0."):
        yield f"/v1/{quote(text[:5000])}", {}, None
        for name in ("accept", "content-type", "x-request-id", "accept-encoding", "traceparent"):
            yield "/v1/batch?model=screw", {"content-type": CSV, name: text.strip()}, b"thread\nM8"
        form = (
            f'--b\r\nContent-Disposition: form-data; name="f"; filename="{text}"\r\n\r\nx\r\n--b--'
        )
        yield "/v1/batch", {"content-type": "multipart/form-data; boundary=b"}, form.encode()


def requests(length, fillers=" 1"):
    """Each as its path, its headers, and a body if it is a POST. The texts are so long."""

    def texts(usual):
        return [f"{usual or 'x'}{filler * (length // len(filler))}x" for filler in fillers]

    yield from _tables(texts)
    yield from _json(texts)
    yield from _heads(texts)
    for text in texts("M8"):
        book = workbook([["thread", "torque", text[:30_000]], ["M8", "20 Nm", text[:30_000]]])
        yield "/v1/batch?model=screw&format=xlsx", {"content-type": XLSX}, book
