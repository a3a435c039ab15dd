"""The generated clients, built unchanged, against a live service."""

import json
import re
import shutil
import sys
from importlib.resources import files
from pathlib import Path
from runpy import run_path

import pytest

from tests.support.commands import DOCUMENTED_URL, code_blocks, run
from tests.support.processes import BIN, ROOT, service
from tests.support.release import COMMITS, FIRST
from tests.system.later import busy_at_first, later_service

SDK, PROGRAMS = ROOT / "build/sdk", Path(__file__).with_name("sdk")
# The single call has no wall friction, so a client that drops a zero gives 537.5.
RELEASED = "single 624.3 lbf\nbatch 1 B jammed\nsolve 11.16\nsweep gap\nrefusal 422 jammed\n"
EXPECTED = RELEASED + "specify pass 12.0 retention\nremedy no_window pass\n"
TORQUES = "torques 20.0 pass\n"
EDGES = (
    "misspelled 0 passed\nnew fields 12500\nnew grade read M8\n"
    f"field 12500.0\ncsv A\n{TORQUES}sheet <!doctype\n"
)
QUERIES = "8340 N pass\n8340\n"
# The releases whose programs a new client must compile.
SOURCE_COMPATIBLE = [version for version in COMMITS if version != FIRST]


@pytest.fixture(scope="module")
def tools(tmp_path_factory):
    directory = tmp_path_factory.mktemp("tools")
    shutil.copy(PROGRAMS / "package.json", directory)
    run("npm", "install", "--ignore-scripts", "--no-package-lock", "--no-audit", cwd=directory)
    return directory / "node_modules"


def python(directory, sdk, _):
    source = shutil.copytree(sdk / "python", directory / "source")
    run(sys.executable, "-m", "pip", "install", "--target", directory / "site", source)
    return lambda program, *arguments: run(
        sys.executable, program, *arguments, PYTHONPATH=str(directory / "site")
    )


def typescript(directory, sdk, tools):
    compiler = tools / ".bin/tsc"
    run(
        compiler,
        cwd=shutil.copytree(sdk / "typescript", directory / "node_modules/clampforce-client"),
    )

    def execute(program, *arguments):
        module = program.rename(program.with_suffix(".mts"))
        run(
            compiler,
            "--strict",
            "--module",
            "nodenext",
            "--target",
            "es2022",
            module,
            cwd=directory,
        )
        return run("node", module.with_suffix(".mjs"), *arguments)

    return execute


def java(directory, sdk, _):
    # The generator's own jar carries the Jackson modules, one of which Debian does not package.
    jackson = files("openapi_generator_cli") / "openapi-generator.jar"
    path = f"{directory}:{jackson}:/usr/share/java/jakarta-annotation-api.jar"
    sources = (sdk / "java/src/main").rglob("*.java")
    run("javac", "-encoding", "UTF-8", "-proc:none", "-cp", path, "-d", directory, *sources)
    return lambda program, *arguments: run(
        "java", f"-Djava.io.tmpdir={directory}", "-cp", path, program, *arguments
    )


def csharp(directory, sdk, tools):
    assert "netstandard2.0" in next((sdk / "csharp/src").glob("*/*.csproj")).read_text()
    shutil.copy(next(tools.glob("*/Plugins/*Editor/Newtonsoft.Json.dll")), directory)
    libraries = "-r:Newtonsoft.Json.dll,System.Net.Http,System.Runtime.Serialization,System.Web"
    compiler = ["mcs", "-langversion:latest", libraries]
    run(
        *compiler,
        "-target:library",
        "-out:Client.dll",
        *(sdk / "csharp/src").rglob("*.cs"),
        cwd=directory,
    )

    def execute(program, *arguments):
        sources = program, PROGRAMS / "launcher.cs"
        run(*compiler, "-r:Client.dll", "-main:Launcher", *sources, cwd=directory)
        return run("mono", program.with_suffix(".exe"), *arguments, LC_ALL="C.UTF-8")

    return execute


LANGUAGES = {python: "py", typescript: "ts", java: "java", csharp: "cs"}


class Client:
    def __init__(self, build, directory, sdk, tools):
        self.language, self.suffix, self.directory = build.__name__, LANGUAGES[build], directory
        self._execute = build(directory, sdk, tools)

    def run(self, source, *arguments):
        program = self.directory / f"program.{self.suffix}"
        program.write_text(source)
        return self._execute(program, *arguments)

    def run_file(self, name, *arguments):
        return self.run((PROGRAMS / f"{name}.{self.suffix}").read_text(), *arguments)


@pytest.fixture(scope="module", params=LANGUAGES, ids=lambda build: build.__name__)
def client(request, tools, tmp_path_factory):
    return Client(request.param, tmp_path_factory.mktemp("client"), SDK, tools)


@pytest.fixture(scope="module")
def guarded():
    with service(api_keys="sdk-key") as server:
        yield server


def test_a_program_asks_each_question(client, guarded):
    assert client.run_file("exercise", guarded.url, "sdk-key") == EXPECTED


def test_slips_are_refused_and_every_answer_is_read(client, server):
    with later_service(server) as later:
        assert client.run_file("edges", server.url, later) == EDGES


