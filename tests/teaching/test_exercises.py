"""`check` takes right answers only, and says where a function goes wrong."""

import numpy as np
import pytest

from spcnb.teaching import check, worked
from spcnb.teaching._exercises.check import exercises
from spcnb.teaching._exercises.kinds import Function, Number

ALL = dict(exercises())
NUMBERS = [
    pytest.param(name, marks=[pytest.mark.forda] if name == "12.3" else [])
    for name in ALL
    if isinstance(ALL[name], Number)
]


@pytest.mark.parametrize("name", NUMBERS)
def test_a_wrong_number_gets_the_hint(name, monkeypatch):
    right = np.asarray(ALL[name].right())
    monkeypatch.setitem(exercises(), name, ALL[name]._replace(right=lambda: right))
    assert check(name, right)
    for wrong in (0 * right, -right, 1.5 * right, 0.6 * right, right * np.nan):
        assert not check(name, wrong) and ALL[name].hint in repr(check(name, wrong))
    assert not any(check(name, odd) for odd in (..., "a guess", [], {}, [1] * 9, len))


@pytest.mark.parametrize("name", [name for name in ALL if isinstance(ALL[name], Function)])
def test_a_wrong_function_gets_the_hint(name):
    right, cases, hint, _ = ALL[name]
    assert check(name, right) and len(cases) >= 3
    first = right(*(np.array(v, float) if isinstance(v, list) else v for v in cases[0]))
    for wrong in (lambda *a: first, lambda *a: 1.01 * np.array(right(*a)), lambda *a: 1 / 0):
        assert not check(name, wrong) and hint in repr(check(name, wrong))
    assert "in place of the dots" in repr(check(name, lambda *a: None))
    assert "the function itself" in repr(check(name, first))


def test_the_smallest_failing_input_is_shown_with_what_was_expected():
    cases = [([4, 5, 6, 7], 1), ([1, 2], 2), ([3], 2), ([0, 0, 9], 1)]
    exercise = Function(lambda x, power: np.mean(x**power), cases, "a mean.")
    assert exercise.fault(lambda x, power: np.sum(x**power)) == (
        "not yet. With x = [1, 2], power = 2, your function gave 5, and 2.5 was expected. "
        "Hint: a mean."
    )
    assert "x = [3], power = 2, your function raised IndexError" in exercise.fault(
        lambda x, _: x[1]
    )
    for odd in ("text", None, [9, 9], np.nan, {}):
        assert "x = [3]" in exercise.fault(lambda x, power, odd=odd: odd if len(x) == 1 else 0)


def test_a_function_may_change_its_arguments():
    def in_place(x):
        x -= x.mean()
        return x

    cases = [([1, 2],), (np.array([1.0, 5, 9]),)]
    assert not Function(lambda x: x - x.mean(), cases, "").fault(in_place)
    assert cases[1][0].tolist() == [1, 5, 9]


def test_a_worked_solution_never_says_right_and_fails_aloud():
    assert worked("01.1", 21.98) is None
    assert "right" not in worked("01.1", 21.98, "22")._repr_html_()
    with pytest.raises(ValueError, match="fails its check"):
        worked("01.1", 44)


@pytest.mark.parametrize("name", ["01.99", "99.1", "kinds", "", 1.1])
def test_an_unknown_exercise(name):
    with pytest.raises(ValueError, match="no exercise"):
        check(name, 1)
