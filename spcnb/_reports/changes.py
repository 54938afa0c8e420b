"""Which changes may a report state? Those that shuffling the samples cannot imitate.

If nothing changed, every order of the samples is as likely as the one in the file. So a test that
compares that order with shuffled ones keeps its level whatever the distribution of the readings.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special, stats

from spcnb._core import Array

LEVEL = 0.04  # shared by a report's tests. It is below 5%, as unequal sizes make them approximate.
_SHUFFLES = 999
_CLASS = 8  # the samples that a class of sizes should hold
_HANDICAP = 0.6  # in standard errors, for a change that ends again: there are many more of those
_CUTOFF = 7.35  # Siegmund's fall in 2 × the log-likelihood, for a 95% set of change points


class Cut(NamedTuple):
    """The index of the first sample after a change, and the range that the data leave for it."""

    at: int
    earliest: int
    latest: int


@dataclass(frozen=True)
class Series:
    """What is watched in each sample.

    Attributes
    ----------
    values : ndarray, shape (T, k)
    weights : ndarray, shape (T,)
        One over each sample's variance, up to a factor.
    classes : ndarray, shape (T,)
        Samples are ranked and shuffled only within their class of size, which counts from 1. It is
        0 for all if size does not matter.
    logs : bool
        Whether the values are the logarithms of variances.
    """

    values: Array
    weights: Array
    classes: Array
    logs: bool

    def __getitem__(self, part: slice) -> "Series":
        return Series(self.values[part], self.weights[part], self.classes[part], self.logs)

    def __len__(self) -> int:
        return len(self.values)


def find(
    values: Array,
    level: float,
    weights: Array | float = 1.0,
    sizes: Array | None = None,
    logs: bool = False,
) -> list[Cut]:
    """The changes in the usual value. If there is none, the list is empty with chance 1 − `level`.

    A sample with a NaN is passed over. Give `sizes` if a value's mean depends on its sample's size,
    as that of an estimated spread does. Samples are then compared only with those of a like size.
    """
    values = np.reshape(values, (len(values), -1))
    kept = np.flatnonzero(np.isfinite(values).all(axis=1))
    classes = np.zeros(len(kept)) if sizes is None else _classes(sizes[kept])
    weights = np.broadcast_to(weights, len(values))[kept]
    series = Series(_bounded(values[kept]), weights, classes, logs)
    edges = [0, len(series)]
    parts = [(0, len(series))]
    while parts:
        start, end = parts.pop()
        share = 1 if len(edges) == 2 else 1 / 2  # the two sides of a change share the level
        if found := [start + at for at in _test(series[start:end], share * level)]:
            edges += found
            parts += pairwise([start, *found, end])
    edges.sort()
    # The first cuts were placed while other changes were in view. Try each between its neighbours.
    i = 1
    while i < len(edges) - 1:
        part = series[edges[i - 1] : edges[i + 1]]
        if len(edges) == 3 or _test(part, level):
            edges[i] = edges[i - 1] + _date(part, edges[i] - edges[i - 1]).at
            i += 1
        else:
            del edges[i]
    cuts = []
    for i in range(1, len(edges) - 1):
        cut = _date(series[edges[i - 1] : edges[i + 1]], edges[i] - edges[i - 1])
        cuts.append(Cut(*(int(kept[edges[i - 1] + at]) for at in cut)))
        edges[i] = edges[i - 1] + cut.at
    return cuts


def segments(cuts: Sequence[Cut], count: int) -> list[slice]:
    """The samples between one change and the next."""
    return [slice(*pair) for pair in pairwise([0, *sorted({cut.at for cut in cuts}), count])]


def normal_scores(values: Array) -> Array:
    """Each value's rank in its column, as a quantile of the standard normal."""
    level = np.round(values / (np.abs(values).max(axis=0) + 1e-300), 10)  # a tie must stay a tie
    return special.ndtri(stats.rankdata(level, axis=0) / (len(values) + 1))


def _classes(sizes: Array) -> Array:
    """Each size has its own class, but a rare one joins its neighbours within a factor of two."""
    distinct, which, counts = np.unique(sizes, return_inverse=True, return_counts=True)
    classes = np.ones(len(distinct))
    first = 0
    for i in range(1, len(distinct)):
        full = min(counts[first:i].sum(), counts[i:].sum()) >= _CLASS
        if full or distinct[i] >= 2 * distinct[first]:
            classes[i:] = classes[i] + 1
            first = i
    return classes[which]


