"""Files that are easy to misread in silence: each has its right result, a warning or a question."""

import io
import json
import sqlite3
import struct
import tempfile
import zipfile
from contextlib import closing

import pytest

from sitcore import InputError
from sitcore.cli import main
from sitcore.importing.grid import SOME_ROWS
from sitcore.importing.request import Account, Question
from tests.sample_files import INPUTS, kml, ods, read, sheet_of, told, workbook, zipped

FILES = INPUTS / "misread"
PERU = {"lon": -75.74307, "lat": -14.06793}
POINT = "<Point><coordinates>55,-21</coordinates></Point>"


def unzipped(name):
    with zipfile.ZipFile(FILES / name) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


def edited(content, member, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert old in parts[member]
    return zipped(parts | {member: parts[member].replace(old, new)})


@pytest.mark.parametrize(
    ("command", "key", "values", "words"),
    [
        ("phone-wal.zip", "id", list("ABCDE"), ""),
        ("per-cent-french.xlsx", "trap_rate", [0.05, 0.05], ""),
        ("bold.kml", "forbidden", [None, True], ""),
        ("valencia-heading.csv", "lat", [39.46819, 39.46991], "band from 32° to 40° north"),
        ("psad56.csv", "lon", [-75.74307, -75.74028], ""),
        ("datum-column.csv", "lat", [-14.06793, -14.06613], ""),
        ("reunion47-unnamed.zip", "id", ["A"], "off by a kilometre"),
        ("people-density.csv --counted other", "density", [None, None], ""),
        ("people-density.csv --counted insects", "density", [2400, 3875], ""),
        ("hidden-row.xlsx", "id", ["A", "B dropped", "C"], "1 row is hidden"),
        ("hidden-row.xlsx --hidden skip", "id", ["A", "C"], ""),
        ("cpg-lies.zip", "id", ["Étang-Salé"], "Check the accents"),
        ("cpg-oem.zip", "id", ["Étang"], ""),
        ("shp-and-links.zip", "links", [None] * 8, '"links.csv", which is not read'),
        ("odk-shape-commas.csv", "area", [1.23064] * 2, ""),
        ("kobo-point-and-trace.csv", "area", [1.23064] * 2, ""),
        ("logger-as-id.csv", "lat", [43.6101, 43.6122, 43.614, 43.616, 43.616], '"Shed east" and'),
        ("locality-over-folio.csv", "id", ["5001", "5002", "5003"], '"Folio" is the id'),
        (
            "locality-over-folio.csv --column 2=id --repeats visits",
            "id",
            ["Centro", "Norte"],
            "0.25 km",
        ),
        ("sigpac-reference.csv --hemisphere north", "area", [1.2034, 0.441, 2.01, 0.91], ""),
        ("addresses-only.kml", "lat", [None] * 3, "an address is not a position"),
        ("ha-a-ca.csv", "area", [1.253, 0.8005, 2.1], ""),
        ("square-miles.csv", "area", [129.49941, 64.7497], ""),
        ("formatted-to-the-right.xlsx", "links", [None] * 8, ""),
        ("strict.xlsx", "links", [None] * 8, ""),
    ],
)
def test_in_a_terminal(capsys, command, key, values, words):
    name, *flags = command.split()
    assert main(["import", str(FILES / name), *flags]) == 0
    printed, said = capsys.readouterr()
    found = [patch.get(key) for patch in json.loads(printed)["patches"]]
    assert found == pytest.approx(values, abs=1e-5)
    warnings = said.partition("Warning:")[2]
    assert words in warnings if words else not warnings


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("broken-reference.ods", 'row 3, column "forbidden": its formula gives "#REF!"'),
        ("lost-decimal.xlsx", "decimal sign seems lost"),
        ("empty-track.gpx", "holds no points"),
        ("people-density.csv", "Give --counted insects or other"),
    ],
)
def test_refused_with_the_cause(capsys, name, words):
    assert main(["import", str(FILES / name)]) == 2
    assert words in capsys.readouterr().err


