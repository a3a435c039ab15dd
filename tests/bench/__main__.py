"""`make bench`: every speed and memory target, measured in one run. See docs/performance.md.

The names of some of `PARTS`, as arguments, run only those.
"""

import json
import platform
import sys
import tempfile
from os import cpu_count
from pathlib import Path

from tests.bench import bounds, library, speed, workloads

PARTS = {
    "release": speed.against_the_release,
    "lists": lambda _: speed.lists_and_sheets(),
    "torques": lambda _: speed.torques(),
    "baselines": speed.against_the_baselines,
    "growth": lambda _: bounds.growth(),
    "call": lambda _: speed.one_call(),
    "loads": lambda _: speed.environments(),
    "analyses": lambda _: speed.analyses(),
    "library": lambda _: library.a_million_wedgelocks(),
    "pdf": lambda _: bounds.pdf_sheets(),
    "beside": bounds.beside_large_requests,
}


def main(names):
    parts = [PARTS[name] for name in names or PARTS]
    print(f"Python {platform.python_version()}, {platform.machine()}, {cpu_count()} cores")
    with tempfile.TemporaryDirectory() as directory:
        bodies = Path(directory, "bodies")
        bodies.write_text("\n".join(map(json.dumps, workloads.wedgelocks(100_000))))
        for part in parts:
            part(bodies)


if __name__ == "__main__":
    main(sys.argv[1:])
