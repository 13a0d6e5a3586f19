"""Which columns of a table hold a position."""

import re
from contextlib import suppress
from functools import partial

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...scenario.parameters import POSITION_KEYS
from ...text import at, listed, msg, plural
from ..geometry.land import encloses, is_open_line
from ..geometry.systems import wrapped
from ..grid import mostly, sample
from ..request import COORDINATE_KEYS, Question
from ..tables.headings import stated_factor, words
from ..tables.records import Records
from ..values.angles import angle, is_angle
from ..values.numbers import is_number
from ..values.positions import is_position, read_position
from ..values.text import as_text, folded
from .zones import find_zone_column, system_in_headings

# No landscape is this few metres across, but many are this few degrees.
_WIDEST_IN_DEGREES = 20
_SAMPLE_ROWS = 50
_OF_A_PLACE = re.compile(r"gps|coord|lat|pos|loca|geo|ubic")
_FINE = re.compile(r"[.,]\d{3}|[°º(\[{]|\d{6}")
_AXIS_WORDS = {
    "lon": {"lon", "long", "lng", "longitude", "longitud"},
    "lat": {"lat", "latitude", "latitud"},
    "x": {"x", "easting", "east", "este", "est", "e"},
    "y": {"y", "northing", "north", "norte", "nord", "n"},
}
# A column with one of these words is about a coordinate, but does not hold it.
_ABOUT = {"min", "max", "sec", "minutes", "seconds", "minutos", "segundos", "secondes", "error"}
_ABOUT |= {"err", "sd", "accuracy", "precision", "uncertainty", "delta", "diff", "offset"}


def settle_positions(records: Records, exported: bool = False) -> None:
    """Leaves x and y, or lon and lat, or one column for both, or none."""
    columns = records.columns
    _find_one_cell(records)
    _find_pair(records, ("lon", "lat"))
    _find_pair(records, ("x", "y"))
    _find_compass_pair(records)
    ways = [("lon", "lat"), ("x", "y"), ("position",)]
    # Polygons say more than the point that a table may give beside them.
    if "position" in columns and _worth(records, columns["position"]) == 2:
        ways.insert(0, ways.pop())
    whole = [keys for keys in ways if columns.keys() >= set(keys)]
    by_user = (keys for keys in whole if records.settled & {columns[key] for key in keys})
    keys = next(by_user, whole[0] if whole else ())
    given = [key for key in POSITION_KEYS if key in columns]
    if given and not keys:
        doubt = msg(
            "there is a column for {keys}, but a position needs x and y, or lon and lat. "
            "Which columns hold it?",
            keys=listed(list(map(records.meaning, given))),
        )
        raise records.question(doubt, "columns")
    records.drop(*(key for way in ways if way != keys for key in way))
    if keys == ("lon", "lat") and records.options.crs and _far_past_degrees(records):
        columns["x"], columns["y"] = columns.pop("lon"), columns.pop("lat")
    elif keys == ("x", "y"):
        find_zone_column(records)
        pair = [columns["x"], columns["y"]]
        has_unit = all(stated_factor(records.heading(column), "x") for column in pair)
        named = records.options.crs or "zone" in columns or system_in_headings(records)
        if not (records.settled >= set(pair) or exported or has_unit or named):
            _take(records, pair, records.options.coordinates or _kind(records, pair, True), True)
        elif records.options.coordinates and not (exported or has_unit):
            _take(records, pair, records.options.coordinates, True)
        elif not (exported or named) and _seem_degrees(records, pair):
            doubt = msg("x and y are taken as metres, though they look like degrees.")
            records.warn(doubt)
    elif keys:
        find_zone_column(records)
    elif not records.header and (pair := _unnamed_pair(records)):
        kind = records.options.coordinates or (
            "metres" if records.options.crs else _kind(records, pair, False)
        )
        _take(records, pair, kind, False)


def _far_past_degrees(records: Records) -> bool:
    """People also call a grid's coordinates latitude and longitude."""
    values = _values(records, records.columns["lat"])
    return bool(values) and min(map(abs, values)) > 360


def _find_compass_pair(records: Records) -> None:
    """Columns of degrees that are called only by their side: South and East, or S and W."""
    sides = {"lat": {"s", "south", "sud", "sur"}, "lon": {"w", "west", "ouest", "oeste", "o"}}
    if records.columns.keys() & {*POSITION_KEYS, "position"}:
        return
    found = {
        key: column
        for column in records.open_columns()
        for key, other in (("lat", "y"), ("lon", "x"))
        if "".join(words(records.name(column))) in sides[key] | _AXIS_WORDS[other]
        and _numeric(records, column)
    }
    values = [_values(records, column) for column in found.values()]
    if len(values) == 2 and all(values) and looks_like_degrees(*values):
        records.columns.update(found)