@pytest.fixture(scope="module")
def pdf(http):
    """The file that each program `pdf` asks for."""
    design = {"torque": {"value": 20.0, "unit": "Nm"}, "thread": "M8"}
    return http.post("/v1/screw/report?format=pdf&paper=letter", json=design).content


def test_a_program_fetches_a_pdf(client, server, pdf, tmp_path):
    client.run_file("pdf", server.url, tmp_path / "sheet.pdf")
    assert (tmp_path / "sheet.pdf").read_bytes() == pdf


def test_the_manuals_recipe(client, server):
    (recipe,) = code_blocks("docs/integration.md", client.language)
    recipe = recipe.replace(DOCUMENTED_URL, f"127.0.0.1:{server.port}")
    assert re.fullmatch(r"537\.47960\d+ pass\n", client.run(recipe))
    too_much = re.sub(r"\b200\b", "600", recipe)
    assert re.fullmatch(r"537\.47960\d+ fail\n.* 600 lbf.*\n", client.run(too_much))


def test_the_manuals_recipe_waits_out_a_503_and_files_a_package(client, server, tmp_path):
    (recipe,) = code_blocks("docs/plm.md", client.language)
    file = tmp_path / "package.pdf"
    with busy_at_first(server) as (url, times):
        client.run(
            recipe.replace(f"http://{DOCUMENTED_URL}", url).replace("package.pdf", str(file))
        )
    # The floor is the header's second, which no slowness of the machine can undercut.
    assert (len(times), times[2] - times[0] > 1.9) == (3, True)
    text = run("pdftotext", file, "-")
    assert (
        "One torque for all" in text
        and "1 item: 1 pass" in text
        and "warning" not in text.split("\f")[0]
    )


def released(version, path):
    return run("git", "show", f"{COMMITS[version]}:{path}")


def check_released_programs(client, version, server, guarded, pdf):
    """Run each program that a release had for the client's language, and check what it gives."""

    def run_released(name, *arguments):
        return client.run(released(version, f"tests/system/sdk/{name}.{client.suffix}"), *arguments)

    exercised = run_released("exercise", guarded.url, "sdk-key")
    assert exercised == (RELEASED if version == FIRST else EXPECTED)
    if version == FIRST:
        return
    with later_service(server) as later:
        edges = run_released("edges", server.url, later)
    assert edges == (EDGES.replace(TORQUES, "") if version == "1.1.0" else EDGES)
    if version == "1.1.0":
        return
    run_released("pdf", server.url, file := client.directory / f"{version}.pdf")
    assert file.read_bytes() == pdf
    if client.language == "java":
        assert run_released("queries", server.url) == QUERIES


@pytest.mark.parametrize("version", SOURCE_COMPATIBLE)
def test_a_released_program_runs_on_a_new_client(client, version, server, guarded, pdf):
    check_released_programs(client, version, server, guarded, pdf)


def test_a_java_query_takes_any_input_by_name(tools, server, tmp_path):
    assert Client(java, tmp_path, SDK, tools).run_file("queries", server.url) == QUERIES


def released_sdk(version, language, directory):
    """Generates a release's client as that release did. Returns the folder that holds it."""
    directory.mkdir()
    archive = directory / "release.tar"
    run("git", "archive", "-o", archive, COMMITS[version], "openapi")
    run("tar", "-xf", archive, cwd=directory)
    contract = directory / "openapi/openapi.json"
    if (prepare := directory / "openapi/sdk/prepare.py").exists():
        prepared = run_path(str(prepare))["prepare"](json.loads(contract.read_bytes()), language)
        contract.write_text(json.dumps(prepared))
    options = ["-i", contract, "-c", f"openapi/sdk/{language}.yaml", "-o", directory / language]
    options += ["--global-property", "apiTests=false,modelTests=false"]
    run(BIN / "openapi-generator-cli", "generate", *options, cwd=directory)
    return directory


@pytest.mark.parametrize("version", COMMITS)
@pytest.mark.parametrize("build", LANGUAGES, ids=lambda build: build.__name__)
def test_a_released_client_still_works(build, version, server, guarded, pdf, tools, tmp_path):
    sdk = released_sdk(version, build.__name__, tmp_path / "sdk")
    client = Client(build, tmp_path, sdk, tools)
    check_released_programs(client, version, server, guarded, pdf)
    if build is python and version == FIRST:
        assert client.run_file("released", server.url) == (
            "8 lists\ngrade True\nfinish True\nload_sharing True\nload_type True\n"
        )


def java_members(directory, sdk):
    """Every public signature of a compiled Java client, with its class."""
    directory.mkdir()
    java(directory, sdk, None)
    listing = run("javap", "-public", *directory.glob("clampforce/**/*[a-zA-Z].class"))
    classes = (text.splitlines() for text in listing.split("Compiled from")[1:])
    return {(header, line) for _, header, *lines in classes for line in lines}


@pytest.mark.parametrize("version", SOURCE_COMPATIBLE)
def test_a_new_java_client_has_every_released_signature(version, tmp_path):
    old = java_members(tmp_path / "old", released_sdk(version, "java", tmp_path / "sdk"))
    assert any(line.count(",") > 40 and "evaluateScrewFromText" in line for _, line in old)
    assert old - java_members(tmp_path / "new", SDK) == set()
