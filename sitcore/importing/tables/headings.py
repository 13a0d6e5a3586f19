"""The key that a heading names, and the unit that it may carry."""

import itertools
import re
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache

from ...scenario.parameters import MARKS, PARAMETERS, POSITION_KEYS
from ...text import languages, local, speaking
from ..grid import Cell
from ..values.text import as_text, folded
from .kinds import Kind

# Words that give an area only beside its unit, as in "Size (ha)".
_SIZES = {"size", "surface", "surf", "superficie", "sup", "taille", "tamano", "extension"}
YES_OR_NO = (*MARKS, "allowed", "protected", "two_way")
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_SCALED = re.compile(r"[(\[][x×]? ?(1(?:[ ,.]?000)+|100?)(?: ?([^\W\d][^()\[\]]*))?[)\]]")
# A survey app puts the question's number or its group first: "1_Site_name", "grp-area_ha".
_OF_A_FORM = re.compile(r"^\d+_(?=[^\W\d])|^(?:\w+[-/])+(?=(?:area|surface|superficie)_)")
_TYPES = {"float", "double", "real", "decimal", "numeric", "number", "integer", "int", "string"}
_LONGEST_HEADER = 100
# A shapefile cuts its columns' names to so many letters.
_CUT_AT = 10
_YES_OR_NO_UNITS = dict.fromkeys(("yesno", "yn", "10", "01", "ouinon", "on", "sino", "sn"), 1)
# What a header may say of coordinates, beside their unit.
_OF_COORDINATES = re.compile(
    r"\d*(|[nsewo]|north|south|east|west|nord|sud|norte|sur|este?|ouest|oeste|deg|degrees?|degres"
    r"|grados|decimal|decimales|decimaux|dec|dd|dms|ddm|gps|gms|wgs\d*|utm\d*[a-z]?|epsg\d*|zone)"
)


def _squeezed(name: str) -> str:
    return re.sub(r"[^a-z0-9%]", "", folded(name))


