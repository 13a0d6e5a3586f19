"""The equations with sexes and stages: immatures E, males M, mated females F and all females W.

    Ė = βF(1 − E/C) − δE
    Ṁ = (1 − r)νE − (μ₁ + ρ)M + DM
    Ḟ = rνEp − (μf + ρf)F + DF, where p = (M + εγs)/(M + z) is the share of fertile matings
    Ẇ = rνE − (μf + ρf)W + DW

D holds the flight to outside, from where males and mated females may arrive at a constant rate.
In a season, C and the arrivals are multiplied by the room to breed, and no egg is laid above C.
W acts on nothing. It is followed because it counts among the insects that are left.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from ...errors import SolverError
from ...numerics.arrays import Floats, Indices, Mask, of_cases
from ...numerics.linear import Solver, factorise
from ...numerics.operator import Operator
from ...numerics.progress import checkpoint
from ...text import msg

_TINY = 1e-300
# The relative change at which an equilibrium has been reached, and the most steps to it.
_EXACT, _ROUGH = (1e-10, 300_000), (2e-5, 4_000)
# Up to this, one product with a matrix for the whole state is quicker than one for each block.
_FEW_PATCHES = 50


@dataclass(frozen=True)
class Rates:
    """One row a patch: β, C, δ, (1 − r)ν, rν, the adults' losses, and how they move."""

    eggs: Floats
    room: Floats
    outgrown: Floats
    to_males: Floats
    to_females: Floats
    male_loss: Floats
    female_loss: Floats
    outflow: Floats
    males_arriving: Floats
    females_arriving: Floats
    flow: sparse.csr_array

    @cached_property
    def closed(self) -> bool:
        """Whether nothing arrives from outside."""
        return not self.males_arriving.any()

    @cached_property
    def arriving(self) -> Floats:
        """For each row of a state."""
        return np.vstack([0 * self.room, self.males_arriving, *[self.females_arriving] * 2])

    @cached_property
    def males(self) -> Operator:
        return Operator(self.flow, (self.male_loss + self.outflow)[:, 0])

    @cached_property
    def females(self) -> Operator:
        return Operator(self.flow, (self.female_loss + self.outflow)[:, 0])

    def linear(self, state: Floats, out: Floats) -> None:
        """Writes the terms that are linear in the state: growing up, dying and moving."""
        if state.shape[1] == 1 and len(self.room) <= _FEW_PATCHES:
            self._whole.dot(state, out)
            return
        (young, males, mated, females), into = _blocks(state), _blocks(out)
        np.multiply(-self.outgrown, young, out=into[0])
        np.add(self.males.times(males, into[1]), self.to_males * young, out=into[1])
        into[2][:] = self.females.times(mated, into[2])
        np.add(self.females.times(females, into[3]), self.to_females * young, out=into[3])

    @cached_property
    def _whole(self) -> Floats:
        each = np.eye(4 * len(self.room))
        whole = np.empty(each.shape)
        self.linear(each, whole)
        return whole

    @cached_property
    def both(self) -> Operator:
        losses = np.vstack([self.male_loss + self.outflow, self.female_loss + self.outflow])
        return Operator(sparse.csr_array(sparse.block_diag([self.flow, self.flow])), losses[:, 0])

    @cached_property
    def settled_males(self) -> Solver:
        """Where a constant supply of males settles."""
        return factorise(-self.males.matrix)

    @cached_property
    def settled_females(self) -> Solver:
        return factorise(-self.females.matrix)


def _blocks(state: Floats) -> list[Floats]:
    size = len(state) // 4
    return [state[i * size : (i + 1) * size] for i in range(4)]


