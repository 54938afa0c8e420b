"""Ways for a profile's coefficients to leave β₀.

A size δ is in standard errors of one profile's estimate, as in Eq. 20, and negative for a fall. One
number moves the intercept (the first coefficient). A sequence has an entry for each coefficient.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from spcnb._core import Array, checks


def _sizes(delta: ArrayLike, q: int) -> Array:
    if np.ndim(delta) == 0:
        return checks.number(delta, "delta") * np.eye(q)[0]
    sizes = checks.vector(delta, "delta")
    if len(sizes) != q:
        raise ValueError(f"delta has {len(sizes)} entries for {q} coefficients")
    return sizes


class Change(ABC):
    """A change that begins after profile `tau`. Subclass it for a shape of your own."""

    tau: int

    @abstractmethod
    def shifts(self, times: Array, q: int) -> Array:
        """(β − β₀)/stderr for the profiles numbered `times`: shape (len(times), q)."""


@dataclass(frozen=True)
class Step(Change):
    """β jumps by δ after profile τ (Eq. 35).

    Examples
    --------
    >>> Step(0.5, tau=2).shifts(np.arange(1, 5), 2)[:, 0]
    array([0. , 0. , 0.5, 0.5])
    """

    delta: ArrayLike
    tau: int = 0

    def shifts(self, times: Array, q: int) -> Array:
        return np.outer(times > checks.whole(self.tau, "tau", 0), _sizes(self.delta, q))


@dataclass(frozen=True)
class Drift(Change):
    """β moves by a further δ at every profile after τ (Eq. 20 and 30)."""

    delta: ArrayLike
    tau: int = 0

    def shifts(self, times: Array, q: int) -> Array:
        elapsed = np.maximum(times - checks.whole(self.tau, "tau", 0), 0)
        return np.outer(elapsed, _sizes(self.delta, q))


@dataclass(frozen=True)
class Steps(Change):
    """After each of `taus`, β stands at the matching one of `deltas` from β₀ (Eq. 22–24)."""

    deltas: Sequence[ArrayLike]
    taus: Sequence[int]

    def __post_init__(self) -> None:
        taus = [checks.whole(tau, "each of taus", 0) for tau in self.taus]
        if not taus or len(taus) != len(self.deltas) or any(a >= b for a, b in pairwise(taus)):
            raise ValueError(f"taus must rise, with one for each of deltas, not {taus}")
        object.__setattr__(self, "tau", taus[0])

    def shifts(self, times: Array, q: int) -> Array:
        levels = np.array([_sizes(delta, q) for delta in (0, *self.deltas)])
        return levels[np.searchsorted(self.taus, times)]
