"""Coordinate systems, by their code or their WKT, and the way from each to degrees."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...text import msg, shown

_CODE = re.compile(
    r"(?:.*\b(EPSG|ESRI|IGNF|OGC)\b(?:[:/][\d.]*(?=[:/]))?[:/ ]*)?(\w{3,24})", re.I | re.ASCII
)
_WKT = re.compile(r"(PROJCR?S|GEOGCR?S|GEODCRS|COMPD_CS|COMPOUNDCRS|LOCAL_CS|ENGCRS)\s*\[", re.I)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(EPSG|ESRI)", ?"?(\d+)"?\]\s*\]$')
# The parts of WKT through which PROJ can be made to open a file.
_NAMES_A_FILE = re.compile(
    r'EXTENSION|PARAMETERFILE|MODEL|BOUNDCRS|DERIV|"\s*PROJ\b|(?:grids|init|file|proj)\s*=', re.I
)
_GEOGRAPHIC, _PROJECTED = "GEOGRAPHIC_2D_CRS", "PROJECTED_CRS"
_OTHER_DATUM_NAMES = {"sirgas": "sirgas2000", "european50": "ed50", "provsam56": "psad56"}
_MODERN_RADIUS = 6_378_137
_LONGEST = 10_000
# Maps often stretch a system somewhat past the region that it is made for.
_SPARE_DEGREES = 2


@dataclass(frozen=True, eq=False)
class System:
    """`metres` is the length of its unit, or None for an angle. Only a `crs` needs converting."""

    name: str
    metres: float | None
    crs: Any = None


DEGREES = System("WGS 84", None)
METRES = System("", 1)


@lru_cache(maxsize=128)
def system_named(text: str) -> System:
    """From "EPSG:2975", a URN, an EPSG name or WKT. Raises InputError for any other."""
    text = text.strip()
    found = _CODE.fullmatch(text) if len(text) < 200 else None
    code = (found[1] or "EPSG", found[2]) if found else None
    if own := _OWN_CODE.search(text[-60:]):
        code = (own[1], own[2])
    if code and code[1].upper() in ("4326", "4979", "CRS84", "WGS84"):
        return DEGREES

    from pyproj import CRS, network
    from pyproj.exceptions import ProjError

    network.set_network_enabled(False)
    crs = None
    try:
        if code:
            crs = CRS.from_authority(code[0].upper(), code[1].replace("900913", "3857"))
        elif _WKT.match(text) and len(text) < _LONGEST and not _NAMES_A_FILE.search(text):
            crs = CRS.from_wkt(text)
        elif listed := (_codes(_GEOGRAPHIC) | _codes(_PROJECTED)).get(_bare(text[:200])):
            crs = CRS.from_authority("EPSG", listed)
        if crs and crs.is_compound:
            crs = crs.sub_crs_list[0]
        if crs and crs.is_geographic:
            return DEGREES if crs.name == DEGREES.name else System(crs.name, None, crs)
        if crs and (crs.is_projected or crs.is_engineering):
            unit = crs.axis_info[0].unit_conversion_factor
            if 1e-4 < unit < 1e4:
                method = crs.coordinate_operation
                name = method.method_name if method and crs.name == "unknown" else crs.name
                return System(name, unit, crs if crs.is_projected else None)
    except (ProjError, ValueError, IndexError):
        pass
    raise _unknown(text)


def _bare(name: str) -> str:
    """PSAD 1956 is PSAD56."""
    return re.sub(r"19(?=\d\d$)", "", re.sub(r"[\W_]", "", name.lower()))


@cache
def _codes(kind: Any) -> dict[str, str]:
    from pyproj.database import query_crs_info

    return {_bare(one.name): one.code for one in query_crs_info("EPSG", [kind])}


def datum_in(words: list[str], sure: bool) -> tuple[System | None, list[str]]:
    """The datum that some words name, and the other words.

    Many a datum is named after a town. Unless `sure`, one counts only with a year or before "utm".
    """
    for length, start in product((4, 3, 2, 1), range(len(words))):
        name, after = _bare("".join(words[start : start + length])), words[start + length :]
        name = _OTHER_DATUM_NAMES.get(name, name)
        if sure or after[:1] == ["utm"] or re.fullmatch(r"(?!utm|zon|epsg)[a-z]{2,}\d{2,6}", name):
            code = "4326" if name == "wgs84" else _codes(_GEOGRAPHIC).get(name)
            if code:
                return system_named(code), words[:start] + after
    return None, words


def _unknown(name: str) -> InputError:
    return InputError(msg("the coordinate system {name} is not known.", name=shown(name)))


@lru_cache(maxsize=128)
def utm(zone: int, north: bool, datum: System = DEGREES) -> System:
    if not 1 <= zone <= 60:
        raise InputError(msg("a UTM zone runs from 1 to 60, not {zone}.", zone=zone))
    if not datum.crs:
        return system_named(f"EPSG:{(32600 if north else 32700) + zone}")
    from pyproj.crs import ProjectedCRS, coordinate_operation

    name = f"{datum.name} / UTM zone {zone}{'SN'[north]}"
    if code := _codes(_PROJECTED).get(_bare(name)):
        return system_named(code)
    grid = coordinate_operation.UTMConversion(str(zone), "SN"[north])
    return System(name, 1, ProjectedCRS(grid, name, geodetic_crs=datum.crs))


@lru_cache(maxsize=128)
def _transformer(system: System) -> Any:
    from pyproj import Transformer, network

    network.set_network_enabled(False)
    return Transformer.from_crs(system.crs, "EPSG:4326", always_xy=True)


def in_degrees(vertices: Floats, system: System) -> Floats:
    """Longitudes and latitudes on WGS 84, to about a tenth of a millimetre if converted."""
    found = vertices
    if system.crs:
        from pyproj.exceptions import ProjError

        try:
            found = np.column_stack(_transformer(system).transform(*vertices.T.tolist())).round(9)
        except ProjError:
            raise _unknown(system.name) from None
    lon, lat = found.T
    for x, y in vertices[~((lon >= -180) & (lon <= 360) & (np.abs(lat) <= 90))][:1]:
        cause = msg(
            "the position {x:.9g}, {y:.9g} is nowhere on Earth in {system}.",
            x=x,
            y=y,
            system=shown(system.name),
        )
        raise InputError(cause)
    return found


def lacks_shift(vertex: Floats, system: System) -> bool:
    """Whether PROJ knows no way from this old datum to WGS 84 here, and takes them as the same."""
    if not system.crs or system.crs.ellipsoid.semi_major_metre == _MODERN_RADIUS:
        return False
    from pyproj.exceptions import ProjError

    used = _transformer(system)
    used.transform(*vertex.tolist())
    # It fails where there was only one way to choose from.
    with suppress(ProjError):
        used = used.get_last_used_operation()
    return "ballpark" in used.description.lower()


def is_far_afield(vertices: Floats, system: System) -> bool:
    """Whether all lie well outside the system's region, so that it was likely named by mistake."""
    if not (system.crs and system.metres and (region := system.crs.area_of_use)):
        return False
    lon, lat = in_degrees(vertices, system).T
    width = (region.east - region.west) % 360 or 360
    across = (lon - region.west + _SPARE_DEGREES) % 360 <= width + 2 * _SPARE_DEGREES
    along = (lat >= region.south - _SPARE_DEGREES) & (lat <= region.north + _SPARE_DEGREES)
    return not (across & along).any()


def wrapped(degrees: Any) -> Any:
    """The same longitude, from −180 up to 180."""
    return (degrees + 180) % 360 - 180
