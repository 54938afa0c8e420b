"""Tell a student whether an answer is right."""

from dataclasses import dataclass
from functools import cache

from spcnb._core import markup
from spcnb.teaching._exercises.kinds import UNTRIED, Function, Number


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `check` returns. It is true if the answer is right."""

    right: bool
    message: str
    working: str = ""

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"{self.message}\n{self.working}".strip()

    def _repr_html_(self) -> str | None:
        """JupyterLab unfolds a cell's output when it runs, so the working has a fold of its own."""
        if not self.working:
            return None
        message = markup.as_html(self.message, "code")
        summary = f"<summary>{message} Click for the numbers.</summary>"
        return f"<details>{summary}{markup.as_html(self.working, 'pre')}</details>"


@cache
def exercises() -> dict[str, Number | Function]:
    """Every exercise, by its number. They are loaded only when one is needed."""
    from spcnb.teaching._exercises import basics, batches, drifts, profile_charts, variances

    strands = [basics, variances, drifts, profile_charts, batches]
    return {number: each for strand in strands for number, each in strand.EXERCISES.items()}


def answers(notebook: str) -> dict[str, str]:
    """The right numbers for one notebook, such as "07", as text. The book prints them."""
    return {
        number: exercise.spelt()
        for number, exercise in exercises().items()
        if number.startswith(notebook) and isinstance(exercise, Number)
    }


def check(exercise: str, answer: object, working: str = "") -> Feedback:
    """Check the answer to an exercise, such as "01.2". An answer of ``...`` is not yet tried.

    The right answer is computed here, by another route than the worked solution's where there is
    one. For a simulation, the tolerance is about four of its standard errors. A function is tried
    on several inputs, and the smallest on which it is wrong is shown. With a right answer,
    `working` is shown folded away.

    Examples
    --------
    >>> check("01.1", 21.98)
    Exercise 01.1: right.
    >>> bool(check("01.1", 44))
    False
    """
    found = exercises().get(exercise)
    if found is None:
        raise ValueError(f'there is no exercise {exercise!r}: they are named like "01.2"')
    fault = UNTRIED if answer is ... or answer is None else found.fault(answer)
    return Feedback(
        not fault, f"Exercise {exercise}: {fault or 'right.'}", "" if fault else working
    )


def worked(exercise: str, answer: object, working: str = "") -> Feedback | None:
    """End a worked solution. It fails if the solution is wrong, and otherwise gives nothing away.

    A folded cell's output shows under the student's own attempt, so it must not say "right".

    Examples
    --------
    >>> worked("01.1", 21.98)
    >>> worked("01.1", 21.98, working="ARL 21.98")
    Solution 01.1.
    ARL 21.98
    """
    if not (feedback := check(exercise, answer)):
        raise ValueError(f"the worked solution fails its check. {feedback}")
    return Feedback(True, f"Solution {exercise}.", working) if working else None
