"""A mark-release-recapture table: one row for each trap and day."""

import re
from itertools import compress

import numpy as np

from ...declarations.parameter import Parameter
from ...estimates.recaptures import FEWEST_RECAPTURES
from ...estimates.study import Catches
from ...model.movement import metres_between
from ...numerics.arrays import Floats, Indices, Mask
from ...scenario.limits import MAX_TABLE_CELLS
from ...scenario.parameters import PARAMETERS
from ...text import figure, joined, listed, msg, shown
from ..columns.places import Places, read_places
from ..columns.positions import settle_positions
from ..geometry.systems import in_degrees
from ..grid import repeats, too_large
from ..request import OF_ANY_TABLE, OF_CATCHES, Account, Options, Source
from ..tables.kinds import PLACE_KEYS, RECAPTURES
from ..tables.names import in_one_spelling
from ..tables.records import Records
from ..values.text import folded
from .dated import dated_records, gaps_are_zeros
from .days import keep_one_release, read_days, settle_days, spans

Place = tuple[float, ...]

# Those of CHOICES that such a table can raise.
QUESTIONS = (*OF_CATCHES, *OF_ANY_TABLE, "coordinates", "hemisphere")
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
    """`first_day` is the day of the first date, if it has dates and none for the release.

    Raises InputError, or a Question where the table is ambiguous.
    """
    records = dated_records(source, RECAPTURES, options, account)
    with records.settling():
        settle_days(records)
        key = _place_key(records)
        records.find_unit_columns()
        keep_one_release(records)
        located = None if key == "distance" else read_places(records)
    places, names = _places(records, located), [name or "" for name in records.values("trap")]
    marked, wild = map(records.figures, RECAPTURES.counts)
    centres = {name for name in set(names) if _RELEASE_ROW.fullmatch(folded(name).strip())}
    released = np.array([name in centres for name in names]) & np.isnan(marked)
    centre = _as_the_traps(release_point, located) or next(compress(places, released), None)
    day, start = read_days(records, first_day, released)
    trap, traps = _traps(records, names, places, released, key)
    counted = ~np.isnan(marked)
    placed = np.array([bool(place) for _, place in traps])[trap]
    for lacking, gaps in (("day", np.isnan(day)), (key, ~placed)):
        records.refuse(counted & gaps, lacking, msg("{name} is missing.", name=lacking))
    if not counted.any():
        raise records.error(msg("no row has a marked catch."))
    if records.has("trap"):
        _check_repeats(records, np.flatnonzero(counted), trap, day, names)
    table = np.column_stack([trap, day, start, marked, wild])
    table = _with_gaps(records, table[placed & ~released & np.isin(day, day[counted])], traps)
    trap, day, start, marked, wild = table[np.lexsort(table.T[1::-1])].T
    used, trap = np.unique(trap.astype(int), return_inverse=True)
    points = np.array([traps[index][1] for index in used])
    distance = _distances(records, points, located.degrees, centre) if located else points[:, 0]
    said = msg(
        "Traps: {traps:,}. Days: {days:,}. Marked males: {marked:,.0f}. Wild males: {wild:,.0f}.",
        traps=len(used),
        days=len(np.unique(day)),
        marked=marked.sum(),
        wild=np.nansum(wild),
    )
    account.note(said)
    return Catches(trap, distance[trap], day, marked, wild, spans(records, trap, day, start))


def _traps(
    records: Records, names: list[str], places: list[Place | None], released: Mask, key: str
) -> tuple[Indices, list[tuple[str, Place | None]]]:
    """Each row's trap, and each trap's name and place. Without names, a place is a trap."""
    own: dict[str, Place] = {}
    for row, name, place in compress(zip(records.rows, names, places, strict=True), ~released):
        if "trap" in records.columns and not name:
            raise records.fault(row, "trap", msg("the trap has no name."))
        if name and place and own.setdefault(name, place) != place:
            cause = msg("trap {name} is in another place in an earlier row.", name=shown(name))
            raise records.fault(row, key, cause)
    # Two spellings are one trap, unless each has a place of its own.
    traps = [
        (usual, own.get(name) or own.get(usual) or place)
        for name, usual, place in zip(names, in_one_spelling(names), places, strict=True)
    ]
    numbers = {trap: number for number, trap in enumerate(dict.fromkeys(traps))}
    return np.array([numbers[trap] for trap in traps]), list(numbers)


