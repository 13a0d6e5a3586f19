"""KML, as Google Earth and mapping apps save it. Each folder is a layer."""

import html
import re
from collections.abc import Collection, Iterable, Iterator
from functools import partial
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_VERTICES
from ...text import at, msg
from ..geometry.shape import Shape, from_texts
from .book import Book
from .layer import TOO_MANY_FEATURES, Feature, book_of_folders
from .markup import text_of

_HEIGHT = re.compile(r"[^\s,]+,\s*[^\s,]+,")
_KEY = r"(?:\w[\w ()?/²]{0,40}?) ?[:=](?!//)"
# A block's tag, a line's end, or a sign before the next "key:".
_BREAK = re.compile(rf"(?i)</?(?:br|p|div|li|dt|h\d)\b[^<>]*>|\n|[;|](?= ?{_KEY})")


def read_kml(documents: Iterable[Element], file: str, members: Collection[str] = ()) -> Book:
    """`members` are the files of a KMZ, all of whose documents are given."""
    folders: dict[str, list[partial[Feature]]] = {}
    linked, spellings = False, {"name": "name"}
    for document in documents:
        targets = map(text_of, document.iterfind(".//NetworkLink//href"))
        # A point has one comma or two.
        rings = map(text_of, document.iter("coordinates"))
        if sum(r.count(",") / (2 if _HEIGHT.match(r) else 1) for r in rings) > MAX_VERTICES:
            raise InputError(at(file, TOO_MANY_FEATURES))
        linked = linked or any(target not in members for target in targets)
        for folder in document.iter():
            if placemarks := folder.findall("Placemark"):
                title = text_of(folder.find("name")) or folder.tag
                title += f" ({len(folders) + 1})" * (title in folders)
                folders[title] = [partial(_feature, one, spellings) for one in placemarks]
    book = book_of_folders(file, folders)
    if linked:
        doubt = msg(
            "its links to other files are not followed. Save their places into the file itself."
        )
        book.warnings.append(doubt)
    return book


def _feature(placemark: Element, spellings: dict[str, str]) -> Feature:
    """Keys are typed anew for each placemark, so `spellings` keeps the first way to write each."""
    properties = {"name": text_of(placemark.find("name"))}
    description = _markup(placemark.find("description"))
    given = [
        *(described := list(_described(description))),
        *((part.tag, text_of(part)) for part in placemark.findall("address")),
        *((d.get("name", ""), text_of(d.find("value"))) for d in placemark.iter("Data")),
        *((d.get("name", ""), text_of(d)) for d in placemark.iter("SimpleData")),
    ]
    for key, value in given:
        key = spellings.setdefault(key.strip().lower(), key.strip())
        if key != "name" or not properties["name"]:
            properties[key] = "" if value == "<Null>" else value.strip()
    if description and not described:
        properties.setdefault("description", description)
    polygons = [
        [*shell[:1], *_rings(polygon, "innerBoundaryIs")]
        for polygon in placemark.iter("Polygon")
        if (shell := list(_rings(polygon, "outerBoundaryIs")))
    ]
    lone = () if placemark.find(".//Polygon") is not None else _rings(placemark, "LinearRing")
    lines = [*_rings(placemark, "LineString"), *lone, *_tracks(placemark)]
    return Feature(properties, Shape(list(_rings(placemark, "Point")), lines, polygons))


def _markup(element: Element | None) -> str:
    """HTML that was not escaped has become a part of the XML."""
    if element is None:
        return ""
    inner = (f"<{part.tag}>{_markup(part)}</{part.tag}>{part.tail or ''}" for part in element)
    return ((element.text or "") + "".join(inner)).strip()


def _described(description: str) -> Iterator[tuple[str, str]]:
    """The properties that programs put in a description: a table, or lines of "key: value"."""

    def plain(text: str) -> str:
        return " ".join(html.unescape(re.sub(r"<[^<>]*>", "", text)).split())

    parts = re.split(r"(?i)</?(?:tr|table)\b[^<>]*>", description)
    cells = [re.split(r"(?i)<t[dh]\b[^<>]*>", part)[1:] for part in parts]
    rows = [list(map(plain, own)) for own in cells if len(own) > 1]
    headed = any(len(re.findall(r"(?i)<th\b", part)) > 1 for part in parts)
    if len(rows) == 2 and (headed or len(rows[0]) > 2):
        yield from zip(*rows, strict=False)
    yield from (
        (row[0].rstrip(" :"), row[1])
        for row in rows
        if len(row) == 2 and not (headed and row is rows[0])
    )
    listing = re.sub(r"(?i):?</dt>\s*<dd\b[^<>]*>", ": ", description.replace("&nbsp;", " "))
    for line in () if rows else _BREAK.split(listing):
        if found := re.fullmatch(rf"({_KEY}) ?(.*)", plain(line)):
            yield found[1].rstrip(" :="), found[2]


def _rings(parent: Element, tag: str) -> Iterator[Floats]:
    for part in parent.iterfind(f".//{tag}//coordinates"):
        # Spaces part the points, but files that were typed also have them after commas.
        if text := ",".join(piece.strip() for piece in text_of(part).split(",")):
            yield from_texts(point.split(",") for point in text.split())


def _tracks(placemark: Element) -> Iterator[Floats]:
    for track in placemark.iter("Track"):
        if points := [text.split() for part in track.findall("coord") if (text := text_of(part))]:
            yield from_texts(points)
