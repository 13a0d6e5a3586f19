"""Positions and tables as people keep them."""

import io
import math
import struct
import zipfile

import pytest

import sitcore
from sitcore.importing.catches.recaptures import read_catches
from sitcore.importing.request import Account, Options, Question, Source
from tests.sample_files import THREE, apart, rates, read, told, workbook, zipped

# One place, whose UTM coordinates are from GDAL's gdaltransform.
LON, LAT, EAST, NORTH = 55.36, -21.265, 329842.16, 7647640.24
WKB = struct.pack("<BIIdd", 1, 0x20000001, 32740, EAST, NORTH).hex()


@pytest.mark.parametrize(
    "text",
    [
        "id,lat,lon\nA,21°15'54\"S,55°21'36\"E",
        "id;lat;lon\nA;21º 15′ 54,0″ Sud;55° 21' 36'' Est",
        "id,lat,lon\nA,S21 15.900,E055 21.600",
        "id,lat,lon\nA,-21:15:54,55:21:36",
        "id,lat,lon\nA,21d15m54s S,55d21m36s",
        "A,21°15'54\"S,55°21'36\"E",
        "id,x,y\nA,55°21'36\"E,21°15'54\"S",
        "id,Latitude (°S),Longitude (°E)\nA,21.265,55.36",
        "id,Latitude (S),Longitude (E)\nA,-21.265,55.36",
        "id,lat_S,long_E\nA,21.265,55.36",
        "id,Latitud Sur,Longitud Este\nA,21.265,55.36",
        "id,lat,N/S,lon,E/W\nA,21.265,S,55.36,E",
        "id,lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec\nA,21,15,54,S,55,21,36",
        "id,lat deg,lat min,long deg,long min\nA,-21,15.9,55,21.6",
        "id,lat,lon\n,°S,°E\nA,21.265,55.36",
        "id,lat,lon\n,degrees_north,degrees_east\nA,-21.265,55.36",
        "Who,Up,Across\n#loc+name,#geo+lat,#geo+lon\nA,-21.265,55.36",
        "id,plot/gps-Latitude,plot/gps-Longitude,plot/gps-Accuracy\nA,-21.265,55.36,4",
        "id,LAT_WGS84,LONG_WGS84,wing_length\nA,-21.265,55.36,4",
        "id,lat,lon\n-,-,-\nA,-21.265,55.36",
        "id,South,East\nA,21.265,55.36",
        "id,lat,lon,hemisphere\nA,21.265,55.36,SE",
        "id,lat,lon\nA,2115.900S,05521.600E",
        "id,lat,lon\ntext,float,float\nA,-21.265,55.36",
        "id,lat,lon\nIts name,Latitude in degrees,Longitude in degrees\nA,-21.265,55.36",
        "_id,Orchard name,_at_latitude,_at_longitude\n881,A,-21.265,55.36",
        f"id,x,y,crs\nA,{EAST},{NORTH},RGR92 / UTM zone 40S",
        "id,GPSLat,GPSLong\nA,-21.265,55.36",
        'id,"Latitude (decimal degrees, WGS 84)",Longitude (decimal degrees)\nA,-21.265,55.36',
        "id,Record your location\nA,-21.265 55.36 12.0 4.5",
        'location,name\n"-21.265, 55.36",A',
        "id;Coordonnées GPS\nA;-21,265 55,36",
        'id,lon/lat\nA,"55.36,-21.265"',
        "id,where\nA,55°21'36\"E 21°15'54\"S",
        'id,where\nA,"Lat: -21.265, Lng: 55.36"',
        "id,geom\nA,POINT Z (55.36 -21.265 12)",
        'id,.geo\nA,"{""type"":""Point"",""coordinates"":[55.36,-21.265]}"',
        f"id,geom\nA,SRID=32740;POINT({EAST} {NORTH})",
        f"id,geom\nA,{WKB}",
        f"id,UTM\nA,40K {EAST} {NORTH}",
        f"id,Easting,Northing,Zone\nA,{EAST},{NORTH},40K",
        f"id,UTM_E,UTM_N,UTM zone\nA,{EAST},{NORTH},40S",
        f"id,Este,Norte,Huso,Hemisferio\nA,{EAST},{NORTH},40,S",
        f"id,x,y,epsg\nA,{EAST},{NORTH},32740",
        f"id,X (EPSG:32740),Y (EPSG:32740)\nA,{EAST},{NORTH}",
        f"id,X_UTM40S,Y_UTM40S\nA,{EAST},{NORTH}",
        f"Positions in UTM zone 40 South\n\nid,x (km),y (km)\nA,{EAST / 1000},{NORTH / 1000}",
    ],
)
def test_one_place_in_many_forms(text):
    (patch,) = read(text).patches
    assert (patch.id, patch.lon, patch.lat) == (
        "A",
        pytest.approx(LON, abs=1e-6),
        pytest.approx(LAT, abs=1e-6),
    )


