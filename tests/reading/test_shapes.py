"""From a table to subgroups, profiles and batches."""

import numpy as np
import pandas as pd
import pytest

from spcnb import ModelWarning
from spcnb.reading import (
    read_table,
    to_batches,
    to_counts,
    to_individuals,
    to_profiles,
    to_subgroups,
    to_summaries,
)


def long(labels, size=2):
    return pd.DataFrame({"Lot": np.repeat(labels, size), "mm": np.arange(len(labels) * size)})


@pytest.mark.parametrize(
    "labels, expected",
    [
        (["S2", "S10", "S1"], ["S2", "S10", "S1"]),
        ([2, 10, 11], ["2", "10", "11"]),
        (["2024-10-01", "2024-02-01"], ["2024-02-01", "2024-10-01"]),
        (["1/10/11", "1/13/11", "1/2/11"], ["1/2/11", "1/10/11", "1/13/11"]),
        (["01.02.2024", "13.01.2024"], ["13.01.2024", "01.02.2024"]),
        (["01/02/2024", "02/02/2024", "01/03/2024"], ["01/02/2024", "02/02/2024", "01/03/2024"]),
        (["1 Apr 2024", "5 Jan 2024"], ["5 Jan 2024", "1 Apr 2024"]),
        (pd.to_datetime(["2024-03-02", "2024-03-01"]), ["2024-03-01", "2024-03-02"]),
    ],
)
def test_file_order_is_kept_and_dates_sort_as_dates(labels, expected):
    groups = to_subgroups(long(labels), "MM", by="lot")
    assert list(groups.labels) == expected
    given = [str(label).removesuffix(" 00:00:00") for label in labels]
    assert [row[0] for row in groups.values] == [2 * given.index(label) for label in expected]


def test_ambiguous_dates_need_dayfirst():
    table = long(["03/03/2024", "01/02/2024", "02/01/2024"])
    with pytest.raises(ValueError, match="dayfirst"):
        to_subgroups(table, "mm", by="lot")
    assert to_subgroups(table, "mm", by="lot", dayfirst=True).labels[0] == "02/01/2024"
    assert to_subgroups(table, "mm", by="lot", dayfirst=False).labels[0] == "01/02/2024"


@pytest.mark.parametrize("seed", range(10))
def test_long_and_wide_tables_give_the_same_samples(seed):
    rng = np.random.default_rng(seed)
    Y = rng.poisson(9, (rng.integers(2, 15), rng.integers(2, 6))).astype(float)
    points = [str(x) for x in range(Y.shape[1])]
    wide = pd.DataFrame(Y, columns=points).assign(lot=[f"L{i}" for i in range(len(Y))])
    melted = wide.melt("lot", var_name="x")
    for found in (
        to_subgroups(wide, points, "lot"),
        to_subgroups(melted, "value", "lot"),
        to_batches(wide, points, "lot"),
        to_batches(melted, "value", "lot", time="x"),
        to_batches(wide.set_index("lot").T, list(wide["lot"]), in_columns=True),
        to_profiles(wide, points[::-1], "lot"),
        to_profiles(melted, "value", "lot", x="x"),
    ):
        assert np.array_equal(found.values, Y) and list(found.labels) == list(wide["lot"])


def test_unequal_lengths_are_kept_and_noted():
    wide = pd.DataFrame([[1, 2, 3], [4, 5, None]])
    groups = to_subgroups(wide, [0, 1, 2])
    assert [len(row) for row in groups.values] == [3, 2] and "from 2 to 3" in groups.notes[0]
    assert [len(row) for row in to_subgroups(long([1], 8), "mm", size=3).values] == [3, 3, 2]


