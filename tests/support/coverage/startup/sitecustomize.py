"""Makes a Python process run the service with its probes. See tests/support/coverage.

Python imports this as it starts, since a run with `--coverage` puts its folder on `PYTHONPATH`.
"""

import builtins
import marshal
import mmap
import os
import sys
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path

FOLDER = os.environ["PROBES_FOLDER"]


def shared_hits():
    # A test starts the service without standard streams. The map must not take their numbers.
    placeholders = [os.open(os.devnull, os.O_RDONLY) for _ in range(3)]
    with Path(FOLDER, "hits").open("r+b") as file:
        hits = mmap.mmap(file.fileno(), 0)
    for descriptor in placeholders:
        os.close(descriptor)
    return hits


def probed_path(source):
    return Path(f"{FOLDER}/code{os.path.realpath(source)}")


class ProbedLoader(SourceFileLoader):
    def get_code(self, _name):
        return marshal.loads(probed_path(self.path).read_bytes())


class ProbedFinder:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name.partition(".")[0] != "clampforce":
            return None
        spec = PathFinder.find_spec(name, path, target)
        if not (spec and spec.origin and probed_path(spec.origin).exists()):
            return None
        spec.loader = ProbedLoader(name, spec.origin)
        return spec


builtins.__hits__ = shared_hits()
builtins.__unseen__ = [True] * len(builtins.__hits__)
sys.meta_path.insert(0, ProbedFinder)
