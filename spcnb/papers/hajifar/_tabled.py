"""A `ProfileModel` that looks its draws and its fits up in tables, for very long studies.

The law is the same as the plain model's, but a seed gives other numbers. That is why the public
`simulate` and `run_lengths` do not work this way.
"""

from functools import lru_cache

import numpy as np
from scipy import stats
from scipy.stats.distributions import rv_frozen

from spcnb._core import Array
from spcnb.profiles import Change, ProfileModel

_FEWEST = 200  # draws from one law that repay making its table
_LARGEST = 2**15 - 1  # count that a table can hold
_SLOTS = 2**19  # fits that a process remembers, for each model


class Table:
    """Inverts the distribution functions in the rows of `cdf`.

    Cut (0, 1) into equal cells. In most cells every point gives the same count, so a few random
    bits settle the draw. Only in a cell where the function steps is a full uniform number needed.
    """

    def __init__(self, cdf: Array, cells: int) -> None:
        laws, self._width = cdf.shape
        self._cells = cells
        self._steps = ((cdf + np.arange(laws)[:, None]) * cells).ravel()  # all laws on one axis
        ends = np.minimum(self._steps.astype(np.intp), laws * cells - 1)
        counts = np.tile(np.arange(self._width, dtype=np.int16), laws)
        self._counts = counts.repeat(np.diff(ends, prepend=-1))
        self._counts[ends] = -1

    def draw(self, rng: np.random.Generator, each: int) -> Array:
        """`(laws, each)` counts."""
        first = np.arange(0, len(self._counts), self._cells)[:, None]
        bits = rng.bit_generator.random_raw((len(first), -(-each // 4))).view(np.uint16)[:, :each]
        cell = first + (bits & np.uint16(self._cells - 1))
        counts = self._counts.take(cell)
        unsure = np.flatnonzero(counts < 0)
        points = cell.ravel()[unsure] + rng.random(len(unsure))
        counts.ravel()[unsure] = np.searchsorted(self._steps, points, "right") % self._width
        return counts


@lru_cache(maxsize=4)
def _memory(*model: object) -> tuple[Array, Array]:
    """The totals of the profile last fitted in each slot, as one number, and its estimate."""
    return np.full(_SLOTS, -1, dtype=np.int64), np.empty((_SLOTS, 2))


def _law(model: ProfileModel) -> rv_frozen:
    """The in-control distribution of the count, with a row for each design point."""
    mean = model.mean[:, None]
    if model.trials is not None:
        return stats.binom(model.trials[:, None], mean / model.trials[:, None])
    if model.shape is None:
        return stats.poisson(mean)
    return stats.nbinom(model.shape, model.shape / (model.shape + mean))


def _largest_count(law: rv_frozen) -> float:
    return min(law.support()[1].max(), 1.1 * law.isf(1e-14).max())


class TabledModel(ProfileModel):
    """`model`, drawn and fitted faster. It must be a model for counts, and serves the charts
    only: its Firth fits do not say which profiles are separated.
    """

    def __init__(self, model: ProfileModel) -> None:
        super().__init__(model.X, model.beta0, model.family, model.trials, model.shape)
        law = _law(self)
        self._support = np.arange(_largest_count(law) + 1)
        self._log_mass = law.logpmf(self._support)
        self._in_control: Table | None = None

    def __getstate__(self) -> dict:
        return vars(self) | {"_in_control": None}

    def _table(self, eta: Array, cells: int) -> Table | None:
        """For `(n, times)` values of η, or None if a law has moved beyond the counts tabled."""
        ratio = self._family.log_ratio(self._support[:, None, None], eta, self._eta0)
        cdf = np.exp(self._log_mass[:, None] + ratio.transpose(1, 2, 0)).cumsum(axis=-1)
        cdf = cdf.reshape(eta.size, -1)
        return Table(cdf / cdf[:, -1:], cells) if cdf[:, -1].min() > 1 - 1e-12 else None

    def _draw(
        self, rng: np.random.Generator, times: Array, runs: int, change: Change | None
    ) -> Array:
        table = None
        each = len(times) * runs
        if change is None:
            table = self._in_control = self._in_control or self._table(self._eta0, 2**15)
        else:
            shifts = change.shifts(times, len(self.beta0))
            if (shifts == shifts[0]).all():
                shifts = shifts[:1]
            each //= len(shifts)
            if each >= max(_FEWEST, len(self._support)):
                eta = self.X @ (self.beta0 + shifts * self.stderr).T
                table = self._table(eta, 2 ** min(each.bit_length(), 15))
        if table is None:
            return super()._draw(rng, times, runs, change)
        return table.draw(rng, each).reshape(len(self.X), len(times), runs).transpose(1, 2, 0)

    def _fit(self, Y: Array, firth: bool) -> tuple[Array, Array]:
        """On a line over x = 0.1, 0.2, …, a fit depends on two whole numbers, and is done once."""
        places = np.arange(1, len(self.X) + 1)
        line = np.array_equal(self.X, np.c_[places**0, places / 10])
        if not line or not self._family.canonical or Y.max() > 1e6:
            return super()._fit(Y, firth)
        total, moment = (np.array([places**0, places], dtype=float) @ Y.T).astype(np.int64)
        key = total << 32 | moment
        slot = ((1021 * total + moment) % _SLOTS).astype(np.intp)
        keys, fits = _memory(self.family, self.mean.tobytes(), self.weights.tobytes(), firth)
        coef = fits.take(slot, axis=0)
        new = np.flatnonzero(keys.take(slot) != key)
        if new.size:
            _, first, same = np.unique(key[new], return_index=True, return_inverse=True)
            coef[new] = self._fit_each(Y[new[first]], firth)[0][same]
            keys[slot[new]] = key[new]
            fits[slot[new]] = coef[new]
        return coef, np.isnan(coef[:, 0])


def tabled(model: ProfileModel) -> ProfileModel:
    """The same model, tabled if it can be."""
    if type(model) is not ProfileModel or model.family == "gamma":
        return model
    return TabledModel(model) if _largest_count(_law(model)) <= _LARGEST else model
