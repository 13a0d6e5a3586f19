"""Each parameter, declared once. Validation, forms, tables and docs all read from here."""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from .errors import InputError
from .phrases import shown

Scope = Literal["species", "patch", "link", "kernel", "position", "lifespan", "setting"]
Origin = Literal["measured", "chosen", "yours"]


def _is_number(value: object) -> bool:
    return type(value) is float or (isinstance(value, numbers.Real) and type(value) is not bool)


@dataclass(frozen=True)
class Parameter:
    """A number that the user sets, between `low` and `high` inclusive.

    `origin` says where the default comes from: measured on Bactrocera dorsalis, chosen by the
    paper's authors, or yours to give.
    """

    key: str
    scope: Scope
    label: str
    symbol: str
    unit: str
    default: float | None
    low: float
    high: float
    help: str
    origin: Origin = "yours"
    whole: bool = False

    def check(self, value: Any) -> float:
        """`value` as a number, or a ValueError that completes a sentence about the parameter."""
        if not _is_number(value):
            raise ValueError(f"must be a number, not {shown(value)}")
        if value != value or abs(value) == math.inf:
            raise ValueError(f"must be a finite number, not {value}")
        if value <= 0 < self.low:
            raise ValueError(f"must be above 0, not {shown(value)}")
        if value < self.low:
            raise ValueError(f"must be at least {self.low:g}, not {shown(value)}")
        if value > self.high:
            raise ValueError(f"must be at most {self.high:g}, not {shown(value)}")
        if self.whole and value != int(value):
            raise ValueError(f"must be a whole number, not {shown(value)}")
        return int(value) if self.whole else float(value)

    def checked(self, value: Any) -> float:
        """As `check`, for a value on its own: raises an InputError that names the parameter."""
        try:
            return self.check(value)
        except ValueError as error:
            raise InputError(f"{self.label} {error}.") from None

    def check_all(self, values: Iterable[Any]) -> list[float]:
        """As `checked`, for one or more values."""
        if not (found := [self.checked(value) for value in values]):
            raise InputError(f"{self.label} needs at least one value.")
        return found


_RATE = "per day"
_LEAST_RATE = 1e-9
_MOST_RATE = 1e6

# fmt: off
PARAMETERS = {p.key: p for p in (
    Parameter("birth_rate", "patch", "Birth rate", "b", _RATE, 6.6, _LEAST_RATE, _MOST_RATE,
              "Adult offspring of one wild insect a day, when every mating succeeds.", "measured"),
    Parameter("death_rate", "patch", "Wild death rate", "μ₁", _RATE, 1 / 80.75,
              _LEAST_RATE, _MOST_RATE,
              "One over the lifespan of a wild adult, without crowding or traps.", "measured"),
    Parameter("density_death_rate", "patch", "Crowding", "μ₂", "per insect per day", 0.001,
              1e-15, _MOST_RATE,
              "Extra deaths that each insect causes by competing for food and space.", "chosen"),
    Parameter("carrying_capacity", "patch", "Carrying capacity", "K", "insects", None, 1e-6, 1e15,
              "Wild insects that the patch holds when left alone; another way to give crowding."),
    Parameter("sterile_death_rate", "patch", "Sterile death rate", "μₛ", _RATE, 2 / 86.4,
              _LEAST_RATE, _MOST_RATE,
              "One over the lifespan of a released sterile insect, without traps.", "measured"),
    Parameter("trap_rate", "patch", "Wild trap kill rate", "ρ", _RATE, 0.5 / 80.75, 0, _MOST_RATE,
              "Extra deaths of wild insects in a patch that is trapped.", "chosen"),
    Parameter("sterile_trap_rate", "patch", "Sterile trap kill rate", "ρₛ", _RATE, 1 / 86.4,
              0, _MOST_RATE,
              "Extra deaths of sterile insects in a patch that is trapped.", "chosen"),
    Parameter("allee", "patch", "Allee parameter", "a", "insects", 0.0, 0, 1e15,
              "Population at which half of the insects find a mate; 0 means that all do.",
              "chosen"),
    Parameter("price", "patch", "Relative price", "π", "per insect", 1.0, 1e-9, 1e12,
              "Cost of releasing one insect here, in any unit that all patches share.", "chosen"),
    Parameter("max_release", "patch", "Release cap", "Λ̄", "insects a day", None, 0, 1e15,
              "The most that can be released here; leave it empty for no cap.", whole=True),
    Parameter("competitiveness", "species", "Sterile competitiveness", "γ", "", 0.39, 1e-6, 1e3,
              "Mating success of a sterile male, where a wild male's is 1.", "measured"),
    Parameter("margin", "species", "Safety margin", "α", _RATE, 1e-5, 1e-12, _MOST_RATE,
              "The slowest decline of the wild population that a plan may give.", "chosen"),
    Parameter("sterile_mobility", "species", "Sterile mobility", "", "", 1.0, 0, 1e3,
              "How readily sterile insects move, where wild insects' is 1.", "chosen"),
    Parameter("rate", "link", "Movement rate", "d", _RATE, None, 0, _MOST_RATE,
              "Share of a patch's wild insects that take this link each day."),
    Parameter("sterile_rate", "link", "Sterile movement rate", "dˢ", _RATE, None, 0, _MOST_RATE,
              "The same for sterile insects; if empty, the wild rate times sterile mobility."),
    Parameter("leave_rate", "kernel", "Leaving rate", "", _RATE, None, 0, _MOST_RATE,
              "Share of a patch's insects that leave for other patches each day."),
    Parameter("mean_distance", "kernel", "Mean flight distance", "", "m", None, 1e-6, 1e9,
              "Each further stretch of this length makes a destination 2.7 times less likely."),
    Parameter("max_distance", "kernel", "Longest flight", "", "m", None, 1e-6, 1e9,
              "Patches further apart are not linked; leave it empty for no limit."),
    Parameter("wild_lifespan", "lifespan", "Wild insect lifespan", "", "days", None,
              1 / _MOST_RATE, 1 / _LEAST_RATE, "Another way to give the wild death rate."),
    Parameter("sterile_lifespan", "lifespan", "Sterile insect lifespan", "", "days", None,
              1 / _MOST_RATE, 1 / _LEAST_RATE, "Another way to give the sterile death rate."),
    Parameter("x", "position", "East", "x", "m", None, -1e9, 1e9, "Distance to the east."),
    Parameter("y", "position", "North", "y", "m", None, -1e9, 1e9, "Distance to the north."),
    Parameter("lon", "position", "Longitude", "", "°", None, -180, 360, "Degrees east."),
    Parameter("lat", "position", "Latitude", "", "°", None, -90, 90, "Degrees north."),
)}
# fmt: on

LIFESPANS = {"wild_lifespan": "death_rate", "sterile_lifespan": "sterile_death_rate"}

POSITION_KEYS = ("x", "y", "lon", "lat")

MARKS = ("forbidden", "trapped")

# Two ways to give one quantity: a patch, or the defaults, may hold only one of them.
CROWDING_KEYS = ("density_death_rate", "carrying_capacity")


def in_scope(scope: Scope) -> list[Parameter]:
    """The parameters of one scope, in the order in which to show them."""
    return [p for p in PARAMETERS.values() if p.scope == scope]
