"""Map layers and the other workbooks: what they give, and what they cannot make the reader do."""

import io
import json
import math
import sqlite3
import struct
import subprocess
import sys
import zipfile
from dataclasses import replace

import numpy as np
import pytest
import shapefile
import shapely

import sitcore
from sitcore.cli import main
from sitcore.importing.landscape import read_landscape
from sitcore.importing.outlines import read_outline
from sitcore.importing.request import Account, Options, Question, Source
from sitcore.importing.tables.sources import source_at
from tests.networks import ROOT
from tests.sample_files import INPUTS, kml, layer, ods, rates, read, told, zipped

WRITTEN = INPUTS / "orchards" / "written"
SQUARE = [[55.28, -21], [55.281, -21], [55.281, -20.999], [55.28, -20.999], [55.28, -21]]
# Its sides are 103.97 m and 110.72 m on WGS 84.
SQUARE_HECTARES = 1.1511
RING = " ".join(f"{lon},{lat}" for lon, lat in SQUARE)
POINT = "<Point><coordinates>55.28,-21</coordinates></Point>"
POLYGON = (
    f"<Polygon><outerBoundaryIs><LinearRing><coordinates>{RING}</coordinates></LinearRing>"
    "</outerBoundaryIs></Polygon>"
)
ROAD = "<LineString><coordinates>55.28,-21 55.29,-21 55.3,-21.01</coordinates></LineString>"


def orchards(name, sheet=None):
    source = replace(source_at(WRITTEN / name), sheet=sheet)
    return read_landscape({"patches": source}, Options(flight_distance=200, density=800), Account())


@pytest.mark.parametrize(
    ("name", "sheet"),
    [
        *(
            (path.name, None)
            for path in sorted(WRITTEN.iterdir())
            if path.suffix not in (".gpkg", ".dbf", ".shx", ".prj")
        ),
        ("layers.gpkg", "orchards"),
        ("layers.gpkg", "centres"),
    ],
)
def test_the_same_orchards_give_the_same_plan_from_every_format(name, sheet):
    found, expected = orchards(name, sheet), orchards("table.csv")
    assert found.ids == expected.ids
    assert {"Étang-Salé", "007"} < set(found.ids)
    for own, right in zip(found.patches, expected.patches, strict=True):
        assert (own.lon, own.lat) == pytest.approx((right.lon, right.lat), abs=1e-7)
        assert (own.area, own.forbidden) == (pytest.approx(right.area, rel=5e-5), right.forbidden)
    plans = [sitcore.solve(one).releases for one in (found, expected)]
    assert plans[0] == pytest.approx(plans[1], abs=1)


def test_outlines_keep_their_holes_and_parts():
    by_name = {patch.id: patch for patch in orchards("packed.kmz").patches}
    for name, sign in (("Bellevue", -1), ("007", 1)):
        large, small = map(shapely.Polygon, by_name[name].outline)
        assert (large.area + sign * small.area) / 1e4 == pytest.approx(by_name[name].area, rel=5e-3)


def test_a_long_outline_is_simplified_but_not_its_area():
    turns = np.linspace(0, 2 * np.pi, 5000)
    ring = np.column_stack([np.cos(turns), np.sin(turns)]) * 10_000
    (patch,) = read(layer(("Polygon", [ring.tolist()], {})), coordinates="metres").patches
    assert patch.area == pytest.approx(math.pi * 10_000, rel=1e-5)
    assert 100 < len(patch.outline[0]) <= 300


def track(points, name="A"):
    stops = "".join(f'<trkpt lon="{lon}" lat="{lat}"/>' for lon, lat in points)
    return f"<trk><name>{name}</name><trkseg>{stops}</trkseg></trk>"


@pytest.mark.parametrize(
    "content",
    [
        kml(POLYGON),
        kml(f"<MultiGeometry>{POINT}{POLYGON}</MultiGeometry>"),
        kml(f"<LineString><coordinates>{RING.replace(',', ', ')}</coordinates></LineString>"),
        f"<gpx>{track([*SQUARE[:4], [55.28, -20.9999]])}</gpx>",
        f"<gpx>{track(SQUARE + SQUARE[1:])}</gpx>",
        "id,shape\nA," + ";".join(f"{lat} {lon} 0.0 0.0" for lon, lat in SQUARE),
        "id,geom\nA,"
        + struct.pack(
            "<" + "BII" * 4 + "10d", 1, 12, 1, 1, 10, 1, 1, 9, 1, 1, 2, 5, *np.ravel(SQUARE)
        ).hex(),
        layer(("MultiPolygon", [[SQUARE], [SQUARE]], {})),
        f"```json\n// exported\n{layer(('Polygon', [SQUARE], {}))}\n```",
    ],
    ids=[
        "polygon",
        "with a pin",
        "path",
        "walk",
        "twice round",
        "geoshape",
        "surface",
        "doubled",
        "pasted",
    ],
)
def test_land_in_many_forms(content):
    (patch,) = read(content).patches
    assert (patch.lon, patch.lat) == pytest.approx((55.2805, -20.9995), abs=1e-7)
    assert patch.area == pytest.approx(SQUARE_HECTARES, rel=1e-4)
    land, degrees = read_outline(Source("a", content.encode()))
    assert (land.geom_type, degrees, land.area) == ("MultiPolygon", True, pytest.approx(1e-6))


