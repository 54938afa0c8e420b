"""Every result prints in a line, gives a frame and draws itself."""

import dataclasses
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from spcnb import batches, profiles, shewhart, variance
from tests.common import MODELS

DAYS = pd.date_range("2026-03-01", periods=30, name="day")
MODEL = MODELS["binomial"]
RNG = np.random.default_rng(0)
GROUPS = RNG.normal(size=(30, 8)) * np.repeat([1, 0.1, 3], 10)[:, None]
COUNTS = np.r_[RNG.poisson(40, 20), [5] * 5, [90] * 5]
PROFILES = MODEL.simulate(30, 0, profiles.Step(3, 20))
SERIES = batches.simulate_arma(30, 80, 0.5, seed=0) - 2 * (np.arange(30) >= 20)[:, None]
REFERENCE = batches.simulate_arma(30, 80, 0.5, seed=1)
COEFFICIENTS = batches.CoefficientChart(batches.fit_arma(REFERENCE, (1, 0)))
RESIDUALS = batches.ResidualChart(REFERENCE, (1, 0))
CHARTS = [
    profiles.ScoreChart(MODEL, limit=np.linspace(11, 13, 100)),
    profiles.HotellingChart(MODEL, limit=12),
    profiles.MewmaChart(MODEL, limit=10),
    profiles.LikelihoodRatioChart(MODEL, limit=11),
]
CHARTED = {
    "mean": (GROUPS, lambda x: shewhart.mean_chart(x, 20)),
    "individuals": (COUNTS, lambda x: shewhart.individuals_chart(x, 20)),
    "p": (COUNTS, lambda x: shewhart.p_chart(x, 100, 20)),
    "u": (COUNTS, lambda x: shewhart.u_chart(x, reference=20)),
    "s": (GROUPS, lambda x: variance.s_chart(x, 1)),
    "s from summaries": (COUNTS, lambda s: variance.s_chart(variance.Subgroups.from_summary(s, 9))),
    "s, Phase I": (GROUPS, variance.phase_one),
    **{type(chart).__name__: (PROFILES, chart.monitor) for chart in CHARTS},
    "profiles, Phase I": (
        MODEL.simulate(30, 0, profiles.Step(2.5, 29)),
        lambda Y: profiles.phase_one(MODEL.X, Y, "binomial", MODEL.trials, alpha=0.01),
    ),
    "coefficients": (SERIES, lambda x: COEFFICIENTS.monitor(batches.fit_arma(x, (1, 0)))),
    "residuals": (SERIES, RESIDUALS.monitor),
    "batches, Phase I": (np.r_[SERIES[-1:], REFERENCE[1:]], lambda x: batches.phase_one(x, (1, 0))),
}
OTHERS = {
    "subgroups": (GROUPS, variance.Subgroups.from_data),
    "step": (GROUPS, lambda x: variance.single_change(x, 0, 1)),
    "trend": (GROUPS, lambda x: variance.linear_trend(x, 0, 1)),
    "segments": (GROUPS, lambda x: variance.multiple_changes(x, 1)),
    "profile fit": (PROFILES, MODEL.fit),
    "drift": (
        PROFILES,
        lambda Y: profiles.drift_change_point(Y, MODEL.trials, MODEL.mean / MODEL.trials),
    ),
    "no change": (np.full((30, 2), 5), lambda Y: profiles.change_point(Y, "poisson", [5, 5])),
    "ARMA fit": (SERIES, batches.fit_arma),
}
EVERY = CHARTED | OTHERS


def short(thing):
    text = repr(thing)
    return type(thing).__name__ in text and len(text) < 160 and "0x" not in text


def drawn(result):
    axes = Figure().subplots()
    assert result.plot(axes) is axes and axes.get_xlabel() and axes.get_ylabel()
    axes.figure.draw_without_rendering()
    return axes


@pytest.mark.parametrize("name", EVERY)
def test_a_result_is_short_and_keeps_a_pandas_index(name):
    data, call = EVERY[name]
    plain = call(data)
    labelled = call((pd.Series if data.ndim == 1 else pd.DataFrame)(data, index=DAYS))
    assert short(plain) and repr(labelled) == repr(plain)
    frame = pickle.loads(pickle.dumps(labelled)).to_frame()
    assert frame.index.equals(DAYS) and frame.index.name == "day"
    pd.testing.assert_frame_equal(frame, plain.to_frame().set_axis(DAYS))
    drawn(labelled)
    assert len(dataclasses.replace(plain).to_frame()) == 30  # as a program may build one


@pytest.mark.parametrize("name", CHARTED)
def test_a_chart_marks_just_its_own_signals(name):
    data, call = CHARTED[name]
    result = call(data)
    (marks,) = (line for line in drawn(result).lines if line.get_label() == "signal")
    frame = result.to_frame()
    assert result.signals.any() and not result.signals.all()
    assert [*marks.get_xdata()] == [*np.flatnonzero(result.signals) + 1]
    assert np.array_equal(frame["statistic"], result.statistic)
    assert frame["signal"].idxmax() == result.first_signal


def test_the_residual_chart_s_low_signals_are_among_them():
    frame = RESIDUALS.monitor(SERIES).to_frame().query("signal")
    assert len(frame) > 5 and (frame["statistic"] < frame["lower"]).all()


def test_the_row_for_tau_is_labelled_with_the_first_changed_sample():
    data = pd.DataFrame([[1, -1]] * 20 + [[9, -9]] * 10, index=DAYS)
    frame = variance.single_change(data, 0, 1).to_frame()
    assert frame["loglik"].idxmax() == DAYS[20] and frame.loc[DAYS[20], "tau"] == 20


def test_run_lengths_and_partitions_have_a_row_for_each_run_and_each_count():
    runs = profiles.run_lengths(CHARTS[0], profiles.Step(1, 5), runs=300)
    assert np.array_equal(runs.to_frame(), np.c_[runs.lengths, runs.tau_hat])
    partitions = variance.best_partitions(GROUPS, 1, 3)
    assert partitions.to_frame().loc[2, "change_points"] == (10, 20)
    for result in (runs, partitions):
        assert short(result) and drawn(result).has_data()


def test_charts_and_models_are_short_too():
    tracer = variance.Tracer(1)
    assert tracer.segmentation.to_frame().empty
    for row in GROUPS:
        tracer.update(row)
    assert all(map(short, [*CHARTS, MODEL, COEFFICIENTS, RESIDUALS, tracer]))


def test_with_no_axes_a_result_makes_a_pyplot_figure():
    from matplotlib import pyplot

    axes = shewhart.u_chart(COUNTS).plot()
    assert axes.figure is pyplot.gcf()
    pyplot.close("all")
    with pytest.raises(ValueError, match="one matplotlib Axes"):
        shewhart.u_chart(COUNTS).plot(Figure())
