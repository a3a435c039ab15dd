"""`clampforce compare`."""

import json

import pytest

from tests.support.in_process import run_in_process

OLD = "id;thread;grade;torque [Nm];note\nA;M8;8.8;20;x\nB;M8;8.8;20,5;\nC;M6;8.8;8;\nD;M6;8.8;8;\n"
NEW = "id;thread;grade;torque [Nm];note\nE;M5;8.8;4;\nD;M99;8.8;8;\nA;M8;8.8;20;y\nB;M8;10.9;40;\n"


@pytest.fixture
def answer(tmp_path):
    def write(table, name, *flags):
        path = str(tmp_path / name)
        options = "--model", "screw", "--format", name.rpartition(".")[2], "-o", path
        run_in_process("batch", "-", *options, *flags, stdin=table.encode())
        return path

    return write


def compare(old, new):
    outcome = run_in_process("compare", str(old), str(new), stdin=b"")
    return outcome.returncode, (outcome.stdout or outcome.stderr).decode().splitlines()


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("flags", [(), ("--brief",), ("--specify",)])
def test_each_item_that_differs_is_named_and_counted(answer, suffix, flags):
    old, new = answer(OLD, f"old.{suffix}", *flags), answer(NEW, f"new.{suffix}", *flags)
    status, (added, in_error, changed, removed, counts) = compare(old, new)
    assert (status, counts) == (1, "2 changed, 1 added, 1 removed, 1 unchanged")
    assert (added, removed) == ("added E: pass", "removed C: pass")
    assert in_error == "changed D: verdict: pass -> error"
    what = (
        "note: Torque to 20 ± 1 N·m -> " if "--specify" in flags else "force: 12812.5 N -> 25000 N"
    )
    assert changed.startswith("changed B: ") and what in changed


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx", "new.json"])
def test_the_format_and_the_units_do_not_matter(answer, name):
    found = compare(answer(OLD, "old.json"), answer(OLD, name, "--units", "us"))
    assert found == (0, ["0 changed, 0 added, 0 removed, 4 unchanged"])


def test_items_without_ids_or_with_the_same_go_by_their_order(answer):
    table = "id,thread,torque [Nm]\n,M8,20\nA,M8,20\nA,M8,{}\n"
    _, (changed, _) = compare(answer(table.format(20), "a.json"), answer(table.format(21), "b.csv"))
    assert changed.startswith("changed A (2): clamping_force: 12500 N -> 13125 N")


def test_a_single_answer(api, tmp_path):
    for grade in "8.8", "10.9":
        found = api("screw/specify", {"input": {"thread": "M8", "grade": grade}})
        (tmp_path / f"{grade}.json").write_text(json.dumps(found))
    status, (changed, _) = compare(tmp_path / "8.8.json", tmp_path / "10.9.json")
    assert (status, changed.startswith("changed The design: note: Torque to 20")) == (1, True)


@pytest.mark.parametrize(
    "content", ["", OLD, "[]", '{"items": [{"id": "A"', '{"status": 503}', '{"items": []}']
)
def test_a_file_that_is_no_whole_answer_is_not_called_unchanged(tmp_path, content):
    (file := tmp_path / "stored").write_text(content)
    status, (message,) = compare(file, file)
    assert (status, f"{file}: This is not a whole answer" in message) == (2, True)
