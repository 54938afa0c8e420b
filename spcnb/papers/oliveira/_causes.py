"""Do the t charts of Oliveira et al. name the cause? The paper shows examples, and this counts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from spcnb._core import Array, Seed, checks
from spcnb.batches import CoefficientChart, fit_arma, simulate_arma
from spcnb.papers.oliveira._settings import Label, Process
from spcnb.simulation import run_tasks, spawn_seeds

_OUTCOMES = ["right", "right and wrong", "wrong", "none"]
_NEW = 50  # new batches for each chart


def diagnoses(
    in_control: Process,
    new: Mapping[Label, Process],
    length: int,
    reference_batches: int = 30,
    *,
    replications: int = 100,
    seed: Seed = 0,
    jobs: int | None = 1,
) -> pd.DataFrame:
    """What the t charts say when T² signals, with a row for each of the `new` processes.

    Each replication builds the charts (α = 0.01) from fresh reference batches, and shows them 50
    fresh batches of each process. The level is the process mean, so that a change moves one
    coefficient and no other.

    Returns
    -------
    DataFrame
        `alarms` is the share of batches at which T² signals. Among those, the t charts that signal
        are only ones whose coefficient moved (`right`), only others (`wrong`), both kinds
        (`right and wrong`), or `none`. `se` is the largest standard error of those four shares.

    Examples
    --------
    >>> found = diagnoses(Process(1, (0.2,)), {"high": Process(3, (0.2,))}, 200, replications=10)
    >>> found.loc["high", ["alarms", "wrong", "none"]].tolist()
    [1.0, 0.0, 0.0]
    """
    order = len(in_control.ar), len(in_control.ma)
    for name, process in new.items():
        if (len(process.ar), len(process.ma)) != order:
            raise ValueError(f"process {name!r} must have the in-control order, {order}")
    size = checks.whole(reference_batches, "reference_batches", 2)
    seeds = spawn_seeds(seed, checks.whole(replications, "replications", 2))
    tasks = [(in_control, [*new.values()], length, size, s) for s in seeds]
    counts = np.array([*run_tasks(_replicate, tasks, jobs, None, "oliveira t charts")])
    alarms = counts.sum(axis=-1, keepdims=True)
    total = np.where(alarms.any(axis=0), alarms.sum(axis=0), np.nan)
    shares = counts.sum(axis=0) / total
    # A share is a ratio of two sums over independent replications.
    se = np.std(counts - shares * alarms, axis=0, ddof=1) * np.sqrt(len(counts)) / total
    columns = np.c_[alarms.mean(axis=0) / _NEW, shares, se.max(axis=-1)]
    return pd.DataFrame(columns, list(new), ["alarms", *_OUTCOMES, "se"])


def _replicate(
    in_control: Process, processes: list[Process], length: int, size: int, seed: Seed
) -> Array:
    """How many alarms had each outcome: `(processes, 4)`."""
    rng = np.random.default_rng(seed)
    wanted = [(in_control, size), *((process, _NEW) for process in processes)]
    series = [simulate_arma(n, length, p.ar, p.ma, mean=p.level, seed=rng) for p, n in wanted]
    coef = fit_arma(np.vstack(series), (len(in_control.ar), len(in_control.ma))).coef
    result = CoefficientChart(coef[:size]).monitor(coef[size:])
    named = (np.abs(result.t) > result.t_limit).reshape(len(processes), _NEW, -1)
    usual, *changed = ([p.level, *p.ar, *p.ma] for p, _ in wanted)
    moved = np.not_equal(changed, usual)[:, None]
    right = (named & moved).any(axis=-1)
    wrong = (named & ~moved).any(axis=-1)
    outcomes = np.array([right & ~wrong, right & wrong, ~right & wrong, ~right & ~wrong])
    return (outcomes & result.signals.reshape(-1, _NEW)).sum(axis=-1).T
