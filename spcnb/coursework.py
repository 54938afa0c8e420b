"""What the graded assignments call: each student's own data, and the marker's comparison.

None of the assignments' methods is here. Those are the students' work.
"""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from spcnb._core import Array, checks

__all__ = ["data", "expect", "graded_as"]

# Every draw is a uniform number put through a quantile function. NumPy may change how it draws from
# other laws, and a student's machine and the marker's must make the same data.
_Uniform = Callable[..., Any]


def _flaws(uniform: _Uniform) -> dict[str, Array]:
    areas = np.round(3 + 4 * uniform(60), 1)
    rates = np.full(60, 2.0)
    last = 2.0 if uniform() < 0.5 else 3 + uniform()
    for earliest, rate in [(8, 4 + 2 * uniform()), (24, 0.4 + 0.5 * uniform()), (40, last)]:
        rates[earliest + int(10 * uniform()) :] = rate
    return {"counts": stats.poisson.ppf(uniform(60), rates * areas).astype(int), "areas": areas}


def _seals(uniform: _Uniform) -> dict[str, Array]:
    x = np.arange(-2, 3)
    since = np.maximum(np.arange(1, 41) - 12 - int(14 * uniform()), 0)
    b = np.sign(uniform() - 0.5) * (0.02 + 0.01 * uniform())
    chances = special.expit(-1 + np.outer(0.5 + b * since, x))
    return {"leaks": stats.binom.ppf(uniform((40, 5)), 30, chances).astype(int)}


def _lamps(uniform: _Uniform) -> dict[str, Array]:
    x = np.repeat(np.linspace(-1, 1, 5), 2)
    beta = np.tile([0, 0.8], (60, 1))
    moved = int(2 * uniform())
    beta[15 + int(20 * uniform()) :, moved] += np.sign(uniform() - 0.5) * [0.7, 1.0][moved]
    lives = stats.expon.ppf(uniform((60, 10))) / np.exp(beta[:, :1] + beta[:, 1:] * x)
    return {"times": np.minimum(lives, 1)}


def _bakes(uniform: _Uniform) -> dict[str, Array]:
    heat = np.arange(60) // 10 % 2
    coef = np.tile([1, 0.6, 2], (50, 1))
    first = 30 + 4 * int(5 * uniform())
    moved = int(3 * uniform())
    coef[first : first + 4, moved] += np.sign(uniform() - 0.5) * [1.2, 0.22, 1.3][moved]
    y = stats.norm.ppf(uniform((50, 60)))
    for i in range(1, 60):
        y[:, i] += coef[:, 0] + coef[:, 1] * y[:, i - 1] + coef[:, 2] * heat[i]
    return {"reference": y[:30], "crews": y[30:].reshape(5, 4, 60)}


_MAKERS = {"takemoto": _flaws, "sharafi": _seals, "hajifar": _lamps, "oliveira": _bakes}


def data(assignment: str, identifier: str | int) -> dict[str, Array]:
    """One student's data for an assignment. Capitals, and spaces at either end, do not count.

    Examples
    --------
    >>> mine, yours = data("sharafi", "s1041")["leaks"], data("sharafi", "s1042")["leaks"]
    >>> mine.shape, bool((mine == yours).all())
    ((40, 5), False)
    """
    checks.choice(assignment, "assignment", _MAKERS)
    if not isinstance(identifier, str | int) or not (name := str(identifier).strip().casefold()):
        raise ValueError(f"your identifier must be some text in quotes, not {identifier!r}")
    digest = hashlib.sha256(f"{assignment} {name}".encode()).digest()
    return _MAKERS[assignment](np.random.Generator(np.random.PCG64(list(digest))).random)


def graded_as(identifier: str | int) -> str:
    """Under ``nbgrader autograde``, whose submission this is. Anywhere else, `identifier`.

    Examples
    --------
    >>> graded_as("s1041")
    's1041'
    """
    if os.environ.get("NBGRADER_EXECUTION") != "autograde":
        return str(identifier)
    from IPython import get_ipython

    # The kernel starts in autograded/STUDENT/ASSIGNMENT, wherever the notebook goes afterwards.
    # IPython documents _dh as the folders visited, from that one on.
    return Path(get_ipython().user_ns["_dh"][0]).parent.name


def expect(what: str, got: object, wanted: ArrayLike, tolerance: float = 0) -> None:
    """Raise AssertionError unless `got` is numbers of `wanted`'s shape, each within `tolerance`.

    Examples
    --------
    >>> expect("the dates", [3, 8], (3, 8))
    >>> expect("the rate", 2.5, 2.4, 0.01)
    Traceback (most recent call last):
    AssertionError: the rate should be 2.4, not 2.5
    """
    right = np.asarray(wanted, float)
    try:
        found = np.asarray(got, float)
    except (TypeError, ValueError):
        raise AssertionError(f"{what} should be numbers, not {got!r}") from None
    if found.shape != right.shape:
        raise AssertionError(f"{what} should have the shape {right.shape}, not {found.shape}")
    if not np.all(np.abs(found - right) <= tolerance):
        raise AssertionError(f"{what} should be {right.round(5)}, not {found.round(5)}")
