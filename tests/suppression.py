"""Suppression in an open landscape, written out plainly for both life cycles, and its scenarios."""

import math

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import minimize

from sitcore import Scenario, load
from tests import oracles
from tests.networks import ROOT, irregular
from tests.staged import irregular_staged


def case(name):
    """One of the reference scenarios with a target."""
    return load(ROOT / "tests" / "reference" / "field" / f"{name}.json")


def changed(scenario, defaults=(), patches=None, **top):
    """A copy with other values. `patches` maps ids to theirs; None removes a key at the top."""
    data = scenario.to_json() | top
    data["defaults"] |= dict(defaults)
    for patch in data["patches"]:
        patch |= (patches or {}).get(patch["id"], {})
    return Scenario.from_json(data)


def irregular_open(seed, size=None):
    """An irregular network with a target, a buffer, and some patches open to the outside."""
    rng = np.random.default_rng(2000 + seed)
    found = (irregular_staged if seed % 2 else irregular)(seed // 2 + 50 * (seed % 2), size)
    patches = {
        name: {
            "outside_rate": 10 ** rng.uniform(-5, -2.5) * (rng.random() < 0.5),
            "outside_level": rng.uniform(0, 1.5),
            "protected": bool(index == 0 or rng.random() < 0.65),
        }
        for index, name in enumerate(found.ids)
    }
    target = {"suppress": round(rng.uniform(0.3, 0.95), 2), "by": int(rng.integers(150, 600))}
    return changed(found, patches=patches, target=target, sterile_mobility=rng.uniform(0.5, 1.5))


class Open:
    """A state is x, or E, M, F and W, and then the sterile males, one row each."""

    def __init__(self, scenario):
        data, m = scenario.to_json(), oracles.arrays(scenario)
        patches = [data["defaults"] | patch for patch in data["patches"]]

        def column(key, other=None, absent=0):
            return np.array([p.get(key, p.get(other, absent)) for p in patches], float)

        self.m, self.target, self.protected = m, scenario.target, column("protected", absent=1) > 0
        if scenario.release_sites is not None:
            m.cap = np.where(np.isin(m.ids, scenario.release_sites), m.cap, 0)
        eta, level = column("outside_rate"), column("outside_level", absent=1)
        fertility, trapped = scenario.residual_fertility, column("trapped")
        sterile_matrix = m.Js - np.diag(eta * scenario.sterile_mobility)

        def fertile(x, s):
            return (x + 1e-300 + fertility * m.gamma * s) / (x + 1e-300 + m.a + m.gamma * s)

        def moving(x, alone):
            return m.D @ x + eta * (level * alone - x)

        def adults(flat, t, releases, traps, c=1):
            x, s = np.maximum(flat, 0).reshape(2, -1)
            gain = m.b * fertile(x, s) - m.mu1 - traps * m.rho - m.mu2 / c * x
            alone = c * (m.b - m.mu1) / m.mu2
            return np.concatenate([x * gain + moving(x, alone), sterile_matrix @ s + releases])

        if scenario.model == "stages":
            beta, nu, r = (
                column("eggs_per_day"),
                1 / column("development_time"),
                column("female_share"),
            )
            mu_e, mu_f = column("immature_death_rate"), column("female_death_rate")
            rho_e, rho_f = (
                trapped * column("immature_trap_rate"),
                trapped * column("female_trap_rate", "trap_rate"),
            )
            males = column("carrying_capacity")
            young = m.mu1 * males / ((1 - r) * nu)
            room, females = (
                young / (1 - mu_f * (nu + mu_e) / (r * nu * beta)),
                r * nu * young / mu_f,
            )

        def stages(flat, t, releases, traps, c=1):
            e, x, f, w, s = np.maximum(flat, 0).reshape(5, -1)
            loss = mu_f + traps * rho_f
            return np.concatenate(
                [
                    beta * f * np.maximum(1 - e / (c * room), 0) - (nu + mu_e + traps * rho_e) * e,
                    (1 - r) * nu * e - (m.mu1 + traps * m.rho) * x + moving(x, c * males),
                    r * nu * e * fertile(x, s) - loss * f + moving(f, c * females),
                    r * nu * e - loss * w + moving(w, c * females),
                    sterile_matrix @ s + releases,
                ]
            )

        self.rate, none = stages if scenario.model == "stages" else adults, np.zeros(len(m.ids))
        high = [room, *[none + 30 * room.max()] * 3] if self.rate is stages else [none + 1e6]
        self.start = self.run(np.vstack([*high, none]), 5000, 0, traps=False)

    def run(self, state, days, releases, traps=True, rtol=1e-9):
        flat = odeint(
            self.rate,
            state.ravel(),
            [0, days],
            (releases, traps),
            rtol=rtol,
            atol=1e-9,
            mxstep=10**6,
        )
        return flat[-1].reshape(state.shape)

    def removed_in(self, state):
        """The share that each patch has lost."""
        return 1 - state[-2] / self.start[-2]

    def removed(self, releases, days=None):
        """By daily releases, as a vector or by id."""
        rates = oracles.vector(self.m, releases) if isinstance(releases, dict) else releases
        return self.removed_in(self.run(self.start, days or self.target.by, rates))

    def pulsed(self, batch, every, days, last=math.inf):
        """The share removed on that day, by batches that go out before the day `last`."""
        state, batch = self.start.copy(), oracles.vector(self.m, batch)
        for day in np.arange(0, days - 1e-9, every):
            state[-1] += batch * (day < last)
            state = self.run(state, min(every, days - day), 0, rtol=1e-8)
        return self.removed_in(state)

    def daily_states(self, batch, release_days, days):
        """The state on each whole day from 0 to `days`, before any release of that day."""
        states, batch = [self.start], oracles.vector(self.m, batch)
        for day in range(days):
            state = states[-1].copy()
            state[-1] += batch * (day in release_days)
            states.append(self.run(state, 1, 0, rtol=1e-8))
        return states

    def least_cost(self, start):
        """What SLSQP with finite differences finds from these releases; None if it fails."""
        m, sites = self.m, np.flatnonzero(self.m.cap > 0)
        unit, allowed = m.price @ start / m.price[sites], math.log(1 - self.target.suppress)

        def slack(shares):
            releases = np.zeros(len(m.ids))
            releases[sites] = np.maximum(shares, 0) * unit
            return allowed - np.log(np.maximum(1 - self.removed(releases), 1e-12))[self.protected]

        found = minimize(
            np.sum,
            start[sites] / unit,
            jac=np.ones_like,
            method="SLSQP",
            bounds=[(0, cap if cap < np.inf else None) for cap in m.cap[sites] / unit],
            constraints={"type": "ineq", "fun": slack},
            options={"eps": 1e-6, "ftol": 1e-6, "maxiter": 80},
        )
        return m.price @ start * found.fun if slack(found.x).min() > -1e-4 else None
