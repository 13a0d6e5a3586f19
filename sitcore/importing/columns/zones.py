"""The coordinate system that a table names: in a column, in its headings or in its title."""

import re
from collections import defaultdict
from statistics import mean

from ...errors import InputError
from ...text import at, msg, shown
from ..geometry.systems import METRES, System, system_named, utm
from ..grid import Row
from ..request import Question
from ..tables.headings import words
from ..tables.records import Records
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank, without_decimals

_ZONE = re.compile(r"(?:utm\W*)?(?:zon[ea]\W*)?(\d\d?)\W*([c-hj-np-x]|nor\w+|s[ou]\w+)?", re.ASCII)
_IN_TEXT = re.compile(
    r"\bepsg\W{0,3}(\d{4,6})\b|\butm ?(?:zon[ea] ?)?(\d\d?) ?([ns])(?:or\w+|[ou]\w+)?\b"
    r"|\b(l(?:ambert)? ?93)\b"
)
_LAMBERT_93 = "EPSG:2154"
_OF_A_SYSTEM = {"epsg", "srid", "crs", "srs", "scr", "projection", "proyeccion"}
_OF_UTM = {"utm", "fuseau", "huso"}
_OF_A_ZONE = {"zone", "zona"}
_MOST_SYSTEMS = 60
# Bands of 8° of latitude, from 80° south.
_BANDS = "cdefghjklmnpqrstuvwx"
_METRES_A_DEGREE = 110_950
_EQUATOR_FROM_THE_SOUTH = 10_000_000
# On the two sides of a zone's edge, eastings differ by more than this outside the polar lands.
_SEAM = 200_000


def system_in_headings(records: Records) -> System | None:
    """As in "X (EPSG:2975)", "Easting UTM 40S", or a title that says as much."""
    columns = [records.columns[key] for key in ("x", "y", "position") if key in records.columns]
    first = records.rows[0].number if records.rows else 0
    above = [row for row in records.grid.rows[:30] if row.number < first and row.filled < 3]
    titles = [" ".join(map(as_text, row.cells)) for row in above]
    for text in (*map(records.heading, columns), *titles):
        if found := _IN_TEXT.search(re.sub(r"[\W_]+", " ", folded(text[:300]))):
            try:
                if found[2]:
                    return utm(int(found[2]), found[3] == "n")
                return system_named(found[1] or _LAMBERT_93)
            except InputError as error:
                raise Question(at(records.grid.name, error.message), "crs") from None
    return None


def find_zone_column(records: Records) -> None:
    if (given := records.columns.get("zone")) is not None:
        if "lon" in records.columns and any(
            _ZONE.fullmatch(_plain(t)) for t in records.texts(given)
        ):
            del records.columns["zone"]
        return
    for column in records.open_columns():
        name = set(words(records.name(column)))
        texts = {_plain(as_text(cell)) for cell in records.filled(column)}
        coded = (name & _OF_A_SYSTEM or all("epsg" in text for text in texts)) and (
            len(texts) <= _MOST_SYSTEMS and all(map(_names_a_system, texts))
        )
        # Beside degrees, a zone belongs to other columns.
        zoned = "lon" not in records.columns and all(map(_ZONE.fullmatch, texts))
        sure = name & (_OF_A_SYSTEM | _OF_UTM)
        if texts and (
            coded or (zoned and (sure or (name & _OF_A_ZONE and _fits_utm(records, column))))
        ):
            records.columns["zone"] = column
            return


def _names_a_system(text: str) -> bool:
    """A code counts even if it is not known, so that it is reported."""
    try:
        return bool(re.fullmatch(r"(epsg\W*)?\d{4,6}", text) or system_named(text))
    except InputError:
        return False


def _plain(text: str) -> str:
    return without_decimals(text) or folded(text).strip()


