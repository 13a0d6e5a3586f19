"""A toy life cycle, which tests/copies.py adds to a copy of the product: pupae P and fliers A.

    Ṗ = μ₁R A p/(1 + A/cH) − νP, where p = (A + εγs)/(A + z), and H = K/(R − 1)
    Ȧ = νP − (μ₁ + ρ)A + DA + cηLK

Crowding kills nobody here. It lowers each flier's brood.
"""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from scipy import sparse

from sitcore.declarations import units
from sitcore.declarations.formula import above, given
from sitcore.declarations.parameter import Parameter
from sitcore.declarations.preset import ASSUMED, Preset
from sitcore.declarations.rule import Rule
from sitcore.errors import SolverError
from sitcore.life_cycles import population
from sitcore.life_cycles.life_cycle import ITS_OFFSPRING, LifeCycle, Words
from sitcore.numerics.arrays import of_cases
from sitcore.numerics.linear import factorise
from sitcore.numerics.operator import Operator

_TINY = 1e-300
_OF_THE_MOTH = {"brood": 9, "resting_days": 12, "death_rate": 0.05, "sterile_death_rate": 0.1}


class Resting(LifeCycle):
    key = "resting"
    words = Words(
        label="Resting pupae",
        preface="With resting pupae",
        choose="Use resting pupae",
        crowded="broods",
        why="With resting pupae, crowded fliers lay fewer eggs.",
        assumptions=("Every pupa lives to fly.",),
        basis=lambda number: f"Its brood is {number}.",
    )
    parameters = (
        Parameter("brood", "Brood", "", "patch", low=1.001, group="basic", need=1, required=True),
        Parameter("resting_days", "Rest", "", "patch", unit=units.DAYS, low=0.1, required=True),
    )
    rules = (Rule("brood", above("brood", 1), lambda _: "brood is too small.", "Too few young."),)
    presets: ClassVar = {
        "moth": Preset("Toy moth", "Made up.", {k: (v, ASSUMED) for k, v in _OF_THE_MOTH.items()})
    }

    offspring = given("brood")
    fertility = "brood"
    adopted: ClassVar = {"brood": ITS_OFFSPRING}
    assumed: ClassVar = {"resting_days": 10.0}

    compartments = ("pupae", "fliers")
    flying = (False, True)
    bounded = False

    @classmethod
    def completed(cls, values):
        return values | {"ceiling": population.CAPACITY.of(values) / (1 - 1 / values["brood"])}

    @classmethod
    def vital(cls, values):
        return values["brood"], values["ceiling"]

    def cautions(self, is_own):
        return ["That is a long rest."] if self.model.resting_days.max() > 365 else []

    @property
    def _births(self):
        return self.model.brood * self.model.death_rate * np.where(self.model.left_out, 1e-12, 1)

    @property
    def peak(self):
        model = self.model
        kappa = model.potency * model.brood / model.ceiling
        return Peak(self._births, kappa, model.residual_fertility)

    def equations(self, allee, sterile=0, *, traps):
        model, z = self.model, allee + sterile
        leaving = (model.wild_loss if traps else model.death_rate) + model.outflow
        arriving = model.arrivals * model.ceiling * (1 - 1 / model.brood)
        columns = (self._births, model.ceiling / model.brood, model.brood, 1 / model.resting_days)
        return Wild(
            *(column[:, None] for column in (*columns, leaving, arriving)),
            model.flow,
            Operator(model.flow, leaving),
            model.residual_fertility,
            z,
            np.broadcast_to(model.residual_fertility * sterile, z.shape),
        )

    @property
    def settling_days(self):
        return float((self.model.resting_days + 1 / self.model.death_rate).max())

    @property
    def quickest_recovery(self):
        return float((1 / self.model.resting_days + self.model.death_rate).max())

    def males(self, state):
        return state[self.model.size :]

    pests = males

    def breeders(self, state, sterile, allee):
        fliers = self.males(state)
        fathers = fliers + self.model.residual_fertility * sterile
        return fliers * fathers / (fliers + allee + sterile + _TINY)

    @property
    def counts(self):
        return np.ones(2 * self.model.size)

    def scaled(self, key, factor):
        model = self.model
        if key == "density_death_rate":
            return {"ceiling": model.ceiling / factor}
        brood = model.brood * (factor if key == "brood" else 1)
        ceiling = model.ceiling * (1 - 1 / model.brood) / (1 - 1 / brood)
        return {key: getattr(model, key) * factor, "ceiling": ceiling}

    def hardest(self, corner, ranges):
        ceiling = self.scaled("brood", ranges["brood"][1])["ceiling"]
        return {"ceiling": ceiling / ranges["density_death_rate"][0]}


