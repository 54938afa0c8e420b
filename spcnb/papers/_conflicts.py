"""Printed numbers that their own paper repeats or rules out. None of our results is used here."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import linprog

from spcnb.papers import _printed, sharafi

# (table, cell, quantity), then the verdict and the note.
_Mark = tuple[tuple[str, str, str], tuple[str, str]]


def marks(paper: str) -> dict[tuple[str, str, str], tuple[str, str]]:
    finders = {"sharafi": _sharafi, "hajifar": _hajifar, "oliveira": _oliveira}
    return dict(finders[paper]()) if paper in finders else {}


def _table(paper: str, table: str) -> dict[tuple[str, str], str]:
    return {(cell, quantity): digits for cell, quantity, digits in _printed.numbers(paper, table)}


def _hajifar() -> Iterator[_Mark]:
    """Standard deviations of τ̂ in Table 2 that are those of the run length in Table 1."""
    first = _table("hajifar", "1")
    for (cell, quantity), digits in _table("hajifar", "2").items():
        other = first[cell.replace("window", "chart=rst, window"), "sdrl"]
        if quantity == "tau_sd" and digits == other and len(digits) > 6:
            note = "All its digits repeat Table 1's standard deviation of the run length."
            yield ("2", cell, quantity), ("misprint", note)


def _oliveira() -> Iterator[_Mark]:
    """Table 3's in-control rows are Table 2's. That is fair, but they are evidence only once."""
    second = _table("oliveira", "2")
    for (cell, quantity), digits in _table("oliveira", "3").items():
        if second.get((cell.replace("theta1=0.5", "phi1=0.2"), quantity)) == digits:
            note = "The in-control rows repeat Table 2's digit for digit, and are judged there."
            yield ("3", cell, quantity), ("copied", note)


def _sharafi() -> Iterator[_Mark]:
    """Tables 1 and 2 summarise the same estimates, so some law of τ̂ must give both."""
    first = _table("sharafi", "1")
    second = _table("sharafi", "2")
    for slope in sharafi.SLOPES:
        row = f"b={slope:g}"
        column = {
            key: float(digits) for key, digits in second.items() if key[0].startswith(f"{row},")
        }
        mean, sd = (float(first[row, quantity]) for quantity in ("tau_mean", "tau_sd"))
        if not compatible(mean - sharafi.TAU, sd, [*column.values()]):
            note = (
                "No set of estimates has both Table 1's mean and standard deviation and Table 2's "
                "shares for this slope, even after rounding. We cannot tell which is wrong."
            )
            places = [
                ("1", row, "tau_mean"),
                ("1", row, "tau_sd"),
                *(("2", *key) for key in column),
            ]
            yield from ((place, ("misprint", note)) for place in places)


def compatible(mean: float, sd: float, shares: list[float]) -> bool:
    """Whether any law of d = τ̂ − τ rounds to this mean, this sd and these P(|d| ≤ 0, 1, …).

    Each figure bounds a sum that is linear in the law, so this is a linear program.
    """
    d = np.arange(-sharafi.TAU, sharafi.TAU + 1)
    half = 0.005
    sums = np.array([d, d**2, *(np.abs(d) <= within for within in range(len(shares)))])
    low, high = (
        [mean + e, (sd + e) ** 2 + max(abs(mean) + e, 0) ** 2, *(share + e for share in shares)]
        for e in (-half, half)
    )
    found = linprog(0 * d, np.r_[sums, -sums], np.r_[high, np.negative(low)], [d**0], [1])
    return bool(found.success)