def test_an_outline_is_the_union_of_every_layer_that_has_land():
    land, degrees = read_outline(source_at(WRITTEN / "layers.gpkg"))
    assert (degrees, len(land.geoms)) == (True, 9)
    across = read_outline(source_at(INPUTS / "cases" / "antimeridian-polygon.geojson"))[0]
    assert across.bounds == pytest.approx((179.97, -16.8, 180.01, -16.79))
    for content in (kml(POINT), kml(ROAD), "id\nA"):
        with pytest.raises(sitcore.InputError, match="holds no polygon"):
            read_outline(Source("a", content.encode()))


@pytest.mark.parametrize(
    ("column", "value", "area", "warned"),
    [("AREA", 11511, SQUARE_HECTARES, False), ("area", 1, 1, False), ("area_ha", 0.3, 0.3, True)],
)
def test_a_column_of_areas_beside_the_polygons(column, value, area, warned):
    found, account = told(layer(("Polygon", [SQUARE], {column: value})))
    assert (found.patches[0].area, bool(account.warnings)) == (pytest.approx(area, 1e-4), warned)


def test_folders_are_layers_and_lines_are_left_out():
    def folder(title, *shapes):
        marks = (f"<Placemark><name>{title}{i}</name>{s}</Placemark>" for i, s in enumerate(shapes))
        return f"<Folder><name>{title}</name>{''.join(marks)}</Folder>"

    content = kml(folder("Plots", POLYGON, ROAD), folder("Traps", POINT), folder("Roads", ROAD))
    with pytest.raises(Question) as asked:
        read(content)
    assert list(asked.value.choices) == ["Plots", "Traps", "*"]
    found, account = told(content, sheet="*")
    assert found.ids == ("Plots0", "Traps0")
    assert account.warnings == [
        'patches: a line that does not close is no patch. Left out: "Plots1".'
    ]


def test_properties_in_a_description_and_a_declared_encoding():
    table = "<![CDATA[<table><tr><td>Consent</td><td>no</td></tr></table>]]>"
    text = kml(f"<name>Вимо</name><description>{table}</description>{POINT}")
    (patch,) = read(f'<?xml version="1.0" encoding="windows-1251"?>{text}'.encode("cp1251")).patches
    assert (patch.id, patch.forbidden) == ("Вимо", True)


def shapefile_parts(*rows):
    files = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("name", "C", 8)
        writer.field("carrying_c", "N", 8)
        for name, x, y in rows:
            writer.point(x, y)
            writer.record(name, 500)
    return {f"a.{suffix}": file.getvalue() for suffix, file in files.items()}


def test_a_shapefile_with_a_deleted_row_and_without_its_side_files():
    parts = shapefile_parts(("A", 0, 0), ("B", 300, 0), ("C", 600, 0))
    parts["a.dbf"] = parts["a.dbf"].replace(b" B ", b"*B ")
    with pytest.raises(Question, match="names no coordinate system"):
        read(zipped(parts))
    found = read(zipped(parts | {"__MACOSX/._a.shp": b"?"}), coordinates="metres")
    assert [(p.id, p.x, p.carrying_capacity) for p in found.patches] == [
        ("A", 0, 500),
        ("C", 600, 500),
    ]
    assert ".dbf file is missing" in told(parts["a.shp"], coordinates="metres")[1].warnings[0]
    with pytest.raises(sitcore.InputError, match="do not belong together"):
        read(zipped(parts | {"a.dbf": shapefile_parts(("A", 0, 0))["a.dbf"]}))


def geopackage(script):
    database = sqlite3.connect(":memory:")
    database.deserialize((WRITTEN / "layers.gpkg").read_bytes())
    database.executescript(f"DELETE FROM gpkg_contents WHERE table_name = 'orchards'; {script}")
    return database.serialize()