@dataclass(frozen=True)
class Peak:
    """φ(σ) = μ₁R(ε + (1 − ε)/(1 + σ)²), with κ = 1/H. It is exact at ε = 0."""

    births: np.ndarray
    kappa: np.ndarray
    residual: float
    flat = 1e6

    def _falling(self, sigma):
        return self.births * (1 - self.residual) / (1 + np.maximum(sigma, -0.999)) ** 2

    def at(self, sigma):
        return self.births * self.residual + self._falling(sigma)

    def slope(self, sigma):
        return -2 * self._falling(sigma) / (1 + sigma)

    def curvature(self, sigma):
        return 6 * self._falling(sigma) / (1 + sigma) ** 2

    def sigma_for(self, growth):
        room = np.maximum(growth - self.births * self.residual, 1e-100)
        return np.clip(np.sqrt(self._falling(0) / room) - 1, 0, self.flat)

    def least(self, lam, nu):
        """By the tangent of φ at the best σ, where σ(1 + σ)³ = `pull`."""
        lam = lam + 1e-250
        pull = np.clip(nu * self._falling(0), 1e-40 * lam, 1e20 * lam) / lam
        sigma = np.minimum(pull, pull**0.25)
        for _ in range(6):
            sigma *= (pull / sigma / (1 + sigma) ** 3) ** ((1 + sigma) / (1 + 4 * sigma))
        slope = nu * self.slope(sigma)
        return np.maximum(nu * self.at(sigma) - slope * sigma - slope**2 / (4 * lam), 0)


