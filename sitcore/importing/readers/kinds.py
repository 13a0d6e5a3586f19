"""Formats that are not read, told by their content so that a refusal can name them."""

import re
from collections.abc import Sequence

from ...errors import InputError
from ...text import at, msg

_OF_MAPS = {
    "FlatGeobuf": rb"fgb\x03",
    "Garmin FIT": rb".{8}\.FIT",
    "Garmin GDB": rb"MsRc[df]\x00",
    "AutoCAD DWG": rb"AC10\d\d\x00",
    "AutoCAD DXF": rb"\s*0\r?\nSECTION\r?\n",
    "MapInfo": rb"(?i:!table\s+!version|version \d+\s+charset)",
    "NMEA": rb"\$G[PNL][A-Z]{3},",
    "OziExplorer": rb"OziExplorer ",
    "OSM PBF": rb".{6}OSMHeader",
    "Esri ASCII grid": rb"(?i:ncols +\d+\s+nrows)",
}
_OF_TABLES = {
    "PDF": rb"%PDF-",
    "RTF": rb"\{\\rtf",
    "Parquet": rb"PAR1[\x00-\x1f]",
    "Arrow": rb"ARROW1\x00",
    "Microsoft Access": rb".{4}Standard (?:Jet|ACE) DB",
    "SPSS": rb"\$FL[23]@",
    "Stata": rb"<stata_dta>",
    "R data": rb"RD[XA][23]\n|X\n\x00\x00\x00",
    "MATLAB": rb"MATLAB \d\.\d MAT-file",
    "NumPy": rb"\x93NUMPY",
    "NetCDF": rb"CDF[\x01\x02\x05]",
    "HDF5": rb"\x89HDF",
    "SYLK": rb"ID;P(?:WXL|CALC)",
}
_IMAGES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "TIFF": rb"II[*+]\x00|MM\x00[*+]",
    "WebP": rb"RIFF.{4}WEBP",
}
_PACKED = {
    "gzip": rb"\x1f\x8b",
    "7-Zip": rb"7z\xbc\xaf",
    "RAR": rb"Rar!\x1a",
    "bzip2": rb"BZh\d1AY",
    "xz": rb"\xfd7zXZ",
    "tar": rb".{257}ustar[\x00 ]",
}
# By a member's path, or an XML file's outermost tag: the name, and whether it holds maps.
_ARCHIVES = {
    r"word/document\.xml": ("Word", False),
    r"ppt/presentation\.xml": ("PowerPoint", False),
    r"xl/workbook\.bin": ("Excel binary (.xlsb)", False),
    r".*\.iwa": ("Apple Numbers", False),
    r".*\.gdbtable": ("Esri file geodatabase", True),
}
_XML = {
    "html": ("HTML", False),
    "table": ("HTML", False),
    "workbook": ("Excel 2003 XML", False),
    "featurecollection": ("GML", True),
    "osm": ("OpenStreetMap XML", True),
    "trainingcenterdatabase": ("Garmin TCX", True),
    "qgis": (msg("QGIS project"), True),
    "ogrvrtdatasource": ("GDAL VRT", True),
    "svg": ("SVG", True),
}


def unsupported(name: str, kind: str, of_maps: bool) -> InputError:
    advice = (
        msg("Save the layer as GeoPackage, GeoJSON, KML, GPX or a shapefile.")
        if of_maps
        else msg("Save the table as CSV, .xlsx or .ods.")
    )
    return InputError(at(name, msg("the {kind} format is not supported.", kind=kind), advice))


def refuse_known(content: bytes, name: str) -> None:
    """Raises InputError for a file whose first bytes show a format that is not read."""

    def among(kinds: dict[str, bytes]) -> str | None:
        return next((k for k, start in kinds.items() if re.match(start, content[:300], re.S)), None)

    if kind := among(_OF_MAPS) or among(_OF_TABLES):
        raise unsupported(name, kind, kind in _OF_MAPS)
    if kind := among(_IMAGES):
        cause = msg(
            "this is a {kind} image, not a table or a layer. To draw on it, choose it under Site "
            "map or photo.",
            kind=kind,
        )
        raise InputError(at(name, cause))
    if kind := among(_PACKED):
        raise InputError(at(name, msg("this is packed with {kind}. Unpack it first.", kind=kind)))


def refuse_known_archive(members: Sequence[str], name: str) -> None:
    for path, kind in _ARCHIVES.items():
        if any(re.fullmatch(path, member) for member in members):
            raise unsupported(name, *kind)


def unsupported_xml(tag: str, name: str) -> InputError:
    if kind := _XML.get(tag.lower()):
        return unsupported(name, *kind)
    cause = msg("this XML is neither KML nor GPX. Save it as one of those, or as CSV.")
    return InputError(at(name, cause))
