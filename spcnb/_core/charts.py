"""What the charts of every family have in common."""

import numpy as np
from scipy.signal import lfilter

from spcnb._core.checks import Array


class Signalling:
    """Gives `first_signal` to a result that has `signals`, one truth value for each sample."""

    signals: Array

    @property
    def first_signal(self) -> int | None:
        """The number of the first sample beyond the limit, counted from 1, or None."""
        return int(np.argmax(self.signals)) + 1 if self.signals.any() else None


def ewma(values: Array, lam: float) -> Array:
    """z_t = λ x_t + (1 − λ) z_{t−1} along the last axis, from z_0 = 0."""
    return lfilter([lam], [1, lam - 1], values, axis=-1)
