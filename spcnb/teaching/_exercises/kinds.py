"""The two kinds of exercise that can be checked: give a number, or write a function."""

import copy
import inspect
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

UNTRIED = "put your answer in place of the dots."


class Number(NamedTuple):
    """`right` computes the answer when it is asked for. It may give several numbers."""

    right: Callable[[], ArrayLike]
    tolerance: float
    hint: str

    def fault(self, answer: object) -> str:
        """What to tell the student, or nothing if the answer is right."""
        target = np.asarray(self.right(), dtype=float)
        try:
            given = np.asarray(answer, dtype=float).reshape(target.shape)
        except (TypeError, ValueError):
            form = f"{target.size} numbers" if target.size > 1 else "one number"
            return f"the answer should be {form}."
        near = (np.abs(given - target) <= self.tolerance).all()
        return "" if near else f"not yet. Hint: {self.hint}"

    def spelt(self) -> str:
        """The right answer, to the last digit that the tolerance can vouch for."""
        places = max(0, int(np.ceil(-np.log10(self.tolerance or 1))))
        values = np.ravel(self.right()).astype(float)
        return ", ".join(f"{round(v, places) + 0:.12g}" for v in values).replace("-", "−")


class Function(NamedTuple):
    """`cases` are tuples of arguments for `right`. A list among them is passed as an array."""

    right: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    hint: str
    tolerance: float = 1e-6  # relative, or absolute for a result below 1

    def fault(self, answer: object) -> str:
        """The smallest case on which the function is wrong, or nothing if there is none."""
        if not callable(answer):
            return "the answer should be the function itself, with no brackets after its name."
        cases = sorted(self.cases, key=lambda case: sum(map(np.size, case)))
        found = [_call(answer, case) for case in cases]
        if all(each is None or each is ... for each in found):
            return f"{UNTRIED} It must return its result."
        for case, given in zip(cases, found, strict=True):
            if not self._near(given, expected := self.right(*_arguments(case))):
                names = inspect.signature(self.right).parameters
                inputs = ", ".join(f"{n} = {_spell(v)}" for n, v in zip(names, case, strict=True))
                did = "raised" if isinstance(given, Exception) else "gave"
                return (
                    f"not yet. With {inputs}, your function {did} {_spell(given)}, and "
                    f"{_spell(expected)} was expected. Hint: {self.hint}"
                )
        return ""

    def _near(self, given: object, expected: object) -> bool:
        try:
            given, expected = (
                np.asarray(each, dtype=float).squeeze() for each in (given, expected)
            )
        except (TypeError, ValueError):
            return False
        close = self.tolerance
        return given.shape == expected.shape and np.allclose(given, expected, close, close)


def _arguments(case: tuple[Any, ...]) -> list[Any]:
    """Fresh ones for every call, since a student's function may change them."""
    return [np.array(v, dtype=float) if isinstance(v, list) else copy.deepcopy(v) for v in case]


def _call(function: Callable[..., Any], case: tuple[Any, ...]) -> Any:
    try:
        return function(*_arguments(case))
    except Exception as error:  # it is shown with the input that caused it
        return error


def _spell(value: object) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_spell, value))}]"
    return f"{value:.7g}" if isinstance(value, float) else repr(value)
