"""The likelihood of a step or a drift in counts, maximised over its size, for every τ.

Each function returns the size of the change and the log-likelihood above that of no change, with
entry τ for τ = 0 … T − 1. `sign` is +1 for a rise and −1 for a fall.
"""

import numpy as np
from scipy.special import expit, logit, xlogy

from spcnb._core import Array, dating, newton

_BLOCK = 2**16  # counts handled at once: few enough to stay in the processor's cache


def additive(y: Array, failures: Array, pi0: Array, lags: Array) -> tuple[Array, Array]:
    """Maximise Sharafi et al.'s Eq. 8 over b ≥ 0, where π = π₀ + b × lag. It is concave in b.

    All four arguments have one column for each count, and all but `pi0` a row for each problem.
    """
    # ln(π/π₀) = ln(1 + b × up) and ln((1 − π)/(1 − π₀)) = ln(1 − b × down).
    up, down = lags / pi0, lags / (1 - pi0)

    def derivatives(b: Array, which: Array) -> tuple[Array, Array]:
        rows = slice(None) if len(which) == len(y) else which
        rise = up[rows]
        rise = rise / (1 + b[:, None] * rise)
        fall = down[rows]
        fall = fall / (1 - b[:, None] * fall)
        pull = y[rows] * rise
        push = failures[rows] * fall
        curvature = np.einsum("pk,pk->p", pull, rise) + np.einsum("pk,pk->p", push, fall)
        return pull.sum(axis=1) - push.sum(axis=1), -curvature  # Eq. 9, and its derivative

    b = newton.maximise(derivatives, np.zeros(len(y)), np.zeros(len(y)), 1 / down.max(axis=1))
    loglik = np.einsum("pk,pk->p", y, np.log1p(b[:, None] * up))
    return b, loglik + np.einsum("pk,pk->p", failures, np.log1p(-b[:, None] * down))


def _score(Y: Array, trials: Array, pi0: Array) -> Array:
    """Eq. 9 at b = 0, for every τ. Summing the tails twice weights each profile by its lag."""
    return dating.tail_sums(dating.tail_sums((Y - trials * pi0) @ (1 / (pi0 * (1 - pi0)))))


def binomial_drift(
    Y: Array, trials: Array, pi0: Array, wanted: Array | bool = True
) -> tuple[Array, Array]:
    """A rising drift in the probability, for `(runs, T, n)` counts. Results are `(runs, T)`.

    They are left at zero for any τ that is not `wanted`.
    """
    runs, count, n = Y.shape
    slope, loglik = np.zeros((2, runs, count))
    # Where the likelihood already falls at b = 0, that is its maximum.
    taus, members = np.nonzero(((_score(Y, trials, pi0) > 0) & wanted).T)
    done = 0
    while done < len(taus):
        first = taus[done]
        block = slice(done, done + max(1, _BLOCK // ((count - first) * n)))
        run = members[block]
        tau = taus[block]
        y = Y[run, first:].reshape(len(run), -1)
        lags = np.maximum(np.arange(first + 1, count + 1) - tau[:, None], 0).repeat(n, axis=1)
        failures = np.tile(trials, count - first) - y
        slope[run, tau], loglik[run, tau] = additive(y, failures, np.tile(pi0, count - first), lags)
        done = block.stop
    return slope, loglik


def likeliest_drift(Y: Array, trials: Array, pi0: Array) -> Array:
    """Each run's best τ under `binomial_drift`, the last of any tie, without solving for every τ.

    For 0 ≤ x ≤ c, ln(1 + x) ≤ x − x²/(2 + 2c) and ln(1 − x) ≤ −x − x²/2, and likewise for their
    derivatives. So the likelihood lies under a parabola in b, and peaks no later than it does. A τ
    is passed over if its parabola never rises to what another τ's likelihood really reaches.
    """

    def by_squared_lag(values: Array) -> Array:
        by_lag = dating.tail_sums(dating.tail_sums(values))
        return 2 * dating.tail_sums(by_lag) - by_lag

    score = np.maximum(_score(Y, trials, pi0), 0)
    pull = by_squared_lag((Y / pi0**2).transpose(2, 0, 1))
    push = by_squared_lag((trials - Y) @ (1 - pi0) ** -2)
    longest = np.arange(Y.shape[1], 0, -1)
    b = (1 - pi0.max()) / longest
    for _ in range(2):  # a tighter limit on b gives a smaller c, and so a closer parabola
        curvature = push + (pull / (1 + b * longest / pi0[:, None, None])).sum(axis=0)
        b = np.minimum(b, score / curvature)
    tops = b * score - b**2 * curvature / 2
    reached = binomial_drift(Y, trials, pi0, tops == tops.max(axis=1, keepdims=True))[1]
    loglik = binomial_drift(Y, trials, pi0, tops >= reached.max(axis=1, keepdims=True))[1]
    return Y.shape[1] - 1 - loglik[:, ::-1].argmax(axis=1)


def binomial_step(Y: Array, trials: Array, pi0: Array) -> tuple[Array, Array]:
    """A rising step in the probability. Only the totals after τ matter."""
    y = dating.tail_sums(Y.T).T
    failures = dating.tail_sums((trials - Y).T).T
    return additive(y, failures, pi0, np.ones_like(y))


def poisson_log_ratio(ratio: Array, expected: Array, factor: Array) -> Array:
    """A Poisson total's log-likelihood when its mean is multiplied by `factor`."""
    return expected * (xlogy(ratio, factor) - factor + 1)


def poisson_drift(ratio: Array, expected: Array, sign: int) -> tuple[Array, Array]:
    """A mean multiplied by 1 + b (j − τ). The log-likelihood is concave in b."""
    count = len(ratio)
    slope, loglik = np.empty((2, count))
    for taus in np.array_split(np.arange(count), min(count, count**2 // _BLOCK + 1)):
        lags = sign * np.maximum(np.arange(1, count + 1) - taus[:, None], 0)

        def derivatives(b: Array, which: Array, lags: Array = lags) -> tuple[Array, Array]:
            rate = lags[which] / (1 + b[:, None] * lags[which])
            return (ratio * rate - lags[which]) @ expected, -(ratio * rate**2) @ expected

        zero = np.zeros(len(taus))
        b = newton.maximise(
            derivatives, zero, zero, zero + ratio.max() if sign > 0 else 1 / (count - taus)
        )
        slope[taus] = sign * b
        loglik[taus] = poisson_log_ratio(ratio, expected, 1 + b[:, None] * lags).sum(axis=1)
    return slope, loglik


def log_odds_shift(ratio: Array, trials: Array, pi0: Array) -> tuple[Array, Array]:
    """The shift in log-odds that multiplies a binomial profile's expected total by `ratio`.

    Also returns the log-likelihood of a profile with that total. A total at either end of its
    range asks for an infinite shift, and gets one of size 40.
    """
    total = ratio * (trials @ pi0)

    def derivatives(shift: Array, which: Array) -> tuple[Array, Array]:
        p = expit(logit(pi0) + shift[:, None])
        return total[which] - p @ trials, -(p * (1 - p)) @ trials

    bound = np.full(len(total), 40.0)
    shift = newton.maximise(derivatives, 0 * bound, -bound, bound)
    return shift, total * shift - np.log(1 - pi0 + pi0 * np.exp(shift)[:, None]) @ trials
