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
from ..tables.headings import words
from ..tables.kinds import PLACE_KEYS
from ..tables.records import Records
from ..values.dates import is_date
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank, without_decimals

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
    own = (records.heading(records.columns[key]) for key in PLACE_KEYS if key in records.columns)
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
    if (given := records.columns.get("zone")) is not None:
        if "lon" in records.columns and any(
            _ZONE.fullmatch(_plain(t)) for t in records.texts(given)
        ):
            del records.columns["zone"]
        return
    for column in records.open_columns():
        name = set(words(records.name(column)))
        texts = {_plain(as_text(cell)) for cell in set(records.filled(column))}
        coded = (name & _OF_A_SYSTEM or all("epsg" in text for text in texts)) and (
            len(texts) <= _MOST_SYSTEMS and all(map(_names_a_system, texts))
        )
        if "datum" in name:
            continue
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
        return bool(
            re.fullmatch(r"(epsg\W*)?\d{4,6}", text)
            or _datum_and_zone(text)[1]
            or system_named(text)
        )
    except InputError:
        return False


def _plain(text: str) -> str:
    return without_decimals(text) or folded(text).strip()


def _fits_utm(records: Records, column: int) -> bool:
    """Whether a column that is only called "zone" holds those of UTM, and not districts."""
    if not records.columns.keys() >= {"x", "y"}:
        return False
    eastings, lettered = defaultdict(list), True
    for row in sample(records.rows):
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


def _is_datum(text: str) -> bool:
    datum, rest = datum_in(_words(text), sure=False)
    return bool(datum) and not rest


def _holds_datums(records: Records, column: int) -> bool:
    """In German and Dutch, a datum is a date."""
    texts = set(map(as_text, records.filled(column)[:20]))
    if "datum" in folded(records.name(column)):
        return not any(map(is_date, texts))
    return 0 < len(texts) < 3 and all(_is_datum(text) for text in texts)


class Systems:
    """Each row's system: the one that the user names, or its own cells, or the headings."""

    def __init__(self, records: Records) -> None:
        free = [] if records.grid.shapes else records.open_columns()
        self._records, self._zones = records, records.columns.get("zone")
        self._sides = next((c for c in free if set(words(records.name(c))) & _OF_A_SIDE), None)
        self._datums = next((c for c in free if _holds_datums(records, c)), None)
        own = {"zone": self._sides if self._zones is not None else None, "position": self._datums}
        records.joined |= {c: key for key, c in own.items() if c is not None}
        self.columns = [c for c in (self._zones, self._sides, self._datums) if c is not None]
        cells = () if self._zones is None else set(records.filled(self._zones))
        self._named = {_plain(as_text(cell)) for cell in cells}
        self._usual = min(self._named) if len(self._named) == 1 else system_in_headings(records)
        above = [] if records.grid.shapes else _said_above(records)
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
        own = "" if self._datums is None else as_text(row[self._datums])
        return (None if is_blank(own) else self._datum(own, True)) or self._usual_datum or DEGREES

    def of(self, row: Row, northing: float | None, own: str = "") -> System | None:
        """None if nothing names one. `own` is from a position's cell. Degrees have no northing."""
        records, chosen = self._records, self._records.options.crs
        cell = "" if self._zones is None else as_text(row[self._zones])
        text = chosen or own or (self._usual if is_blank(cell) else cell)
        if not text and self._named:
            raise records.fault(row, "zone", msg("{name} is missing.", name="zone"))
        try:
            datum, zone = _datum_and_zone(text)
            if not zone:
                return system_named(without_decimals(text) or text) if text else None
            datum = datum or self.datum(row)
            return datum if northing is None else self._utm(row, zone, northing, datum)
        except Question:
            raise
        except InputError as error:
            if chosen or not (own or self._named):
                raise records.question(error.message, "crs") from None
            raise records.fault(row, "position" if own else "zone", error.message) from None

    def _utm(self, row: Row, zone: re.Match[str], northing: float, datum: System) -> System:
        records, letters = self._records, zone[2]
        if not letters and self._sides is not None:
            beside = _ZONE.fullmatch(f"1 {_plain(as_text(row[self._sides]))}")
            letters = beside[2] if beside else None
        if records.options.hemisphere:
            return utm(int(zone[1]), records.options.hemisphere == "north", datum)
        if not letters and (len(self._named) > 1 or records.options.crs):
            doubt = msg("the UTM zone has no letter. On which side of the equator is it?")
            raise records.question(doubt, "hemisphere")
        if not letters:
            said = msg("the zone has no hemisphere, so x and y stay plain metres, off the map.")
            records.note(said)
            return METRES
        if (north := _is_north(letters, northing)) is None:
            about = {"value": northing, "zone": shown(zone[0].upper())}
            raise InputError(
                msg("the northing {value:,.0f} does not lie in zone {zone}. Check both.", **about)
            )
        if north and letters == "s":
            records.warn(_BAND_S)
        return utm(int(zone[1]), north, datum)


@lru_cache(maxsize=256)
def _datum_and_zone(text: str) -> tuple[System | None, re.Match[str] | None]:
    """Of a text such as "18L" or "PSAD56 / UTM zone 18S"."""
    if (
        (zone := _ZONE.fullmatch(_plain(text)))
        or len(text) > 80
        or not _ZONE_IN_TEXT.search(_plain(text))
    ):
        return None, zone
    datum, rest = datum_in([word for word in _words(text) if word != "datum"], sure=True)
    return datum, _ZONE.fullmatch(" ".join(rest))