@pytest.mark.parametrize(
    "lot, mm, message, kept",
    [
        ("aaabb", [1, None, 2, 3, 4], "missing from subgroup a", 4),
        ("aabcc", [1, 2, 3, 4, 5], "subgroup b has fewer than 2", 4),
        (["a", "a", None, "b", "b"], [1, 2, 3, 4, 5], "data row 3 has no label", 4),
    ],
)
def test_nothing_is_dropped_unasked_or_in_silence(lot, mm, message, kept):
    table = pd.DataFrame({"lot": list(lot), "mm": mm})
    with pytest.raises(ValueError, match=f"{message}.*missing='drop'"):
        to_subgroups(table, "mm", "lot")
    with pytest.warns(ModelWarning, match=message):
        groups = to_subgroups(table, "mm", "lot", missing="drop")
    assert sum(map(len, groups.values)) == kept and message in groups.notes[0]


def test_profiles_with_missing_hours_repeats_or_changing_trials():
    table = pd.DataFrame({"day": [1, 1, 2, 3, 3], "hr": [0, 1, 0, 0, 1], "y": 4, "m": 9})
    with pytest.raises(ValueError, match=r"1 of 3 profiles.*\(2\).*x = 1"):
        to_profiles(table, "y", "day", x="hr")
    with pytest.warns(ModelWarning, match="incomplete"):
        found = to_profiles(table, "y", "day", x="hr", trials="m", missing="drop")
    assert found.labels == ("1", "3") and found.trials.tolist() == [9, 9]
    with pytest.raises(ValueError, match="profile 1 has x = 0 more than once"):
        to_profiles(table.assign(hr=[0, 0, 1, 0, 1]), "y", "day", x="hr")
    varying = to_profiles(table.drop(2).assign(m=[9, 9, 9, 8]), "y", "day", x="hr", trials="m")
    assert varying.trials.tolist() == [[9, 9], [9, 8]]


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: to_subgroups(long([3, 1, 2]), "mm", "lot"), "do not count upwards"),
        (lambda: to_subgroups(long(["L1", "L10", "L2"]), "mm", "lot"), "do not count upwards"),
        (lambda: to_subgroups(long(["L1", "L2", "L3", "Yhteensä"]), "mm", "lot"), "summary"),
        (lambda: to_subgroups(long(["a", "Total"]), "mm", "lot"), "summary"),
        (lambda: to_batches(long([1], 3).assign(t=[0, 1, 5]), "mm", "lot", time="t"), "skip"),
    ],
)
def test_doubtful_tables_are_cautioned(call, message):
    with pytest.warns(ModelWarning, match=message):
        call()


@pytest.mark.parametrize(
    "value, by, message",
    [
        ("cm", "lot", "no column 'cm'"),
        ("lot", "mm", "data row 1, column 'lot'"),
        ("mm", None, "by="),
    ],
)
def test_wrong_columns(value, by, message):
    with pytest.raises(ValueError, match=message):
        to_subgroups(long(["a", "b"]), value, by)


def labels_of(labels, **options):
    return list(to_subgroups(long(labels), "mm", "lot", **options).labels)


DATED = [
    ["24/12/30", "24/12/31", "25/01/01"],
    ["30.12.24", "31.12.24", "13.01.25"],
    ["11.2024", "12.2024", "1.2025"],
    ["Nov 24", "Dec 24", "Jan 25"],
    ["November 2024", "December 2024", "January 2025"],
    ["30-Dec-24", "31-Dec-24", "01-Jan-25"],
    ["Monday, March 3rd, 2025", "Friday, March 14th, 2025", "Tuesday, April 1st, 2025"],
    ["3/13/25 11:00 AM", "3/13/25 12:30 PM", "3/13/25 1:00 PM"],
    ["2025-10-26T02:30+02:00", "2025-10-26T02:10+01:00", "2025-10-26T02:40+01:00"],
    ["2025-03-01 9h", "2025-03-01 9h30", "2025-03-01 1 pm"],
    ["2024年12月31日", "2025年1月2日", "2025年1月10日"],
]
UNDATED = [
    ["Lot 9", "Lot 10", "Lot 11"],
    [2019, 2020, 2021],
    ["2024-W52", "2025-W01", "2025-W02"],
    ["Q3 2024", "Q4 2024", "Q1 2025"],
    ["22:00", "6:00", "14:00"],
    ["Sat", "Sun", "Mon"],
    ["Nov", "Dec", "Jan"],
    ["Mar-30", "Mar-31", "Apr-01"],
    ["2025-03-01", "2025-03-02", "rework 1", "2025-03-04"],
]


