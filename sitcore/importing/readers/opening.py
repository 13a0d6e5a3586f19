"""Gives a file to the reader that its content, and not its name, calls for."""

import re
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from ...errors import InputError
from ...formats.reading import UnknownEncoding, check_size, decode, parse_json
from ...scenario.limits import MAX_FILE_BYTES
from ...text import at, joined, listed, msg, shown
from ..grid import Grid
from ..request import Options, Question, Source
from .archive import Archive
from .book import Book
from .delimited import read_text
from .geojson import read_geojson
from .geopackage import LOG, read_geopackage
from .gpx import read_gpx
from .kinds import refuse_known, refuse_known_archive, unsupported_xml
from .kml import read_kml
from .markup import declared_encoding, parse_xml
from .ods import read_ods
from .shapefiles import SIDE_FILES, read_shapefiles
from .xls import read_xls
from .xlsx import read_xlsx

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_SQLITE = b"SQLite format 3\0"
_SQLITE_LOG = b"\x37\x7f\x06"
_SHAPES = b"\0\0\x27\x0a"
# A version, a date, and further on the zeros that no text has.
_DBASE = re.compile(rb"[\x03\x30\x83\x8b].[\x00-\x0c][\x00-\x1f].{8}\0\0", re.DOTALL)
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[{\[])')
_OF_JSON = re.compile(r'"(type|format)"\s*:\s*"(FeatureCollection|sit-scenario)"')
_XML = re.compile(r"\s*<(?:[?!]|[\w:.-]+(?:\s[^<>]*)?/?>\s*(?:<|$)|[\w:.-]+\s+[\w:]+=)")
_FIRST_TAG = re.compile(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_PROJECTION = re.compile(r"\s*(PROJCR?S|GEOGCR?S)\[")
_READ_ME = re.compile(r"(read|lisez|lee?a?me|licen[cs]|meta)[^/]*\.txt$")
_WORTH_UNPACKING = (".csv", ".tsv", ".txt", ".xls", ".gpx", ".gpkg", ".geojson", ".json", ".dbf")


def open_book(source: Source, options: Options) -> Book:
    name, content = source.name, source.content
    for part in (content, *source.beside.values()):
        check_size(part, name)
    if content.startswith(_ZIP):
        return _from_archive(Archive(content, name), options)
    if content.startswith(_OLD_OFFICE):
        return read_xls(content, name)
    if content.startswith(_SQLITE):
        return read_geopackage(content, name, source.beside.get(LOG))
    if content.startswith(_SHAPES):
        # The index starts just as the shapes do, but its first entry is their place, 50.
        if content[100:104] == b"\0\0\0\x32":
            raise _side_file(name)
        return read_shapefiles({"": {**source.beside, ".shp": content}}, name, options.encoding)
    if content.startswith(_SQLITE_LOG):
        raise InputError(at(name, msg("this is the log of a GeoPackage. Give the .gpkg with it.")))
    if _DBASE.match(content):
        return read_shapefiles({"": {".dbf": content}}, name, options.encoding)
    refuse_known(content, name)
    text, guessed = _text(content, name, options)
    book = _from_text(text, name, options)
    if guessed:
        book.notes.append(msg("it is not UTF-8, so it is read as Windows-1252. Check the accents."))
    return book


def _side_file(name: str) -> InputError:
    cause = msg("this is a side file of a shapefile. Give the .shp file with it, or a zip of all.")
    return InputError(at(name, cause))


def _text(content: bytes, name: str, options: Options) -> tuple[str, bool]:
    """With whether its encoding is a guess."""
    stated = options.encoding or declared_encoding(content)
    try:
        text, encoding = decode(content, name, stated)
    except UnknownEncoding as error:
        doubt = joined([error.message, msg("Or say which encoding it has.")])
        raise Question(doubt, "encoding") from None
    return text, encoding == "cp1252" and not stated


def _from_text(text: str, name: str, options: Options) -> Book:
    # The fences around something that was pasted from a chat, and remarks above JSON.
    text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)
    text = re.sub(r"\A(?:\s*+//.*+)++(?=\s*\{)", "", text)
    if _XML.match(text):
        return _from_xml(text, name)
    if _PROJECTION.match(text) or name.lower().endswith(".cpg"):
        raise _side_file(name)
    lines = text.strip().split("\n") if text.lstrip()[:1] == "{" else []
    lines = [line.strip("\x1e \r") for line in lines]
    if len(lines) > 1 and all(line[:1] + line[-1:] == "{}" and "Feature" in line for line in lines):
        # One feature a line, as GDAL and some apps write them.
        text = '{"type": "FeatureCollection", "features": [' + ",\n".join(lines) + "]}"
    if (
        _JSON.match(text)
        or _OF_JSON.search(text[:2000])
        or (name.lower().endswith("json") and text.lstrip()[:1] in "{[")
    ):
        data = parse_json(text.encode(errors="replace"), name)
        if isinstance(data, dict) and "format" in data:
            return Book(name, [], lambda *_: Grid(name, []), data=data)
        return read_geojson(data, name)
    return Book(name, [""], lambda _, name, most: read_text(text, name, options.quotes, most))


def _from_xml(text: str, name: str) -> Book:
    start = re.sub(r"<!--.*?-->", "", text[:20_000], flags=re.DOTALL)
    tag = found[1] if (found := _FIRST_TAG.search(start)) else ""
    if tag in ("kml", "Document", "Folder"):
        return read_kml([parse_xml(text, name)], name)
    if tag == "gpx":
        return read_gpx(parse_xml(text, name), name)
    if tag == "document" and "opendocument.spreadsheet" in start:
        return read_ods(text, name)
    raise unsupported_xml(tag, name)


def _from_archive(archive: Archive, options: Options) -> Book:
    name, members = archive.name, archive.members
    refuse_known_archive(members, name)
    if "[Content_Types].xml" in members:
        return read_xlsx(archive)
    if "content.xml" in members:
        return read_ods(archive.read("content.xml").decode("utf-8-sig", "replace"), name)
    book, used = _from_members(archive, options)
    suffixes = (*_WORTH_UNPACKING, ".kml", ".xlsx", ".ods")
    tables = (member for member in members if member.lower().endswith(suffixes))
    if others := [shown(m) for m in tables if m not in used and not _READ_ME.search(m.lower())]:
        said = msg(
            "the archive also holds {files}, which is not read. Unpack what you need, and give it "
            "beside the archive.",
            files=listed(others),
        )
        book.warnings.append(said)
    return book


def _from_members(archive: Archive, options: Options) -> tuple[Book, list[str]]:
    """The layers or the one table in an archive, and the members that they come from."""
    name, members = archive.name, archive.members

    def ending(*suffixes: str) -> list[str]:
        return [member for member in members if member.lower().endswith(suffixes)]

    def document_in(member: str) -> Element:
        return parse_xml(_text(archive.read(member), name, options)[0], name)

    if shapes := ending(".shp"):
        by_path = {member.lower(): member for member in members}
        stems = [PurePosixPath(member).stem for member in shapes]
        layers = {
            stem if stems.count(stem) == 1 else member[:-4]: {
                suffix: archive.read(by_path[path])
                for suffix in (".shp", *SIDE_FILES)
                if (path := member[:-4].lower() + suffix) in by_path
            }
            for stem, member in zip(stems, shapes, strict=True)
        }
        own = [by_path.get(member[:-4].lower() + ".dbf", "") for member in shapes]
        return read_shapefiles(layers, name, options.encoding), own
    if maps := ending(".kml"):
        if sum(map(archive.size, maps)) > MAX_FILE_BYTES:
            cause = msg(
                "its KML unpacks to over {size} MB. Save only the folder that you need.",
                size=MAX_FILE_BYTES // 2**20,
            )
            raise InputError(at(name, cause))
        return read_kml(map(document_in, maps), name, maps), maps
    inner = ending(*_WORTH_UNPACKING)
    # A text file beside a table or a layer is its read-me.
    inner = [member for member in inner if not member.lower().endswith(".txt")] or inner
    inner = ending(".gpkg", ".geojson", ".gpx") or inner
    if len(inner) == 1 and not (unpacked := archive.read(inner[0])).startswith(_ZIP):
        beside = {LOG: archive.read(log)} if (log := f"{inner[0]}-wal") in members else {}
        source = Source(joined([name, shown(inner[0])], ", "), unpacked, beside=beside)
        return open_book(source, options), inner
    cause = msg(
        "the archive holds {files}. Unpack it, and give the file that you need.",
        files=listed([shown(member) for member in members]) or msg("no file"),
    )
    raise InputError(at(name, cause))
