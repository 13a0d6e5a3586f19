"""A whole position in one cell: a pair of angles, a survey app's point or shape, WKT or UTM."""

import json
import re
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...text import msg, shown
from ..geometry.shape import Shape, from_mapping, point
from ..geometry.well_known import WKT, from_wkb, from_wkt
from .angles import angle

_NUMBER = r"[-+]?\d{1,9}(?:\.\d+)?"
# Latitude, longitude, height and accuracy, as ODK and KoboToolbox write a point.
_SURVEYED = re.compile(rf"({_NUMBER}) ({_NUMBER})(?: {_NUMBER}(?:E-?\d)?){{2}}", re.ASCII)
_WITH_HEIGHT = re.compile(rf"({_NUMBER})(, ?| )({_NUMBER})\2{_NUMBER}", re.ASCII)
_UTM = re.compile(
    r"(\d\d? ?[C-X]) +(\d{6}(?:\.\d+)?) ?(?:m? ?E)?[, ]+(\d{1,7}(?:\.\d+)?) ?(?:m? ?[NS])?",
    re.ASCII,
)
_HEX = re.compile(r"0[01][0-9A-Fa-f]{40,}")
_LABELS = re.compile(r"\b(lat|lo?ng?)[a-z]* ?[:=]? ?", re.IGNORECASE)
_LONGEST_PAIR = 120


@dataclass(frozen=True)
class Written:
    """`order` says which coordinate comes first in `shape`: "east", "north", or None if in doubt.

    `usual` is the order that custom gives such a cell, if there is one.
    """

    shape: Shape
    order: str | None
    usual: str | None = None
    degrees: bool = True
    # The coordinate system, or the UTM zone, that the cell names.
    system: str = ""


def is_position(text: str) -> bool:
    return bool(WKT.match(text) or _HEX.fullmatch(text) or _is_json(text) or _in_figures(text))


def _is_json(text: str) -> bool:
    return text.startswith("{") and '"coordinates"' in text


def read_position(text: str) -> Written:
    """Raises InputError, without a place."""
    if found := WKT.match(text):
        return Written(from_wkt(found[2]), "east", degrees=False, system=found[1] or "")
    if _HEX.fullmatch(text):
        content = bytes.fromhex(text[: len(text) // 2 * 2])
        # PostGIS sets this flag, and then gives the system's code.
        named = content[0] and content[4] & 0x20
        system = str(int.from_bytes(content[5:9], "little")) if named else ""
        return Written(from_wkb(content), "east", degrees=False, system=system)
    if _is_json(text):
        try:
            geometry = json.loads(text)
        except (ValueError, RecursionError):
            geometry = text
        return Written(from_mapping(geometry), "east", degrees=False)
    if written := _in_figures(text):
        return written
    raise InputError(
        msg("a position must be like -21.265, 55.361, or WKT, and not {value}.", value=shown(text))
    )


def _in_figures(text: str) -> Written | None:
    stops = [_SURVEYED.fullmatch(stop.strip()) for stop in text.strip("; ").split(";")]
    if all(stops):
        vertices = np.array([[float(stop[1]), float(stop[2])] for stop in stops if stop])
        if not (np.abs(vertices) <= (90, 180)).all() or not (vertices % 1).any():
            return None
        return Written(Shape([vertices]) if len(stops) == 1 else Shape(lines=[vertices]), "north")
    if len(text) > _LONGEST_PAIR:
        return None
    if found := _UTM.fullmatch(text):
        return Written(point(float(found[2]), float(found[3])), "east", None, False, found[1])
    labels = [label.lower() for label in _LABELS.findall(text)]
    bare = _LABELS.sub("", text).removeprefix("geo:").strip("()[] ")
    # Lists and KML have the longitude first as often as not.
    usual = None if text.startswith("[") else "north"
    if (found := _WITH_HEIGHT.fullmatch(bare)) and "." in found[1]:
        bare, usual = f"{found[1]} {found[3]}", usual if found[2] == " " else None
    for gap in re.finditer(r" ?[;,/] ?| +|(?<=[NS])(?=\d)", bare):
        halves = bare[: gap.start()], bare[gap.end() :]
        # Whole numbers without a degree sign are as likely a count, a date or a decimal comma.
        if not all(
            re.search(r"\d[.,]\d|[°º˚]|\d[ :]\d.*[NSEWO]$|^[NSEWO] ?\d+ \d", h) for h in halves
        ):
            continue
        first, second = map(angle, halves)
        if first and second and (first.axis, second.axis) in _ORDERS:
            order = _ORDERS[first.axis, second.axis]
            if len(labels) == 2:
                order = "north" if labels[0] == "lat" else "east"
            return Written(point(first.degrees, second.degrees), order, usual)
    return None


_ORDERS = {("lat", "lon"): "north", ("lon", "lat"): "east", (None, None): None}
