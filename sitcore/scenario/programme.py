"""The optional `programme` key of a scenario."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import PlainValidator, StrictBool, ValidationInfo, model_validator

from ..declarations import units
from ..declarations.parameter import BadValue, Parameter
from ..errors import InputError
from ..life_cycles import LIFE_CYCLES
from ..text import msg, shown
from .parameters import PARAMETERS
from .record import BadRecord, Record, unknown_key, with_fields
from .rhythm import WEEKDAYS, Rhythm, next_of

# fmt: off
SETTINGS = {p.key: p for p in (
    Parameter("every", msg("Release every"),
              msg("Days between two releases, where they are not on fixed weekdays."),
              symbol="T", unit=units.DAYS, default=7, low=1e-3, high=365),
    Parameter("multiple", msg("Safety factor"),
              msg("How many times the least that works to release. More is quicker and "
                  "leaves room for error. If empty: 1, or all that the factory makes."),
              symbol="p", low=1),
    Parameter("confidence", msg("How sure"),
              msg("The programme ends when it is this sure that no wild insect is left."),
              unit=units.SHARE, default=0.95, low=0.01, high=0.9999),
    Parameter("sites", msg("Release sites"),
              msg("Use only the best so many sites; leave it empty for any number."),
              symbol="k", low=1, whole=True),
    Parameter("capacity", msg("Factory output"),
              msg("Sterile insects that the factory can supply."), unit=units.A_WEEK, high=1e18),
    Parameter("deadline", msg("Deadline"),
              msg("The programme should be over this long after the first release."),
              unit=units.DAYS, low=1e-3),
    Parameter("phase_days", msg("The batch may change every"),
              msg("Days in a phase. Each phase has its own batch at each site, which saves males."),
              unit=units.DAYS, low=1e-3, high=36_500),
    Parameter("price_per_million", msg("Price of a million males"),
              msg("In your currency; each patch's relative price multiplies it."),
              unit=units.MONEY, high=1e15),
    Parameter("cost_per_visit", msg("Cost of a site visit"),
              msg("In your currency, for one release at one site."), unit=units.MONEY, high=1e15),
)}
# fmt: on
# What a new programme starts with. Where a setting is left out, it has another meaning.
STARTING = {"weekdays": ["mon"], "multiple": 2, "confidence": 0.95, "round_batches": True}
# Elimination needs more than the least, to end in good time. A target has its own day.
STARTING_FOR_A_TARGET = STARTING | {"multiple": 1}
LONGEST_CURRENCY = 12
RELEASE = Parameter("release", msg("Release"), symbol="Λ", unit=units.INSECTS_A_DAY, high=1e18)
FACTOR = Parameter("factor", msg("Factor"), low=1e-3, high=1e3)

# For each parameter with a range: whether the need rises (1) or falls (−1) with it.
DIRECTIONS = {key: p.need for key, p in PARAMETERS.items() if p.need} | {"dispersal": 0}
RANGE_LABELS = {
    key: PARAMETERS[key].label if key in PARAMETERS else msg("Movement rates") for key in DIRECTIONS
}
DEFAULT_RANGES = {key: (0.8, 1.2) if DIRECTIONS[key] else (0.5, 2.0) for key in DIRECTIONS}


@dataclass(frozen=True)
class Unsure:
    """A value that differs among plausible worlds, with the assumed spread of its logarithm.

    The `keys` of `ranges` replace that spread. An `inverse` one is a factor on one over the value.
    """

    name: str
    label: str
    spread: float
    keys: tuple[str, ...]
    inverse: bool = False


_FERTILITIES = tuple(life.fertility for life in reversed(LIFE_CYCLES.values()))
UNSURE = (
    Unsure("density", msg("Wild density"), 0.7, ("density_death_rate",), inverse=True),
    Unsure("fertility", msg("Wild fertility"), 0.9, _FERTILITIES),
    Unsure("competitiveness", msg("Sterile competitiveness"), 0.7, ("competitiveness",)),
    Unsure("sterile_lifespan", msg("Sterile lifespan"), 0.5, ("sterile_death_rate",), inverse=True),
    Unsure("movement", msg("Movement"), 0.7, ("dispersal",)),
)


def _date(value: Any, info: ValidationInfo) -> str | None:
    if value is None:
        return None
    about = {"name": info.field_name, "value": shown(value)}
    try:
        date = value if isinstance(value, datetime.date) else datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        cause = msg("{name} must be a date such as 2030-03-01, not {value}.", **about)
        raise BadValue(cause) from None
    if not 1900 <= date.year <= 2999:
        raise BadValue(msg("{name} must be in the years 1900 to 2999, not {value}.", **about))
    return date.isoformat()[:10]


def _ranges(value: Any) -> dict[str, tuple[float, float]] | None:
    if value is None:
        return None
    if not isinstance(value, dict):
        about = {"name": "ranges", "value": shown(value)}
        raise BadValue(msg("{name} must be an object in braces, not {value}.", **about))
    return {key: _range(key, pair) for key, pair in value.items()}


def _range(key: str, pair: Any) -> tuple[float, float]:
    if key not in DIRECTIONS:
        raise unknown_key(key, DIRECTIONS)
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise BadRecord(msg("{key} must be a low and a high factor, such as [0.8, 1.2].", key=key))
    low, high = (FACTOR.check(end, msg("a factor of {key}", key=key)) for end in pair)
    if not low <= 1 <= high:
        about = {"key": key, "low": low, "high": high}
        raise BadRecord(
            msg("{key} must run from at most 1 to at least 1, not {low:g} to {high:g}.", **about)
        )
    return low, high


def _own_rates(value: Any, info: ValidationInfo) -> dict[str, float] | None:
    if value is None:
        return None
    if not isinstance(value, dict):
        about = {"name": info.field_name, "value": shown(value)}
        raise BadValue(msg("{name} must be an object in braces, not {value}.", **about))
    return {name: checked_release(name, rate) for name, rate in value.items()}


def _weekdays(value: Any) -> tuple[str, ...] | None:
    if value is None:
        return None
    if not (isinstance(value, list | tuple) and value):
        raise BadValue(msg('weekdays must list one or more days, such as ["mon", "thu"].'))
    for day in value:
        if not (isinstance(day, str) and day in WEEKDAYS):
            about = {"known": ", ".join(WEEKDAYS), "value": shown(day)}
            raise BadValue(msg("weekdays must be among {known}, not {value}.", **about))
    return tuple(day for day in WEEKDAYS if day in value)


def _currency(value: Any) -> str | None:
    if value is None:
        return None
    if not (isinstance(value, str) and value.isprintable() and len(value) <= LONGEST_CURRENCY):
        about = {"most": LONGEST_CURRENCY, "value": shown(value)}
        raise BadValue(msg("currency must be up to {most} letters or signs, not {value}.", **about))
    return value.strip() or None


def _given(check: Callable[[Any, ValidationInfo], Any]) -> Callable[[Any, ValidationInfo], Any]:
    def checked(value: Any, info: ValidationInfo) -> Any:
        if value is None:
            raise BadValue(msg("{name} is missing.", name=info.field_name))
        return check(value, info)

    return checked


def checked_release(name: str, rate: Any) -> float:
    return RELEASE.check(rate, msg("The release in patch {name}", name=shown(name)))


if TYPE_CHECKING:

    class _Numbers(Record):
        def __getattr__(self, key: str) -> Any: ...
else:
    _Numbers = with_fields(SETTINGS.values(), inherited=True)


class Revision(Record):
    """From this date on, each release gives every site at least its `batch`."""

    date: Annotated[str, PlainValidator(_given(_date))]
    batch: Annotated[Any, PlainValidator(_given(_own_rates))]

    @property
    def day(self) -> datetime.date:
        return datetime.date.fromisoformat(self.date)


class ProgrammeSettings(_Numbers):
    """How the plan is carried out in the field. `ranges` holds factors on the scenario's values."""

    weekdays: Annotated[Any, PlainValidator(_weekdays)] = None
    round_batches: StrictBool | None = None
    currency: Annotated[str | None, PlainValidator(_currency)] = None
    start: Annotated[str | None, PlainValidator(_date)] = None
    # When releases end, where they do not eliminate.
    end: Annotated[str | None, PlainValidator(_date)] = None
    ranges: Annotated[Any, PlainValidator(_ranges)] = None

    # Insects a day by id. They replace the multiple, unless they are only kept for later.
    own_rates: Annotated[Any, PlainValidator(_own_rates)] = None
    use_own_rates: StrictBool | None = None
    revisions: tuple[Revision, ...] | None = None

    @model_validator(mode="after")
    def _one_rhythm(self) -> Self:
        if self.weekdays and self.every is not None:
            raise BadRecord(msg("give {one} or {other}, not both.", one="every", other="weekdays"))
        return self

    @property
    def rates_in_use(self) -> dict[str, float] | None:
        used = self.own_rates is not None if self.use_own_rates is None else self.use_own_rates
        return (self.own_rates or {}) if used else None

    @property
    def in_phases(self) -> bool:
        """The user's own numbers are one batch throughout."""
        return self.phase_days is not None and self.rates_in_use is None

    @property
    def sureness(self) -> float:
        return float(self.confidence or SETTINGS["confidence"].default or 0)

    @property
    def first_day(self) -> datetime.date | None:
        """With weekdays, the first of them from `start` on."""
        if not self.start:
            return None
        start = datetime.date.fromisoformat(self.start)
        return next_of(self.weekdays, start) if self.weekdays else start

    @property
    def release_days(self) -> list[str] | None:
        """The weekdays, from that of the first release on."""
        if not self.weekdays:
            return None
        first, names = self.first_day.weekday() if self.first_day else 0, list(WEEKDAYS)
        return [day for day in names[first:] + names[:first] if day in self.weekdays]

    @property
    def rhythm(self) -> Rhythm:
        if days := self.release_days:
            return Rhythm.weekly(days)
        return Rhythm.each(self.every or SETTINGS["every"].default or 0)

    @property
    def days_to_end(self) -> int | None:
        """From the first release to the user's own end date, if there is one."""
        if not self.end:
            return None
        if not self.first_day:
            raise InputError(msg("An end date needs the date of the first release."))
        if (days := (datetime.date.fromisoformat(self.end) - self.first_day).days) < 1:
            raise InputError(msg("The end date must come after the first release."))
        return days

    def changed(self, **settings: Any) -> "ProgrammeSettings":
        """A copy with other values, which are not checked."""
        return self.model_copy(update=settings)

    def all_ranges(self) -> dict[str, tuple[float, float]]:
        return DEFAULT_RANGES | (self.ranges or {})