@pytest.mark.parametrize("west", ["Longitude (W)", "Longitud Oeste", "lon °O"])
def test_west_in_a_heading(west):
    assert read(f"id,lat,{west}\nA,14.9,92.3\n").patches[0].lon == -92.3


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("id,x_ft,y_ft\nA,1000,2000", {"x": 304.8, "y": 609.6}),
        ("id,X in miles,Y in miles\nA,1,2", {"x": 1609.344, "y": 3218.688}),
        ("id,x,y,area\nunits,km,km,m²\nA,1.5,2,8000", {"x": 1500, "y": 2000, "area": 0.8}),
        ("id,x,y,units\nA,1000,2000,ft", {"x": 304.8, "y": 609.6}),
        ("id,x,y,altitude unit\nA,1000,2000,ft", {"x": 1000, "y": 2000}),
        ("id,area,area unit\nA,8000,m2", {"area": 0.8}),
        ("id;area\nA;8 000 m²", {"area": 0.8}),
        ("id,consent\n,yes/no\nA,no", {"forbidden": True}),
        ("id,range\nA,1.5 2.5", {}),
        ("id,area_m2\nA,8000", {"area": 0.8}),
        ("id;Superficie en ares\nA;80", {"area": 0.8}),
        ("id,Area acres\nA,1", {"area": 0.40468564224}),
        ("id,wild lifespan (weeks)\nA,2", {"death_rate": 1 / 14}),
        ("Parcela;Superficie (ha);Densidad;Autorizado\nA;2;300;sí", {"area": 2, "density": 300}),
        ("Nom de la parcelle;Interdit;Piégeage\nA;oui;oui", {"forbidden": True, "trapped": True}),
        ("id,Does the grower agree to releases?\nA,no", {"forbidden": True}),
        ("id;¿Acepta el productor? (S/N)\nA;N", {"forbidden": True}),
        ("id,consent\nA,Refused", {"forbidden": True}),
        ("id,Consent withdrawn\nA,no", {}),
        ("id,traps\nA,3", {}),
        ("id,Trap\nA,yes", {"trapped": True}),
        ("id,x,y,zone\nA,100,200,3", {"x": 100, "y": 200}),
        (f"id,x,y,zone\nA,{EAST},{NORTH},2C", {"x": EAST, "y": NORTH}),
        ("id,longitud_ala\nA,4.5", {}),
    ],
)
def test_headings(text, values):
    (patch,) = read(text).to_json()["patches"]
    assert patch == pytest.approx({"id": "A", **values})


@pytest.mark.parametrize(
    ("text", "columns", "warning"),
    [
        ("id,size (perches)\nA,5", {"2": "area"}, 'the unit "perches"'),
        ("id,area\n,perches\nA,5", {}, 'the unit "perches"'),
        ("id,x,y,consent\nA,0,0,", {}, "is empty, so no patch is forbidden"),
        ('id,note\nA,"tyre\t1\t2\nB\tpipe"\nC,x\nD,y', {}, "seems to hold further rows"),
        ("id,Owner OK?\nA,Y\nB,N", {}, "holds yes and no, but is not used"),
        ("id,Consent\nA,yes", {"2": "forbidden"}, "so a yes forbids releases"),
        ("id,a,b\nA,5.1,2.1\nB,5.2,2.2", {"a": "x", "b": "y"}, "they look like degrees"),
        ("id,lat,lon\nA,-21.26,55.36\nB,-21.27,55.37\nC,0,0", {}, "without a fix"),
        ("id,lat,lon\nA,-21.26,55.36\nB,-21.27,55.37\nC,55.36,-21.26", {}, "swapped"),
        ("id,x,y\nA,833700,55300\nB,833900,55400\nC,166150,55350", {}, "another UTM zone"),
        ("id,lat,lon\nA,-21.26,55.36\nB,21.27,55.37", {}, "4,729 km"),
        ("id,x,y\nA,0,0\nB,0,0\nC,90,0", {}, '"A" and "B" have the same position'),
        ("id,x,y,utm_zone\nA,500000,4000000,18S", {}, "the band from 32° to 40° north"),
    ],
)
def test_a_doubt_is_a_warning(text, columns, warning):
    assert warning in " ".join(told(text, columns=columns)[1].warnings)


