"""Installing outside the checkout: from a wheel, from git, and as the Dockerfile does."""

import json
import re
import shutil
import sys

import pytest

from tests.support.client import Api, at, connect
from tests.support.commands import run
from tests.support.designs import WEDGELOCK
from tests.support.processes import ROOT, free_port, running


def check_service(server):
    with connect(server) as http:
        assert (
            round(at(Api(http)("wedgelock", WEDGELOCK, units="us"), "clamping_force"), 1) == 537.5
        )
        assert "537.5" in http.post("/v1/wedgelock/report?units=us", json=WEDGELOCK).text
        assert http.post("/v1/wedgelock/report?format=pdf", json=WEDGELOCK).content[:4] == b"%PDF"
        assert "<math" in http.get("/manual/docs/screw.md").text
        assert "ramp_angle" in http.get("/manual/docs/fields.md").text
        for page in ("/", "/docs"):
            assets = re.findall(r'(?:src|href)="\.(/static/[^"]+)"', http.get(page).text)
            assert {http.get(asset).status_code for asset in assets} == {200}


def from_wheel(directory):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", directory, ROOT)
    return next(directory.glob("*.whl"))


def from_git(_):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_wheel, from_git])
def test_an_installed_copy_serves(tmp_path, source):
    run(sys.executable, "-m", "venv", tmp_path / "env")
    run(tmp_path / "env/bin/pip", "install", source(tmp_path), cwd=tmp_path)
    recipe = "import clampforce as cf; assert cf.screw(torque='20 Nm', thread='M8', grade='8.8')"
    run(tmp_path / "env/bin/python", "-c", f"{recipe}.verdict == 'pass'", cwd=tmp_path)
    port = free_port()
    with running(
        [tmp_path / "env/bin/clampforce", "serve", "--port", port], port, tmp_path
    ) as server:
        check_service(server)


def test_the_dockerfiles_commands_work_in_a_clean_directory(tmp_path):
    text = (ROOT / "deploy/Dockerfile").read_text().replace("\\\n", " ")
    text = text.replace("/opt/clampforce", str(tmp_path / "opt")).replace(
        "python -m", f"{sys.executable} -m"
    )
    steps = re.findall(r"^([A-Z]+) (?!--from)(.*)", text, re.M)
    (work := tmp_path / "src").mkdir()
    allowed = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.M)
    for *sources, target in (rest.split() for step, rest in steps if step == "COPY"):
        for source in sources:
            assert source in allowed
            if target.endswith("/"):
                (work / target).mkdir(exist_ok=True)
            (shutil.copytree if (ROOT / source).is_dir() else shutil.copy)(
                ROOT / source, work / target
            )
    last = dict(steps)
    run("sh", "-c", last["RUN"], cwd=work)
    shutil.rmtree(work)
    assert last["USER"] == "10001:10001"

    port = free_port()
    variables = dict(pair.split("=") for pair in last["ENV"].split())
    variables |= {"CLAMPFORCE_PORT": str(port), "CLAMPFORCE_HOST": "127.0.0.1"}
    with running(
        json.loads(last["ENTRYPOINT"]) + json.loads(last["CMD"]), port, tmp_path, **variables
    ) as server:
        check_service(server)
        health = json.loads(re.search(r"HEALTHCHECK .*CMD (.*)", text)[1])
        run(sys.executable, *health[1:], **variables)
