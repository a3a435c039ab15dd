"""The CHANGELOG's recipe finds the designs whose answers from earlier releases were corrected."""

import json
import os
import subprocess
import sys

import pytest

from tests.support.commands import code_blocks, run
from tests.support.processes import BIN, ROOT, clean_environment
from tests.support.release import COMMAND, released_source

DESIGNS = """\
id,model,thread,grade,torque [Nm],prevailing_torque [Nm],Remarks
100-2040,screw,M8,8.8,20,,
100-2041,screw,M4,A2-70,2.5,0.9,
100-2042,screw,M8,8.8,25,,apply moly grease
100-2043,screw,M6x16 brass,,3,,
100-2044,screw,M8,8.8,25,,
"""
AFFECTED = {"100-2041", "100-2042", "100-2043"}


def store(folder, name, designs=DESIGNS, *flags, release="1.1.0"):
    (folder / "designs.csv").write_text(designs)
    with released_source(release) as source:
        run(*COMMAND, "batch", "designs.csv", "-o", name, *flags, cwd=folder, PYTHONPATH=source)


def follow_recipe(folder, suffix="csv", flags="", program="python3 docs/recipes/compare.py"):
    (recipe,) = code_blocks("CHANGELOG.md", "sh")
    recipe = recipe.replace("clampforce compare", program)
    recipe = recipe.replace("-o today.csv", f"{flags} -o today.csv")
    for name in ("stored", "today"):
        recipe = recipe.replace(f"{name}.csv", f"{name}.{suffix}")
    (folder / "docs").symlink_to(ROOT / "docs")
    variables = clean_environment(PATH=f"{BIN}:{os.environ['PATH']}")
    return subprocess.run(
        ["bash", "-c", recipe],
        cwd=folder,
        env=variables,
        capture_output=True,
        text=True,
        check=False,
    )


def test_the_command_names_a_design_that_the_last_release_passed_wrongly(tmp_path):
    store(tmp_path, "stored.csv", DESIGNS.replace("25,,apply", "20,,apply"), release="1.2.0")
    found = follow_recipe(tmp_path, program="clampforce compare")
    (shown,) = code_blocks("CHANGELOG.md", "text")
    assert (found.returncode, found.stdout) == (
        1,
        f"{shown}1 changed, 0 added, 0 removed, 4 unchanged\n",
    )


def test_the_recipe_names_the_affected_rows_and_no_others(tmp_path):
    store(tmp_path, "stored.csv")
    found = follow_recipe(tmp_path)
    lines = found.stdout.splitlines()
    assert (found.returncode, {line.split()[0] for line in lines}) == (1, AFFECTED)
    assert "100-2042 warnings on finish: None -> 1" in lines


def test_it_does_so_for_json(tmp_path):
    store(tmp_path, "stored.json", DESIGNS, "--format", "json")
    lines = follow_recipe(tmp_path, "json", "--format json").stdout.splitlines()
    assert {line.split()[1] for line in lines if line.startswith("items ")} == AFFECTED
    assert "items 100-2041 screw verdict: pass -> marginal" in lines


def test_it_says_when_nothing_differs(tmp_path):
    store(tmp_path, "stored.csv", "id;model;thread;grade;torque [Nm]\nA;screw;M8;8.8;20,5\n")
    found = follow_recipe(tmp_path)
    assert (found.returncode, found.stdout) == (0, "Nothing differs.\n")


@pytest.mark.parametrize("content", ["", DESIGNS, json.dumps([])])
def test_a_file_that_is_no_answer_is_not_called_unchanged(tmp_path, content):
    (file := tmp_path / "stored.csv").write_text(content)
    command = [sys.executable, ROOT / "docs/recipes/compare.py", file, file]
    found = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (found.returncode, "not an answer" in found.stderr) == (1, True)


@pytest.mark.parametrize("suffix", ["csv", "json", "xlsx"])
def test_the_command_reads_an_earlier_releases_answer(tmp_path, suffix):
    store(tmp_path, f"stored.{suffix}", DESIGNS, "--format", suffix)
    command = [BIN / "clampforce", "compare", f"stored.{suffix}", "today.csv"]
    run(BIN / "clampforce", "batch", "designs.csv", "-o", "today.csv", cwd=tmp_path)
    found = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert found.stdout.startswith("changed 100-2041: verdict: pass -> marginal\n"), found.stderr


def test_the_recipe_names_an_added_item(tmp_path):
    store(tmp_path, "stored.csv", DESIGNS.partition("100-2041")[0])
    with (tmp_path / "designs.csv").open("a") as designs:
        designs.write("NEW,screw,M8,8.8,20,,\n")
    assert follow_recipe(tmp_path).stdout == "NEW id: None -> NEW\n"
