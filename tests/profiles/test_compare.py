"""Racing several charts over several changes."""

import numpy as np
import pytest
from matplotlib.figure import Figure

from spcnb import ModelWarning, profiles
from tests import latex
from tests.common import MODELS
from tests.profiles.own import OwnMewma

MODEL = MODELS["poisson"]
CHARTS = {"my_own & 5%": OwnMewma(MODEL, 9), "T², λ = 1": profiles.HotellingChart(MODEL, limit=11)}
CHANGES = {2: profiles.Step(2, 5), 0.5: profiles.Step(0.5, 5)}


def race(charts=CHARTS, changes=CHANGES, **options):
    return profiles.compare(charts, changes, **{"runs": 300, "progress": False} | options)


def test_each_row_is_that_of_run_lengths_on_shared_runs():
    frame = race(seed=4).to_frame()
    assert [*frame] == ["change", "chart", "arl", "sdrl", "se"]
    expected = [
        [label, name, each.arl, each.sdrl, each.se]
        for label, change in CHANGES.items()
        for name, each in zip(
            CHARTS, profiles.run_lengths([*CHARTS.values()], change, runs=300, seed=4), strict=True
        )
    ]
    assert frame.to_numpy().tolist() == expected


def test_the_plot_has_each_arl_against_its_change_with_two_errors():
    found = race()
    axes = found.plot(Figure().subplots())
    for (name, rows), bars in zip(
        found.to_frame().sort_values("change", kind="stable").groupby("chart", sort=False),
        axes.containers,
        strict=True,
    ):
        (line,) = (each for each in axes.lines if each.get_label() == name)
        assert np.array_equal(line.get_xydata(), rows[["change", "arl"]])
        assert np.allclose(np.ptp(bars.lines[2][0].get_segments(), axis=1)[:, 1], 4 * rows["se"])


def test_changes_may_be_labelled_with_words():
    axes = race(changes={"step": CHANGES[2], "drift": profiles.Drift(0.5)}).plot(
        Figure().subplots()
    )
    assert [tick.get_text() for tick in axes.get_xticklabels()] == ["step", "drift"]


def test_the_latex_has_each_arl_and_compiles(tmp_path):
    found = race()
    first = found.run_lengths[2, "my_own & 5%"]
    assert f"\n2 & {first.arl:.3f} ({first.se:.3f}) & " in found.to_latex()
    latex.compile_all(tmp_path, found.to_latex())


def test_progress_is_shown_unless_it_is_turned_off(capsys):
    race()
    assert not capsys.readouterr().err
    profiles.compare(CHARTS, CHANGES, runs=20)
    assert "compare" in capsys.readouterr().err


def test_a_race_that_is_known_to_be_unfair_gets_a_warning():
    def calibrated(*arls):
        kinds = profiles.HotellingChart, OwnMewma
        return {
            k.__name__: k(MODEL).calibrate(a, runs=500) for k, a in zip(kinds, arls, strict=True)
        }

    race(calibrated(30, 30), {0: None})  # a warning here would be an error
    with pytest.warns(
        ModelWarning, match=r"in-control ARLs differ \(HotellingChart 30, OwnMewma 60"
    ):
        race(calibrated(30, 60))
    given = {limit: profiles.HotellingChart(MODEL, limit=limit) for limit in (5, 8)}
    race(given)  # nothing is known of these, until they are run in control
    for nothing in (None, profiles.Step(0)):
        with pytest.warns(ModelWarning, match="in-control ARLs differ"):
            race(given, {0: nothing})


def test_runs_that_were_cut_short_are_named_and_marked():
    with pytest.warns(ModelWarning, match="T², λ = 1, at the change 0.5: .* too low"):
        found = race({"T², λ = 1": CHARTS["T², λ = 1"]}, {0.5: CHANGES[0.5]}, max_length=3)
    assert "$>$" in found.to_latex()


@pytest.mark.parametrize(
    "charts, changes, said",
    [
        ([*CHARTS.values()], CHANGES, "give the charts with their labels"),
        (CHARTS, {}, "give the changes"),
        (CHARTS, {1: 1}, "change must be"),
        ({"a": OwnMewma(MODEL)}, CHANGES, "no limit"),
        (CHARTS | {"b": OwnMewma(MODELS["gamma"], 9)}, CHANGES, "same ProfileModel"),
    ],
)
def test_bad_input_is_named(charts, changes, said):
    with pytest.raises(ValueError, match=said):
        race(charts, changes)
