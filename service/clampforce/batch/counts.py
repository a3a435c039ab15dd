"""What became of a batch's items, for its summary, the log and the metrics."""

from itertools import islice, repeat
from operator import contains

from clampforce.batch.items import Answered
from clampforce.core.checks import VERDICTS
from clampforce.core.columns import iter_items
from clampforce.models import MODELS
from clampforce.tables.cells import IGNORED_COLUMN


class Counts:
    """Evaluations by model and outcome: `ok`, `warning` or `error`; and by model and verdict."""

    def __init__(self) -> None:
        self.by_model = {name: {"ok": 0, "warning": 0, "error": 0} for name in (*MODELS, "unknown")}
        self.verdicts_by_model = {name: dict.fromkeys(VERDICTS, 0) for name in MODELS}
        self.with_ignored_column = 0

    @property
    def total(self) -> int:
        return sum(sum(outcomes.values()) for outcomes in self.by_model.values())

    @property
    def failed(self) -> int:
        return sum(outcomes["error"] for outcomes in self.by_model.values())

    @property
    def verdicts(self) -> dict[str, int]:
        return {v: sum(each[v] for each in self.verdicts_by_model.values()) for v in VERDICTS}

    def add(self, answered: Answered) -> None:
        model, size = answered.model, len(answered.places)
        outcomes = self.by_model[model.name if model else "unknown"]
        if model is None or answered.errors:
            outcomes["error"] += size
            return
        codes = list(islice(iter_items(answered.codes), size))
        warned = sum(map(bool, codes))
        if warned:
            self.with_ignored_column += sum(map(contains, codes, repeat(IGNORED_COLUMN)))
        outcomes["warning"] += warned
        outcomes["ok"] += size - warned
        verdicts = list(islice(iter_items(answered.result.verdict), size))
        for verdict in set(verdicts):
            self.verdicts_by_model[model.name][verdict] += verdicts.count(verdict)
