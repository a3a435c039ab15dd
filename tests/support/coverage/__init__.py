"""Branch coverage of the service, in every process that the tests start.

The service is compiled once, with a probe on each branch and in each function. Every process loads
that code (startup/sitecustomize.py), and a probe sets one byte of a file that all of them map into
memory. So nothing is traced or merged, and a killed server has lost nothing.

The tests start the service about a hundred times, which rules out the usual tools on Python 3.11:
coverage.py also slows the imports of scipy and pint, and slipcover instruments in each process.
"""

import marshal
import os
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.support.coverage.probes import Probes
from tests.support.processes import ROOT

PACKAGE = (ROOT / "service/clampforce").resolve()
MISSED = "build/coverage.txt"


class Measurement:
    """Compiles a package into a folder. Processes that have `variables` then note what they run."""

    def __init__(self, package, folder):
        self.modules, count = {}, 0
        for source in sorted(package.rglob("*.py")):
            probes = self.modules[source.relative_to(package).as_posix()] = Probes(count)
            target = Path(f"{folder}/code{source}")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(marshal.dumps(probes.compile(source.read_bytes(), str(source))))
            count = probes.next
        self.hits = Path(folder, "hits")
        self.hits.write_bytes(bytes(count))
        path = filter(None, [str(Path(__file__).with_name("startup")), os.getenv("PYTHONPATH")])
        self.variables = {"PROBES_FOLDER": str(folder), "PYTHONPATH": os.pathsep.join(path)}

    def missed(self):
        """A line of text for each branch or entry that no process has taken."""
        hits = self.hits.read_bytes()
        return [
            f"{name}:{line}: {'branch not taken' if number in module.branches else 'not entered'}"
            for name, module in self.modules.items()
            for line, number in sorted(
                (v, k) for k, v in (module.branches | module.entries).items()
            )
            if not hits[number]
        ]


class Coverage:
    """The pytest plugin. It measures the processes that start after it: xdist's workers too."""

    def __init__(self, config):
        folder = TemporaryDirectory(prefix="clampforce-coverage-")
        config.add_cleanup(folder.cleanup)
        self._floor = float(config.getini("coverage_floor"))
        self._measurement = Measurement(PACKAGE, folder.name)
        self._report = []
        os.environ.update(self._measurement.variables)

    def pytest_sessionfinish(self, session):
        modules, hits = self._measurement.modules, self._measurement.hits.read_bytes()

        def percent(numbers):
            return 100 * sum(hits[n] for n in numbers) / len(numbers) if numbers else 100

        branches = [number for module in modules.values() for number in module.branches]
        entries = [number for module in modules.values() for number in module.entries]
        total = percent(branches + entries)
        files = sorted((percent(m.branches | m.entries), name) for name, m in modules.items())
        self._report = [
            f"{total:5.1f}%  in all: {percent(branches):.1f}% of {len(branches)} branches, "
            f"{percent(entries):.1f}% of {len(entries)} functions and except clauses",
            *(f"{share:5.1f}%  {name}" for share, name in files[:5]),
            f"What was missed is listed in {MISSED}.",
        ]
        (ROOT / MISSED).parent.mkdir(exist_ok=True)
        (ROOT / MISSED).write_text("\n".join([*self._measurement.missed(), ""]))
        if total < self._floor:
            self._report.append(f"FAILED: coverage of {total:.2f}% is below {self._floor:g}%.")
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        terminalreporter.section("coverage")
        for line in self._report:
            terminalreporter.line(line)