def _check_repeats(
    records: Records, counted: Indices, trap: Indices, day: Floats, names: list[str]
) -> None:
    for pair in repeats(zip(trap[counted].tolist(), day[counted].tolist(), strict=True)):
        first, row = counted[list(pair)]
        about = {"name": shown(names[row]), "row": records.grid.row_name(records.rows[first])}
        cause = msg("trap {name} on day {day:g} is also in {row}.", day=float(day[row]), **about)
        raise records.fault(records.rows[row], "day", cause)


def _with_gaps(records: Records, table: Floats, traps: list[tuple[str, Place | None]]) -> Floats:
    """With a zero for each trap and day that has no count, or else without them."""
    (used, row), (days, column) = (np.unique(own, return_inverse=True) for own in table.T[:2])
    if len(used) * len(days) > MAX_TABLE_CELLS:
        raise too_large(records.grid.name)
    present, blank = np.zeros((len(used), len(days)), bool), np.isnan(table[:, 3])
    present[row, column] = True
    row, column = np.nonzero(~present)
    absent = np.column_stack([used[row], days[column], np.full((len(row), 3), np.nan)])
    if not len(gaps := np.vstack([table[blank], absent])):
        return table
    name, place = traps[int(gaps[0, 0])]
    label = shown(name) if name else joined([figure(v, "g") for v in place or ()], " / ")
    example = msg("trap {name} on day {day:g}", name=label, day=gaps[0, 1])
    has_zeros = ((table[:, 3] == 0) & ~(table[:, 4] > 0)).any()
    # No answer could save a table with too few recaptures.
    hopeless = np.nansum(table[:, 3]) < FEWEST_RECAPTURES
    if hopeless or not gaps_are_zeros(records, len(gaps), example, has_zeros):
        return table[~blank]
    table = np.vstack([table, absent])
    counts = slice(3, 4 if np.isnan(table[:, 4]).all() else 5)
    table[:, counts] = np.nan_to_num(table[:, counts])
    return table


def _place_key(records: Records) -> str:
    """The key that says where a trap is. Asks for any column that the table lacks."""
    columns = records.columns
    if "distance" in columns or records.grid.shapes:
        records.drop(*PLACE_KEYS)
    elif records.header:
        settle_positions(records)
    mapped = "position" if records.grid.shapes and "distance" not in columns else None
    place = next((key for key in ("lon", "x", "position") if key in columns), mapped or "distance")
    when = "date" if "date" in columns else "day"
    if lacking := [key for key in (place, when, "marked") if key not in (*columns, mapped)]:
        names = listed([PARAMETERS[key].label for key in lacking])
        doubt = msg("no column is taken as {names}. Which is it?", names=names)
        raise records.question("columns", doubt)
    return place


def _places(records: Records, located: Places | None) -> list[Place | None]:
    """Each row's position or, without any, its distance."""
    if located:
        shapes = {id(shape): shape for shape in located.shapes if shape}
        middles = {key: tuple(s.vertices().mean(axis=0).tolist()) for key, s in shapes.items()}
        return [middles.get(id(shape)) for shape in located.shapes]
    return [None if distance is None else (distance,) for distance in records.values("distance")]


def _as_the_traps(point: Place | None, located: Places | None) -> Place | None:
    """A point that is typed in the table's own system, converted as the traps were."""
    if not (point and located and located.degrees) or (np.abs(point) <= (360, 90)).all():
        return point
    return tuple(in_degrees(np.array([point], float), located.system)[0].tolist())


def _distances(records: Records, points: Floats, degrees: bool, centre: Place | None) -> Floats:
    if centre is None:
        if degrees or not ((points.min(axis=0) <= 0) & (points.max(axis=0) >= 0)).all():
            doubt = msg(
                "where were the males released? Give that point, or a row for it with the trap "
                "name “release”."
            )
            raise records.question("release_point", doubt)
        centre = (0, 0)
        records.note(msg("the males are taken to be released at x = 0, y = 0."))
    distance = metres_between(points, np.array([centre], float), degrees)[:, 0]
    if distance.max() > _FURTHEST:
        cause = msg(
            "a trap lies {km:,.0f} km from the release point. Check both, and the order of their "
            "coordinates.",
            km=distance.max() / 1000,
        )
        raise records.error(cause)
    return distance
