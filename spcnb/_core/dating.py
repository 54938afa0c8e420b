"""What the estimators of a single change point have in common."""

from dataclasses import dataclass, field

import numpy as np

from spcnb._core import checks
from spcnb._core.checks import Array


def tail_sums(values: Array) -> Array:
    """Entry τ is the sum of `values[τ:]`, along the last axis."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def compare(after: Array, unchanged: Array) -> tuple[Array, Array]:
    """For each τ, the log-likelihood above that of no change, and how far it is below the best τ's.

    `after[τ]` is the log-likelihood of the samples after τ under the change, and `unchanged` is
    that of each sample in control. One huge reading makes the first result huge for every τ before
    it, and rounding then hides which of those is best. The second never holds that term.
    """
    whole = after + np.r_[0, np.cumsum(unchanged[:-1])]
    return np.maximum(after - tail_sums(unchanged), 0), whole.max() - whole


@dataclass(frozen=True, eq=False)
class Dated:
    """Gives `confidence_set` to a result that has `loglik`, one entry for each τ."""

    _shortfall: Array | None = field(default=None, kw_only=True, repr=False)

    def confidence_set(self, level: float = 0.95, cutoff: float | None = None) -> Array:
        """Every τ whose log-likelihood is within `cutoff` of the highest. It may have gaps.

        The default cut-off is −ln(1 − √level), 3.68 at 95%. The usual χ² cut-off, 1.92, covers too
        seldom, because τ is no smooth parameter. Notebook 13 derives the first, and
        docs/rates.md gives the coverage of both.
        """
        if cutoff is None:
            cutoff = -np.log(1 - np.sqrt(checks.probability(level, "level")))
        loglik = vars(self)["loglik"]
        shortfall = loglik.max() - loglik if self._shortfall is None else self._shortfall
        return np.flatnonzero(shortfall <= checks.positive(cutoff, "cutoff"))