def words(header: str) -> list[str]:
    """A header's words, in lower case: gps, lat and s for "_gpsLat (°S)"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header[:_LONGEST_HEADER])
    return re.findall(r"[a-z0-9]+|%", folded(spaced))


@cache
def _ranks(kind: Kind) -> dict[str, tuple[str, int]]:
    """Labels count in every language, so that a file reads the same whoever opens it."""
    ranks: dict[str, tuple[str, int]] = {}
    # A zone is as often a district, so only its values can show that it is one of UTM.
    # An owner's name may be the only one that a patch has, so the id is settled first.
    for key in (key for key in kind.keys if key not in ("zone", "owner")):
        names = kind.names.get(key, "").split()
        if p := kind.measures.get(key):
            # "North" and "East" are more often patches than columns.
            names = [p.label] * (key not in ("x", "y")) + p.columns.split() + names
        for rank, name in enumerate([key, *names]):
            ranks.setdefault(_squeezed(name), (key, rank))
    measures = [key for key in kind.keys if key in PARAMETERS and key not in POSITION_KEYS]
    for language, key in itertools.product(languages()[1:], measures):
        with speaking(language):
            ranks.setdefault(_squeezed(local(PARAMETERS[key].label)), (key, 1))
    return ranks


def _readings(header: str) -> list[tuple[str, str]]:
    """The ways to part a header into a name and a unit, as in "x (km)", "area_m2" or "x in ft"."""
    if bracketed := _BRACKETS.fullmatch(header.strip()[:_LONGEST_HEADER]):
        return [(_squeezed(bracketed[1]), _squeezed(bracketed[2]))]
    parts = words(header)
    return [
        ("".join(parts[: cut - (parts[cut - 1] in ("in", "en"))]), "".join(parts[cut:]))
        for cut in range(max(len(parts) - 3, 1), len(parts))
    ]


@lru_cache(maxsize=4096)
def recognise(header: str, kind: Kind, cut_short: bool = False) -> tuple[str, int] | None:
    """The key that a header names, and how far down its list of names that is."""
    # "Site:" is a label in a title.
    if len(header) > _LONGEST_HEADER or header.endswith(":"):
        return None
    names, whole = _ranks(kind), _squeezed(header)
    if found := names.get(whole):
        return found
    for name, unit in _readings(header):
        found = names.get("area" if name in _SIZES else name)
        scaled = found and _SCALED.search(header) and stated_factor(header, found[0])
        if found and (scaled or unit in _units(found[0]) or _is_remark(header, found[0])):
            return found
    if (bare := _OF_A_FORM.sub("", header)) != header and (found := recognise(bare, kind)):
        return found[0], found[1] + len(names)
    if cut_short and len(header) == _CUT_AT:
        fitting = [key for key in kind.keys if key.startswith(header.lower())]
        return (fitting[0], 0) if len(fitting) == 1 else None
    return None


def key_of(cell: Cell, kind: Kind) -> str | None:
    return found[0] if (found := recognise(as_text(cell), kind)) else None


def keys_in(cells: Iterable[Cell], kind: Kind) -> set[str]:
    return {key for cell in cells if (key := key_of(cell, kind))}


def _is_remark(header: str, key: str) -> bool:
    """Whether brackets hold something other than an unknown unit: "Site (code)" or "lat (°S)"."""
    if not (bracketed := _BRACKETS.fullmatch(header.strip())):
        return False
    if key in POSITION_KEYS:
        inside = words(bracketed[2])
        return "utm" in inside or all(
            _OF_COORDINATES.fullmatch(w) or w in _units(key) for w in inside
        )
    return key not in PARAMETERS and key not in YES_OR_NO


@lru_cache(maxsize=4096)
def stated_factor(header: str, key: str) -> float | None:
    """1000 for "x (km)", 0.01 for "rate (%)", and None for a header without a unit."""
    if key not in PARAMETERS:
        return None
    units = PARAMETERS[key].unit.spellings
    if scaled := _SCALED.search(header[:_LONGEST_HEADER]):
        unit = units.get(_squeezed(scaled[2])) if scaled[2] else 1
        return unit and unit * int(re.sub(r"\D", "", scaled[1]))
    endings = [unit for _, unit in _readings(header)]
    # A length's unit may stand anywhere, as in "X_ft_NAD83", and any unit may stand alone.
    anywhere = words(header)[::-1] if key in (*POSITION_KEYS, "distance", "area") else []
    if key == "area":
        anywhere = ["".join(words(header)[i : i + 2]) for i in range(len(anywhere))] + anywhere
    return next((units[u] for u in (_squeezed(header), *endings, *anywhere) if u in units), None)


def unknown_unit(header: str, key: str) -> str:
    """What a header has in brackets, where a unit would matter and this is none that we know."""
    bracketed = _BRACKETS.fullmatch(header.strip()[:_LONGEST_HEADER])
    measured = key in PARAMETERS and PARAMETERS[key].unit.spellings and key not in ("lon", "lat")
    if not bracketed or not measured:
        return ""
    known = _squeezed(bracketed[2]) in _units(key) or stated_factor(header, key)
    return "" if known or _is_remark(header, key) else bracketed[2]


def unit_factor(text: str, key: str) -> float | None:
    """For a text that is one of this key's units, and nothing else."""
    return PARAMETERS[key].unit.spellings.get(_squeezed(text[:_LONGEST_HEADER]))


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit of any kind, and nothing else."""
    if not text or len(text) > _LONGEST_HEADER:
        return False
    of_degrees = re.search("°|deg|grad|dd|dms|wgs", folded(text)) and not text[0].isdigit()
    return _squeezed(text) in _ANY_UNIT or bool(
        of_degrees and all(map(_OF_COORDINATES.fullmatch, words(text)))
    )


def is_type(text: str) -> bool:
    return text.lower() in _TYPES


def _units(key: str) -> Mapping[str, float]:
    """What a unit in a header does to the values."""
    if key in YES_OR_NO:
        return _YES_OR_NO_UNITS
    if key not in PARAMETERS:
        return {}
    symbol = _squeezed(PARAMETERS[key].symbol)
    return {symbol: 1, **PARAMETERS[key].unit.spellings}


_ANY_UNIT = {unit for p in PARAMETERS.values() for unit in p.unit.spellings} - {"n"}
_ANY_UNIT |= {"yesno", "yn", "ouinon", "sino"}
