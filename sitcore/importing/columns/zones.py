"""The coordinate system that a table names: in a column, in its headings or in its title."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import cache, lru_cache
from statistics import mean

from ...errors import InputError
from ...text import msg, shown
from ..geometry.systems import DEGREES, METRES, System, datum_in, system_named, utm
from ..grid import Row, sample
from ..request import Question
from ..tables.kinds import PLACE_KEYS
from ..tables.records import Records
from ..tables.table import Column
from ..values.dates import is_date
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank, undotted, without_decimals

_ZONE = re.compile(
    r"(?:(?:utm|zon[ea]|huso|fuseau)\W*)*(\d\d?)\W*([c-hj-np-x]|nor\w+|s[ou]\w+)?", re.ASCII
)
_ZONE_IN_TEXT = re.compile(
    r"(?:\b(?:utm|zon[ea]|huso|fuseau) ?|\b(?=\d\d?[ns]\b))"
    r"(\d\d?(?:[c-hj-np-x]| ?(?:[ns]|north|norte?|nord|south|sur|su[dl]))?)\b"
)
_OF_A_SYSTEM = {"epsg", "srid", "crs", "srs", "scr", "projection", "proyeccion"}
_OF_UTM = {"utm", "fuseau", "huso"}
_OF_A_SIDE = {"hemisphere", "hemisferio", "band", "letter"}
_OF_A_ZONE = {"zone", "zona"}
_MOST_SYSTEMS = 60
# Bands of 8° of latitude, from 80° south.
_BANDS = "cdefghjklmnpqrstuvwx"
_METRES_A_DEGREE = 110_950
_EQUATOR_FROM_THE_SOUTH = 10_000_000
# On the two sides of a zone's edge, eastings differ by more than this outside the polar lands.
_SEAM = 200_000
_BAND_S = msg(
    "the zone's S is taken as the band from 32° to 40° north. If it means south, choose that side "
    "of the equator."
)


def _said_above(records: Records) -> list[str]:
    """The headings of the position's columns, and any titles and notes, in plain words."""
    own = (records.columns[key].heading for key in PLACE_KEYS if key in records.columns)
    return [" ".join(_words(text)) for text in (*own, *records.around[:50])]


def _words(text: str) -> list[str]:
    return re.findall("[a-z0-9]+", folded(text[:300]))


def system_in_headings(records: Records) -> str:
    """The code or the zone in "X (EPSG:2975)", "Easting UTM 40S", or a title that says as much."""
    for text in _said_above(records):
        if code := re.search(r"\bepsg ?(\d{4,6})\b|\bl(?:ambert)? ?93\b", text):
            return code[1] or "2154"
        if re.search(r"\b(utm|huso|fuseau|datum)", text) and (zone := _ZONE_IN_TEXT.search(text)):
            return zone[1]
    return ""


def find_zone_column(records: Records) -> None:
    # Beside degrees, a zone belongs to other columns.
    degrees = records.has("lon")
    if given := records.columns.get("zone"):
        if degrees and any(_ZONE.fullmatch(_plain(text)) for text in given.texts()):
            records.drop("zone")
        return
    for column in records.free:
        if column.says({"datum"}) or not (texts := _plain_texts(column)):
            continue
        coded = column.says(_OF_A_SYSTEM) or all("epsg" in text for text in texts)
        coded = coded and len(texts) <= _MOST_SYSTEMS and all(map(_names_a_system, texts))
        zoned = not degrees and all(map(_ZONE.fullmatch, texts))
        sure = column.says(_OF_A_SYSTEM | _OF_UTM)
        if coded or (zoned and (sure or (column.says(_OF_A_ZONE) and _fits_utm(records, column)))):
            records.columns["zone"] = column
            return


def _names_a_system(text: str) -> bool:
    """A code counts even if it is not known, so that it is reported."""
    with suppress(InputError):
        coded = re.fullmatch(r"(epsg\W*)?\d{4,6}", text)
        return bool(coded or _datum_and_zone(text)[1] or system_named(text))
    return False


def _plain_texts(column: Column) -> set[str]:
    return {_plain(as_text(cell)) for cell in set(column.filled())}


def _plain(text: str) -> str:
    return without_decimals(text) or folded(text).strip()


def _fits_utm(records: Records, column: Column) -> bool:
    """Whether a column that is only called "zone" holds those of UTM, and not districts."""
    if not records.columns.keys() >= {"x", "y"}:
        return False
    eastings, lettered = defaultdict(list), True
    for row in sample(records.rows):
        zone = _ZONE.fullmatch(_plain(column.text(row)))
        if zone and all(is_number(records.columns[key].cell(row)) for key in ("x", "y")):
            x, y = records.value(row, "x"), records.value(row, "y")
            if not (100_000 < x < 900_000 and 0 <= y <= _EQUATOR_FROM_THE_SOUTH):
                return False
            eastings[int(zone[1])].append(x)
            lettered = lettered and bool(zone[2]) and _is_north(zone[2], y) is not None
    numbers = sorted(eastings)
    if not numbers or not 1 <= numbers[0] <= numbers[-1] <= 60:
        return False
    west, east = (60, 1) if numbers == [1, 60] else (numbers[0], numbers[-1])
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


