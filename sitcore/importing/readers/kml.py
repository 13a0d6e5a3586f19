"""KML, as Google Earth and mapping apps save it. Each folder is a layer."""

import html
import re
from collections.abc import Collection, Iterable, Iterator
from xml.etree.ElementTree import Element

import numpy as np

from ...numerics.arrays import Floats
from ...text import msg
from ..geometry.shape import Shape, checked, no_position
from .book import Book
from .layer import Feature, book_of_folders, gathered, layer_place, unused_name
from .markup import text_of

# Several GIS programs put a feature's properties in its description, as a table of two columns.
_TABLE_ROW = re.compile(
    r"<tr[^<>]*>\s*<t[dh][^<>]*>([^<]*)</t[dh]>\s*<td[^<>]*>([^<]*)</td>\s*</tr>", re.IGNORECASE
)


def read_kml(documents: Iterable[Element], file: str, members: Collection[str] = ()) -> Book:
    """`members` are the files of a KMZ, all of whose documents are given."""
    folders: dict[str, list[Feature]] = {}
    linked = False
    for document in documents:
        targets = map(text_of, document.iterfind(".//NetworkLink//href"))
        linked = linked or any(target not in members for target in targets)
        for folder in document.iter():
            if placemarks := folder.findall("Placemark"):
                title = unused_name(text_of(folder.find("name")) or folder.tag, folders)
                place = layer_place(file, title, bool(folders))
                folders[title] = gathered(place, map(_feature, placemarks))
    book = book_of_folders(file, folders)
    if linked:
        book.warnings.append(
            msg(
                "its links to other files are not followed. Save their places into the file itself."
            )
        )
    return book


def _feature(placemark: Element) -> Feature:
    properties = {"name": text_of(placemark.find("name"))}
    description = text_of(placemark.find("description"))
    given = [
        *((html.unescape(k), html.unescape(v)) for k, v in _TABLE_ROW.findall(description)),
        *((d.get("name", ""), text_of(d.find("value"))) for d in placemark.iter("Data")),
        *((d.get("name", ""), text_of(d)) for d in placemark.iter("SimpleData")),
    ]
    for key, value in given:
        key = "name" if key.strip().lower() == "name" else key.strip()
        if key != "name" or not properties["name"]:
            properties[key] = "" if value == "<Null>" else value.strip()
    if description and not _TABLE_ROW.search(description):
        properties.setdefault("description", description)
    polygons = [
        [*shell[:1], *_rings(polygon, "innerBoundaryIs")]
        for polygon in placemark.iter("Polygon")
        if (shell := list(_rings(polygon, "outerBoundaryIs")))
    ]
    lines = [*_rings(placemark, "LineString"), *_lone_rings(placemark), *_tracks(placemark)]
    return Feature(properties, Shape(list(_rings(placemark, "Point")), lines, polygons))


def _rings(parent: Element, tag: str) -> Iterator[Floats]:
    for part in parent.iterfind(f".//{tag}//coordinates"):
        # Spaces part the points, but files that were typed also have them after commas.
        if text := ",".join(piece.strip() for piece in text_of(part).split(",")):
            yield _vertices(point.split(",") for point in text.split())


def _lone_rings(placemark: Element) -> Iterable[Floats]:
    return () if placemark.find(".//Polygon") is not None else _rings(placemark, "LinearRing")


def _tracks(placemark: Element) -> Iterator[Floats]:
    for track in placemark.iter("Track"):
        if points := [text.split() for part in track.findall("coord") if (text := text_of(part))]:
            yield _vertices(points)


def _vertices(points: Iterable[list[str]]) -> Floats:
    pairs = []
    for values in points:
        try:
            # More than three values come from decimal commas, and could be read in several ways.
            lon, lat = map(float, values[:2] if len(values) <= 3 else values)
        except ValueError:
            raise no_position([",".join(values)]) from None
        pairs.append((lon, lat))
    return checked(np.array(pairs))
