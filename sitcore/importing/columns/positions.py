"""Which columns of a table hold a position."""

import re
from contextlib import suppress

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...scenario.parameters import POSITION_KEYS
from ...text import listed, msg, plural
from ..geometry.land import encloses, is_open_line
from ..geometry.systems import wrapped
from ..grid import mostly, sample
from ..request import COORDINATE_KEYS, Question
from ..tables.headings import stated_factor, words
from ..tables.records import Records
from ..tables.table import Column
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
_COMPASS = {"lat": {"s", "south", "sud", "sur"}, "lon": {"w", "west", "ouest", "oeste", "o"}}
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
    columns, options = records.columns, records.options
    _find_one_cell(records)
    _find_pair(records, ("lon", "lat"))
    _find_pair(records, ("x", "y"))
    _find_compass_pair(records)
    ways = [("lon", "lat"), ("x", "y"), ("position",)]
    # Polygons say more than the point that a table may give beside them.
    if "position" in columns and _worth(columns["position"]) == 2:
        ways.insert(0, ways.pop())
    whole = [keys for keys in ways if columns.keys() >= set(keys)]
    keys = max(whole, key=lambda own: records.chosen(*own), default=())
    if not keys and (given := [records.meaning(key) for key in POSITION_KEYS if key in columns]):
        doubt = msg(
            "there is a column for {keys}, but a position needs x and y, or lon and lat. "
            "Which columns hold it?",
            keys=listed(given),
        )
        raise records.question("columns", doubt)
    records.drop(*(key for way in ways if way != keys for key in way))
    if keys == ("lon", "lat") and options.crs and _far_past_degrees(columns["lat"]):
        columns["x"], columns["y"] = columns.pop("lon"), columns.pop("lat")
    elif keys:
        find_zone_column(records)
        if keys == ("x", "y") and not exported:
            _settle_x_and_y(records, [columns["x"], columns["y"]])
    elif not records.header and (pair := _unnamed_pair(records)):
        kind = options.coordinates or ("metres" if options.crs else _kind(pair, False))
        _take(records, pair, kind, False)


def _settle_x_and_y(records: Records, pair: list[Column]) -> None:
    """They are metres, unless they turn out to be degrees."""
    factors = [stated_factor(column.heading, "x") for column in pair]
    named = records.options.crs or records.has("zone") or system_in_headings(records)
    if records.options.coordinates and not all(factors):
        _take(records, pair, records.options.coordinates, True)
    elif not (named or all(factors) or all(column.settled for column in pair)):
        _take(records, pair, _kind(pair, True), True)
    elif not named and factors[0] in (None, 1) and looks_like_degrees(*map(_values, pair)):
        records.warn(msg("x and y are taken as metres, though they look like degrees."))


def _far_past_degrees(column: Column) -> bool:
    """People also call a grid's coordinates latitude and longitude."""
    return min(map(abs, _values(column)), default=0) > 360


def _find_compass_pair(records: Records) -> None:
    """Columns of degrees that are called only by their side: South and East, or S and W."""
    found = {
        key: column
        for column in (() if records.has(*POSITION_KEYS, "position") else records.free)
        for key, other in (("lat", "y"), ("lon", "x"))
        if "".join(column.words) in _COMPASS[key] | _AXIS_WORDS[other] and _numeric(column)
    }
    if len(found) == 2 and looks_like_degrees(*map(_values, found.values())):
        records.columns.update(found)


def _take(records: Records, pair: list[Column], kind: str, named: bool) -> None:
    records.drop("x", "y")
    records.columns.update(zip(COORDINATE_KEYS[kind], pair, strict=True))
    if not named or kind != "metres":
        labels = listed(list(map(records.meaning, COORDINATE_KEYS[kind])))
        keys = msg("x and y, in metres") if kind == "metres" else labels
        about = {"one": pair[0].label, "other": pair[1].label, "keys": keys}
        records.note(msg("{one} and {other} are taken as {keys}.", **about))


def _first_texts(column: Column) -> list[str]:
    return [as_text(cell) for cell in column.filled()[:_SAMPLE_ROWS]]


def _worth(column: Column) -> int:
    """Of a column of positions as patches: 2 for outlines, 1 for points and 0 for open lines."""
    shapes = []
    for text in _first_texts(column):
        with suppress(InputError):
            shapes.append(read_position(text.strip()).shape)
    return 2 if any(map(encloses, shapes)) else int(not any(map(is_open_line, shapes)))


def _find_one_cell(records: Records) -> None:
    """By its values, as a survey app names it after the question that was asked."""
    found = []
    for column in records.free:
        texts = _first_texts(column)
        # Two short figures could be anything, unless the heading speaks for them.
        telling = _OF_A_PLACE.search(folded(column.name)) or any(map(_FINE.search, texts))
        if telling and mostly(is_position, texts):
            found.append(column)
    # Such a column may go by a name that is usually an id's, as "location" does.
    named = records.guessed("id")
    if named and mostly(is_position, named.texts()[:_SAMPLE_ROWS]) and len(records.every) > 1:
        found.insert(0, records.columns.pop("id"))
    if known := records.columns.get("position"):
        found = [known] if known.settled else [known, *found]
    if found:
        records.columns["position"] = max(found, key=_worth)


