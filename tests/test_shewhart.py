"""The everyday charts, against published limits and their formulas.

The data and limits are those of the NIST/SEMATECH e-Handbook of Statistical Methods, which is in
the public domain: Sections 6.3.2.2, 6.3.3.1 and 6.3.3.2.
"""

import numpy as np
import pytest

from spcnb import shewhart, variance

FLOW = [49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1]
DEFECTS = [16, 14, 28, 16, 12, 20, 10, 12, 10, 17, 19, 17, 14, 16, 15, 13, 14, 16, 11, 20, 11, 19,
           16, 31, 13]  # fmt: skip
FAILURES = [12, 15, 8, 10, 4, 7, 16, 9, 14, 10, 5, 6, 17, 12, 22, 8, 10, 5, 13, 11, 20, 18, 24, 15,
            9, 12, 7, 13, 9, 6]  # fmt: skip


@pytest.mark.parametrize(
    ("chart", "lines", "signals"),
    [
        (shewhart.individuals_chart(FLOW), [45.8159, 50.81, 55.8041], []),
        (shewhart.u_chart(DEFECTS), [4, 16, 28], [24]),  # the third is on the limit, and not beyond
        (shewhart.p_chart(FAILURES, 50), [0.0524, 0.2313, 0.4102], [15, 23]),
    ],
)
def test_the_published_limits(chart, lines, signals):
    assert np.allclose(np.c_[chart.lower, chart.centre, chart.upper], lines, atol=5e-5, rtol=0)
    assert (np.flatnonzero(chart.signals) + 1).tolist() == signals


@pytest.mark.parametrize(("n", "a3"), [(2, 2.659), (5, 1.427), (10, 0.975)])
def test_the_mean_chart_has_the_tabled_factor(n, a3):
    rows = np.random.default_rng(0).normal(size=(30, n))
    chart, first = shewhart.mean_chart(rows, 20), rows[:20]
    assert np.allclose(chart.centre, first.mean()) and np.allclose(
        chart.statistic, rows.mean(axis=1)
    )
    for reach in (chart.upper - chart.centre, chart.centre - chart.lower):
        assert np.allclose(reach / first.std(axis=1, ddof=1).mean(), a3, atol=5e-4)


def test_each_sample_has_limits_for_its_own_size_from_the_reference_alone():
    p = shewhart.p_chart([10, 70, 0, 1], [100, 300, 400, 1], reference=2)
    assert np.allclose([p.lower[2:], p.upper[2:]], [[0.14, 0], [0.26, 1]]) and p.first_signal == 3
    u = shewhart.u_chart([2, 8, 99], [0.5, 2, 16], reference=2)
    assert np.allclose([u.lower[2], u.upper[2]], [2.5, 5.5]) and u.first_signal == 3
    means = shewhart.mean_chart([[0, 2], [3, 4, 4, 5], [9] * 8], reference=2)
    assert np.allclose(means.centre, 3) and np.isclose(means.upper[0] - 3, 2 * (means.upper[2] - 3))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: shewhart.p_chart([1, 9], 5), "sample 2 has a count above its size"),
        (lambda: shewhart.p_chart([1, 0.5], 5), "sample 2 has a fractional count"),
        (lambda: shewhart.p_chart([1, 2], [5, 5.5]), "sample 2 has a fractional size"),
        (lambda: shewhart.p_chart([5, 5], 5), "every reference item"),
        (lambda: shewhart.u_chart([1, -1]), "sample 2 has a negative"),
        (lambda: shewhart.u_chart([1, 1], [1, 0]), "sample 2 has a size that is not positive"),
        (lambda: shewhart.u_chart([1, 1], [1]), "1 entries for 2"),
        (lambda: shewhart.u_chart([0, 0, 3], reference=2), "every reference count is zero"),
        (lambda: shewhart.u_chart([]), "at least 1 sample"),
        (lambda: shewhart.individuals_chart([1, np.nan]), "position 2"),
        (lambda: shewhart.individuals_chart([1, 1, 2], 2), "all the same"),
        (lambda: shewhart.individuals_chart([1, 2], 3), "reference is 3"),
        (lambda: shewhart.mean_chart([[1, 1], [2, 2]]), "no reference subgroup has any variance"),
        (lambda: shewhart.mean_chart(variance.Subgroups.from_summary([1], 5)), "no means"),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(ValueError, match=said):
        call()


def test_a_point_on_either_limit_is_no_signal():
    chart = shewhart.u_chart([16, 16, 4, 3, 28, 29], reference=2)
    assert chart.signals.tolist() == [False, False, False, True, False, True]
    assert not shewhart.u_chart([2, 2, 0], reference=2).signals.any()  # a lower limit of 0


def test_the_s_chart_takes_a_reference_as_the_others_do():
    rows = np.random.default_rng(0).normal(size=(30, 5))
    rows[20:] *= 9
    chart = variance.s_chart(rows, reference=20)
    assert chart.sigma0 == pytest.approx(rows[:20].std(axis=1, ddof=1).mean() / 0.9400, rel=1e-4)
    assert chart.first_signal == 21 and variance.s_chart(rows, 20).sigma0 == 20
    for options, said in [({"sigma0": 1, "reference": 20}, "not both"), ({"reference": 31}, "31")]:
        with pytest.raises(ValueError, match=said):
            variance.s_chart(rows, **options)