def test_points_on_both_sides_of_the_180th_meridian_are_neighbours():
    text = "id,X,Y\nA,179.999,-16.8\nB,-179.999,-16.8\nC,179.998,-16.801"
    with pytest.raises(Question, match="look like degrees"):
        read(text)
    found, account = told(text, coordinates="lon-lat")
    assert (apart(found, "A", "B"), account.warnings) == (pytest.approx(213, abs=1), [])


ZONES = "id,x,y,zone\nA,833900,55400,35\nB,166150,55350,36"
VISITS = (
    "site,x,y,area,density,consent\nA,0,0,2,300,yes\nA,10,0,,900,\nB,500,0,1,50,no\nB,,,,,yes\n"
)
FOUR = "0.8,0.1,0.05,0.05\n0.1,0.7,0.1,0.1\n0.02,0.1,0.78,0.1\n0,0,0,1"


@pytest.mark.parametrize(
    ("files", "answer", "check"),
    [
        ([ZONES], {"hemisphere": "north"}, lambda s: 185 < apart(s, "A", "B") < 191),
        (
            [VISITS],
            {"repeats": "visits"},
            lambda s: (
                [(p.x, p.area, p.density, bool(p.forbidden)) for p in s.patches]
                == [(5, 2, 900, False), (500, 1, 50, True)]
            ),
        ),
        (
            ["id\nA\nA\nA (1)"],
            {"repeats": "separate"},
            lambda s: s.ids == ("A (2)", "A (3)", "A (1)"),
        ),
        (['id,x,y\n"A,0,0\nB,5,0'], {"quotes": "text"}, lambda s: s.ids == ('"A', "B")),
        (['id,note\nA,"one\nB,two"\nC,x'], {"quotes": "enclose"}, lambda s: s.ids == ("A", "C")),
        (
            ['id,at\nA,"[55.36, -21.26]"'],
            {"coordinates": "lon-lat"},
            lambda s: s.patches[0].lat < 0,
        ),
        ([f"id,wkt\nA,POINT({EAST} {NORTH})"], {"coordinates": "metres"}, lambda s: s.patches[0].x),
        (
            ["id,type\nA,orchard\nB,Trap\nC,village"],
            {"trap_rows": "skip"},
            lambda s: s.ids == ("A", "C"),
        ),
        (
            [THREE, None, FOUR],
            {"trap_rows": "skip"},
            lambda s: rates(s)["A", "B"] == pytest.approx(-math.log(0.8 / 0.95) * 2 / 3),
        ),
        ([None, None, FOUR], {"trap_rows": "skip"}, lambda s: s.ids == ("1", "2", "3")),
        (
            [THREE, None, "0,.02,.01\n.02,0,.02\n.01,.02,0"],
            {"values": "rates"},
            lambda s: rates(s)["C", "A"] == 0.01,
        ),
        (
            [THREE, None, "40,10,0\n10,30,10\n0,10,10"],
            {"values": "shares"},
            lambda s: rates(s)["C", "B"] == pytest.approx(math.log(2)),
        ),
        (
            [THREE, "A,B,2\nB,A,5"],
            {"link_values": "percent"},
            lambda s: rates(s) == {("A", "B"): 0.02, ("B", "A"): 0.05},
        ),
    ],
    ids=range(13),
)
def test_what_is_open_is_asked(files, answer, check):
    with pytest.raises(Question) as asked:
        read(*files)
    assert [asked.value.option] == list(answer)
    assert check(read(*files, **answer))


def test_distances_in_any_layout_give_the_links_of_the_kernel():
    kernel = {"leave_rate": 0.1, "mean_distance": 200, "max_distance": 450}
    by_position = read("id,x,y\nA,0,0\nB,300,0\nC,300,400", kernel=kernel)
    expected = sitcore.solve(by_position).exact_cost
    for files, answers in (
        ([None, "0,300,500\n0,0,400\n0,0,0"], {"values": "metres"}),
        (["from,to,dist_km\nA,B,0.3\nA,C,0.5\nB,C,0.4"], {"pairs": "both-ways"}),
    ):
        found = read(THREE, *files, kernel=kernel, **answers)
        assert set(rates(found)) == {("A", "B"), ("B", "A"), ("B", "C"), ("C", "B")}
        assert rates(found)["B", "A"] == pytest.approx(0.1 / (1 + math.exp(-0.5)))
        assert sitcore.solve(found).exact_cost == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        'id,note,x,y\nA,"by the gate,0,0\nB,bucket,1,0\nC,pipe of 4",2,0\n',
        'id\tnote\tx\ty\nA\t"by the gate\t0\t0\nB\tbucket\t1\t0\nC\tpipe\t2\t0\n',
        'id\tnote\tsize\tx\ty\nA\t"big\t4"\t0\t0\nB\t\t\t1\t0\nC\t\t\t2\t0\n',
        'id,note,x,y\nA,"two\nlines, and a comma",0,0\nB,5" pipe,1,0\nC,"say ""no""",2,0\n',
    ],
)
def test_quotation_marks_swallow_no_row(text):
    assert [(p.id, p.x) for p in read(text).patches] == [("A", 0), ("B", 1), ("C", 2)]