LISTED = "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('links', 'attributes');"


def test_a_geopackage_may_hold_the_links_too_but_runs_no_sql():
    table = "CREATE TABLE links (source, target, rate, two_way AS (1));"
    row = "INSERT INTO links VALUES ('007', 'Cambaie', 0.1);"
    found = read(geopackage(LISTED + table + row), sheet="centres")
    assert (rates(found), found.links[0].two_way) == ({("007", "Cambaie"): 0.1}, False)
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT max(i) FROM n"
    assert len(read(geopackage(f"{LISTED} CREATE VIEW links AS {endless};")).patches) == 8


def ods_row(*cells, repeats=1):
    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    return f"{start}{''.join(cells)}</table:table-row>"


def ods_cell(text="", more=""):
    return f"<table:table-cell {more}>{f'<text:p>{text}</text:p>' * bool(text)}</table:table-cell>"


def test_opendocument_cells_as_they_are_shown():
    header = ods_row(*map(ods_cell, ["id", "forbidden", "trap rate (%)"]))
    content = ods(
        header,
        ods_row(
            ods_cell("007", 'office:value-type="float" office:value="7"'),
            ods_cell("yes", 'table:number-rows-spanned="2"'),
            ods_cell("2 %", 'office:value-type="percentage" office:value="0.02"'),
        ),
        ods_row(ods_cell("B"), ods_cell(more='table:number-columns-repeated="16000"')),
        ods_row(ods_cell(), repeats=1_000_000),
    )
    assert read(content).to_json()["patches"] == [
        {"id": "007", "forbidden": True, "trap_rate": pytest.approx(0.02)},
        {"id": "B", "forbidden": True},
    ]
    with pytest.raises(sitcore.InputError, match="row 2, column B: the formula has no value"):
        read(ods(header, ods_row(ods_cell("A"), ods_cell(more='table:formula="of:=1"'))))


def test_a_long_opendocument_sheet_is_read_whole_unless_its_top_is_refused():
    def sheet(names, last):
        rows = (ods_row(ods_cell(name), ods_cell("no")) for name in names)
        return ods(ods_row(ods_cell("id"), ods_cell("forbidden")), *rows, last, ods_row())

    refusal = ods_row(ods_cell("B"), ods_cell("yes"))
    found = read(sheet("AB" * 6_100, refusal), repeats="visits")
    assert [patch.id for patch in found.patches if patch.forbidden] == ["B"]
    # The damage lies below what is parsed.
    with pytest.raises(sitcore.InputError, match="more patches than the limit"):
        read(sheet(map("p{}".format, range(12_200)), ods_row("<")))


def test_an_old_workbook_keeps_its_formats_merged_cells_and_errors():
    content = (INPUTS / "formats.xls").read_bytes()
    found = read(content, sheet="good")
    assert [(p.id, p.forbidden, p.trap_rate) for p in found.patches] == [
        ("007", True, pytest.approx(0.02)),
        ("1.10", True, None),
    ]
    with pytest.raises(sitcore.InputError, match='Allee parameter must be a number, not "#DIV/0!"'):
        read(content, sheet="bad")


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (b"%PDF-1.7\n1 0 obj", "the PDF format is not supported"),
        (b"\x89PNG\r\n\x1a\n", "a PNG image"),
        (b"\x1f\x8b\x08\0", "packed with gzip"),
        (b"fgb\x03fgb\0", "FlatGeobuf"),
        (b"<html><body><table><tr><td>A", "HTML"),
        (b'<?xml version="1.0"?>\n<!-- <kml> -->\n<ogr:FeatureCollection/>', "GML"),
        (b"<sites>\n<site>A</site>\n</sites>", "neither KML nor GPX"),
        (b'{"type": "Topology", "objects": {}}', "TopoJSON"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        (zipped({"a.gdb/a1.gdbtable": ""}), "Esri file geodatabase"),
        (zipped({"a.csv": "id\nA", "b.csv": "id\nB"}), 'holds "a.csv" and "b.csv". Unpack it'),
        (zipped({"a.csv": zipped({"a.csv": "id\nA"})}), "Unpack it"),
        ((WRITTEN / "old-datum.prj").read_bytes(), "a side file of a shapefile"),
    ],
    ids=range(13),
)
def test_a_format_that_is_not_read_is_named(content, named):
    with pytest.raises(sitcore.InputError, match=named):
        read(content)