@dataclass(frozen=True)
class Wild:
    births: np.ndarray
    half: np.ndarray
    brood: np.ndarray
    waking: np.ndarray
    leaving: np.ndarray
    arriving: np.ndarray
    flow: sparse.csr_array
    flight: Operator
    residual: float
    z: np.ndarray
    fertile: np.ndarray

    @property
    def fastest(self):
        return max(self.flight.fastest, float(self.waking.max()))

    def take(self, cases):
        varying = {key: of_cases(getattr(self, key), cases) for key in ("births", "half")}
        return replace(self, z=self.z[:, cases], fertile=self.fertile[:, cases], **varying)

    def breeding(self, factors):
        more = (1 + (self.brood - 1) * factors) / self.brood
        return replace(self, births=self.births * more, half=self.half / factors)

    def _laying(self, fliers, sterile=0, room=None):
        """p, the share of the brood that crowding leaves, and A + z."""
        alive = np.abs(fliers) + _TINY
        rivals = np.abs(alive + sterile) + self.z + _TINY
        mated = (alive + self.fertile + self.residual * sterile) / rivals
        return mated, 1 / (1 + alive / (self.half * (1 if room is None else room))), rivals

    def _laid(self, fliers, sterile=0, room=None):
        mated, free, _ = self._laying(fliers, sterile, room)
        return self.births * fliers * mated * free

    def rate(self, state, out, sterile=0, room=None):
        pupae, fliers = np.split(state, 2)
        arriving, woken = self.arriving * (1 if room is None else room), self.waking * pupae
        out[: len(pupae)] = self._laid(fliers, sterile, room) - woken
        out[len(pupae) :] = woken + self.flight.matrix @ fliers + arriving
        return out

    def resolvent(self, state, shift, sterile=0, room=None):
        fliers = np.split(state, 2)[1]
        mated, free, rivals = self._laying(fliers, sterile, room)
        slope = self.births * free * (mated * free + (1 - mated) * fliers / rivals)
        pivot = shift + self.waking
        for_fliers = self.flight.resolvent(shift - self.waking * slope / pivot)

        def solve(rhs):
            first, second = np.split(rhs, 2)
            found = for_fliers(second + self.waking * first / pivot)
            return np.vstack([(first + slope * found) / pivot, found])

        return solve

    def response(self, state, sterile):
        fliers = np.split(state, 2)[1]
        mated, free, rivals = self._laying(fliers, sterile)
        slope = self.births * free * (self.residual - mated) * fliers / rivals
        return lambda change: np.vstack([slope * change, np.zeros(change.shape)])

    def damping(self, state, sterile, room):
        return np.zeros(state.shape)

    def magnitude(self, state):
        return state

    def equilibrium(self, rough=False):
        """Generation by generation, down from the most that can be laid."""
        settled, laid = factorise(-self.flight.matrix), self.births * self.half + 0 * self.z
        for _ in range(4_000 if rough else 300_000):
            fliers = settled(laid + self.arriving)
            lower = self._laid(fliers) * ~self._dies(fliers, laid)
            laid, fall = lower, laid - lower
            if (fall <= (2e-5 if rough else 1e-10) * laid).all():
                break
        else:
            if not rough:
                raise SolverError("The toy's equilibrium did not converge.")
        return np.vstack([laid / self.waking, settled(laid + self.arriving)])

    def _dies(self, fliers, supply):
        """These fliers, or any fewer, lay less than the supply that keeps them up."""
        best, kept = (
            np.minimum(fliers, np.sqrt(self.z * self.half)),
            self.fertile / (self.z + _TINY),
        )
        own = (best + _TINY) / (best + self.z + _TINY) / (1 + best / self.half)
        most = self.births * fliers * (kept + (1 - kept) * own)
        return (most <= (1 - 1e-9) * supply).all(axis=0) & (not self.arriving.any())

    def near_extinction(self):
        laying = sparse.diags_array((self.births * (self.z[:, :1] == 0))[:, 0])
        waking = sparse.diags_array(self.waking[:, 0])
        between = sparse.block_array([[None, laying], [waking, self.flow]], format="csr")
        between.eliminate_zeros()
        return between, -np.vstack([self.waking, self.leaving])[:, 0]

    def safe_level(self, weight, decay):
        """As p ≤ A/a."""
        pupae, fliers = np.split(weight[:, None], 2)
        levels = self.z * decay * fliers**2 / (pupae * self.births)
        return levels[self.z[:, 0] > 0].min(axis=0, initial=np.inf)

    def collapses(self, state):
        pupae, fliers = np.split(state, 2)
        supply = np.maximum(self.waking * pupae, -(self.flight.matrix @ fliers))
        return self._dies(factorise(-self.flight.matrix)(supply), supply)

    def _under(self, state):
        """The fliers of a state below this one, and the least supply of them from then on."""
        pupae, fliers = np.split(state, 2)
        fliers = np.minimum(fliers, np.sqrt(self.z * self.half) + 1e-9)
        return fliers, np.minimum(self.waking * pupae, self._laid(fliers))

    def has_stronghold(self, state):
        fliers, supply = self._under(state)
        return ((fliers > 0) & (supply >= self.leaving * fliers)).any(axis=0)

    def persists(self, state):
        fliers, supply = self._under(state)
        while (falling := (fliers > 0) & (supply + self.flight.matrix @ fliers < 0)).any():
            fliers = fliers * ~falling
        return fliers.any(axis=0)
