"""Section 4 of Oliveira et al.: the chart on the FordA recordings."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from spcnb._core import Array, Seed, checks
from spcnb.batches import CoefficientChart, coefficient_limits


def engine_rates(
    good: Array,
    faulty: Array,
    reference_batches: Sequence[int] = (10, 30, 100, 200, 300, 500),
    alphas: Sequence[float] = (0.10, 0.05, 0.01),
    replications: int = 200,
    seed: Seed = 0,
) -> pd.DataFrame:
    """The experiment of Table 6, on rows of coefficients for good and for faulty batches.

    Each replication builds a chart from randomly chosen good batches, and tries it on all the rest.
    The result has a row for each replication, size and α. `false_alarm` and `detection` are shares
    of the batches tried. The `_swapped` columns divide the same counts by the size of the other
    group, which is what gives the printed table.

    Examples
    --------
    >>> good = np.random.default_rng(0).normal(size=(300, 3))
    >>> engine_rates(good, good + 9, [100], [0.05], replications=2)["detection"].tolist()
    [1.0, 1.0]
    """
    rng = np.random.default_rng(seed)
    rows = []
    for size in np.atleast_1d(reference_batches).tolist():
        if size >= len(good):
            raise ValueError(
                f"{size} reference batches leave none of the {len(good)} good ones to try"
            )
        for _ in range(replications):
            reference, rest = np.split(rng.permutation(good), [size])
            chart = CoefficientChart(reference)
            statistics = [chart.monitor(group).statistic for group in (rest, faulty)]
            for alpha in alphas:
                limit, _ = coefficient_limits(
                    size, len(chart.use), checks.probability(alpha, "alpha")
                )
                false, true = (np.sum(values > limit) for values in statistics)
                shares = (
                    false / len(rest),
                    true / len(faulty),
                    false / len(faulty),
                    true / len(good),
                )
                rows.append((size, alpha, *shares))
    rates = ["false_alarm", "detection", "false_alarm_swapped", "detection_swapped"]
    return pd.DataFrame(rows, columns=["reference_batches", "alpha", *rates])


def engine_summary() -> pd.DataFrame:
    """The numbers behind Figure 3, so that it can be drawn without fetching FordA.

    For each `group` ("good" or "faulty") and `lag`, the mean over its recordings of the
    `autocorrelation`, and up to lag 12 of the AR(12) `coefficient`. tools/store_results.py writes
    them.

    Examples
    --------
    >>> engine_summary().query("lag == 1")["group"].tolist()
    ['good', 'faulty']
    """
    return pd.read_csv(Path(__file__).parent / "engine_summary.csv")
