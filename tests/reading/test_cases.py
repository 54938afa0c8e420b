"""Small made-up files, each of a kind that is easy to misread. Most hold the same 30 lots."""

from pathlib import Path

import numpy as np
import pytest

from spcnb import ModelWarning, reading
from spcnb.reading import read_table, to_batches, to_profiles, to_subgroups

pytestmark = pytest.mark.filterwarnings("error::spcnb.ModelWarning")
CASES = Path(__file__).parent / "cases"
LOTS = np.loadtxt(CASES / "05_totals_row.csv", delimiter=",", skiprows=1, usecols=range(1, 6))[:30]
NAMES = [f"L{i}" for i in range(1, 31)]
WIDE = ["x1", "x2", "x3", "x4", "x5"]


def case(name):
    return read_table(CASES / name)


@pytest.mark.parametrize(
    "name, options, first, last",
    [
        ("01_yy_mm_dd.csv", {}, "25-03-20", "25-04-18"),
        ("04_newest_first_lots.csv", {"order": "reversed"}, "L1", "L30"),
        ("04_newest_first_mm_yyyy.csv", {}, "01/2023", "06/2025"),
        ("04_newest_first_mon_yy.csv", {}, "Jan-23", "Jun-25"),
        ("06_multiword_header.txt", {"value": "width mm", "by": "lot number"}, "L1", "L30"),
        ("07_date_and_time.csv", {"by": ["date", "time"]}, "2025-03-03 06:00", "2025-03-12 22:00"),
        ("07_hours_repeat.csv", {}, "06:00", "11:00"),
        ("07_year_dot_week.csv", {}, "2025.1", "2025.30"),
        ("12_label_on_first_row.csv", {}, "L1", "L30"),
        ("12_merged_labels.xlsx", {}, "L1", "L30"),
        ("18_percent.csv", {}, "L1", "L30"),
        ("19_calc.ods", {}, "L1", "L30"),
        ("19_old.xls", {}, "L1", "L30"),
        ("21_subgroup_per_column.csv", {"value": NAMES, "in_columns": True}, "L1", "L30"),
    ],
)
def test_the_thirty_lots_come_out_in_order(name, options, first, last):
    lots = to_subgroups(case(name), **{"value": "mm", "by": "lot"} | options)
    assert np.array_equal(lots.values, LOTS) and (lots.labels[0], lots.labels[-1]) == (first, last)


@pytest.mark.parametrize("by", ["lot", None])
@pytest.mark.parametrize(
    "name, value, rows",
    [
        ("05_footer_statistics.csv", WIDE, ["Mean", "StDev", "Min", "Max"]),
        ("05_total_row_long.csv", "mm", ["Total"]),
        ("05_total_row_wide.csv", WIDE, ["Total"]),
        ("05_totals_row.csv", WIDE, ["Totals"]),
    ],
)
def test_summary_rows_are_left_out_and_named(name, value, rows, by):
    with pytest.warns(ModelWarning, match="summary"):
        lots = to_subgroups(case(name), value, by, size=None if by or value == WIDE else 5)
    assert np.array_equal(lots.values, LOTS) and all(repr(row) in lots.notes[0] for row in rows)


@pytest.mark.parametrize(
    "name, options, short",
    [
        ("03_one_column_gap.csv", {"size": 5}, 1),
        ("03_one_column_gap.xlsx", {"size": 5}, 1),
        ("15_minitab_star.txt", {"by": "lot"}, 2),
    ],
)
def test_a_missing_reading_stops_and_shifts_nothing(name, options, short):
    with pytest.raises(ValueError, match="missing='drop'"):
        to_subgroups(case(name), "mm", **options)
    with pytest.warns(ModelWarning):
        lots = to_subgroups(case(name), "mm", missing="drop", **options).values
    assert len(lots.pop(short)) == 4 and np.array_equal(lots, np.delete(LOTS, short, axis=0))


def test_stops():
    with pytest.raises(ValueError, match=r"from L30 to L1.*order='reversed'"):
        to_subgroups(case("04_newest_first_lots.csv"), "mm", "lot")
    with pytest.raises(ValueError, match=r"row \d+.*'<0.01'.*detection limit") as stop:
        case("18_detection_limit.csv")
    assert "clear" not in str(stop.value)
    with pytest.raises(ValueError, match="to_individuals"):
        to_subgroups(case("14_individuals.csv"), "flow", "year")


@pytest.mark.parametrize(
    "name, names, first",
    [
        ("06_shifted_names.txt", ["time", "width", "weight (g)"], ["2025-03-03 08:00", 5, 200]),
        ("06_two_line_header.txt", ["number rejected", "number (tested)", "lot"], [3, 100, 1]),
        ("11_units_row.csv", ["lot", "force"], ["A", 1.5]),
        ("11_units_row_wide.csv", ["lot", "x1", "x2", "x3"], ["A", 1.5, 1.6, 1.4]),
        ("20_fence.csv", ["lot", "mm"], ["A", 1.5]),
    ],
)
def test_headers(name, names, first):
    table = case(name)
    assert list(table) == names and table.iloc[0].tolist() == first and table.notna().all(axis=None)


def test_brackets_are_negative():
    assert np.allclose(case("18_brackets.csv")["mm"], LOTS.ravel() - 9.8)


def test_times_within_a_batch():
    def bake(name):
        return to_batches(case(name), "celsius", "bake", time="time").values[0].tolist()

    assert bake("01_yy_mm_dd_time.csv") == [1, 2, 3, 4]
    assert bake("16_clock_time.csv") == [180, 181, 182, 180, 181]
    with pytest.warns(ModelWarning, match="skip"):
        bake("10_timestamp_gap.csv")


def test_profiles():
    options = {"value": "leaks", "by": "lot", "x": "bar", "trials": "tested"}
    varying = to_profiles(case("13_varying_trials.csv"), **options)
    assert varying.trials.shape == (6, 3) and varying.trials[1:3, 0].tolist() == [40, 38]
    with pytest.warns(ModelWarning, match="'Total'"):
        totalled = to_profiles(case("20_total_row_profiles.csv"), **options)
    assert totalled.x.tolist() == [2, 4, 6] and totalled.trials.tolist() == [40, 40, 40]
    wide = to_profiles(case("17_wide_profiles.csv"), ["low", "mid", "high"], "lot", x=[1, 2, 3])
    assert wide.values[0].tolist() == [4, 8, 11]


def test_a_sample_in_each_row():
    flows = reading.to_individuals(case("14_individuals.csv"), "flow", "year")
    assert (flows.labels[0], flows.values[0], flows.values.shape) == ("1990", 974, (32,))
    counts = reading.to_counts(case("14_p_chart.csv"), "rejected", "day", sizes="tested")
    assert (counts.values[-1], counts.sizes[-1]) == (16, 50)
    days = reading.to_summaries(case("14_summaries.csv"), "s", "n", "day")
    assert np.allclose(days.values, LOTS.std(axis=1, ddof=1), atol=1e-4) and set(days.sizes) == {5}