@dataclass(frozen=True)
class Staged:
    """See `Equations`. `fertile` is the share `residual` of the sterile males in z."""

    rates: Rates
    residual: float
    z: Floats
    fertile: Floats
    # β and C, which may differ from case to case, and R.
    eggs: Floats
    room: Floats
    offspring: Floats

    @property
    def fastest(self) -> float:
        r = self.rates
        return max(r.males.fastest, r.females.fastest, float(r.outgrown.max()))

    def take(self, cases: Mask | Indices) -> Self:
        return replace(
            self,
            z=np.ascontiguousarray(self.z[:, cases]),
            fertile=self.fertile[:, cases],
            eggs=of_cases(self.eggs, cases),
            room=of_cases(self.room, cases),
        )

    def breeding(self, factors: Floats) -> Self:
        more = (1 + (self.offspring - 1) * factors) / self.offspring
        return replace(self, eggs=self.eggs * more, room=self.room * more / factors)

    def damping(self, state: Floats, sterile: Floats, room: Floats) -> Floats:
        found, (young, _, mated, _), most = np.zeros(state.shape), _blocks(state), self.room * room
        # A step that starts just above the room to breed may end under it.
        found[: len(young)] = self.eggs * mated / most * (young < 1.2 * most)
        return found

    def _mated(self, males: Floats, sterile: Floats | float = 0) -> Floats:
        """p. The offset makes mating certain at M = z = 0."""
        alive = np.abs(males) + _TINY
        fathers = alive + self.fertile + self.residual * sterile if self.residual else alive
        return fathers / (np.abs(alive + sterile) + self.z)

    def rate(
        self, state: Floats, out: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Floats:
        """It works in place, as most time is spent here."""
        r, size = self.rates, len(self.z)
        young, males, mated = state[:size], state[size : 2 * size], state[2 * size : 3 * size]
        r.linear(state, out)
        free = young / self.room
        if room is None:
            np.subtract(1, free, out=free)
        else:
            np.maximum(1 - free / room, 0, out=free)
        free *= mated
        free *= self.eggs
        out[:size] += free
        daughters = self._mated(males, sterile)
        daughters *= young
        daughters *= r.to_females
        out[2 * size : 3 * size] += daughters
        if not r.closed:
            out += r.arriving if room is None else r.arriving * room
        return out

    def resolvent(
        self, state: Floats, shift: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Callable[[Floats], Floats]:
        """E has no movement, so it is eliminated first. M and F are solved together, then W."""
        r, (young, males, mated, _) = self.rates, _blocks(state)
        share, shift = self._mated(males, sterile), np.broadcast_to(shift, young.shape)
        most = r.room if room is None else r.room * room
        eggs = r.eggs if room is None else r.eggs * (young < most)
        pivot = shift + r.outgrown + eggs * mated / most
        by_mated = eggs * (1 - young / most) / pivot
        by_males = r.to_females * young * (1 - share) / (males + self.z + sterile + 1e-150)
        adults = r.both.resolvent(
            np.vstack([shift, shift - r.to_females * share * by_mated]),
            np.vstack([r.to_males * by_mated, by_males]),
        )
        females = r.females.resolvent(shift)

        def solve(rhs: Floats) -> Floats:
            given = _blocks(rhs)
            own = given[0] / pivot
            both = adults(
                np.vstack([given[1] + r.to_males * own, given[2] + r.to_females * share * own])
            )
            first = own + by_mated * both[len(own) :]
            return np.vstack([first, both, females(given[3] + r.to_females * first)])

        return solve

    def response(self, state: Floats, sterile: Floats) -> Callable[[Floats], Floats]:
        young, males, _, _ = _blocks(state)
        slope = (self.residual - self._mated(males, sterile)) / (males + self.z + sterile + 1e-150)
        slope = self.rates.to_females * young * slope

        def respond(change: Floats) -> Floats:
            found = np.zeros((len(state), change.shape[1]))
            np.multiply(slope, change, out=_blocks(found)[2])
            return found

        return respond

    def magnitude(self, state: Floats) -> Floats:
        return state

    def equilibrium(self, rough: bool = False) -> Floats:
        """Generation by generation, down from patches that are full of immatures.

        Each step settles the adults for the immatures, and then the immatures for those adults.
        That map is monotone, so the steps fall to the largest equilibrium. Once the eggs laid, even
        without crowding, would not replace the immatures in any patch, that equilibrium is 0.
        """
        r, wild, (tolerance, most) = self.rates, self, _ROUGH if rough else _EXACT
        young, cases = np.tile(r.room, self.z.shape[1]), np.arange(self.z.shape[1])
        found, negligible, replaced = young.copy(), 1e-17 * r.room, (1 - 1e-9) * r.outgrown
        for _ in range(most):
            checkpoint()
            laid = r.eggs * wild._adults(young)[1]
            lower = laid / (r.outgrown + laid / r.room)
            dies = (laid <= replaced * young).all(axis=0) & r.closed
            done = np.asarray(dies | (young - lower <= tolerance * lower + negligible).all(axis=0))
            young = lower
            if done.any():
                found[:, cases[done]] = (lower * ~dies)[:, done]
                young, cases, wild = lower[:, ~done], cases[~done], wild.take(~done)
                if not cases.size:
                    break
        if cases.size and not rough:
            raise SolverError(
                msg(
                    "The wild equilibrium did not converge. The population may be on the very edge "
                    "of collapse."
                )
            )
        found[:, cases] = young
        if not rough:
            found[found < 1e3 * negligible] = 0
        females = r.settled_females(r.to_females * found + r.females_arriving)
        return np.vstack([found, *self._adults(found), females])

    def _adults(self, young: Floats) -> tuple[Floats, Floats]:
        """The M and F that a constant E gives."""
        r = self.rates
        males = r.settled_males(r.to_males * young + r.males_arriving)
        mated = r.to_females * young * self._mated(males) + r.females_arriving
        return males, r.settled_females(mated)

    def near_extinction(self) -> tuple[sparse.csr_array, Floats]:
        r = self.rates

        def each(column: Floats) -> sparse.dia_array:
            return sparse.diags_array(column[:, 0])

        mating = each(r.to_females * (self.z[:, :1] == 0))
        between = sparse.block_array(
            [
                [None, None, each(r.eggs), None],
                [each(r.to_males), r.flow, None, None],
                [mating, None, r.flow, None],
                [each(r.to_females), None, None, r.flow],
            ],
            format="csr",
        )
        between.eliminate_zeros()
        females = r.female_loss + r.outflow
        return between, -np.vstack([r.outgrown, r.male_loss + r.outflow, females, females])[:, 0]

    def safe_level(self, weight: Floats, decay: float) -> Floats:
        """Below it, p ≤ M/a is so small that matings add less than `decay` × the weight of E."""
        young, males, mated, _ = _blocks(weight[:, None])
        levels = self.z * males * decay * young / (mated * self.rates.to_females)
        return levels[self.z[:, 0] > 0].min(axis=0, initial=np.inf)

    def collapses(self, state: Floats) -> Mask:
        """Some state above this one, with the same E, declines everywhere even without crowding."""
        r, (young, males, mated, _) = self.rates, _blocks(state)
        males = r.settled_males(np.maximum(r.to_males * young, -(r.males.matrix @ males)))
        supply = np.maximum(r.to_females * young * self._mated(males), -(r.females.matrix @ mated))
        laid = r.eggs * r.settled_females(supply)
        return np.asarray((laid <= (1 - 1e-9) * r.outgrown * young).all(axis=0) & r.closed)

    def has_stronghold(self, state: Floats) -> Mask:
        above = state[: 3 * len(self.z)] > self._self_sustaining
        return np.asarray(above.reshape(3, *self.z.shape).all(axis=0).any(axis=0))

    def persists(self, state: Floats) -> Mask:
        """In some patches E, M and F all rise, even with the other patches emptied."""
        found, size = self.has_stronghold(state), len(self.z)
        alive, wild, cases = state[:size] > 0, self, np.arange(state.shape[1])
        while cases.size:
            state = state * np.tile(alive, (4, 1))
            rates = wild.rate(state, np.empty(state.shape))[: 3 * size]
            rising = alive & (rates >= 0).reshape(3, size, -1).all(axis=0)
            left, changed = rising.any(axis=0), (rising != alive).any(axis=0)
            found[cases[left & ~changed]] = True
            going = left & changed
            state, alive, wild, cases = (
                state[:, going],
                rising[:, going],
                wild.take(going),
                cases[going],
            )
        return found

    @cached_property
    def _self_sustaining(self) -> Floats:
        """E, M and F at the lower equilibrium of each patch alone; infinite if it has none."""
        r = self.rates
        males = r.to_males / (r.male_loss + r.outflow)
        females = r.to_females / (r.female_loss + r.outflow)
        offspring = r.eggs * females / r.outgrown
        middle = males * (offspring - 1)
        square = middle**2 - 4 * offspring * males * self.z / r.room
        exists = (middle > 0) & (square >= 0)
        young = 2 * self.z / np.where(exists, middle + np.sqrt(np.abs(square)), 1)
        levels = np.vstack([young, males * young, females * young * self._mated(males * young)])
        return np.where(np.tile(exists, (3, 1)), levels, np.inf)
