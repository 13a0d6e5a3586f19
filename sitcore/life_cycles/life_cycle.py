"""All that a life cycle declares, and all that may be asked of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Protocol

import numpy as np
from scipy import sparse

from ..declarations.formula import Formula, given
from ..declarations.parameter import Parameter
from ..declarations.preset import Preset
from ..declarations.rule import Rule
from ..numerics.arrays import Floats, Mask
from .interfaces import Equations, PeakGrowth

Values = dict[str, Any]
Ranges = Mapping[str, tuple[float, float]]

# For `LifeCycle.adopted`: R in the life cycle that the insect was described in.
ITS_OFFSPRING = given("offspring")


class Patches(Protocol):
    """What a life cycle reads of a `Model`. Each of its `values` is also an attribute."""

    @property
    def values(self) -> Mapping[str, Any]: ...

    @property
    def size(self) -> int: ...

    @property
    def flow(self) -> sparse.csr_array: ...

    @property
    def outflow(self) -> Floats: ...

    @property
    def arrivals(self) -> Floats: ...

    @property
    def wild_loss(self) -> Floats: ...

    @property
    def potency(self) -> Floats | float: ...

    def named(self, patches: Mask) -> list[str]: ...

    def __getattr__(self, key: str) -> Any: ...


@dataclass(frozen=True, kw_only=True)
class Words:
    """What is said of a life cycle."""

    label: str
    # Begins a sentence about its answer.
    preface: str
    # On the button that chooses it.
    choose: str
    # Those whom crowding limits, and what follows from that for the males needed.
    crowded: str
    why: str
    assumptions: tuple[str, ...]
    # What its answer rests on, beside another life cycle's. It is given the offspring number.
    basis: Callable[[str], str]
    # The notice when a preset brings it.
    on_arrival: str = ""
    # By key, the source of a value that follows from another way to give it.
    worked_out: Mapping[str, str] = field(default_factory=dict)


class LifeCycle(ABC):
    """One kind of biology. The class declares it, and an instance lives in a model's patches."""

    key: ClassVar[str]
    words: ClassVar[Words]
    # Those that have a meaning in it alone, each by patch. Files, forms and tables get them.
    parameters: ClassVar[tuple[Parameter, ...]]
    # Beyond their ranges, and that the `required` ones are given.
    rules: ClassVar[tuple[Rule, ...]] = ()
    presets: ClassVar[Mapping[str, Preset]] = {}

    # R, through which an insect passes from one life cycle to another.
    offspring: ClassVar[Formula]
    # The key of the parameter that R is proportional to.
    fertility: ClassVar[str]
    # Its parameters for an insect from another life cycle: those that follow, and those made up.
    adopted: ClassVar[Mapping[str, Formula]]
    assumed: ClassVar[Mapping[str, float]] = {}

    compartments: ClassVar[tuple[str, ...]]
    # For each, whether it moves along the links.
    flying: ClassVar[tuple[bool, ...]]
    # Whether `peak` bounds the true growth, so that the paper's theorems hold. If it does not, it
    # gives only the split of a plan, whose size comes from the equations; and traps may change it.
    bounded: ClassVar[bool]
    # The ranged values that act in no single direction, which a cautious plan cannot cover.
    undirected: ClassVar[tuple[str, ...]] = ("dispersal",)

    def __init__(self, model: Patches) -> None:
        self.model = model

    @classmethod
    @abstractmethod
    def completed(cls, values: Values) -> Values:
        """The model's values, with those worked out that were given in another way."""

    @classmethod
    @abstractmethod
    def vital(cls, values: Mapping[str, Any]) -> tuple[Floats, Floats]:
        """What life cycles share: the offspring number R, and the ceiling K/(1 − 1/R)."""

    @classmethod
    def standing_in(cls, values: Values, offspring: Floats, ceiling: Floats) -> Values:
        """The completed values for an insect that was described in another life cycle."""
        made_up = {
            p.key: np.full(len(offspring), cls.assumed.get(p.key, np.nan)) for p in cls.parameters
        }
        known = values | {"offspring": offspring}
        adopted = {key: formula.of(known) for key, formula in cls.adopted.items()}
        return values | made_up | adopted | {"ceiling": ceiling}

    def cautions(self, is_own: Callable[[str], Mask]) -> Iterable[str]:
        """Of its values that are likely a slip. `is_own` marks the patches that state a key."""
        return ()

    @property
    @abstractmethod
    def peak(self) -> PeakGrowth: ...

    @abstractmethod
    def equations(self, allee: Floats, sterile: Floats | float = 0, *, traps: bool) -> Equations:
        """Under a constant γs of `sterile`."""

    @property
    @abstractmethod
    def settling_days(self) -> float:
        """A population that changes by under 0.1% in this long has settled."""

    @property
    @abstractmethod
    def quickest_recovery(self) -> float:
        """The rate at which a full patch makes good a loss, which makes its equations stiff."""

    @abstractmethod
    def males(self, state: Floats) -> Floats:
        """The rows of a state that sterile males compete with."""

    @abstractmethod
    def pests(self, state: Floats) -> Floats:
        """The rows of a state that do the harm, and by which suppression is measured."""

    @abstractmethod
    def breeders(self, state: Floats, sterile: Floats, allee: Floats) -> Floats:
        """Those of the `pests` whose eggs hatch, under a γs of `sterile`."""

    @property
    @abstractmethod
    def counts(self) -> Floats:
        """1 for each row of a state that counts towards N, the number of wild insects left."""

    def barren(self, patches: Mask) -> Values:
        """The changes after which nothing lasts in these patches, so that they need no releases.

        The model also marks them as `left_out`, and nothing may breed there.
        """
        model = self.model
        deadly = max(model.death_rate.max(), 10 * model.margin)
        return {"death_rate": np.where(patches, deadly, model.death_rate)}

    @abstractmethod
    def scaled(self, key: str, factor: float) -> Values:
        """The changes that scale one parameter in every patch, as an edit of the scenario would."""

    @abstractmethod
    def hardest(self, corner: Patches, ranges: Ranges) -> Values:
        """The changes to `corner`, where each parameter is at its worst, in values that follow."""