def test_the_content_counts_and_not_the_name(tmp_path, capsys):
    for name in ("a.csv", "a.json", "a.xlsx"):
        (tmp_path / name).write_text(kml(f"<name>A</name>{POINT}"))
        assert main(["import", str(tmp_path / name)]) == 0
        assert json.loads(capsys.readouterr().out)["patches"] == [
            {"id": "A", "lon": 55.28, "lat": -21}
        ]


def test_no_file_can_name_another_to_be_read(tmp_path):
    (other := tmp_path / "other").write_text("<x> +proj=longlat +datum=WGS84 <>")
    prj = (WRITTEN / "old-datum.prj").read_text()
    for system in (
        f"+init={other}:x",
        f'{prj[:-1]},EXTENSION["PROJ4","+init={other}:x"]]',
        prj.replace("Transverse_Mercator", f"PROJ tmerc nadgrids={other}"),
    ):
        with pytest.raises(Question, match="is not known"):
            read(layer(("Point", [1, 2], {}), crs={"properties": {"name": system}}))
    entity = f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{other.as_uri()}">]>'
    with pytest.raises(sitcore.InputError, match="DOCTYPE is not read"):
        read(entity + kml(f"<name>&e;</name>{POINT}"))
    (other := tmp_path / "other.kml").write_text(kml(f"<name>B</name>{POINT}"))
    link = f"<Folder><NetworkLink><Link><href>{other}</href></Link></NetworkLink></Folder>"
    found, account = told(kml(f"<name>A</name>{POINT}", link))
    assert (found.ids, "are not followed" in account.warnings[0]) == (("A",), True)


def _scribble():
    ring = np.random.default_rng(0).random((20_000, 2)).round(6).tolist()
    return layer(("Polygon", [ring], {}))


def _circular_xls():
    """Every sector of the small streams leads back to the first."""
    content = bytearray((WRITTEN / "table.xls").read_bytes())
    start = 512 * (1 + struct.unpack_from("<i", content, 60)[0])
    content[start : start + 512] = bytes(512)
    return bytes(content)


def _bzipped():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("doc.kml", kml(POINT))
    return content.getvalue()


def _huge_count():
    parts = shapefile_parts(("A", 0, 0))
    return zipped(parts | {"a.dbf": parts["a.dbf"][:4] + b"\xff\xff\xff\x7f" + parts["a.dbf"][8:]})


TOO_MUCH = {
    "unpacks to over 100 MB": lambda: zipped({"doc.kml": b" " * (101 * 2**20)}),
    "holds over 5,000 files": lambda: zipped({f"{i}.shp": "" for i in range(5001)}),
    "unusual compression": _bzipped,
    "over 1,000,000 XML elements": lambda: zipped({"doc.kml": kml("<a/>" * 1_000_001)}),
    "nested over 64 deep": lambda: kml("<MultiGeometry>" * 100_000),
    "DOCTYPE": lambda: '<!DOCTYPE kml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + kml("&b;"),
    'column "wkt": its parts are nested': lambda: (
        "wkt,id\n" + "GEOMETRYCOLLECTION(" * 90_000 + ",A"
    ),
    'column "geom": its parts are nested': lambda: (
        "geom,id\n" + "010700000001000000" * 90_000 + ",A"
    ),
    "the table is too large": lambda: ods(
        ods_row(ods_cell("1", 'table:number-columns-repeated="2000"'), repeats=10**12)
    ),
    "too tangled": _scribble,
    "Excel workbook is damaged": _circular_xls,
    "shapefile is damaged": _huge_count,
    "at most 50,000 features": lambda: geopackage(
        f"{LISTED} CREATE TABLE links AS WITH RECURSIVE n(i) AS "
        "(SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 50001) SELECT i FROM n;"
    ),
}
CAPPED = """
import resource, sys
from sitcore.cli import main
resource.setrlimit(resource.RLIMIT_AS, (900 * 2**20,) * 2)
for path in sys.argv[1:]:
    main(["import", path, "--layer", "centres"] if "gpkg" in path else ["import", path])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="The cap on memory holds on Linux alone")
def test_the_limits_hold_under_a_cap_on_memory_and_time(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    paths = [tmp_path / f"{i}{'.gpkg' * ('features' in key)}" for i, key in enumerate(TOO_MUCH)]
    for path, make in zip(paths, TOO_MUCH.values(), strict=True):
        content = make()
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    command = [sys.executable, "-c", CAPPED, *paths]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60).stderr
    refusals = [line for line in said.splitlines() if line.startswith("sitcore: ")]
    assert len(refusals) == len(TOO_MUCH), said
    for cause, refusal in zip(TOO_MUCH, refusals, strict=True):
        assert cause in refusal