def test_visits_that_each_have_their_own_id():
    text = "id,site,x,y\n1,Ash,0,0\n2,Ash,0,0\n3,Birch,90,0"
    with pytest.raises(Question, match="visits to one patch"):
        read(text)
    assert read(text, repeats="visits").ids == ("Ash", "Birch")
    assert read(text, repeats="separate").ids == ("1", "2", "3")
    assert read("x,y\n0,0\n0,0\n90,0", repeats="visits").ids == ("1", "3")


def test_a_grids_coordinates_under_the_names_of_degrees():
    (patch,) = read(f"id,lat,lon\nA,{NORTH},{EAST}", crs="UTM 40S").patches
    assert (patch.lon, patch.lat) == pytest.approx((LON, LAT), abs=1e-6)


def test_ids_written_as_floats():
    found = read("id,x,y\n1.0,0,0\n2.0,90,0\n", "from,to,rate\n1,2.0,0.1\n")
    assert (found.ids, rates(found)) == (("1", "2"), {("1", "2"): 0.1})
    assert read(links="from,to,rate\n1.0,2.0,0.1\n2.0,3.0,0.1\n").ids == ("1", "2", "3")
    assert read("id\n1.0\n1.1\n").ids == ("1.0", "1.1")


def test_a_table_without_positions_lists_its_unused_columns():
    assert 'column "up" and column "across"' in told("id,up,across\nA,1.5,2.5")[1].notes[0]


@pytest.mark.parametrize("title", ["Read me", "Lisez-moi", "Sheet2"])
def test_a_sheet_of_prose_beside_the_data(title):
    book = workbook(**{title: [["Our survey"], ["Ask Ana, in 2030"]], "Data": [["id"], ["A"]]})
    assert read(book).ids == ("A",)


def test_a_calculated_formula_that_gives_0_still_reads():
    def saved(setting):
        book = workbook(a=[["id", "forbidden"], ["A", "=1-1"], ["B", "=2-2"]])
        with zipfile.ZipFile(io.BytesIO(book)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        edits = {b"<v></v>": b"<v>0</v>", b"<v />": b"<v>0</v>", b'fullCalcOnLoad="1"': setting}
        for old, new in edits.items():
            parts = {name: part.replace(old, new) for name, part in parts.items()}
        return zipped(parts)

    found, account = told(saved(b""))
    assert not found.patches[0].forbidden
    assert "every formula gives 0" in account.warnings[0]
    with pytest.raises(sitcore.InputError, match="row 2, column B: the formula has no value"):
        read(saved(b'fullCalcOnLoad="true"'))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,lat,lon\nA,21°75'S,55°21'E", 'row 2, column "lat": Latitude must be a number'),
        ("id,lat,lon\nA,55°21'E,21°15'S", "must be a number"),
        ("id,wkt\nA,POINT (1 2)\nB,POINT (1", 'row 3, column "wkt": "POINT (1" is not a whole'),
        ("id,x,y,utm_zone\nA,500000,100,35K", 'does not lie in zone "35K"'),
        (f"{ZONES.replace('zone', 'utm')}N\nC,5,5,".replace("35", "35N", 1), "zone is missing"),
        ("id,gps_lat,gps_lon\nA,(21.2),55.3", 'column "gps_lat": Latitude must be a number'),
        ("id,a_lat,a_lon,b_lat,b_lon\nA,1,2,3,4", '"a_lon" and column "b_lon" could both be'),
    ],
)
def test_a_wrong_position_is_placed(text, message):
    with pytest.raises(sitcore.InputError) as raised:
        read(text)
    assert message in str(raised.value)


def test_traps_in_utm_with_a_release_point_in_the_same():
    text = f"trap,x,y,utm_zone,day,marked\nA,{EAST + 30},{NORTH + 40},40K,1,5"
    for point in ((EAST, NORTH), (LON, LAT)):
        found = read_catches(Source("a", text.encode()), point, Options(), Account())
        assert found.distance == pytest.approx([50], rel=0.005)