def _fits_utm(records: Records, column: int) -> bool:
    """Whether a column that is only called "zone" holds those of UTM, and not districts."""
    if not records.columns.keys() >= {"x", "y"}:
        return False
    eastings, lettered = defaultdict(list), True
    for row in records.rows:
        zone = _ZONE.fullmatch(_plain(as_text(row[column])))
        if zone and all(is_number(row[records.columns[key]]) for key in ("x", "y")):
            x, y = records.value(row, "x"), records.value(row, "y")
            if not (100_000 < x < 900_000 and 0 <= y <= _EQUATOR_FROM_THE_SOUTH):
                return False
            eastings[int(zone[1])].append(x)
            lettered = lettered and bool(zone[2]) and _is_north(zone[2], y) is not None
    numbers = sorted(eastings)
    if not numbers or not 1 <= numbers[0] <= numbers[-1] <= 60:
        return False
    west, east = (
        numbers[::-1][:: len(numbers) - 1] if numbers == [1, 60] else (numbers[0], numbers[-1])
    )
    return lettered or mean(eastings[west]) - mean(eastings[east]) > _SEAM


def _is_north(letters: str, northing: float) -> bool | None:
    """By a hemisphere or a band of latitude. None if the northing is not in that band."""
    if len(letters) > 1 or letters == "n":
        return letters[0] == "n"
    north = letters > "m"
    latitude = (northing - (0 if north else _EQUATOR_FROM_THE_SOUTH)) / _METRES_A_DEGREE
    if abs(latitude - (8 * _BANDS.index(letters) - 76)) < 4.3 + 4 * (letters == "x"):
        return north
    # S is the band from 32° to 40° north, but more often it stands for south.
    return False if letters == "s" else None


class Zones:
    """The system of each row, from the text of its zone or its code."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._sides = next(
            (
                column
                for column in records.open_columns()
                if set(words(records.name(column))) & {"hemisphere", "hemisferio", "band", "letter"}
            ),
            None,
        )
        column = records.columns.get("zone")
        self._named = (
            set() if column is None else {_plain(as_text(c)) for c in records.filled(column)}
        )

    def of(self, row: Row, northing: float, own: str = "") -> System | None:
        """None where the table has no such column. `own` is what the position's cell says."""
        records = self._records
        if not own and not self._named:
            return None
        text = own or as_text(row[records.columns["zone"]])
        if is_blank(text) and len(self._named) == 1:
            text = min(self._named)
        if is_blank(text):
            raise records.fault(row, "zone", msg("{name} is missing.", name="zone"))
        try:
            zone = _ZONE.fullmatch(_plain(text))
            return self._utm(row, zone, northing) if zone else system_named(_plain(text))
        except Question:
            raise
        except InputError as error:
            raise records.fault(row, "position" if own else "zone", error.message) from None

    def _utm(self, row: Row, zone: re.Match[str], northing: float) -> System:
        name, letters = self._records.grid.name, zone[2]
        if not letters and self._sides is not None:
            beside = _ZONE.fullmatch(f"1 {_plain(as_text(row[self._sides]))}")
            letters = beside[2] if beside else None
        if self._records.options.hemisphere:
            return utm(int(zone[1]), self._records.options.hemisphere == "north")
        if not letters and len(self._named) == 1:
            self._records.account.note(
                msg("the zone has no hemisphere, so x and y stay plain metres, off the map."), name
            )
            return METRES
        if not letters:
            doubt = msg("the positions lie in several UTM zones. On which side of the equator?")
            raise Question(at(name, doubt), "hemisphere")
        if (north := _is_north(letters, northing)) is None:
            cause = msg(
                "the northing {value:,.0f} does not lie in zone {zone}. Check both.",
                value=northing,
                zone=shown(zone[0].upper()),
            )
            raise InputError(cause)
        if north and letters == "s":
            self._records.account.warn(
                msg(
                    "the zone's S is taken as the band from 32° to 40° north. If it means south, "
                    "choose that side of the equator."
                ),
                name,
            )
        return utm(int(zone[1]), north)