def _find_pair(records: Records, keys: tuple[str, str]) -> None:
    """Names such as _gps_latitude and _gps_longitude. One alone could mean anything."""
    if not records.header or records.columns.keys() >= set(keys):
        return

    def fits(column: Column, key: str) -> bool:
        parts = set(_parted(column.heading, key))
        if not parts & _AXIS_WORDS[key] or parts & _ABOUT:
            return False
        # Under a name as plain as latitude, figures that cannot be read are to be reported.
        return _numeric(column) if "x" in keys else bool(re.search(r"\d", "".join(column.texts())))

    def candidates(key: str) -> dict[Column, list[str]]:
        """Each with the rest of its name."""
        known = records.columns.get(key)
        return {
            column: [word for word in parts if word not in _AXIS_WORDS[key]]
            for column in ([known] if known else records.free)
            if (parts := _parted(column.heading, key)) and (known or fits(column, key))
        }

    firsts, seconds = map(candidates, keys)
    pairs = [(a, b) for a in firsts for b in seconds if a is not b]
    # E and N alone are as likely an error and a count.
    telling = {a for a in firsts if "lon" in keys or firsts[a] or len(a.name) > 1}
    alike = [(a, b) for a, b in pairs if a in telling and firsts[a] == seconds[b]]
    pairs = alike or (pairs if "lon" in keys or records.has(*keys) else [])
    if len(pairs) > 1 and not records.has(*{"position", "lon", "x"} - set(keys)):
        side = int(pairs[0][0] is pairs[1][0])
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


def _unnamed_pair(records: Records) -> list[Column]:
    """The two columns of figures in a table without a header."""
    pair = list(filter(_numeric, records.free))
    # After the first two, a column of 1 and 0 is a mark.
    pair[2:] = [column for column in pair[2:] if not set(_values(column)) <= {0, 1}]
    fractional = [column for column in pair if any(value % 1 for value in _values(column))]
    lone_value = records.has("id") and len(records.free) == 1
    if len(pair) < 2 and (not fractional or lone_value or any(c.settled for c in records.every)):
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
    fractional = bool(first and second) and any(value % 1 for value in first + second)
    return fractional and could_be_degrees(first, second) and _narrow(first, second)


def _narrow(first: list[float], second: list[float]) -> bool:
    """Whether most lie within a few units, be it across the 180° meridian or beside a stray."""

    def close(values: list[float]) -> bool:
        middle = sorted(values)[len(values) // 2]
        spans = sorted(abs(wrapped(value - middle)) for value in values)
        few = max(values) - min(values) < _WIDEST_IN_DEGREES
        return few or bool(spans[len(spans) // 2] < 1 and any(v % 1 for v in values))

    return close(first) and close(second)


def _kind(pair: list[Column], named_xy: bool) -> str:
    """Whether two columns are metres or degrees, where their values leave no doubt."""
    angles = filter(None, map(angle, _first_texts(pair[0])))
    if axis := next((found.axis for found in angles if found.axis), None):
        return "lon-lat" if axis == "lon" else "lat-lon"
    first, second = map(_values, pair)
    if not first or not second or not could_be_degrees(first, second):
        return "metres"
    fractional = any(value % 1 for value in first + second)
    likely = looks_like_degrees(first, second)
    if not likely and (named_xy or not (fractional or _narrow(first, second))):
        return "metres"
    sizes = [max(map(abs, values)) for values in (first, second)]
    if likely and 90 < max(sizes) <= 180 and not named_xy:
        return "lon-lat" if sizes[0] > 90 else "lat-lon"
    doubt = msg("x and y should be metres, but these look like degrees.")
    if not named_xy:
        doubt = msg(
            "nothing says which of columns {one} and {other} is latitude, or whether they are "
            "metres.",
            one=pair[0].index + 1,
            other=pair[1].index + 1,
        )
    what = msg("What are {one:g} and {other:g}?", one=first[0], other=second[0])
    raise pair[0].table.question("coordinates", doubt, what)


def _numeric(column: Column) -> bool:
    """Mostly numbers or angles."""

    def counts(cell: str | float) -> bool:
        text = as_text(cell)
        return is_number(cell) or is_angle(cell) or bool(len(text) > 5 and angle(text))

    return mostly(counts, column.sample())


def _values(column: Column) -> list[float]:
    """Roughly, since they only serve to tell what kind of position this is."""
    found = []
    for row in sample(column.table.rows):
        if is_angle(cell := column.cell(row)) and (written := angle(str(cell))):
            found.append(written.degrees)
        elif is_number(cell):
            try:
                found.append(column.table.numbers.read(row, column.index, unit="small"))
            except BadValue:
                return []
    return found
