"""The optional `programme` key of a scenario."""

import datetime
from typing import Annotated, Any

from pydantic import PlainValidator

from ..parameters import PARAMETERS, Parameter
from ..phrases import shown, suggestion
from ..schema import Record, ranged

# fmt: off
SETTINGS = {p.key: p for p in (
    Parameter("every", "setting", "Release every", "T", "days", 7, 1e-3, 365,
              "Days between two releases; 3.5 is twice a week."),
    Parameter("multiple", "setting", "Multiple", "p", "", None, 1, 1e6,
              "How many times the smallest safe batch to release. If empty: 1, or all that the "
              "factory makes."),
    Parameter("sites", "setting", "Release sites", "k", "", None, 1, 1e6,
              "Use only the best so many sites; leave it empty for any number.", whole=True),
    Parameter("capacity", "setting", "Factory output", "", "a week", None, 0, 1e18,
              "Sterile insects that the factory can supply."),
    Parameter("deadline", "setting", "Deadline", "", "days", None, 1e-3, 1e6,
              "The programme should be over this long after the first release."),
    Parameter("price_per_million", "setting", "Price of a million insects", "", "", None, 0, 1e15,
              "In your currency; each patch's relative price multiplies it."),
    Parameter("cost_per_visit", "setting", "Cost of a site visit", "", "", None, 0, 1e15,
              "In your currency, for one release at one site."),
)}
FACTOR = Parameter("factor", "setting", "Factor", "", "", None, 1e-3, 1e3,
                   "Multiplies the parameter in every patch.")
# fmt: on

# For each parameter with a range: whether the need rises (1) or falls (−1) with it.
DIRECTIONS = {
    "birth_rate": 1,
    "death_rate": -1,
    "density_death_rate": -1,
    "sterile_death_rate": 1,
    "trap_rate": -1,
    "sterile_trap_rate": 1,
    "allee": -1,
    "competitiveness": -1,
    "dispersal": 0,
}
RANGE_LABELS = {k: PARAMETERS[k].label if k in PARAMETERS else "Movement rates" for k in DIRECTIONS}
DEFAULT_RANGES = {k: (0.8, 1.2) if DIRECTIONS[k] else (0.5, 2.0) for k in DIRECTIONS}


def _date(value: Any) -> str | None:
    if value is None:
        return None
    try:
        date = value if isinstance(value, datetime.date) else datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(f"must be a date such as 2030-03-01, not {shown(value)}") from None
    if not 1900 <= date.year <= 2999:
        raise ValueError(f"must be in the years 1900 to 2999, not {shown(value)}")
    return date.isoformat()[:10]


def _ranges(value: Any) -> dict[str, tuple[float, float]] | None:
    if value is None:
        return None
    if not isinstance(value, dict):
        raise ValueError(f"must be an object in braces, not {shown(value)}")
    ranges = {}
    for key, pair in value.items():
        if key not in DIRECTIONS:
            raise ValueError(f"unknown key {shown(key)}.{suggestion(str(key), DIRECTIONS)}")
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise ValueError(f"{key} must be a low and a high factor, such as [0.8, 1.2]")
        try:
            low, high = map(FACTOR.check, pair)
        except ValueError as error:
            raise ValueError(f"a factor of {key} {error}") from None
        if not low <= 1 <= high:
            raise ValueError(
                f"{key} must run from at most 1 to at least 1, not {low:g} to {high:g}"
            )
        ranges[key] = (low, high)
    return ranges


class ProgrammeSettings(Record):
    """How the plan is carried out in the field. `ranges` holds factors on the scenario's values."""

    every: Annotated[float | None, ranged(SETTINGS["every"])] = None
    multiple: Annotated[float | None, ranged(SETTINGS["multiple"])] = None
    sites: Annotated[int | None, ranged(SETTINGS["sites"])] = None
    capacity: Annotated[float | None, ranged(SETTINGS["capacity"])] = None
    deadline: Annotated[float | None, ranged(SETTINGS["deadline"])] = None
    price_per_million: Annotated[float | None, ranged(SETTINGS["price_per_million"])] = None
    cost_per_visit: Annotated[float | None, ranged(SETTINGS["cost_per_visit"])] = None
    start: Annotated[str | None, PlainValidator(_date)] = None
    ranges: Annotated[Any, PlainValidator(_ranges)] = None

    @property
    def interval(self) -> float:
        return float(self.every or SETTINGS["every"].default or 0)

    def all_ranges(self) -> dict[str, tuple[float, float]]:
        return DEFAULT_RANGES | (self.ranges or {})
