"""The limits that a report draws, against formulas and a simulation that does not use them."""

import numpy as np
import pytest

from spcnb import teaching
from tests.reports import stable


@pytest.mark.parametrize("family, variance", [("binomial", 0.4 * 0.6), ("poisson", 0.4)])
def test_count_limits_have_the_family_s_variance_and_the_reference_s_error(family, variance):
    samples = stable.samples(np.array([38, 42, 40, 40]), sizes=np.array([100, 100, 100, 50]))
    results = teaching.report_on_counts(samples, 2, family).results
    reach = 3 * np.sqrt(
        variance * np.array([1 / 100, 1 / 100, 1 / 100 + 1 / 200, 1 / 50 + 1 / 200])
    )
    assert np.allclose(results["upper"], 0.4 + reach) and np.allclose(results["lower"], 0.4 - reach)


def test_binomial_counts_are_judged_overdispersed_by_the_binomial_variance():
    """At a share of 0.9, thrice the binomial variance is still far below the Poisson's."""
    counts = np.rint(np.random.default_rng(0).normal(900, np.sqrt(3 * 90), 60))
    report = teaching.report_on_counts(stable.samples(counts, sizes=np.full(60, 1000)), 20)
    assert any("overdispersed" in caution for caution in report.cautions)


@pytest.mark.slow
def test_large_counts_after_two_reference_samples_signal_at_the_three_sigma_rate():
    """Limits that took the reference as exact would give five times as many."""
    rng = np.random.default_rng(0)
    files = (stable.samples(rng.poisson(10_000, 12)) for _ in range(1500))
    shares = [teaching.report_on_counts(each, 2).results["signal"][2:].mean() for each in files]
    assert np.mean(shares) == pytest.approx(0.0027, abs=0.0016)


def test_the_words_state_the_facts_that_the_other_tests_read():
    report = stable.individuals(np.random.default_rng(0), mean=1.5)
    ((earliest, latest),) = report._dates
    assert f"would give {report._chance:g} signals" in report.finding
    assert earliest != latest and f"began between {earliest} and {latest}" in report.finding
