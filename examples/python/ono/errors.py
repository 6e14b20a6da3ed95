"""What goes wrong, with the fields of the C++ exceptions. Bad input is a ValueError or a TypeError."""

import sys
import threading
import warnings
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Iterable, Iterator

if TYPE_CHECKING:
    from .prediction import Prediction
    from .solution import Solution

_REFUSALS = ("rough_data", "too_many_unknowns", "too_much_work", "blow_up", "rounding")
_FAILURES = ("not_converged", "unstable", "cfl", "step_too_short", "unresolved", "term")


class OnoWarning(UserWarning):
    """A doubt about the data or the model."""


class NoColumnError(ValueError):
    """A column that was asked for is not in the table."""


class AccuracyError(RuntimeError):
    """The tolerance cannot be met.

    Attributes:
        reason: "rough_data", "too_many_unknowns", "too_much_work", "blow_up" or "rounding".
        cause: The same in words.
        attainable: A tolerance that can be met, or 1 if none was found.
        solution: The last good solution.
        time: The time at which that ends.
    """

    def __init__(self, message: str, reason: str, cause: str, attainable: float, solution: "Solution"):
        super().__init__(message, reason, cause, attainable, solution)
        self.reason, self.cause, self.attainable, self.solution = reason, cause, attainable, solution
        self.time = solution.time

    def __str__(self) -> str:
        return str(self.args[0])


class PredictionError(AccuracyError):
    """`predict` cannot meet the tolerance. The `time` and the `solution` are in internal variables.

    Attributes:
        place: How far the tolerance was met.
        prediction: The records at that place, and at those before it that were asked for.
    """

    def __init__(self, message: str, reason: str, cause: str, attainable: float, solution: "Solution",
                 prediction: "Prediction"):
        super().__init__(message, reason, cause, attainable, solution)
        self.args += (prediction,)
        self.prediction, self.place = prediction, float(prediction.places[-1])


class StepError(RuntimeError):
    """A step failed. The state is left at the last good one.

    Attributes:
        reason: "not_converged", "unstable", "cfl", "step_too_short", "unresolved" or "term".
        cause: The same in words.
        time: The time reached.
        suggested_step: A length to try instead.
        resolved_until: If the run had lost its resolution before, the last time to trust.
    """

    def __init__(
        self,
        message: str,
        reason: str,
        cause: str,
        time: float,
        suggested_step: float,
        resolved_until: float | None,
    ):
        super().__init__(message, reason, cause, time, suggested_step, resolved_until)
        self.reason, self.cause, self.time = reason, cause, time
        self.suggested_step, self.resolved_until = suggested_step, resolved_until

    def __str__(self) -> str:
        return str(self.args[0])


class ConvergenceError(StepError):
    """The equation of a step could not be solved, or the steps shrank without end."""


class TermError(StepError):
    """A function of a Forcing or a Varying gave no finite number."""


def from_native(kind: str, message: str, *fields: Any) -> Exception:
    """The compiled module raises what this returns."""
    if kind in ("AccuracyError", "PredictionError"):
        from .prediction import Prediction
        from .solution import Solution

        common = (message, _REFUSALS[fields[0]], fields[1], fields[2], Solution(fields[3]))
        return AccuracyError(*common) if len(fields) == 4 else PredictionError(*common, Prediction(fields[4]))
    if fields:
        return (TermError if kind == "TermError" else ConvergenceError)(
            message, _FAILURES[fields[0]], *fields[1:]
        )
    return (NoColumnError if kind == "NoColumnError" else ValueError)(message)


_kept = threading.local()


@contextmanager
def kept_warnings() -> Iterator[list[str]]:
    """Those of this thread go to a list instead, as for one member of an ensemble."""
    _kept.sentences = sentences = list[str]()
    try:
        yield sentences
    finally:
        del _kept.sentences


def warn(sentences: Iterable[str]) -> None:
    """The warnings point at the caller's own line."""
    if hasattr(_kept, "sentences"):
        _kept.sentences.extend(sentences)
        return
    for sentence in sentences:
        level = 1
        while sys._getframe(level - 1).f_globals.get("__package__") == "ono":
            level += 1
        warnings.warn(sentence, OnoWarning, stacklevel=level)