def test_a_geopackage_that_is_open_in_another_program(tmp_path, capsys):
    path = tmp_path / "a.gpkg"
    path.write_bytes(unzipped("phone-wal.zip")["phone-wal.gpkg"])
    assert ".gpkg-wal file beside it" in told(path.read_bytes())[1].warnings[0]
    with closing(sqlite3.connect(path)) as database:
        (table,) = database.execute("SELECT table_name FROM gpkg_contents").fetchone()
        for (trigger,) in database.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            database.execute(f'DROP TRIGGER "{trigger}"')
        for name in ("saved", "torn"):
            database.execute(f'UPDATE "{table}" SET name = ? WHERE fid = 1', [name])
            database.commit()
        log = (tmp_path / "a.gpkg-wal").read_bytes()
        assert main(["import", str(path)]) == 0
        assert json.loads(capsys.readouterr().out)["patches"][0]["id"] == "torn"
        cut = {"a.gpkg": path.read_bytes(), "a.gpkg-wal": log[:-1] + bytes([log[-1] ^ 1])}
    assert read(zipped(cut)).ids == ("saved", "B", "C")


@pytest.mark.parametrize("heading", ["trap rate", "trap rate (%)"])
@pytest.mark.parametrize(
    ("form", "value"),
    [
        *(
            (f, 0.05)
            for f in ("0.0%_)", "#.0%", '0.00" "%', "0%;[Red]-0%", "0\\\xa0%", "[$-40C]0\xa0%")
        ),
        ('0"%"', 5),
        ("0.0\\%", 5),
    ],
)
def test_a_cell_shown_as_five_per_cent(heading, form, value):
    content = workbook([("B2", form)], a=[["id", heading], ["A", value]])
    assert read(content).patches[0].trap_rate == pytest.approx(0.05)


@pytest.mark.parametrize(
    "description",
    [
        '<![CDATA[<TABLE><TR><TH>forbidden:<TD><p><font color="red">yes</font></p></TABLE>]]>',
        "<![CDATA[<table><tr><td>B<tr><td><table><tr><td><i>forbidden</i><td>yes&nbsp;</table>]]>",
        "<![CDATA[<table><tr><th>crop<th>forbidden<tr><td>mango<td><b>yes</b></table>]]>",
        "<table><tr><td>forbidden</td><td><b>yes</b></td></tr></table>",
        "&lt;b&gt;crop&lt;/b&gt; = mango&lt;br&gt;&lt;b&gt;forbidden&lt;/b&gt; = yes",
        "crop: mango\nconsent: no",
        "crop: mango; forbidden: yes",
        "<![CDATA[<dl><dt>crop<dd>mango</dd><dt>forbidden:</dt> <dd>yes</dd></dl>]]>",
        "<![CDATA[<h3>Forbidden&nbsp;: yes</h3><h3>Crop: mango</h3>]]>",
        "consent = ❌",
    ],
)
def test_a_refusal_in_a_description(description):
    content = kml(f"<name>B</name><description>{description}</description>{POINT}")
    assert read(content).patches[0].forbidden


def test_a_key_in_two_spellings_is_one_column():
    marks = (f"<description>{one}</description>{POINT}" for one in ("Consent: ok", "consent: no"))
    found = read(kml(*(f"<name>{i}</name>{mark}" for i, mark in enumerate(marks))))
    assert [bool(patch.forbidden) for patch in found.patches] == [False, True]


def test_a_refusal_in_a_remark_is_pointed_out():
    account = Account()
    read("id,notes\nA,Una proposición\nB,Owner refuses releases\nC,\n", account=account)
    assert [text for text in account.warnings if "a refusal in row 3. If so" in text]