@pytest.mark.parametrize("labels", DATED + UNDATED, ids=lambda labels: ascii(labels[0]))
def test_newest_first_is_put_right_or_stops(labels):
    expected = list(map(str, labels))
    assert labels_of(labels) == labels_of(labels[::-1], order="reversed") == expected
    assert labels_of(labels[::-1], order="file") == expected[::-1]
    if labels in DATED:
        dayfirst = {"24/12/30": False, "30.12.24": True, "30-Dec-24": True}.get(labels[0])
        assert labels_of(labels[::-1], dayfirst=dayfirst) == expected
    else:
        with pytest.raises(ValueError, match="order='reversed'"):
            labels_of(labels[::-1])


def test_two_digit_years_are_not_guessed_at():
    labels = ["25-03-21", "25-04-02", "25-03-20"]
    with pytest.raises(ValueError, match="dayfirst"):
        labels_of(labels)
    assert labels_of(labels, dayfirst=False) == sorted(labels)
    with pytest.raises(ValueError, match="order='reversed'"):
        labels_of(["25-01-01", "24-12-01", "23-11-01"])
    with pytest.raises(ValueError, match="'13/01/2024' does not fit dayfirst=False"):
        labels_of(["12/01/2024", "13/01/2024"], dayfirst=False)


def test_newest_first_with_several_samples_a_day_stops():
    table = pd.DataFrame({"day": ["2025-03-02", "2025-03-02", "2025-03-01"], "mm": [3, 2, 1]})
    with pytest.raises(ValueError, match="share one"):
        to_individuals(table, "mm", "day")
    assert to_individuals(table, "mm", "day", order="reversed").values.tolist() == [1, 2, 3]
    assert to_individuals(table, "mm", order="reversed").labels == ("3", "2", "1")


def test_labels_that_come_round_again():
    assert labels_of(["Mon", "Tue", "Wed"] * 2) == ["Mon", "Tue", "Wed"] * 2
    with pytest.raises(ValueError, match=r"A, B comes round again.*repeats="):
        labels_of(["A", "B"] * 2)
    assert labels_of(["A", "B"] * 2, repeats="split") == ["A", "B"] * 2
    assert labels_of(["A", "B"] * 2, repeats="join") == ["A", "B"]
    assert len(to_subgroups(long(list("aabbbbaa"), 1), "mm", "lot").labels) == 2
    halves = long(["A", "B"] * 2).assign(x=[1, 2, 1, 2, 3, 4, 3, 4])
    assert to_profiles(halves, "mm", "lot", x="x").values.tolist() == [[0, 1, 4, 5], [2, 3, 6, 7]]


def test_labels_on_a_first_row_only():
    table = read_table("day,shift,mm\n1/3/25,a,1\n,,2\n,b,3\n,,4\n2/3/25,a,5\n,,6\n")
    groups = to_subgroups(table, "mm", ["day", "shift"])
    assert groups.labels == ("1/3/25 a", "1/3/25 b", "2/3/25 a") and "below" in groups.notes[0]
    with pytest.warns(ModelWarning, match="no label is lost"):
        to_subgroups(table, "mm", "day")
    with pytest.raises(ValueError, match="data row 7 has no label"):
        to_subgroups(read_table("lot,mm\nA,1\n,2\nB,3\n,4\nC,5\n,6\n,21\n"), "mm", "lot")


