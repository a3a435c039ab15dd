"""List what differs between a stored answer and today's: python compare.py STORED TODAY

Both files are JSON, from any route, or both are a batch's answer as CSV. Messages are not compared.
The exit status is 1 if anything differs. This needs nothing but Python. `clampforce compare` gives
only the verdicts, notes and forces, item by item.
"""

import csv
import json
import sys
from collections import Counter
from collections.abc import Iterator
from math import isclose
from pathlib import Path
from typing import Any

NOT_COMPARED = {"assumptions", "errors", "notices", "message", "reason", "model_version"}


def read(path: str) -> object:
    text = Path(path).read_text("utf-8-sig", errors="replace")
    if text.lstrip().startswith("{"):
        return json.loads(text)
    header = text.partition("\n")[0]
    if "clamping_force" not in header:
        sys.exit(f"{path} is not an answer as JSON or CSV. Save a workbook as CSV first.")
    delimiter = max(",;\t|", key=header.count)
    return list(csv.DictReader(text.splitlines(keepends=True), delimiter=delimiter))


def warned_fields(warnings: str | list[dict[str, str]]) -> list[str]:
    """The fields that warnings name. In CSV they are one text, `field: message | field: …`."""
    if isinstance(warnings, str):
        return [each.partition(":")[0] for each in warnings.split(" | ") if each]
    return [each.get("field", each["code"]) for each in warnings]


def flatten(value: Any, path: str = "") -> Iterator[tuple[str, object]]:
    """Every value with its path. A list's entries go by their id or name, or else their place."""
    if isinstance(value, dict):
        for name, inner in value.items():
            if name == "warnings":
                for field, count in Counter(warned_fields(inner)).items():
                    yield f"{path} warnings on {field}".strip(), count
            elif name not in NOT_COMPARED:
                yield from flatten(inner, f"{path} {name}")
    elif isinstance(value, list):
        seen: Counter[object] = Counter()
        for place, entry in enumerate(value, 1):
            name = (isinstance(entry, dict) and (entry.get("id") or entry.get("name"))) or place
            seen[name] += 1
            yield from flatten(entry, f"{path} {name}" + f"({seen[name]})" * (seen[name] > 1))
    else:
        yield path.strip(), value


def is_same(old: object, new: object) -> bool:
    try:
        before, after = (float(str(each).replace(",", ".")) for each in (old, new))
    except ValueError:
        return old == new
    return isclose(before, after, rel_tol=1e-9)


def differences(old: object, new: object) -> Iterator[str]:
    """The values that changed, new items, new warnings, and new verdicts but for a pass."""
    before, after = dict(flatten(old)), dict(flatten(new))
    for path, value in before.items():
        if not is_same(value, after.get(path)):
            yield f"{path}: {value} -> {after.get(path)}"
    for path, value in after.items():
        matters = "warnings on " in path or (path.endswith("verdict") and value != "pass")
        if (matters or path.endswith(" id")) and path not in before:
            yield f"{path}: None -> {value}"


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    found = list(differences(read(sys.argv[1]), read(sys.argv[2])))
    print("\n".join(found) or "Nothing differs.")
    sys.exit(bool(found))
