"""A mark-release-recapture table: one row for each trap and day."""

import re
from collections.abc import Callable

import numpy as np

from ..errors import InputError
from ..estimates.study import Catches
from ..model.movement import metres_between
from ..scenario.parameter import Parameter
from ..scenario.parameters import PARAMETERS
from ..text import at, listed, msg, plural, shown
from .columns import CATCH_KEYS, PLACE_KEYS
from .dates import dates_in
from .footer import drop_footer
from .grid import Row
from .places import Places, on_the_globe, read_places
from .position_columns import settle_positions
from .records import Records, read_records
from .request import Account, Options, Question, Source
from .reshaping import with_a_row_a_day
from .sources import Opened
from .values import folded

Place = tuple[float, ...]

# Those of CHOICES that such a table can raise.
QUESTIONS = ("coordinates", "decimal", "encoding", "last_row", "header", "quotes", "hemisphere")
RELEASE_POINT = (
    Parameter("east", msg("Release point: x or longitude"), low=-1e9, high=1e9),
    Parameter("north", msg("Release point: y or latitude"), low=-1e9, high=1e9),
)

_RELEASE_ROW = re.compile(r"release([ _-]?(point|site))?|(point de )?lacher|(punto de )?liberacion")
# No insect of ours is recaptured this far away, so such a distance is a slip in the coordinates.
_FURTHEST = 200_000


def read_catches(
    source: Source,
    release_point: Place | None,
    options: Options,
    account: Account,
    first_day: float = 1,
) -> Catches:
    """`first_day` is the day of the first date, if it has dates.

    Raises InputError, or a Question where the table is ambiguous.
    """
    grid = with_a_row_a_day(Opened(source, options, account).grid("catches"), account)
    records = read_records(grid, "catches", CATCH_KEYS, source.columns, options, account)
    try:
        drop_footer(records, "catches", options)
        key = _place_key(records, options, account)
        records.find_unit_columns()
        located = None if key == "distance" else read_places(records, options, account)
    finally:
        records.report("catches", account)

    places: dict[str | Place, Place] = {}
    first: dict[tuple[str | Place, float], Row] = {}
    entries: list[tuple[str | Place, float, float, float | None]] = []
    blank, day_of = 0, _days(records, first_day, account)
    release_point = _as_the_traps(release_point, located)
    for row, place in zip(records.rows, _places(records, located), strict=True):
        name = records.value(row, "trap")
        if (
            name
            and _RELEASE_ROW.fullmatch(folded(name).strip())
            and records.value(row, "marked") is None
        ):
            release_point = release_point or place
            continue
        if "trap" in records.columns and name is None:
            raise records.fault(row, "trap", msg("the trap has no name."))
        trap = name or place or ()
        if place and places.setdefault(trap, place) != place:
            raise records.fault(
                row,
                key,
                msg("trap {name} is in another place in an earlier row.", name=shown(name)),
            )
        if (marked := records.value(row, "marked")) is None:
            blank += 1
            continue
        if (day := day_of(row)) is None or trap not in places:
            lacking = "day" if day is None else key
            raise records.fault(row, lacking, msg("{name} is missing.", name=lacking))
        if name and first.setdefault((trap, day), row) is not row:
            about = {"name": shown(name), "day": day, "row": grid.row_name(first[trap, day])}
            raise records.fault(
                row, "day", msg("trap {name} on day {day:g} is also in {row}.", **about)
            )
        entries.append((trap, day, marked, records.value(row, "wild")))
    if not entries:
        raise InputError(at(grid.name, msg("no row has a marked catch.")))
    if blank:
        skipped = plural(
            "{count:,} row has no marked count, and is left out. Write 0 for an empty trap.",
            "{count:,} rows have no marked count, and are left out. Write 0 for an empty trap.",
            blank,
        )
        account.note(skipped, grid.name)

    traps = {trap: index for index, trap in enumerate(dict.fromkeys(entry[0] for entry in entries))}
    points = np.array([places[trap] for trap in traps])
    distance = (
        _distances(points, located.degrees, release_point, grid.name, account)
        if located
        else points[:, 0]
    )
    numbered = np.array([traps[entry[0]] for entry in entries])
    return Catches(numbered, distance[numbered], *np.array([e[1:] for e in entries], float).T)


def _place_key(records: Records, options: Options, account: Account) -> str:
    """The key that says where a trap is. Asks for any column that the table lacks."""
    columns = records.columns
    if "distance" in columns or records.grid.shapes:
        for key in PLACE_KEYS:
            columns.pop(key, None)
    elif records.header:
        settle_positions(records, "catches", options, account)
    mapped = "position" if records.grid.shapes and "distance" not in columns else None
    place = next((key for key in ("lon", "x", "position") if key in columns), mapped or "distance")
    if "day" in columns:
        columns.pop("date", None)
    when = "date" if "date" in columns else "day"
    if lacking := [key for key in (place, when, "marked") if key not in (*columns, mapped)]:
        names = listed([PARAMETERS[key].label for key in lacking])
        doubt = msg("no column is taken as {names}. Which is it?", names=names)
        raise Question(at(records.grid.name, doubt), "columns", "catches")
    return place


def _days(records: Records, first_day: float, account: Account) -> Callable[[Row], float | None]:
    if "day" in records.columns:
        return lambda row: records.value(row, "day")
    if not (dates := dates_in(records, "date")):
        return lambda row: None
    first, last = min(dates.values()), max(dates.values())
    if (last - first).days > PARAMETERS["day"].high:
        cause = msg(
            "the dates run from {first} to {last}. Check their years.", first=first, last=last
        )
        raise InputError(at(records.grid.name, cause))
    about = {"first": first, "last": last, "day": first_day}
    account.note(
        msg(
            "the dates run from {first} to {last}, and the first is taken as day {day:g} after the "
            "release.",
            **about,
        ),
        records.grid.name,
    )
    days = {text: first_day + (date - first).days for text, date in dates.items()}
    return lambda row: days.get(records.value(row, "date"))


def _places(records: Records, located: Places | None) -> list[Place | None]:
    """Each row's position or, without any, its distance."""
    if located:
        return [tuple(s.vertices().mean(axis=0).tolist()) if s else None for s in located.shapes]
    distances = (records.value(row, "distance") for row in records.rows)
    return [None if distance is None else (distance,) for distance in distances]


def _as_the_traps(point: Place | None, located: Places | None) -> Place | None:
    """A point that is typed in the table's own system, converted as the traps were."""
    if not (point and located and located.degrees) or (
        abs(point[0]) <= 360 and abs(point[1]) <= 90
    ):
        return point
    return tuple(on_the_globe(np.array([point], float), located.system)[0].tolist())


def _distances(
    points: np.ndarray, degrees: bool, centre: Place | None, name: str, account: Account
) -> np.ndarray:
    if centre is None:
        if degrees or not ((points.min(axis=0) <= 0) & (points.max(axis=0) >= 0)).all():
            doubt = msg(
                "where were the males released? Give that point, or a row for it with the trap "
                "name “release”."
            )
            raise Question(at(name, doubt), "release_point", "catches")
        centre = (0, 0)
        account.note(msg("the males are taken to be released at x = 0, y = 0."), name)
    distance = metres_between(points, np.array([centre], float), degrees)[:, 0]
    if distance.max() > _FURTHEST:
        cause = msg(
            "a trap lies {km:,.0f} km from the release point. Check both, and the order of their "
            "coordinates.",
            km=distance.max() / 1000,
        )
        raise InputError(at(name, cause))
    return distance
