"""A plan for a field team's phone or GPS: KML for Google Earth and map apps, and GPX."""

import base64
import html
import re
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from ..errors import InputError
from ..model.movement import EARTH_RADIUS
from ..programmes.results import Programme
from ..scenario import Scenario
from ..scenario.network import Patch
from ..scenario.rhythm import in_words
from ..text import at, figure, in_series, joined, local, msg, plural, quantities
from .programme_tables import phase_title

Records = list[dict[str, Any]]

_DATA = (
    "males_per_release",
    "males_in_all",
    "males_by_phase",
    "release_per_day",
    "released_per_hectare_week",
    "share_removed",
    "area",
)
_DATA_MARKS = ("forbidden", "trapped")
# By role: the page's colour as KML writes it (blue, green, red), and a Garmin's symbol.
_LOOKS = {
    "release": ("437a1b", "Flag, Green"),
    "forbidden": ("2a32b8", "Flag, Red"),
    "trapped": ("b3621c", "Flag, Blue"),
    "plain": ("988f7d", "Waypoint"),
}
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class _Stop:
    """A patch, with what the team is to do there, in a few words and in full."""

    patch: Patch
    role: str
    brief: str
    orders: str
    data: dict[str, str]


def field_map(
    scenario: Scenario, records: Records, kind: str, programme: Programme | None
) -> bytes:
    """`kind` is kml or gpx. `records` hold each patch's releases and marks."""
    if lacking := [patch.id for patch in scenario.patches if patch.lon is None]:
        cause = plural(
            "A map for a phone or GPS needs each patch's longitude and latitude, and {count:,} "
            "patch has none.",
            "A map for a phone or GPS needs each patch's longitude and latitude, and {count:,} "
            "patches have none.",
            len(lacking),
        )
        advice = msg("Import the positions in degrees, or with their coordinate system.")
        raise InputError(joined([cause, advice]))
    stops = [_stop(p, r, programme) for p, r in zip(scenario.patches, records, strict=True)]
    root = (_kml if kind == "kml" else _gpx)(scenario.name or "SIT Planner", stops)
    indent(root)
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _stop(patch: Patch, record: dict[str, Any], programme: Programme | None) -> _Stop:
    count = record["males_per_release" if programme else "release_per_day"]
    phases = programme.phases if programme else None
    count = record["males_in_all"] if phases else count
    every = in_words(programme.every, programme.weekdays) if programme else quantities.every(1)
    role = "forbidden" if record["forbidden"] else "release" if count else "plain"
    if role == "forbidden":
        brief, orders = msg("Forbidden"), msg("Releases are forbidden here.")
    elif not count:
        brief, orders = msg("No release"), msg("Nothing is released here.")
    elif phases:
        batches = [phase.batch[patch.id] for phase in phases]
        brief = msg("Up to {count:,} males", count=max(batches))
        each = [at(phase_title(phase), figure(n)) for phase, n in zip(phases, batches, strict=True)]
        orders = msg("Release {every}. {batches}.", every=every, batches=in_series(each))
    else:
        brief = plural("{count:,} male", "{count:,} males", count)
        orders = msg("Release {males} {every}.", males=brief, every=every)
    sentences = [
        orders,
        msg("This is the least daily plan.") if count and not programme else "",
        msg("This patch is trapped.") if record["trapped"] else "",
    ]
    data = {key: str(record[key]) for key in _DATA if record.get(key) is not None}
    data |= {key: "yes" if record[key] else "no" for key in _DATA_MARKS}
    role = "trapped" if role == "plain" and record["trapped"] else role
    return _Stop(patch, role, local(brief), local(joined(sentences)), data)


def _add(parent: Element, path: str, text: str | None = None, **attributes: str) -> Element:
    """Makes each element of the path within the one before."""
    for tag in path.split("/"):
        parent = SubElement(parent, tag)
    parent.attrib.update(attributes)
    parent.text = text and _NOT_XML.sub("\ufffd", text)
    return parent


def _degrees(lon: Any, lat: Any) -> tuple[str, str]:
    """Both formats want longitudes from −180 up to, but not including, 180."""
    return f"{(round(lon, 8) + 180) % 360 - 180:.8f}", f"{lat:.8f}"


