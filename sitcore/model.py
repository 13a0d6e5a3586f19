"""A scenario as arrays. Symbols are those of docs/methods.md."""

import dataclasses
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .errors import InputError
from .geography import distances, kernel_rates
from .linear import Solver, factorise
from .parameters import Parameter
from .phrases import shown, suggestion
from .scenario import Scenario

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]

RELEASE = Parameter(
    "release", "setting", "Release", "Λ", "insects a day", 0, 0, 1e18, "Sterile insects released."
)


@dataclasses.dataclass(frozen=True, eq=False)
class Model:
    """One entry a patch. Entry [i, j] of a flow is the rate from j to i, with no diagonal."""

    ids: tuple[str, ...]
    birth_rate: Floats
    death_rate: Floats
    density_death_rate: Floats
    sterile_death_rate: Floats
    trap_rate: Floats
    sterile_trap_rate: Floats
    allee: Floats
    price: Floats
    max_release: Floats  # infinite where there is no cap
    forbidden: Mask
    trapped: Mask
    by_capacity: Mask  # where the crowding was given as a carrying capacity
    flow: sparse.csr_array
    sterile_flow: sparse.csr_array
    competitiveness: float
    margin: float

    @classmethod
    def of(cls, scenario: Scenario) -> "Model":
        """The arrays of a scenario."""
        patches = scenario.local_values()
        for values in patches:
            values["by_capacity"] = "carrying_capacity" in values
            if values["by_capacity"]:
                growth = values["birth_rate"] - values["death_rate"]
                values["density_death_rate"] = growth / values.pop("carrying_capacity")
            if values["max_release"] is None:
                values["max_release"] = np.inf
        columns: dict[str, Any] = {
            key: np.array([values[key] for values in patches], bool if type(v) is bool else float)
            for key, v in patches[0].items()
        }
        flow, sterile_flow = _flows(scenario)
        return cls(
            ids=scenario.ids,
            flow=flow,
            sterile_flow=sterile_flow,
            competitiveness=scenario.competitiveness,
            margin=scenario.margin,
            **columns,
        )

    def replace(self, **changes: Any) -> "Model":
        """A copy with some fields changed. One value for a per-patch field goes to all patches."""
        for key, value in changes.items():
            if isinstance(old := getattr(self, key), np.ndarray):
                changes[key] = np.broadcast_to(value, old.shape).astype(old.dtype)
        return dataclasses.replace(self, **changes)

    def releasing_only_in(self, ids: Iterable[str]) -> "Model":
        """A copy in which all other patches are forbidden."""
        chosen = set(ids)
        return self.replace(forbidden=[name not in chosen for name in self.ids])

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def cap(self) -> Floats:
        """Λ̄: the most that may be released, 0 where forbidden."""
        return np.where(self.forbidden, 0.0, self.max_release)

    @cached_property
    def wild_loss(self) -> Floats:
        """μ₁ + ρ, with ρ only where trapped."""
        return self.death_rate + self.trap_rate * self.trapped

    @cached_property
    def sterile_loss(self) -> Floats:
        """μₛ + ρₛ, with ρₛ only where trapped."""
        return self.sterile_death_rate + self.sterile_trap_rate * self.trapped

    @cached_property
    def outflow(self) -> Floats:
        """The rate at which wild insects leave each patch: minus the diagonal of D."""
        return self.flow.sum(axis=0)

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
        count, label = connected_components(self.flow, connection="strong")
        order = np.argsort(label, kind="stable")
        groups = np.split(order, np.cumsum(np.bincount(label, minlength=count))[:-1])
        return sorted(groups, key=lambda group: group[0])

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
                hint = suggestion(str(name), self.ids)
                raise InputError(f"Releases: there is no patch {shown(name)}.{hint}")
            try:
                vector[index[name]] = RELEASE.check(rate)
            except ValueError as error:
                raise InputError(f"The release in patch {shown(name)} {error}.") from None
        return vector


def _flows(scenario: Scenario) -> tuple[sparse.csr_array, sparse.csr_array]:
    index = {name: i for i, name in enumerate(scenario.ids)}
    mobility = scenario.sterile_mobility
    listed = np.array(
        [
            (index[to], index[start], link.rate, link.rate * mobility if own is None else own)
            for link in scenario.links
            for own in (link.sterile_rate,)
            for start, to in link.directions()
        ]
    ).reshape(-1, 4)
    where = (listed[:, 0].astype(np.intp), listed[:, 1].astype(np.intp))
    made = kernel_rates(scenario.kernel, distances(scenario)).T if scenario.kernel else None

    def flow(rates: Floats, factor: float) -> sparse.csr_array:
        if made is None:
            matrix = sparse.csr_array((rates, where), shape=(len(index), len(index)))
            matrix.eliminate_zeros()
            return matrix
        full = made * factor
        full[where] = rates
        return sparse.csr_array(full)

    return flow(listed[:, 2], 1.0), flow(listed[:, 3], mobility)
