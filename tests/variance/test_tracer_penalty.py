"""A number as the criterion, and the penalty that gives a tracer a stated ARL."""

import numpy as np
import pytest

from spcnb import variance
from spcnb.variance._penalty import least_quiet_penalty


@pytest.mark.parametrize("seed", range(10))
def test_a_number_is_the_charge_for_each_parameter(seed):
    rng = np.random.default_rng(seed)
    rows = rng.normal(size=(30, 4)) * np.exp(rng.normal(0, 0.6, 6)).repeat(5)[:, None]
    table = variance.best_partitions(rows, 1)
    for charge in (0.5, 2, np.log(30), 7):
        best = np.argmin(-2 * table.loglik + charge * np.minimum(2 * np.arange(31), 30))
        tracer = variance.Tracer(1, charge)
        for fit in (variance.multiple_changes(rows, 1, charge), [*map(tracer.update, rows)][-1]):
            assert fit.change_points == table.change_points[best]


@pytest.mark.parametrize("size", [2, 10])
def test_the_calibrated_statistic_signals_exactly_when_the_tracer_does(size):
    shape, state, parts = (size - 1) / 2, np.zeros((3, 0, 25)), []
    ratio = np.random.default_rng(0).gamma(shape, 1 / shape, (90, 25))
    for block in np.split(ratio, 30):
        statistic, state = least_quiet_penalty(state, block, shape)
        parts.append(statistic)
    assert state.shape[1] < 25
    for column, statistic in zip(ratio.T, np.vstack(parts).T, strict=True):
        for t in range(1, 91):
            means = np.cumsum(column[:t][::-1]) / np.arange(1, t + 1)
            step = np.max(np.arange(1, t + 1) * (means - 1 - np.log(means)))
            own = 2 * np.mean(column[:t] - 1 - np.log(column[:t]))
            assert statistic[t - 1] == pytest.approx(shape * max(step, own))
        tracer = variance.Tracer(1, 3.5)
        for value in column:
            tracer.update_summary(value**0.5, size)
        assert tracer.first_signal == next(iter(np.flatnonzero(statistic > 3.5) + 1), None)


@pytest.mark.parametrize("arl0, size", [(10, 2), (30, 5)])
@pytest.mark.slow
def test_a_real_tracer_has_the_stated_arl_on_fresh_readings(arl0, size):
    penalty, rng, waits = variance.penalty_for(arl0, size), np.random.default_rng(1), []
    for _ in range(15_000 // arl0):
        tracer = variance.Tracer(2, penalty)
        while tracer.first_signal is None:
            tracer.update_summary(rng.normal(7, 2, size).std(ddof=1), size)
        waits.append(tracer.first_signal)
    assert abs(np.mean(waits) - arl0) < 3.5 * np.std(waits) / np.sqrt(len(waits))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: variance.penalty_for(1, 5), "arl0 must be at least 2"),
        (lambda: variance.penalty_for(200, 1), "size must be a whole number of at least 2"),
        (lambda: variance.Tracer(1, "hqc"), "'aic', 'bic' or a number"),
        (lambda: variance.Tracer(1, 0), "criterion must be positive"),
        (lambda: variance.Tracer(1, True), "criterion must be a finite number"),
        (lambda: variance.multiple_changes([[1, 2]], 1, np.nan), "criterion must be a finite"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