def _take(records: Records, pair: list[int], kind: str, named: bool) -> None:
    records.drop("x", "y")
    records.columns.update(zip(COORDINATE_KEYS[kind], pair, strict=True))
    if not named or kind != "metres":
        labels = listed(list(map(records.meaning, COORDINATE_KEYS[kind])))
        keys = msg("x and y, in metres") if kind == "metres" else labels
        about = {"one": records.label(pair[0]), "other": records.label(pair[1]), "keys": keys}
        records.note(msg("{one} and {other} are taken as {keys}.", **about))


def _worth(records: Records, column: int) -> int:
    """Of a column of positions as patches: 2 for outlines, 1 for points and 0 for open lines."""
    shapes = []
    for cell in records.filled(column)[:_SAMPLE_ROWS]:
        with suppress(InputError):
            shapes.append(read_position(as_text(cell).strip()).shape)
    return 2 if any(map(encloses, shapes)) else int(not any(map(is_open_line, shapes)))


def _find_one_cell(records: Records) -> None:
    """By its values, as a survey app names it after the question that was asked."""
    found = []
    for column in records.open_columns():
        cells = [as_text(cell) for cell in records.filled(column)[:_SAMPLE_ROWS]]
        # Two short figures could be anything, unless the heading speaks for them.
        telling = _OF_A_PLACE.search(folded(records.name(column))) or any(map(_FINE.search, cells))
        if telling and mostly(is_position, cells):
            found.append(column)
    # Such a column may go by a name that is usually an id's, as "location" does.
    if (named := records.columns.get("id")) is not None and named not in records.settled:
        texts = records.texts(named)[:_SAMPLE_ROWS]
        if mostly(is_position, texts) and records.width > 1:
            found.insert(0, records.columns.pop("id"))
    if (known := records.columns.get("position")) is not None:
        found = [known] if known in records.settled else [known, *found]
    if found:
        records.columns["position"] = max(found, key=partial(_worth, records))


def _find_pair(records: Records, keys: tuple[str, str]) -> None:
    """Names such as _gps_latitude and _gps_longitude. One alone could mean anything."""
    if not records.header or records.columns.keys() >= set(keys):
        return

    def holds_figures(column: int, key: str) -> bool:
        """Under a name as plain as latitude, figures that cannot be read are to be reported."""
        if key in ("x", "y"):
            return _numeric(records, column)
        return any(re.search(r"\d", text) for text in records.texts(column))

    def candidates(key: str) -> dict[int, list[str]]:
        """Each with the rest of its name."""
        known = [records.columns[key]] if key in records.columns else []
        return {
            column: [word for word in parts if word not in _AXIS_WORDS[key]]
            for column in known or records.open_columns()
            if (parts := _parted(records.heading(column), key))
            and (known or (set(parts) & _AXIS_WORDS[key] and not set(parts) & _ABOUT))
            and (known or holds_figures(column, key))
        }

    firsts, seconds = map(candidates, keys)
    pairs = [(a, b) for a in firsts for b in seconds if a != b]
    alike = [(a, b) for a, b in pairs if firsts[a] == seconds[b]]
    if keys == ("x", "y"):
        # E and N alone are as likely an error and a count.
        alike = [(a, b) for a, b in alike if firsts[a] or len(records.name(a)) > 1]
    pairs = alike or (pairs if "lon" in keys or records.columns.keys() & set(keys) else [])
    others = {"position", "lon", "x"} - set(keys)
    if len(pairs) > 1 and not records.columns.keys() & others:
        side = int(pairs[0][0] == pairs[1][0])
        raise records.which(keys[side], pairs[0][side], pairs[1][side])
    if len(pairs) == 1:
        records.columns.update(zip(keys, pairs[0], strict=True))


def _parted(heading: str, key: str) -> list[str]:
    """A heading's words, with those of "gpslat", "lat1" or "xcoord" apart."""
    stems = {"lon": ("longitude", "longitud", "long", "lon"), "lat": ("latitude", "latitud", "lat")}
    joints = ("gps", "dd", "dec", "deg", "wgs", "wgs84", "utm", "coord", "coords", "pos", "geo")

    def apart(word: str) -> list[str]:
        for stem in stems.get(key, (key, "e" if key == "x" else "n")):
            rest = word.removeprefix(stem) if word.startswith(stem) else word.removesuffix(stem)
            if rest != word and (rest in joints or (rest.isdigit() and key in stems)):
                return [stem, rest]
        return [word]

    return [part for word in words(heading) for part in apart(word)]


