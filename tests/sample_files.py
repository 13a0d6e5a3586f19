"""Small landscape files in the forms that people save them, and a short way to read them."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from sitcore.importing.landscape import read_landscape
from sitcore.importing.request import Account, Options, Source
from sitcore.model.movement import distances

INPUTS = Path(__file__).parent / "inputs"
ROWS = [
    ["name", "longitude", "lat", "forbidden", "carrying_capacity"],
    ["007", "55.361", "-21.26", "no", "3000"],
    ["Étang-Salé", "55.37", "-21.255", "yes", "1250.5"],
]
PATCHES = [
    {"id": "007", "lon": 55.361, "lat": -21.26, "carrying_capacity": 3000},
    {
        "id": "Étang-Salé",
        "lon": 55.37,
        "lat": -21.255,
        "carrying_capacity": 1250.5,
        "forbidden": True,
    },
]
CLEAN = "".join(",".join(row) + "\n" for row in ROWS)
FRENCH = CLEAN.replace(",", ";").replace(".", ",").replace("yes", "VRAI").replace("no;", "FAUX;")
THREE = "id\nA\nB\nC\n"


def read(patches=None, links=None, matrix=None, columns=None, sheet=None, account=None, **options):
    given = {"patches": patches, "links": links, "matrix": matrix}
    sources = {
        role: Source(
            role, content.encode() if isinstance(content, str) else content, sheet, columns or {}
        )
        for role, content in given.items()
        if content is not None
    }
    return read_landscape(sources, Options(**options), account or Account())


def told(*files, **options):
    """A scenario, and the account of its reading."""
    account = Account()
    return read(*files, account=account, **options), account


def apart(found, one, other):
    """Metres between two patches."""
    return distances(found)[found.ids.index(one), found.ids.index(other)]


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in files.items():
            archive.writestr(name, part)
    return content.getvalue()


def kml(*placemarks):
    body = "".join(
        p if p.startswith("<Folder") else f"<Placemark>{p}</Placemark>" for p in placemarks
    )
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def ods(*rows):
    """A flat OpenDocument spreadsheet. Each row is its XML."""
    return (
        '<office:document office:mimetype="application/vnd.oasis.opendocument.spreadsheet">'
        f'<office:body><office:spreadsheet><table:table table:name="a">{"".join(rows)}'
        "</table:table></office:spreadsheet></office:body></office:document>"
    )


def rates(found):
    return {(link.source, link.target): link.rate for link in found.links}


def workbook(formats=(), merged=(), **sheets):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in formats:
            sheet[cell].number_format = number_format
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def sheet_of(rows, styles=1):
    """A workbook with shared strings, as Excel writes it. It is quick to make at any size."""
    strings = {}

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        return f'<c r="{place}" s="{styles - 1}"><v>{value}</v></c>'

    body = "".join(
        f'<row r="{n}">{"".join(cell(f"{chr(65 + c)}{n}", v) for c, v in enumerate(row))}</row>'
        for n, row in enumerate(rows, 1)
    )
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    formats = '<xf numFmtId="0"/>' * styles
    parts = {
        "worksheet": f"<worksheet {space}><sheetData>{body}</sheetData></worksheet>",
        "sharedStrings": f"<sst>{''.join(f'<si><t>{text}</t></si>' for text in strings)}</sst>",
        "styles": f"<styleSheet><cellXfs>{formats}</cellXfs></styleSheet>",
    }
    links = (f'<Relationship Id="{p}" Type="a/{p}" Target="{p}.xml"/>' for p in parts)
    return zipped(
        {
            "[Content_Types].xml": "<Types/>",
            "xl/workbook.xml": '<workbook><sheet name="a" r:id="worksheet"/></workbook>',
            "xl/_rels/workbook.xml.rels": f"<Relationships>{''.join(links)}</Relationships>",
            **{f"xl/{name}.xml": xml for name, xml in parts.items()},
        }
    )


def layer(*features, **members):
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": shape}, "properties": own}
        for kind, shape, own in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252, French": FRENCH.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "stated delimiter": "sep=;\n" + FRENCH,
    "quoted decimal commas": CLEAN.replace("1250.5", '"1 250,5"').replace("55.37", '"55,37"'),
    "thousands": CLEAN.replace("1250.5", '"1,250.5"').replace("3000", '"3,000"'),
    "German thousands": FRENCH.replace("1250,5", "1.250,5").replace("3000", "3.000"),
    "case and spaces": CLEAN.replace("carrying_capacity", "Carrying Capacity (insects)")
    .replace("name", " NAME")
    .replace(",", " , "),
    "title and empty rows": "Sites\nSurveyed by us, in March\n,,,,\n\n"
    + CLEAN.replace("\n", "\n,,,,\n"),
    "title, French": "Sites, mars 2030\n\n" + FRENCH,
    "pasted from a chat": f"```csv\n{CLEAN}```\n",
    "from R, tabs": '"name"\t"lon"\t"lat"\t"forbidden"\t"carrying_capacity"\n'
    '"1"\t"007"\t55.361\t-21.26\tFALSE\t3000\n"2"\t"Étang-Salé"\t55.37\t-21.255\tTRUE\t1250.5\n',
    "from R, spaces": '"lon" "lat" "forbidden" "carrying_capacity"\n'
    '"007" 55.361 -21.26 FALSE 3000\n"Étang-Salé" 55.37 -21.255 TRUE 1250.5\n',
    "labels in the title": "Location:,Réunion\n" + CLEAN,
    "unnamed notes": CLEAN.replace("capacity", "capacity,").replace("3000", "3000,wet"),
    "margin": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "x for a mark": CLEAN.replace("yes", "x").replace(",no,", ",,"),
    "1 and 0": CLEAN.replace("yes", "1").replace(",no,", ",0,"),
    "compass points": CLEAN.replace("-21.26", "21.26°S"),
    "workbook": workbook(
        [("A4", "000")],
        Feuil1=[
            ["Our sites"],
            [],
            ROWS[0],
            [7, 55.361, -21.26, False, 3000],
            ["Étang-Salé ", "55,37", -21.255, "x", 1250.5],
        ],
    ),
    "GeoJSON": layer(
        (
            "Point",
            [55.361, -21.26, 40],
            {"Name": "007", "carrying_capacity": 3000, "forbidden": None},
        ),
        (
            "Point",
            [55.37, -21.255],
            {"Name": "Étang-Salé", "carrying_capacity": "1250.5", "forbidden": 1},
        ),
    ),
}


def orchards():
    """A growers' adviser's spreadsheet, with invented names and places."""
    rows = [
        ("Bellevue", 0, 0, 8, "yes"),
        ("Bois Rouge", 330, 60, 2.5, "yes"),
        ("Cambaie", 590, -40, 0.5, "no"),
        ("Étang", 800, 120, 4, "yes"),
        ("Fontaine", 90, 340, 1.2, "yes"),
        ("Grand Fond", 400, 380, 6, "yes"),
        ("Hermitage", 720, 430, 1.8, "no"),
        ("La Saline", 1050, 400, 3, "yes"),
        ("Maison Blanche", 180, 680, 3.5, "yes"),
        ("Piton", 520, 720, 0.8, "yes"),
        ("Ravine", 830, 760, 5, "yes"),
        ("Savanna", 1130, 700, 1, "yes"),
    ]
    placed = [
        [name, round(-21 + north / 111_200, 6), round(55.28 + east / 103_800, 6), area, consent]
        for name, east, north, area, consent in rows
    ]
    return workbook(Orchards=[["Orchard", "Latitude", "Longitude", "Hectares", "Consent"], *placed])


def recaptures(seed, released=20_000, lifespan=4, distance=60, density=800):
    """A table from single marked males, each with its own day of death and its own place.

    Traps are denser near the release point, and each day take a tenth of the males within 8 m.
    """
    rng = np.random.default_rng(seed)
    death = rng.exponential(lifespan, released)
    males = rng.gamma(2, distance / 2, released) * np.exp(2j * np.pi * rng.random(released))
    traps = np.linspace(2, 298, 75) * np.exp(2.4j * np.arange(75))
    lines = ["trap,distance,day,marked,wild"]
    for number, trap in enumerate(traps):
        near = death[np.abs(males - trap) < 8]
        for day in range(1, 9):
            marked = rng.binomial((near > day).sum(), 0.1)
            wild = rng.poisson(0.1 * density * np.pi * 8**2 / 10_000)
            lines.append(f"T{number},{abs(trap):.0f},{day},{marked},{wild}")
    return "\n".join(lines)