def _scores(series: Series) -> Array:
    """What is shuffled. In a stable file, each has the same mean."""
    centre = np.average(series.values, axis=0, weights=series.weights)
    scores = (series.values - centre) * np.sqrt(series.weights)[:, None]
    if not series.classes.any() and np.ptp(series.weights):
        # Ranks would put equal counts in order of size. So only the wildest are pulled in.
        far = 1.5 * np.sqrt(len(scores)) * np.median(np.abs(scores), axis=0)
        reach = np.maximum(np.sort(np.abs(scores), axis=0)[-3], far)
        scores = np.clip(scores, -reach, reach)
        return scores - scores.mean(axis=0)
    for size in np.unique(series.classes):
        ranked = normal_scores(scores[series.classes == size])
        scores[series.classes == size] = ranked - ranked.mean(axis=0)
    return scores


def _bounded(values: Array) -> Array:
    """Centred, with any absurd value pulled in so that it does not swamp the sums."""
    low, middle, high = np.quantile(values, [0.1, 0.5, 0.9], axis=0)
    reach = np.where(high > low, 1000 * (high - low), np.inf)
    return np.clip(values - middle, -reach, reach)


def _windows(count: int) -> tuple[Array, Array]:
    """The starts and ends of what may differ from the rest: every tail, and a grid of stretches."""
    starts = [np.arange(1, count)]
    ends = [np.full(count - 1, count)]
    length = 3
    while length < 0.8 * count:
        starts.append(np.arange(1, count - length, 1 + length // 6))
        ends.append(starts[-1] + length)
        length = round(1.4 * length)
    return np.concatenate(starts), np.concatenate(ends)


def _test(series: Series, level: float) -> list[int]:
    """Where to cut, if some window's scores stand out more than in all but `level` of shuffles."""
    if (count := len(series)) < 4:
        return []
    scores = _scores(series)
    scores /= scores.std(axis=0) + 1e-9
    starts, ends = _windows(count)
    variance = (ends - starts) * (1 - (ends - starts) / count)
    handicap = _HANDICAP * (ends < count)

    def distances(ordered: Array) -> Array:
        totals = ordered.cumsum(axis=-2)
        sums = totals.take(ends - 1, axis=-2) - totals.take(starts - 1, axis=-2)
        return np.sqrt(np.einsum("...k,...k->...", sums, sums) / variance) - handicap

    seen = distances(scores)
    # The scores set the seed: a file always gets one answer, and files do not share their luck.
    rng = np.random.default_rng(np.argsort(scores[:99, 0], kind="stable"))
    unsorted = np.argsort(np.argsort(series.classes, kind="stable"))
    beaten = 0
    for batch in np.array_split(np.arange(_SHUFFLES), min(_SHUFFLES, 10 + count // 200)):
        order = np.argsort(series.classes + rng.random((len(batch), count)), axis=1)[:, unsorted]
        beaten += np.sum(distances(scores[order]).max(axis=1) >= seen.max() - 1e-9)
        if beaten + 1 > level * (_SHUFFLES + 1):
            return []
    return [int(at) for at in (starts[seen.argmax()], ends[seen.argmax()]) if at < count]


def _date(series: Series, near: int) -> Cut:
    """By likelihood, with the noise taken from the data. Ranks would blur a large change."""
    values = _clipped(series.values, near)
    weights = series.weights[:, None] / series.weights.sum()
    values = np.exp(values - values.max()) if series.logs else values / (values.std(0) + 1e-100)
    shares = weights.cumsum(axis=0)[:-1], weights[::-1].cumsum(axis=0)[-2::-1]
    before = np.cumsum(weights * values, axis=0)[:-1] / shares[0]
    after = np.cumsum((weights * values)[::-1], axis=0)[-2::-1] / shares[1]
    # A variance has the gamma likelihood, and all else the normal.
    sides = (-2 * np.log(mean) if series.logs else mean**2 for mean in (before, after))
    loglik = np.sum([share * side for share, side in zip(shares, sides, strict=True)], axis=(0, 2))
    best = int(loglik.argmax())
    fitted = np.where(np.arange(len(values))[:, None] <= best, before[best], after[best])
    residuals = values / fitted - 1 if series.logs else values - fitted
    noise = np.sum(weights * residuals**2) / max(values.size - 3, 1)
    likely = np.flatnonzero(loglik >= loglik[best] - _CUTOFF * noise)
    return Cut(best + 1, int(likely[0]) + 1, int(likely[-1]) + 1)


def _clipped(values: Array, near: int) -> Array:
    """Centred, and with outliers pulled in towards the levels on the two sides of a change."""
    sides = np.split(values, [near])
    levels = np.array([np.median(side, axis=0) for side in sides])
    residuals = np.abs(np.vstack([side - level for side, level in zip(sides, levels, strict=True)]))
    reach = np.where(
        np.median(residuals, axis=0) > 0, 3 * residuals.mean(axis=0), np.inf
    )  # or most tie
    return np.clip(values, levels.min(axis=0) - reach, levels.max(axis=0) + reach) - levels[0]
