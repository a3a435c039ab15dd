import pytest

from clampforce.batches import run


@pytest.fixture
def alone(monkeypatch):
    """Whether each item that was answered alone was in error."""
    in_error, answer_alone = [], run.Batch._answer_alone

    def watched(*arguments):
        answered = yield from answer_alone(*arguments)
        in_error.append(bool(answered.errors))
        return answered

    monkeypatch.setattr(run.Batch, "_answer_alone", watched)
    return in_error
