"""Run a table's experiment again, soundly, and with other settings."""

import math
import warnings
from collections.abc import Callable
from typing import TypeVar

import pandas as pd

from spcnb._core import ModelWarning, Seed, checks, warn
from spcnb.papers._findings import median
from spcnb.papers._layouts import CHARTS, places
from spcnb.papers.hajifar import _experiments
from spcnb.papers.hajifar._experiments import ARL0, MODELS, Design, Experiment
from spcnb.papers.hajifar._tabled import tabled
from spcnb.profiles import Chart, ProfileModel, run_lengths
from spcnb.simulation import Estimate, run_tasks, spawn_seeds

_T = TypeVar("_T")
_TABLES = [str(number) for number in range(1, 12)]
# Below this range few runs reach the change. Above it the score chart's limits take gigabytes.
_LOWEST_ARL0 = 20
_HIGHEST_ARL0 = 5_000


def study(
    table: int | str,
    *,
    runs: int,
    seed: Seed = 0,
    arl0: float = ARL0,
    model: ProfileModel | None = None,
    jobs: int | None = 1,
    progress: bool | None = True,
) -> pd.DataFrame:
    """Simulate one of Tables 1–11 as the paper describes it, with no slip.

    Parameters
    ----------
    table : int
    runs : int
        For each cell. The paper has 10,000. More runs also get more exact limits. τ̂ has a long
        tail, so with only a few hundred the error of its standard deviation is understated.
    arl0 : float
        The in-control ARL that every chart is calibrated to, from 20 to 5,000.
    model : ProfileModel, optional
        In place of the table's own. A change is in standard errors of this model's estimate.
    jobs, progress
        As in `profiles.run_lengths`.

    Returns
    -------
    DataFrame
        `cell` and `quantity` as in the ledger, `value`, and its standard error `se`, which counts
        the runs and the simulated limit. Table 11 prints single runs: here `value` is their median.

    Examples
    --------
    >>> found = study(10, runs=100, arl0=50, progress=False)
    >>> found.query("cell == 'delta=3, chart=t2, direction=up'")[["quantity", "value"]]
       quantity  value
    76      arl    1.0
    77     sdrl    0.0
    """
    checks.choice(str(table), "table", _TABLES)
    runs = checks.whole(runs, "runs", 2)
    if not _LOWEST_ARL0 <= checks.number(arl0, "arl0") <= _HIGHEST_ARL0:
        raise ValueError(f"arl0 must be from {_LOWEST_ARL0} to {_HIGHEST_ARL0}, not {arl0}")
    if not isinstance(model, ProfileModel | None):
        raise ValueError(f"model must be a ProfileModel, not a {type(model).__name__}")
    every = (
        _experiments.experiments() if model is None else _experiments.experiments(len(model.beta0))
    )
    rows = [row for row in every if int(table) in row.tables]
    model = tabled(MODELS[rows[0].model]() if model is None else model)
    only_tau = int(table) != rows[0].tables[0]  # which only the score chart estimates
    designs = list(
        dict.fromkeys(d for row in rows for d in row.charts if d.name == "rst" or not only_tau)
    )
    seeds = iter(spawn_seeds(seed, len(designs) + len(rows)))
    cautions: dict[str, None] = {}

    def run(function: Callable[..., _T], tasks: list[tuple], label: str) -> list[_T]:
        wrapped = [(function, *task, next(seeds)) for task in tasks]
        done = list(
            run_tasks(_keeping_cautions, wrapped, jobs, progress, f"Table {table}: {label}")
        )
        cautions.update(dict.fromkeys(text for _, texts in done for text in texts))
        return [result for result, _ in done]

    calibrated = run(_calibrate, [(design, model, runs, arl0) for design in designs], "limits")
    charts = dict(zip(designs, calibrated, strict=True))
    tasks = [(row, {d: charts[d] for d in row.charts if d in charts}, runs, arl0) for row in rows]
    found = {key: value for part in run(_simulate, tasks, "rows") for key, value in part.items()}
    warn(cautions)
    values = [
        (cell, name, *found[int(table), cell, name]) for cell, name in places("hajifar", str(table))
    ]
    return pd.DataFrame(values, columns=["cell", "quantity", "value", "se"])


def _keeping_cautions(function: Callable[..., _T], *arguments: object) -> tuple[_T, list[str]]:
    """A warning in another process would be lost."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ModelWarning)
        result = function(*arguments)
    return result, [str(each.message) for each in caught]


def _calibrate(design: Design, model: ProfileModel, runs: int, arl0: float, seed: Seed) -> Chart:
    chart = design.build(model)
    try:
        return chart.calibrate(arl0, seed, runs=_experiments.calibration_runs(chart, runs, arl0))
    except ValueError as error:
        raise ValueError(
            f"with this model, {CHARTS[design.name]} cannot have arl0={arl0:g}: too many of its "
            "profiles have no estimate. Give the model more trials or larger counts, or lower arl0."
        ) from error


def _simulate(
    row: Experiment, charts: dict[Design, Chart], runs: int, arl0: float, seed: Seed
) -> dict[tuple[int, str, str], Estimate]:
    longest = round(100 * arl0)
    try:
        with warnings.catch_warnings(action="ignore", category=ModelWarning):  # named below
            results = run_lengths(
                [*charts.values()],
                row.change,
                runs=runs,
                seed=seed,
                max_length=longest,
                progress=False,
            )
    except ValueError as error:
        raise ValueError(f"this model cannot be given the change {row.change}: {error}") from None
    found = {}
    for (design, chart), result in zip(charts.items(), results, strict=True):
        if result.cut_short:
            cell = row.place(design, "arl")[1]
            warn([f"At {cell}, runs were stopped after {longest} profiles, so the ARL is too low."])
        if row.tables == (11,):
            for name, values in _experiments.single_runs(row, result).items():
                found[*row.place(design, name), name] = median(values)
            continue
        for name, measured in _experiments.measure(result).items():
            value, se = measured.estimate
            se = math.hypot(se, measured.from_limit(chart, chart.limit_se))
            found[*row.place(design, name), name] = Estimate(value, se)
    return found