def test_a_datum_in_a_heading_is_no_unknown_unit():
    account = Account()
    found = read("id,X (ED50 UTM 30N),Y (ED50 UTM 30N)\nA,725000,4372000\n", account=account)
    assert (round(found.patches[0].lat, 2), account.warnings) == (39.47, [])


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#¡VALOR!", "#NOM?", "Err:502"])
@pytest.mark.parametrize("heading", ["forbidden", "consent"])
def test_a_failed_formula_is_no_answer(error, heading):
    cell = '<table-cell value-type="{}" value="0"><p>{}</p></table-cell>'.format
    rows = (
        cell("string", "id") + cell("string", heading),
        cell("string", "A") + cell("float", error),
    )
    flat = ods(*(f"<table-row>{row}</table-row>" for row in rows))
    for content in (flat, f"id,{heading}\nA,{error}", workbook(a=[["id", heading], ["A", error]])):
        with pytest.raises(InputError, match=f'row 2, column "{heading}": its formula gives'):
            read(content)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,x,y\nA,420000,8445000", {"crs": "PSAD56 UTM 18S"}),
        ("id,x,y\nA,420000,8445000", {"crs": "UTM zona 18 sur, PSAD 1956"}),
        ("id,Este (PSAD56 UTM 18L),Norte (PSAD56 UTM 18L)\nA,420000,8445000", {}),
        ("Datum: PSAD-56\nUTM Zona 18 Sur\nid,x,y\nA,420000,8445000", {}),
        ("Sistema UTM PSAD56 18S\nid,x,y\nA,420000,8445000", {}),
        ("id,UTM,Map datum\nA,18L 420000 8445000,Prov S Am '56", {}),
        ("id,x,y,huso,datum\nA,420000,8445000,18,EPSG:4248", {"hemisphere": "south"}),
        ("id,x,y,zona,Sistema\nA,420000,8445000,18L,PSAD 56", {}),
        ("Datum;PSAD56;Zona;18S\nid;este;norte\nA;420000;8445000", {}),
        ("id,x,y\nA,420000,8445000\n\nDatum PSAD56 UTM 18S", {"last_row": "skip"}),
        ("id,x,y,crs\nA,420000,8445000,PSAD56 / UTM zone 18S", {}),
    ],
)
def test_a_datum_wherever_it_is_named(text, options):
    assert read(text, **options).patches[0].position() == pytest.approx(PERU, abs=1e-5)


def test_a_datum_of_degrees_and_one_that_is_not_known():
    text = "id,lat,lon,geodeticDatum\nA,-14.06,-75.74,{}"
    assert (
        read(text.format("PSAD56"))
        == read(text.format(""), crs="EPSG:4248")
        != read(text.format(""))
    )
    assert "WGS 84 is assumed" in told(text.format("Local 7"))[1].warnings[0]


def test_the_letter_s_of_a_zone():
    text = "id,x,y\nA,725000,4372000"
    found, account = told(text, crs="UTM 30S")
    assert (round(found.patches[0].lat, 3), len(account.warnings)) == (39.468, 1)
    assert read(text, crs="UTM 30S", hemisphere="south").patches[0].lat < -50


@pytest.mark.parametrize(
    ("name", "encoding", "cpg", "code"),
    [
        ("Étang", "utf-8", "1252", 0),
        ("Étang", "cp850", "", 0x0E),
        ("Étang", "cp850", "UTF-8", 0x37),
        ("果园一号", "gbk", "", 0x7A),
        ("果園一號", "cp950", "", 0x4F),
        ("Сад", "cp866", "OEM 866", 0),
    ],
)
def test_the_code_page_of_a_dbf(name, encoding, cpg, code):
    parts = unzipped("cpg-lies.zip")
    old = parts["a.dbf"]
    new = old[:29] + bytes([code]) + old[30:66] + name.encode(encoding).ljust(30)
    assert read(zipped(parts | {"a.dbf": new, "a.cpg": cpg})).ids == (name,)


@pytest.mark.parametrize(
    ("content", "hectares"),
    [
        ("id,Contenance\nA,1ha25a30ca", 1.253),
        ("id,surface\nA,80 a 05 ca", 0.8005),
        ("id,surface\nA,2 ha 10 ares", 2.1),
        ("id,ha,a,ca\nA,1,25,30", 1.253),
        ("id,ha,a,ca\nA,,25,\nB,1,,", 0.25),
        ("id,area\nA,0.5 sq mi", 129.4994),
        (workbook([("B2", '#,##0" m²"')], a=[["id", "area"], ["A", 8000]]), 0.8),
    ],
    ids=range(7),
)
def test_an_area_in_other_units(content, hectares):
    assert read(content).patches[0].area == pytest.approx(hectares, abs=1e-4)


