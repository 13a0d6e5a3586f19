"""The names that columns usually go by."""

import re
from collections.abc import Mapping

from ..parameters import LIFESPANS, MARKS, PARAMETERS, in_scope
from .values import folded

# Each key's other names, from the most to the least certain. A name that could mean something
# else, such as "population", "weight" or "capacity", has no place here.
_PATCH_NAMES = {
    "id": "patch_id site_id node_id name patch_name site_name patch site node label nom nombre "
    "nome identifiant code village orchard location locality farm plot verger parcelle fid "
    "objectid no num number",
    "x": "easting x_utm utm_x x_coord coord_x point_x",
    "y": "northing y_utm utm_y y_coord coord_y point_y",
    "lon": "longitude long lng decimal_longitude longitud",
    "lat": "latitude decimal_latitude latitud",
    "forbidden": "forbid prohibited refused refuses no_release interdit interdite",
    "trapped": "trap traps trapping piege pieges piegeage",
    "allee": "allee_effect",
    "wild_lifespan": "wild_insect_lifespan",
    "sterile_lifespan": "sterile_insect_lifespan",
}
_LINK_NAMES = {
    "from": "source origin from_id source_id from_patch from_site src start de origine depart",
    "to": "target destination to_id target_id to_patch to_site dest dst end vers cible arrivee",
    "rate": "dispersal_rate migration_rate dispersal wild_rate rate_per_day taux",
    "sterile_rate": "sterile_dispersal_rate",
    "two_way": "both_ways both bidirectional undirected symmetric double_sens",
}

# What a unit in a header does to the values, for the keys that it can belong to.
_PER_DAY: dict[str, float] = {"perday": 1, "1day": 1, "day": 1, "d": 1, "day1": 1, "parjour": 1}
_METRES = {"m": 1, "metres": 1, "meters": 1, "km": 1000}
_DEGREES = dict.fromkeys(("deg", "degrees", "dd", "decimaldegrees", "wgs84", "", "e", "n"), 1)
_BRACKETS = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_LONGEST_HEADER = 100


def _squeezed(name: str) -> str:
    return re.sub(r"[^a-z0-9%]", "", folded(name))


def _ranks(keys: tuple[str, ...], others: dict[str, str]) -> dict[str, tuple[str, int]]:
    ranks: dict[str, tuple[str, int]] = {}
    for key in keys:
        # "North" and "East" are more often patches than columns.
        label = [PARAMETERS[key].label] if key in PARAMETERS and key not in ("x", "y") else []
        for rank, name in enumerate([key, *label, *others.get(key, "").split()]):
            ranks.setdefault(_squeezed(name), (key, rank))
    return ranks


PATCH_KEYS = ("id", "x", "y", "lon", "lat", *MARKS, *(p.key for p in in_scope("patch")), *LIFESPANS)
LINK_KEYS = tuple(_LINK_NAMES)
_NAMES = {PATCH_KEYS: _ranks(PATCH_KEYS, _PATCH_NAMES), LINK_KEYS: _ranks(LINK_KEYS, _LINK_NAMES)}


def recognise(header: str, keys: tuple[str, ...]) -> tuple[str, int] | None:
    """The key that a header names, and how far down its list of names that is."""
    # "Site:" is a label in a title.
    if len(header) > _LONGEST_HEADER or header.endswith(":"):
        return None
    names, bracketed = _NAMES[keys], _BRACKETS.fullmatch(header.strip())
    if bracketed and (found := names.get(_squeezed(bracketed[1]))):
        return found if _units(found[0]).get(_squeezed(bracketed[2])) else None
    return names.get(_squeezed(header))


def unit_factor(header: str, key: str) -> float:
    """1000 for "x (km)", 0.01 for "rate (%)", and otherwise 1."""
    bracketed = _BRACKETS.fullmatch(header.strip()[:_LONGEST_HEADER])
    return _units(key).get(_squeezed(bracketed[2]), 1) if bracketed else 1


def _units(key: str) -> dict[str, float]:
    if key in MARKS or key == "two_way":
        return {"yesno": 1, "yn": 1, "10": 1, "01": 1}
    if key not in PARAMETERS:
        return {}
    unit = PARAMETERS[key].unit
    usual: dict[str, Mapping[str, float]] = {
        "m": _METRES,
        "°": _DEGREES,
        "per day": _PER_DAY | {"%": 0.01, "%perday": 0.01},
    }
    return {_squeezed(unit): 1, _squeezed(PARAMETERS[key].symbol): 1, **usual.get(unit, {})}
