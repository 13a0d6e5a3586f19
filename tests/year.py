"""A programme through the year, written out plainly: one day at a time, on Python's own dates."""

import datetime

import numpy as np
from scipy.integrate import odeint

from tests import oracles
from tests.networks import ROOT
from tests.suppression import Open

YEAR = ROOT / "tests" / "reference" / "year"
SUMMER = [0, 0, 0, 0.05, 0.2, 0.55, 0.9, 1, 0.8, 0.4, 0.1, 0]
TROPICS = [0.7, 0.9, 1, 1, 0.8, 0.6, 0.45, 0.35, 0.3, 0.25, 0.25, 0.4]


class Dated(Open):
    """Day 0 is `first`, and the run starts on the untreated cycle."""

    def __init__(self, scenario, first=None, years=4):
        super().__init__(scenario)
        self.season = scenario.season or [1] * 12
        self.first = first or scenario.programme.first_day or datetime.date(2030, 1, 1)
        middles = [
            ((datetime.date(year, month, 15) - self.first).days, value)
            for year in range(self.first.year - 6, self.first.year + 9)
            for month, value in enumerate(self.season, 1)
            if value
        ]
        self._days, self._rooms = np.array(middles).T
        if scenario.season:
            self.start = self.days(-365 * years - 1, 0, traps=False, stride=5)[-1]

    def is_dormant(self, day):
        return not self.season[(self.first + datetime.timedelta(day)).month - 1]

    def days(self, first, last, batches=None, traps=True, stride=1):
        """The state at the start of each day. `batches` are vectors by whole day."""
        states, day = [self.start], first
        while day < last:
            state, awake = states[-1].copy(), not self.is_dormant(day)
            state[-1] += (batches or {}).get(day, 0)
            span = min(stride, last - day)
            span = span if self.is_dormant(day + span) != awake else 1

            def rate(flat, t, awake=awake):
                found = self.rate(flat, t, 0, traps, np.interp(t, self._days, self._rooms))
                found[: -len(self.m.ids)] *= awake
                return found

            flat = odeint(rate, state.ravel(), [day, day + span], rtol=1e-7, atol=1e-10)
            states.append(flat[-1].reshape(state.shape))
            day += span
        return np.array(states)

    def under(self, schedule, last):
        return self.days(0, last, {r.day: oracles.vector(self.m, r.batch) for r in schedule})

    def least_removed(self, schedule):
        """By each protected patch, on the worst day of the window."""
        by, until = int(self.target.by), int(self.target.until)
        left = self.under(schedule, until)[by:, -2] / self.days(0, until, traps=False)[by:, -2]
        return 1 - left.max(axis=0)[self.protected]

    def insects(self, schedule, last):
        """N on each day."""
        wild = self.under(schedule, last)[:, :-1].sum(axis=2)
        return wild[:, 0] if wild.shape[1] == 1 else wild[:, [0, 1, 3]].sum(axis=1)
