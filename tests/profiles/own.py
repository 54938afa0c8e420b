"""Charts as a user would write them."""

import numpy as np

from spcnb import profiles


class OwnMewma(profiles.Chart):
    """The same chart as `MewmaChart(model, 0.2)`."""

    def start(self, runs):
        return np.zeros((runs, len(self.model.beta0)))

    def update(self, state, Y):
        fit = self.model.fit(Y)
        moved = 0.8 * state + 0.2 * (fit.coef - self.model.beta0)
        state = np.where(fit.converged[:, None], moved, state)
        statistic = 9 * np.sum(state @ np.linalg.inv(self.model.covariance) * state, axis=1)
        return state, np.where(fit.converged, statistic, np.inf)


class Total(profiles.Chart):
    """A Shewhart chart of a profile's total. Its run length is geometric."""

    def start(self, runs):
        return np.zeros(runs)

    def update(self, state, Y):
        return state, Y.sum(axis=1)
