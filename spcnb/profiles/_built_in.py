"""The base of the package's own charts. Each is its own engine, which is what makes it fast."""

import numpy as np

from spcnb._core import Array
from spcnb.profiles._chart import Chart
from spcnb.profiles._engine import Engine


class BuiltInChart(Chart, Engine):
    """A subclass that writes its own `start` or `update` is run through those, like any user's."""

    def start(self, runs: int) -> Array:
        """The state of `runs` fresh charts, with the runs on its first axis."""
        return np.moveaxis(self._full_start(runs), -1, 0)

    def update(self, state: Array, Y: Array) -> tuple[Array, Array]:
        """The new state and the statistic, after one more profile for each run."""
        z = self._features(self.model._check(Y)[None])
        statistic, state = self._advance(np.moveaxis(state, 0, -1), z)
        return np.moveaxis(state, -1, 0), statistic[0]

    def _full_start(self, runs: int) -> Array:
        """As `_start`, but in the shape that the state will keep."""
        return self._start(runs)

    def _engine(self) -> Engine:
        methods = [getattr(method, "__func__", None) for method in (self.start, self.update)]
        return self if methods == [BuiltInChart.start, BuiltInChart.update] else super()._engine()

    def _too_many_signals(self, arl: float, arl0: float) -> str:
        return (
            f"about 1 in-control profile in {arl:.0f} has no estimate (separation) and counts as a "
            f"signal, so no limit gives an ARL of {arl0:g}. Use firth=True, or the score chart."
        )