def _holds_datums(column: Column) -> bool:
    """In German and Dutch, a datum is a date."""
    texts = set(map(as_text, column.filled()[:20]))
    if "datum" in folded(column.name):
        return not any(map(is_date, texts))
    found = (datum_in(_words(text), sure=False) for text in texts)
    return 0 < len(texts) < 3 and all(datum and not rest for datum, rest in found)


class Systems:
    """Each row's system: the one that the user names, or its own cells, or the headings."""

    def __init__(self, records: Records) -> None:
        free, above = ([], []) if records.grid.shapes else (records.free, _said_above(records))
        self._records, self._zones = records, records.columns.get("zone")
        self._sides = next((column for column in free if column.says(_OF_A_SIDE)), None)
        self._datums = next(filter(_holds_datums, free), None)
        if self._sides and self._zones:
            self._sides.adds_to = "zone"
        if self._datums:
            self._datums.adds_to = "position"
        self.columns = [self._zones, self._sides, self._datums]
        self._named = _plain_texts(self._zones) if self._zones else set()
        self._usual = min(self._named) if len(self._named) == 1 else system_in_headings(records)
        self._datum = cache(self._find_datum)
        self._usual_datum = next(filter(None, (self._datum(text, False) for text in above)), None)

    def _find_datum(self, text: str, sure: bool) -> System | None:
        stated = sure or bool(re.search(r"\bdatum [a-z]", text))
        with suppress(InputError):
            if sure and not (named := system_named(text)).metres:
                return named
        if not (found := datum_in(_words(text), stated)[0]) and stated:
            doubt = msg(
                "the datum in {text} is not known, so WGS 84 is assumed. The positions may be off "
                "by hundreds of metres: name their coordinate system.",
                text=shown(text),
            )
            self._records.warn(doubt)
        return found

    def datum(self, row: Row) -> System:
        own = self._datums.text(row) if self._datums else ""
        return (None if is_blank(own) else self._datum(own, True)) or self._usual_datum or DEGREES

    def of(self, row: Row, northing: float | None, own: str = "") -> System | None:
        """None if nothing names one. `own` is from a position's cell. Degrees have no northing."""
        records, chosen = self._records, self._records.options.crs
        cell = self._zones.text(row) if self._zones else ""
        text = chosen or own or (self._usual if is_blank(cell) else cell)
        if not text and self._named:
            raise records.fault(row, "zone", msg("{name} is missing.", name="zone"))
        try:
            datum, zone = _datum_and_zone(text)
            if not zone:
                return system_named(undotted(text)) if text else None
            datum = datum or self.datum(row)
            return datum if northing is None else self._utm(row, zone, northing, datum)
        except Question:
            raise
        except InputError as error:
            if chosen or not (own or self._named):
                raise records.question("crs", error.message) from None
            raise records.fault(row, "position" if own else "zone", error.message) from None

    def _utm(self, row: Row, zone: re.Match[str], northing: float, datum: System) -> System:
        records, letters = self._records, zone[2]
        if not letters and self._sides:
            beside = _ZONE.fullmatch(f"1 {_plain(self._sides.text(row))}")
            letters = beside[2] if beside else None
        if records.options.hemisphere:
            return utm(int(zone[1]), records.options.hemisphere == "north", datum)
        if not letters and (len(self._named) > 1 or records.options.crs):
            doubt = msg("the UTM zone has no letter. On which side of the equator is it?")
            raise records.question("hemisphere", doubt)
        if not letters:
            said = msg("the zone has no hemisphere, so x and y stay plain metres, off the map.")
            records.note(said)
            return METRES
        if (north := _is_north(letters, northing)) is None:
            about = {"value": northing, "zone": shown(zone[0].upper())}
            cause = msg(
                "the northing {value:,.0f} does not lie in zone {zone}. Check both.", **about
            )
            raise InputError(cause)
        if north and letters == "s":
            records.warn(_BAND_S)
        return utm(int(zone[1]), north, datum)


@lru_cache(maxsize=256)
def _datum_and_zone(text: str) -> tuple[System | None, re.Match[str] | None]:
    """Of a text such as "18L" or "PSAD56 / UTM zone 18S"."""
    zone = _ZONE.fullmatch(_plain(text))
    if zone or len(text) > 80 or not _ZONE_IN_TEXT.search(_plain(text)):
        return None, zone
    datum, rest = datum_in([word for word in _words(text) if word != "datum"], sure=True)
    return datum, _ZONE.fullmatch(" ".join(rest))