def _unnamed_pair(records: Records) -> list[int]:
    """The two columns of figures in a table without a header."""
    pair = [column for column in records.open_columns() if _numeric(records, column)]
    # After the first two, a column of 1 and 0 is a mark.
    pair[2:] = [c for c in pair[2:] if not set(_values(records, c)) <= {0, 1}]
    fractional = [c for c in pair if any(v % 1 for v in _values(records, c))]
    lone_value = "id" in records.columns and len(records.open_columns()) == 1
    if len(pair) < 2 and (not fractional or records.settled or lone_value):
        return []
    if len(pair) != 2 and len(fractional) != 2:
        doubt = plural(
            "{name} has no header, and {count:,} column of numbers. Which hold the position?",
            "{name} has no header, and {count:,} columns of numbers. Which hold the position?",
            len(pair),
            name=records.grid.name,
        )
        raise Question(doubt, "columns", records.kind.role)
    return pair if len(pair) == 2 else fractional


def could_be_degrees(first: list[float], second: list[float]) -> bool:
    """Longitudes may be counted up to 360."""
    sizes = sorted(max(map(abs, values)) for values in (first, second))
    fine = any(round(value, 2) != value for value in first) and _narrow(first, second)
    return sizes[0] <= 90 and sizes[1] <= (360 if fine else 180)


def looks_like_degrees(first: list[float], second: list[float]) -> bool:
    fractional = any(value % 1 for value in first + second)
    return could_be_degrees(first, second) and _narrow(first, second) and fractional


def _seem_degrees(records: Records, pair: list[int]) -> bool:
    first, second = (_values(records, column) for column in pair)
    scaled = (stated_factor(records.heading(pair[0]), "x") or 1) != 1
    return bool(first and second) and not scaled and looks_like_degrees(first, second)


def _narrow(first: list[float], second: list[float]) -> bool:
    """Whether most lie within a few units, be it across the 180° meridian or beside a stray."""

    def close(values: list[float]) -> bool:
        middle = sorted(values)[len(values) // 2]
        spans = sorted(abs(wrapped(value - middle)) for value in values)
        few = max(values) - min(values) < _WIDEST_IN_DEGREES
        return few or bool(spans[len(spans) // 2] < 1 and any(v % 1 for v in values))

    return close(first) and close(second)


def _kind(records: Records, pair: list[int], named_xy: bool) -> str:
    """Whether two columns are metres or degrees, where their values leave no doubt."""
    if axis := _lettered(records, pair[0]):
        return "lon-lat" if axis == "lon" else "lat-lon"
    first, second = (_values(records, column) for column in pair)
    if not first or not second or not could_be_degrees(first, second):
        return "metres"
    fractional = any(value % 1 for value in first + second)
    likely = looks_like_degrees(first, second)
    if not likely and (named_xy or not (fractional or _narrow(first, second))):
        return "metres"
    sizes = [max(map(abs, values)) for values in (first, second)]
    if likely and 90 < max(sizes) <= 180 and not named_xy:
        return "lon-lat" if sizes[0] > 90 else "lat-lon"
    doubt = (
        msg("x and y should be metres, but these look like degrees.")
        if named_xy
        else msg(
            "nothing says which of columns {one} and {other} is latitude, or whether they are "
            "metres.",
            one=pair[0] + 1,
            other=pair[1] + 1,
        )
    )
    question = msg("What are {one:g} and {other:g}?", one=first[0], other=second[0])
    raise Question(at(records.grid.name, doubt, question), "coordinates")


def _lettered(records: Records, column: int) -> str | None:
    """The axis that compass letters show, if the column has any."""
    angles = (angle(as_text(cell)) for cell in records.filled(column)[:_SAMPLE_ROWS])
    return next((found.axis for found in angles if found and found.axis), None)


def _numeric(records: Records, column: int) -> bool:
    """Mostly numbers or angles."""

    def counts(cell: str | float) -> bool:
        text = as_text(cell)
        return is_number(cell) or is_angle(cell) or bool(len(text) > 5 and angle(text))

    return mostly(counts, sample(records.filled(column)))


def _values(records: Records, column: int) -> list[float]:
    """Roughly, since they only serve to tell what kind of position this is."""
    found = []
    for row in sample(records.rows):
        if isinstance(cell := row[column], str) and is_angle(cell) and (written := angle(cell)):
            found.append(written.degrees)
        elif is_number(cell):
            try:
                found.append(records.numbers.read(row, column, unit="small"))
            except BadValue:
                return []
    return found
