"""Hajifar and Mahlooji's Tables 1–11, and Eq. 21, 31 and 32."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from spcnb._core.checks import Seed
from spcnb.papers import hajifar
from spcnb.papers._findings import Finding, Request, Variant, against_paper, cell_name, one_run
from spcnb.papers.hajifar import TAU, PrintedScoreChart, StaleTotalsChart, TwoCoefficientChart
from spcnb.papers.hajifar._tabled import TabledModel
from spcnb.profiles import (
    Change,
    Chart,
    Drift,
    HotellingChart,
    MewmaChart,
    ScoreChart,
    Step,
    Steps,
    run_lengths,
)
from spcnb.profiles._run_lengths import RunLengths, limit_error
from spcnb.simulation import Estimate, mean_and_sd, run_tasks

_PAPER_RUNS, _PAPER_SCORE_RUNS, _CUBIC_RUNS = 10_000, 80_000, 1_000
_DRIFTS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 1.5, 2, 2.5, 3)
_SECOND_STEPS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1)
_STEPS = (0.8, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 2, 2.5, 3)
_MODELS = {
    "binomial": hajifar.binomial_model,
    "poisson": hajifar.poisson_model,
    "cubic": hajifar.cubic_model,
    "carbon": hajifar.carbon_black_model,
}
# A chart is named as in the printed files, with its window or λ.
_Key = tuple[str, Any]
_SCORE: list[_Key] = [("rst", 20), ("rst", 50), ("rst", 100)]
_MEWMA: list[_Key] = [("mewma", 0.05), ("mewma", 0.2), ("mewma", 0.4)]
_T2: list[_Key] = [("t2", None)]
_TWO: _Key = ("two_t2", None)

_STALE = Variant(
    "stale totals",
    "In the variant a false alarm ends the in-control loop, and Eq. 5's running totals from there "
    "to profile 30 keep the values that the run before left in them. As described, we discard "
    "such a run.",
    tried=5,
)
_TWO_COEFFICIENTS = Variant(
    "two coefficients, 1,000 runs",
    "The variant charts only the first two of the four coefficients, with the top left 2 × 2 block "
    "of XᵀWX.",
    fitted="1,000 runs, since every ARL and mean in Table 5 ends at three decimals",
    tried=59,
)
_PRINTED_SCORE = Variant("Eq. 5 as printed", "With Eq. 5 as printed, in place of the true score:")
_TRIED = {
    "cubic": "The design points and window are not printed; ours are x = 0.05 … 1 and 50. Of 36 "
    "readings tried for the score chart, the nearest is stale totals on 20 points from 0 to 1, "
    "but Table 5's T² rules that design out.",
    "others": "No variant is known: the protocol that fits this chart elsewhere was used.",
}


@dataclass(frozen=True)
class _Row:
    """One simulated change, which fills a row of a run-length table and of its τ̂ table."""

    tables: tuple[int, ...]
    model: str
    charts: list[_Key]
    change: Change
    keys: dict[str, Any]


def _rows() -> Iterator[_Row]:
    """T² remembers nothing, so where it runs alone the in-control stretch is left out."""
    keys: dict[str, Any]
    every = _SCORE + _T2 + _MEWMA
    for d in _DRIFTS:
        yield _Row((1, 2), "binomial", every, Drift(d, TAU), {"delta": d})
        yield _Row((5,), "cubic", [("rst", 50)], Drift(-d, TAU), {"delta": d})
        yield _Row((5,), "cubic", [*_T2, _TWO], Drift(-d), {"delta": d})
        yield _Row((6, 7), "poisson", every, Drift(-d, TAU), {"delta": d})
    for d in _SECOND_STEPS:
        keys = {"delta_first": 0.1, "delta_second": d}
        yield _Row((3, 4), "binomial", _SCORE + _MEWMA, Steps([0.1, d], [TAU, 35]), keys)
        yield _Row((8, 9), "poisson", every, Steps([-0.1, -d], [TAU, 35]), keys)
    for d in _STEPS:
        for direction, sign in [("up", 1), ("down", -1)]:
            keys = {"delta": d, "direction": direction}
            yield _Row((10,), "binomial", [("firth_t2", None), *_T2], Step(sign * d), keys)
    for d in (0.5, 0.05, 0.005):
        charts: list[_Key] = [("rst", 100), ("printed_rst", 100), ("mewma", 0.2), *_T2]
        yield _Row((11,), "carbon", charts, Drift([d] * 3, 16), {"delta": d})


def findings(request: Request) -> Iterator[Finding]:
    if request.wants("text"):
        yield from _constants()
    rows = [row for row in _rows() if request.wants(*row.tables)]
    if not rows:
        return
    needed = list(dict.fromkeys((row.model, key) for row in rows for key in row.charts))
    limits = [(*pair, request.full, request.stream("hajifar limit", *pair)) for pair in needed]
    calibrated = run_tasks(_calibrate, limits, request.jobs, request.progress, "hajifar limits")
    charts = dict(zip(needed, calibrated, strict=True))
    tasks = [
        (
            row,
            [charts[row.model, key] for key in row.charts],
            request.full,
            request.stream("hajifar", row.tables, row.keys, row.charts[0]),
        )
        for row in rows
    ]
    for found in run_tasks(_simulate, tasks, request.jobs, request.progress, "hajifar tables"):
        yield from found


def _calibration_runs(chart: Chart, full: bool) -> int:
    """The paper gives its count for the score chart. For the others we take its usual 10,000."""
    if isinstance(chart, ScoreChart):
        return _PAPER_SCORE_RUNS if full else 8_000
    return _PAPER_RUNS if full else 1_000


def _calibrate(model_name: str, key: _Key, full: bool, seed: Seed) -> Chart:
    model, (name, setting) = TabledModel(_MODELS[model_name]()), key
    chart: Chart = (TwoCoefficientChart if key == _TWO else HotellingChart)(
        model, name == "firth_t2"
    )
    if setting is not None:
        kind: Any = {"rst": ScoreChart, "printed_rst": PrintedScoreChart, "mewma": MewmaChart}[name]
        chart = kind(model, setting)
    # Table 11 only places single runs, and a rough limit does for that in a quick look.
    fewer = 4 if model_name == "carbon" and not full else 1
    return chart.calibrate(200, seed, runs=_calibration_runs(chart, full) // fewer)


def _simulate(row: _Row, charts: list[Chart], full: bool, seed: Seed) -> list[Finding]:
    for chart in charts:  # they were calibrated in different processes, on equal models
        chart.model = charts[0].model
    named = dict(zip(row.charts, charts, strict=True))
    if row.tables[0] not in (5, 11):
        named |= {
            ("stale", c.window): StaleTotalsChart(c) for c in charts if isinstance(c, ScoreChart)
        }
    runs = _PAPER_RUNS if full else 500
    simulated = run_lengths(list(named.values()), row.change, runs=runs, seed=seed, progress=False)
    results = dict(zip(named, simulated, strict=True))
    if row.tables == (11,):
        return list(_alarm_times(row, results))
    estimates = {
        key: _estimates(named[key], results[key], full, _CUBIC_RUNS if key == _TWO else _PAPER_RUNS)
        for key in named
    }
    found = []
    for key in filter(_TWO.__ne__, row.charts):
        variant, twin = (
            (_STALE, ("stale", key[1])) if key[0] == "rst" else (_TWO_COEFFICIENTS, _TWO)
        )
        for quantity, ours in estimates[key].items():
            table, cell = _place(row, key, quantity)
            if twin in estimates:
                found.append(
                    Finding(table, cell, quantity, ours, variant, estimates[twin][quantity])
                )
            else:
                tried = _TRIED["cubic" if table == 5 else "others"]
                found.append(Finding(table, cell, quantity, ours, tried=tried))
    return found


def _estimates(
    chart: Chart, result: RunLengths, full: bool, paper_runs: int
) -> dict[str, Estimate]:
    """Each quantity, with the errors of both sides' runs and of both sides' simulated limits."""
    theirs = chart.limit_se * np.sqrt(
        _calibration_runs(chart, full) / _calibration_runs(chart, True)
    )
    if isinstance(chart, ScoreChart):
        theirs[-1] = theirs[-2]  # the paper goes on with h₁₀₀ itself
    found = {}
    outcomes = [(("arl", "sdrl"), result.lengths), (("tau_mean", "tau_sd"), result.tau_hat)]
    for (names, values), nudged in zip(outcomes, result._nudged.swapaxes(0, 1), strict=True):
        if values is None:
            continue
        effects = (np.diff(nudged.mean(axis=1))[0] / 2, np.diff(nudged.std(axis=1))[0] / 2)
        for name, estimate, effect in zip(names, mean_and_sd(values, unit=1), effects, strict=True):
            from_limits = [
                limit_error(effect, TAU + result.lengths, chart.limit_se, se)
                for se in (chart.limit_se, theirs)
            ]
            found[name] = against_paper(estimate, len(values), paper_runs, *from_limits)
    return found


def _place(row: _Row, key: _Key, quantity: str) -> tuple[int, str]:
    """The table and the cell in which the paper prints this number."""
    name, setting = key
    table = row.tables[-1] if quantity.startswith("tau") else row.tables[0]
    if table == 5:
        return table, cell_name(**row.keys, chart=name)
    if table == 10:
        return table, cell_name(
            delta=row.keys["delta"], chart=name, direction=row.keys["direction"]
        )
    if quantity.startswith("tau"):
        return table, cell_name(**row.keys, window=setting)
    extra = {"rst": {"window": setting}, "mewma": {"lam": setting}}.get(name, {})
    return table, cell_name(**row.keys, chart=name, **extra)


def _alarm_times(row: _Row, results: dict[_Key, RunLengths]) -> Iterator[Finding]:
    note = "The paper shows one simulated run for each scenario."
    for key in [("mewma", 0.2), *_T2]:
        cell = cell_name(**row.keys, chart=key[0])
        yield one_run(11, cell, "alarm_time", row.change.tau + results[key].lengths, note=note)
    both, cell = (
        [results["rst", 100], results["printed_rst", 100]],
        cell_name(**row.keys, chart="rst"),
    )
    times = [row.change.tau + result.lengths for result in both]
    taus = [np.asarray(result.tau_hat) for result in both]
    yield one_run(11, cell, "alarm_time", *times, note=note, variant=_PRINTED_SCORE)
    yield one_run(11, cell, "tau_hat", *taus, note=note, variant=_PRINTED_SCORE)


def _constants() -> Iterator[Finding]:
    poisson = hajifar.poisson_model()
    for equation, model in [("eq21", hajifar.binomial_model()), ("eq31", poisson)]:
        values = {
            f"covariance_{i + 1}{j + 1}": model.covariance[i, j]
            for i, j in [(0, 0), (0, 1), (1, 1)]
        }
        values |= {f"sigma_{i}": value for i, value in enumerate(model.stderr, 1)}
        for name, value in values.items():
            yield Finding("text", cell_name(name=f"{equation}_{name}"), "value", Estimate(value))
    misprint = (
        "Eq. 32 repeats the binomial β₀. Section 3.4 sets (3, 2), and Eq. 31 follows from that."
    )
    for i, value in enumerate(poisson.beta0, 1):
        cell = cell_name(name=f"eq32_beta_{i}")
        yield Finding("text", cell, "value", Estimate(value), misprint=misprint)