def _kml(title: str, stops: list[_Stop]) -> Element:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _add(root, "Document")
    _add(document, "name", title)
    for role, (colour, _) in _LOOKS.items():
        style = _add(document, "Style", id=role)
        for part, opacity in (("IconStyle", "ff"), ("LineStyle", "ff"), ("PolyStyle", "55")):
            _add(style, f"{part}/color", opacity + colour)
        _add(style[0], "Icon/href", _icon(role))
    for stop in stops:
        placemark = _add(document, "Placemark")
        _add(placemark, "name", stop.patch.id)
        # Viewers take a description as HTML.
        _add(placemark, "description", html.escape(stop.orders))
        _add(placemark, "styleUrl", f"#{stop.role}")
        data = _add(placemark, "ExtendedData")
        for key, value in stop.data.items():
            _add(_add(data, "Data", name=key), "value", value)
        polygons = list(_polygons(stop.patch))
        shapes = _add(placemark, "MultiGeometry") if polygons else placemark
        _add(shapes, "Point/coordinates", ",".join(_degrees(stop.patch.lon, stop.patch.lat)))
        for rings in polygons:
            polygon = _add(shapes, "Polygon")
            for index, ring in enumerate(rings):
                side = "innerBoundaryIs" if index else "outerBoundaryIs"
                _add(polygon, f"{side}/LinearRing/coordinates", ring)
    return root


def _icon(role: str) -> str:
    """A PNG within the address, so that it shows offline. Viewers multiply the colour into it.

    So it is white, with a dark rim. Each role has its own shape: a disc, a square or a diamond.
    """
    power, size = {"forbidden": (30, 12), "trapped": (1, 15), "plain": (2, 9)}.get(role, (2, 14))
    across = np.abs(np.arange(32) - 15.5) ** power
    inside = size - (across + across[:, None]) ** (1 / power)
    grey, opacity = (np.clip(inside + shift, 0, 1) * 255 for shift in (-1, 0.5))
    rows = np.dstack([grey, opacity]).astype(np.uint8)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", 32, 32, 8, 4, 0, 0, 0),
        b"IDAT" + zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows)),
        b"IEND",
    )
    body = (struct.pack(f">I{len(c)}sI", len(c) - 4, c, zlib.crc32(c)) for c in chunks)
    return (
        "data:image/png;base64," + base64.b64encode(b"\x89PNG\r\n\x1a\n" + b"".join(body)).decode()
    )


def _polygons(patch: Patch) -> Iterator[list[str]]:
    """The outline's polygons, each as the coordinates of its rings."""
    if not patch.outline:
        return
    import shapely

    centre = np.array([patch.lon, patch.lat], float)
    scale = np.radians(EARTH_RADIUS) * np.array([max(np.cos(np.radians(centre[1])), 0.01), 1])
    # Simplifying can leave a ring that crosses itself or its neighbour.
    land = shapely.make_valid(shapely.Polygon(patch.outline[0], patch.outline[1:]))
    for part in shapely.get_parts(shapely.get_parts(land)):
        if part.geom_type == "Polygon":
            rings = shapely.get_rings(shapely.geometry.polygon.orient(part))
            points = (centre + shapely.get_coordinates(ring) / scale for ring in rings)
            yield [" ".join(",".join(_degrees(*point)) for point in ring) for ring in points]


def _gpx(title: str, stops: list[_Stop]) -> Element:
    root = Element(
        "gpx",
        {"xmlns": "http://www.topografix.com/GPX/1/1", "xmlns:sit": "urn:sit-planner"},
        version="1.1",
        creator="SIT Planner",
    )
    _add(root, "metadata/name", title)
    for stop in stops:
        lon, lat = _degrees(stop.patch.lon, stop.patch.lat)
        waypoint = _add(root, "wpt", lat=lat, lon=lon)
        # A handheld GPS shows the comment, and little of it.
        told = {"name": stop.patch.id, "cmt": stop.brief, "desc": stop.orders}
        for tag, text in (told | {"sym": _LOOKS[stop.role][1]}).items():
            _add(waypoint, tag, text)
        data = _add(waypoint, "extensions")
        for key, value in stop.data.items():
            _add(data, f"sit:{key}", value)
    return root
