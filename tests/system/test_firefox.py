"""The page and the sheet in Firefox, which Playwright drives only in a build of its own."""

import json
import shutil
import socket
from base64 import b64decode

import pytest

from tests.support.commands import run
from tests.support.processes import free_port, running, wait_until

DESIGN = (
    "units=us&thread=6-32&ramps=4&friction=0.3&grade=A4-80&retention.mass=0.7+kg"
    "&retention.friction=0.2&retention.acceleration=40+g&part_number=100-2040"
)


class Marionette:
    """Firefox's own remote protocol: JSON messages, each after its length and a colon."""

    def __init__(self, connection):
        self._stream = connection.makefile("rwb")
        self._read()
        self("NewSession", capabilities={})
        self("SetTimeouts", implicit=30_000)

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))

    def __call__(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        *_, error, answer = self._read()
        assert not error, error
        return answer and answer.get("value", answer)

    def on(self, selector, command, **parameters):
        (element,) = self("FindElement", using="css selector", value=selector).values()
        return self(command, id=element, **parameters)

    def wait_for(self, selector, text):
        script = "return document.querySelector(arguments[0])?.textContent ?? ''"
        wait_until(lambda: text in self("ExecuteScript", script=script, args=[selector]), text)


@pytest.fixture
def firefox(tmp_path):
    program, port = shutil.which("firefox-esr"), free_port()
    assert program, "Install Firefox: see .ci/run"
    # Without names, Firefox cannot call its maker's services.
    settings = {"marionette.port": port, "network.dns.disabled": True, "network.trr.mode": 5}
    lines = (f"user_pref({json.dumps(list(pair))[1:-1]});\n" for pair in settings.items())
    (tmp_path / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", tmp_path]
    with (
        running(command, port, HOME=str(tmp_path)),
        socket.create_connection(("127.0.0.1", port), timeout=120) as connection,
    ):
        yield Marionette(connection)


def test_from_a_requirement_to_a_printed_torque(firefox, server, tmp_path):
    firefox("Navigate", url=f"{server.url}/#model=wedgelock&{DESIGN}")
    firefox.on("#input-torque", "ElementSendKeys", text="10 in-lb")
    firefox.wait_for("#headline .verdict", "MARGINAL")
    assert firefox.on("#drawing .segment", "GetElementRect")["width"] > 50
    firefox.on("#find-torque", "ElementClick")
    firefox.on("#use", "ElementClick")
    firefox.wait_for("#calculator[aria-busy=false] #tabs", "Plot")
    firefox.wait_for("#headline .verdict", "PASS")
    firefox.on("#tab-fit", "ElementClick")
    firefox.on("#readings", "ElementSendKeys", text="Torque (in-lb),Force (lbf)\n10,351.9")
    firefox.wait_for("#fitted", "0.3")

    firefox("Navigate", url=f"{server.url}/v1/wedgelock/specify/report?{DESIGN}")
    (tmp_path / "sheet.pdf").write_bytes(b64decode(firefox("Print")))
    pages = run("pdftotext", "-layout", tmp_path / "sheet.pdf", "-").split("\f")[:-1]
    assert "Torque to 12.0 ± 0.6 lbf·in" in pages[0]
    assert ["100-2040" in page for page in pages] == [True] * len(pages)
    assert "CHECKEDBY" in pages[-1].replace(" ", "")