def test_an_area_that_is_not_read_is_a_warning():
    for content in ("id,Area (rai)\nA,3", "id,Superficie\nA,1-25-30"):
        assert "is not used as the area" in told(content)[1].warnings[0]


def test_a_list_in_a_cell_does_not_part_the_columns():
    assert read("Our sites\nid,crops\nA,mango;citrus\nB,guava;lime\n").ids == ("A", "B")


def test_plots_that_are_numbered_within_their_blocks():
    assert read("Block,Plot,x,y\nN,1,0,0\nN,2,90,0\nS,1,0,500").ids == ("N-1", "N-2", "S-1")


def test_visits_that_a_column_numbers_are_still_asked_about():
    with pytest.raises(Question, match="visits to one patch"):
        read("code,site,x,y\n71,A,0,0\n72,A,30,0\n73,B,900,0")


def test_a_hidden_row_of_an_open_document():
    cell = '<table-row visibility="{}"><table-cell><p>{}</p></table-cell></table-row>'
    content = ods(*map(cell.format, ("visible", "visible", "filter"), ("id", "A", "B")))
    assert (read(content).ids, read(content, hidden="skip").ids) == (("A", "B"), ("A",))


def test_rich_text_and_the_dates_of_1904():
    content = sheet_of([["id", "area"], ["A", 2]], styles=70_000)
    runs = b'<r><t xml:space="preserve">Bois </t></r><r><t>R&amp;D</t></r><rPh><t>x</t></rPh>'
    assert read(edited(content, "xl/sharedStrings.xml", b"<t>A</t>", runs)).ids == ("Bois R&D",)
    dated = workbook([("A2", "d/m/yy")], a=[["id"], [46081]])
    later = edited(dated, "xl/workbook.xml", b"<workbookPr ", b'<workbookPr date1904="1" ')
    assert [read(book).ids[0] for book in (dated, later)] == ["2026-02-28", "2030-03-01"]


def test_too_many_patches_are_refused_before_the_rest_is_read():
    rows = "".join(f"P{number},{number},0\n" for number in range(SOME_ROWS + 1))
    with pytest.raises(InputError, match="more patches than the limit of 2,000"):
        read(f'id,x,y\n{rows}"never closed,1')


def test_more_rows_than_patches_are_all_read():
    rows = "".join(f"P{number % 3},{number % 3},0,no\n" for number in range(SOME_ROWS + 1))
    found = read(f"id,x,y,forbidden\n{rows}P1,1,0,yes", repeats="visits")
    assert [bool(patch.forbidden) for patch in found.patches] == [False, True, False]


@pytest.mark.parametrize(
    ("write", "limit"),
    [
        (
            lambda: zipped({"a.shp": struct.pack(">i", 9994) + bytes(20_000_000)}),
            "1,000,000 points",
        ),
        (lambda: zipped({"doc.kml": kml(" " * 27_000_000)}), "KML unpacks to over 25 MB"),
        (lambda: kml(*[POINT] * 50_001), "50,000 features"),
        (lambda: sheet_of([["id"], ["A"]], 200_001), "200,000 styles"),
    ],
)
def test_a_refusal_names_the_limit(write, limit):
    with pytest.raises(InputError, match=limit):
        read(write())


def test_no_reader_writes_a_file(tmp_path, monkeypatch):
    """With no folder to write in, one that tried would fail in another way."""

    def outcomes():
        for path in sorted([*FILES.iterdir(), INPUTS / "formats.xls"]):
            for content in (whole := path.read_bytes(), whole[: len(whole) // 2]):
                try:
                    yield read(content).ids
                except InputError as error:
                    yield str(error)

    usual = list(outcomes())
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    monkeypatch.chdir(tmp_path)
    assert (list(outcomes()), list(tmp_path.iterdir())) == (usual, [])