@pytest.mark.parametrize(
    "labels, kept",
    [
        (["L1", "L1 Total", "L2", "Subtotal", "Grand Total"], ["L1", "L2"]),
        (["1", "2", "AVERAGE:", "Std. Dev.", "n"], ["1", "2"]),
        (["Max", "Ann", "Mittelwert", "Summe"], ["Max", "Ann"]),
    ],
)
def test_summary_rows_in_other_words(labels, kept):
    with pytest.warns(ModelWarning, match="summary"):
        found = to_individuals(long(labels, 1), "mm", "lot")
    assert list(found.labels) == kept
    assert all(repr(label) in found.notes[0] for label in labels if label not in kept)


def test_words_that_only_look_like_summaries():
    assert labels_of(["Ann", "Max"]) == ["Ann", "Max"]
    graded = long(["Average", "Good", "Average"], 1)
    assert len(to_individuals(graded, "mm").values) == 3


def test_every_sample_left_out_is_named():
    table = pd.DataFrame({"lot": [f"L{i}" for i in range(20)], "mm": [1.0, None] * 10})
    with pytest.warns(ModelWarning, match="and 5 more"):
        note = to_individuals(table, "mm", "lot", missing="drop").notes[0]
    assert all(f"L{i}" in note for i in range(1, 20, 2))


def test_samples_in_columns_keep_their_names_and_lose_their_total():
    table = read_table("Run,Kiln A,Kiln B,Total\n1,5,6,11\n2,7,9,16\nMean,6,7.5,13.5\n")
    with pytest.warns(ModelWarning):
        found = to_subgroups(table, list(table)[1:], in_columns=True)
    assert found.labels == ("Kiln A", "Kiln B") and np.array_equal(found.values, [[5, 7], [6, 9]])


@pytest.mark.parametrize(
    "times, expected",
    [
        (["23:40", "23:50", "0:00", "0:10"], [0, 1, 2, 3]),
        (["11:00 AM", "12:00 PM", "1:00 PM", "2:00 PM"], [0, 1, 2, 3]),
        (["8:02:00", "8:00:00", "8:01:00", "8:03:00"], [1, 2, 0, 3]),
        (["00:00", "20:00", "40:00", "60:00"], [0, 1, 2, 3]),
        (["1/2/25 22:00", "1/2/25 23:00", "2/2/25 0:00", "2/2/25 1:00"], [0, 1, 2, 3]),
        (["24/12/30", "24/12/31", "25/01/01", "25/01/02"], [0, 1, 2, 3]),
        (pd.to_timedelta([3, 2, 1, 0], "min"), [3, 2, 1, 0]),
    ],
)
def test_times_order_a_batch_and_a_gap_in_them_is_cautioned(times, expected):
    table = long(["a"], 4).assign(t=times)
    assert to_batches(table, "mm", "lot", time="t").values[0].tolist() == expected
    with pytest.warns(ModelWarning, match="skip"):
        to_batches(table.drop(expected[1]), "mm", "lot", time="t")


def test_shares_become_counts_only_when_asked():
    table = read_table("n,share,rate\n30,0.033,3.3%\n70,0.1,10%\n")
    for name in ("share", "rate"):
        with pytest.raises(ValueError, match="proportions=True"):
            to_counts(table, name, sizes="n")
        counts = to_counts(table, name, sizes="n", proportions=True)
        assert counts.values.tolist() == [1, 7] and "whole counts" in counts.notes[0]
        with pytest.raises(ValueError, match=r"sample 1 .* no whole count"):
            to_counts(table, name, sizes=40, proportions=True)


def test_summaries():
    table = pd.DataFrame({"sd": [0.1, 0.2], "k": [5, 1], "m": [7, 8]})
    found = to_summaries(table, "sd", 4, mean="m")
    assert found.sizes.tolist() == [4, 4] and found.means.tolist() == [7, 8]
    with pytest.raises(ValueError, match="sample 2 has 1 as its size"):
        to_summaries(table, "sd", "k")
