"""A scenario as arrays. Symbols are those of docs/methods.md."""

import dataclasses
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from ..errors import InputError
from ..life_cycles import LIFE_CYCLES, population
from ..life_cycles.life_cycle import LifeCycle
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.graphs import downstream, strong_parts
from ..numerics.linear import Solver, factorise
from ..scenario import Scenario
from ..scenario.checks import no_such_patch
from ..scenario.parameters import MARKS, in_scope
from ..scenario.programme import checked_release
from ..scenario.season import varies
from ..scenario.target import Target
from ..scenario.timetable import Timetable
from ..text import at, msg
from .movement import Flows, flows

# What has no bearing on the untreated population.
_OF_THE_RELEASES = {"target", "timetable", "price", "max_release", "chosen", "forbidden", "trapped"}
_OF_THE_RELEASES |= {"competitiveness", "residual_fertility"}


@dataclasses.dataclass(frozen=True, eq=False)
class Model:
    """Each parameter and mark is an attribute under its key, with one entry a patch if it is local.

    An entry is NaN where the patch has no such value, and infinite where it has no limit.
    `chosen` marks the release sites, and `leaving` is the rate at which wild insects fly to where
    they are not followed: see `protecting`, which also sets `left_out`.
    Entry [i, j] of a flow is the rate from j to i, with no diagonal.
    """

    ids: tuple[str, ...]
    life_cycle: type[LifeCycle]
    values: Mapping[str, Any]
    flow: sparse.csr_array
    sterile_flow: sparse.csr_array
    flown: Flows | None = None
    # The share of z that counts in the growth bound. Below 1, it stands in for the ebb of batches.
    potency: Floats | float = 1.0
    # None where the goal is elimination.
    target: Target | None = None
    season: tuple[float, ...] | None = None
    # A programme's own days. Without it, runs are of daily releases at the peak of the season.
    timetable: Timetable | None = None
    # Those found so far, with the date of their day 0. A copy shares them if its insects are alike.
    untreated_cycles: dict[Any, Any] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(cls, scenario: Scenario, instead: str | None = None) -> "Model":
        """The arrays of a scenario. With `instead`, its insect as that life cycle would have it."""
        own, values = LIFE_CYCLES[scenario.model], _values(scenario)
        moves, flown = flows(scenario, values)
        values["outside_rate"] = np.nan_to_num(values["outside_rate"]) + moves.outside
        life_cycle, values = LIFE_CYCLES[instead or scenario.model], own.completed(values)
        if life_cycle is not own:
            values = life_cycle.standing_in(values, *own.vital(values))
        model = cls(
            scenario.ids,
            life_cycle,
            values,
            moves.wild,
            moves.sterile,
            flown,
            target=scenario.target,
            season=scenario.season if varies(scenario.season) else None,
        )
        return model.protecting(values["protected"])

    def __getattr__(self, key: str) -> Any:
        try:
            return vars(self)["values"][key]
        except KeyError:
            raise AttributeError(key) from None

    def replace(self, **changes: Any) -> "Model":
        """A copy with some values changed. One value for a local parameter goes to all patches."""
        values = dict(self.values)
        if not changes.keys() <= _OF_THE_RELEASES:
            changes["untreated_cycles"] = {}
        for key in changes.keys() & values.keys():
            old, new = values[key], changes.pop(key)
            is_local = isinstance(old, np.ndarray)
            values[key] = np.broadcast_to(new, old.shape).astype(old.dtype) if is_local else new
        return dataclasses.replace(self, values=values, **changes)

    def releasing_only_in(self, ids: Iterable[str]) -> "Model":
        """A copy with these as its release sites."""
        chosen = set(ids)
        return self.replace(chosen=[name in chosen for name in self.ids])

    def protecting(self, protected: Mask) -> "Model":
        """A copy that follows wild insects only in these patches, and in those that feed them.

        The others are left barren, and a wild insect that flies there is lost. Sterile insects
        still pass through them, and may be released there.
        """
        left_out = ~downstream(self.flow.T, protected)
        if not left_out.any():
            return self
        kept = sparse.diags_array(1.0 * ~left_out)
        flow = sparse.csr_array(kept @ self.flow @ kept)
        flow.eliminate_zeros()
        flown = self.flown and dataclasses.replace(self.flown, wild=kept @ self.flown.wild @ kept)
        leaving = (self.leaving + self.flow.T @ left_out) * ~left_out
        changes = {"protected": protected, "left_out": left_out, "leaving": leaving}
        return self.replace(flow=flow, flown=flown, **changes, **self.life.barren(left_out))

    def with_parts_apart(self) -> "Model":
        """A copy in which a wild insect that leaves its strongly connected part is lost."""
        if len(self.parts) == 1:
            return self
        label, edges = np.empty(self.size, np.intp), self.flow.tocoo()
        for index, part in enumerate(self.parts):
            label[part] = index
        inside = label[edges.row] == label[edges.col]
        where = (edges.row[inside], edges.col[inside])
        flow = sparse.csr_array((edges.data[inside], where), shape=edges.shape)
        return self.replace(
            flow=flow, flown=None, leaving=self.leaving + (self.flow - flow).sum(axis=0)
        )

    def with_movement(self, factor: float, *, only_flown: bool = False) -> "Model":
        """A copy with all movement scaled, or just that which follows from a flight distance."""
        if not only_flown:
            keys = ("flow", "sterile_flow", "leaving", "outside_rate")
            scaled = {key: getattr(self, key) * factor for key in keys}
            for flow in (scaled["flow"], scaled["sterile_flow"]):
                flow.eliminate_zeros()
            return self.replace(**scaled, flown=None)
        if not self.flown:
            return self
        return self.replace(
            flow=sparse.csr_array(self.flow + (factor - 1) * self.flown.wild),
            sterile_flow=sparse.csr_array(self.sterile_flow + (factor - 1) * self.flown.sterile),
            outside_rate=self.outside_rate + (factor - 1) * self.flown.outside,
            flown=None,
        )

    @property
    def size(self) -> int:
        return len(self.ids)

    @property
    def life(self) -> LifeCycle:
        """The insect's biology in these patches."""
        return self.life_cycle(self)

    @property
    def is_provable(self) -> bool:
        """Whether the growth bound decides the goal."""
        return self.life.bounded and not self.target and not self.arrivals.any()

    def rivals(self, sterile: Floats) -> Floats:
        """z = a + γs: what wild males compete with. Patches run along the last axis."""
        return self.allee + self.competitiveness * sterile

    @cached_property
    def open(self) -> Mask:
        """The patches that are release sites, and do not refuse."""
        return self.chosen & ~self.forbidden

    @cached_property
    def cap(self) -> Floats:
        """Λ̄: the most that may be released, 0 where not `open`."""
        return np.where(self.open, self.max_release, 0.0)

    @cached_property
    def wild_loss(self) -> Floats:
        """μ₁ + ρ, with ρ only where trapped."""
        return self.death_rate + self.trap_rate * self.trapped

    @cached_property
    def sterile_loss(self) -> Floats:
        """μₛ + ρₛ, with ρₛ only where trapped, and the flight to outside, never to return."""
        dying = self.sterile_death_rate + self.sterile_trap_rate * self.trapped
        return dying + self.outside_rate * self.sterile_mobility

    @cached_property
    def arrivals(self) -> Floats:
        """ηL: the wild insects that come from outside a day, as a share of the patch left alone."""
        lives = self.life.vital(self.values)[0] > 1
        return self.outside_rate * self.outside_level * (lives & ~self.left_out)

    @cached_property
    def outflow(self) -> Floats:
        """The rate at which wild insects leave each patch: minus the diagonal of D."""
        return self.flow.sum(axis=0) + self.leaving + self.outside_rate

    @cached_property
    def dispersal(self) -> sparse.csr_array:
        """D."""
        return sparse.csr_array(self.flow - sparse.diags_array(self.outflow))

    @cached_property
    def sterile_matrix(self) -> sparse.csr_array:
        """Jˢ."""
        leaving = self.sterile_flow.sum(axis=0) + self.sterile_loss
        return sparse.csr_array(self.sterile_flow - sparse.diags_array(leaving))

    @cached_property
    def settle(self) -> Solver:
        """Maps releases Λ to the sterile equilibrium −(Jˢ)⁻¹Λ, or by the transpose of that map."""
        return factorise(-self.sterile_matrix)

    @cached_property
    def parts(self) -> list[Indices]:
        """The strongly connected parts of the wild network, in the order of their first patch."""
        return strong_parts(self.flow)

    def by_id(self, values: NDArray[Any]) -> dict[str, Any]:
        """One value a patch, as plain numbers under the patches' ids."""
        return dict(zip(self.ids, values.tolist(), strict=True))

    def named(self, patches: Mask | Indices) -> list[str]:
        """The ids of some patches."""
        return [self.ids[i] for i in np.arange(self.size)[patches]]

    def release_vector(self, releases: Mapping[str, float]) -> Floats:
        """Release rates that a user gave by id, with 0 for the patches left out."""
        index = {name: i for i, name in enumerate(self.ids)}
        vector = np.zeros(self.size)
        for name, rate in releases.items():
            if name not in index:
                raise InputError(at(msg("Releases"), *no_such_patch(name, self.ids)))
            vector[index[name]] = checked_release(name, rate)
        return vector


def _values(scenario: Scenario) -> dict[str, Any]:
    patches, ids = scenario.local_values(), scenario.ids
    values: dict[str, Any] = {p.key: getattr(scenario, p.key) for p in in_scope("species")}
    for p in in_scope("patch"):
        column = np.array([patch.get(p.key) for patch in patches], float)
        values[p.key] = np.where(np.isnan(column), np.inf, column) if p.unlimited else column
    for mark in (*MARKS, "protected"):
        values[mark] = np.array([patch.get(mark, True) for patch in patches], bool)
    sites = set(ids if scenario.release_sites is None else scenario.release_sites)
    by_area = np.floor(values["max_per_hectare"] * values["area"] / 7 * (1 + 1e-14))
    around = 1 if scenario.surroundings is None else scenario.surroundings
    return values | {
        "max_release": np.fmin(values["max_release"], by_area),
        "carrying_capacity": population.COUNTED.of(values),
        "outside_level": np.nan_to_num(values["outside_level"], nan=around),
        "chosen": np.array([name in sites for name in ids]),
        "left_out": np.zeros(len(ids), bool),
        "leaving": np.zeros(len(ids)),
    }
