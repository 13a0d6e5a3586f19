"""GPX, as a GPS saves it. Waypoints, routes and tracks are its layers."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from xml.etree.ElementTree import Element

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...text import at, msg
from ..geometry.land import is_closed
from ..geometry.shape import Shape, from_texts
from .book import Book
from .layer import Feature, book_of_folders
from .markup import text_of

_PROPERTIES = ("name", "cmt", "desc", "type")


def read_gpx(document: Element, file: str) -> Book:
    if all(document.find(f".//{tag}") is None for tag in ("wpt", "rtept", "trkpt")):
        cause = msg("it holds no points: any track or route in it is empty. Save it again.")
        raise InputError(at(file, cause))
    waypoints = [partial(_waypoint, point) for point in document.findall("wpt")]
    routes = list(_routes(document, with_stops=not waypoints))
    tracks = [partial(_track, track) for track in document.findall("trk")]
    return book_of_folders(file, {"waypoints": waypoints, "routes": routes, "tracks": tracks})


def _properties(element: Element) -> dict[str, str]:
    own = [part for part in element if part.tag in _PROPERTIES]
    added = [part for part in element.iterfind("extensions//*") if not len(part)]
    return {part.tag: text_of(part) for part in (*own, *added)}


def _vertices(points: Iterable[Element]) -> Floats:
    return from_texts([p.get(key, "").replace(",", ".") for key in ("lon", "lat")] for p in points)


def _waypoint(point: Element) -> Feature:
    return Feature(_properties(point), Shape([_vertices([point])]))


def _routes(document: Element, with_stops: bool) -> Iterator[Callable[[], Feature]]:
    """A route through named stops is a round of visits. Any other is a line."""
    for route in document.findall("rte"):
        stops = route.findall("rtept")
        if with_stops and all(text_of(stop.find("name")) for stop in stops):
            yield from (partial(_waypoint, stop) for stop in stops)
        elif stops:
            yield partial(_track, route)


def _track(track: Element) -> Feature:
    parts = [_vertices(part.findall("trkpt")) for part in track.findall("trkseg")]
    parts.append(_vertices(track.findall("rtept")))
    lines = [line for line in parts if len(line)]
    # A GPS starts a new segment when it loses its signal, as it may under trees.
    if not all(map(is_closed, lines)):
        lines = [np.concatenate(lines)]
    return Feature(_properties(track), Shape(lines=lines))
