import io
import json
import math
import zipfile

import pytest

import sitcore
from sitcore.cli import main
from sitcore.importing.landscape import describe
from sitcore.importing.request import Account, Question, Source
from sitcore.importing.tables.sources import likely_role
from tests.networks import every_third_forbidden, landscape
from tests.sample_files import CLEAN, FORMS, PATCHES, THREE, layer, rates, read, workbook


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_patches(form):
    assert read(FORMS[form]).to_json()["patches"] == PATCHES


def test_an_unknown_column_is_listed_and_used_only_when_assigned():
    text, account = "site,pop,x (km),y (km)\nA,40,1.5,200\n", Account()
    found = read(text, account=account)
    assert found.to_json()["patches"] == [{"id": "A", "x": 1500, "y": 200_000}]
    assert describe(found, account)[-1] == 'Not used from the patches: "pop".'
    assert read(text, columns={"POP": "carrying_capacity"}).patches[0].carrying_capacity == 40


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("145.71,-16.80\n145.72,-16.81\n", {"id": "1", "lon": 145.71, "lat": -16.8}),
        ("-16.80 145.71\n-16.81 145.72\n", {"id": "1", "lon": 145.71, "lat": -16.8}),
        ("4,115.3,83.3,114\n9,397.5,130.3,219\n", {"id": "4", "x": 115.3, "y": 83.3}),
        ("North;0;250\nSouth;400;0\n", {"id": "North", "x": 0, "y": 250}),
        ("North\nVillage\nSouth\n", {"id": "North"}),
        ("Village,yes\nNorth,no\n", {"id": "Village"}),
        ("North,x\nVillage,\nSouth,x\n", {"id": "North"}),
        ("A,NA,NA\nB,100,200\nC,300,400\n", {"id": "A"}),
        ("A,0,0,1\nB,100,0,0\n", {"id": "A", "x": 0, "y": 0}),
    ],
)
def test_a_table_without_a_header(text, first):
    found = read(text)
    assert (found.to_json()["patches"][0], len(found.patches)) == (first, text.count("\n"))


@pytest.mark.parametrize(
    ("files", "answer", "check"),
    [
        (
            {"patches": "7.35,1.59\n7.37,1.62\n"},
            {"coordinates": "lat-lon"},
            lambda s: s.patches[0].lat == 7.35,
        ),
        (
            {"patches": "X,Y\n7.35,1.59\n7.37,1.62\n"},
            {"coordinates": "lon-lat"},
            lambda s: s.patches[0].lon == 7.35,
        ),
        (
            {"patches": "id;allee\nA;1,500\n"},
            {"decimal": "point"},
            lambda s: s.patches[0].allee == 1500,
        ),
        (
            {"patches": THREE, "links": "from,to\nA,B\n"},
            {"link_rate": 0.5},
            lambda s: s.links[0].rate == 0.5,
        ),
        (
            {"matrix": "0,0.1\n0,0\n"},
            {"direction": "column-from"},
            lambda s: rates(s) == {("2", "1"): 0.1},
        ),
        (
            {"matrix": "0.9,0\n0.1,1\n"},
            {"direction": "column-from"},
            lambda s: list(rates(s)) == [("1", "2")],
        ),
        (
            {"patches": workbook(a=[["id"], ["A"]], b=[["id"], ["B"]])},
            {"sheet": "b"},
            lambda s: s.ids == ("B",),
        ),
        (
            {"patches": layer(("Point", [4e5, 5e6], {}))},
            {"coordinates": "metres"},
            lambda s: s.patches[0].y == 5e6,
        ),
        (
            {"patches": "id\nВимо\n".encode("cp1251")},
            {"encoding": "cp1251"},
            lambda s: s.ids == ("Вимо",),
        ),
        (
            {"patches": "id\tallee\nA\t6.500\n"},
            {"decimal": "comma"},
            lambda s: s.patches[0].allee == 6500,
        ),
        (
            {"patches": "id;lon;lat;allee\nA;5.1;2.1;6.500\n"},
            {"decimal": "comma"},
            lambda s: s.patches[0].allee == 6500,
        ),
        (
            {"patches": "Ferme,Nom du chef\nA,Bob\nB,Al\n"},
            {"header": "yes"},
            lambda s: s.ids == ("A", "B"),
        ),
        (
            {"patches": "A,,\nB,100,200\nC,300,400\n"},
            {"header": "no"},
            lambda s: s.ids == ("A", "B", "C"),
        ),
        (
            {"patches": "id;allee\nA;1\nTotal général;1\n"},
            {"last_row": "skip"},
            lambda s: s.ids == ("A",),
        ),
    ],
    ids=range(14),
)
def test_what_is_ambiguous_is_asked(files, answer, check):
    with pytest.raises(Question) as asked:
        read(**files)
    assert [asked.value.option] == list(answer)
    assert check(read(**files, **answer))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"patches": "Title\n\n" + CLEAN.replace("3000", "3OOO")},
            'patches, row 4, column "carrying_capacity"',
        ),
        (
            {"patches": CLEAN.replace("yes", "maybe")},
            'row 3, column "forbidden": neither yes nor no: "maybe"',
        ),
        ({"patches": CLEAN.replace("-21.26", "121.26")}, "Latitude must be at most 90"),
        ({"patches": CLEAN.replace("1250.5", "1250,5")}, "row 3, column 6: the row has 6 cells"),
        ({"patches": CLEAN.replace("Étang-Salé", "007")}, 'the id "007" is also in row 2'),
        ({"patches": CLEAN.replace("007", '"007')}, "row 2: a quotation mark is never closed"),
        ({"patches": CLEAN + "Total,,,,4250.5\n"}, 'row 4: "Total" looks like a total'),
        (
            {"patches": CLEAN + "\nSource: our survey\n"},
            'row 5: "Source: our survey" looks like a note',
        ),
        (
            {"patches": workbook(a=[["id", "allee"], ["A", "=2*3"]])},
            "row 2, column B: the formula has no value",
        ),
        (
            {"patches": CLEAN, "links": "from,to,rate\n7,Étang-Salé,1\n"},
            'no patch "7". Did you mean "007"?',
        ),
        ({"patches": THREE, "links": "A,B,1\nA,B,2\n"}, "row 2: row 1 already sets"),
        ({"patches": THREE, "matrix": "1,0\n0,1\n"}, "has 2 rows and 2 columns. For 3 patches"),
        (
            {"patches": THREE, "matrix": "1,0,0\n0,1,0\n0,0.5,0.6\n"},
            "row 3: this patch's row of probabilities sums to 1.1",
        ),
        (
            {"patches": THREE, "matrix": "1,0,0\n0,0,1\n0,0,1\n"},
            "row 2, column 2: the chance of staying is 0",
        ),
        (
            {"patches": THREE, "matrix": "A,B,D\n1,0,0\n0,1,0\n0,0,1\n"},
            'column 3: there is no patch "D"',
        ),
        (
            {"patches": layer(("LineString", [[0, 0], [1, 1]], {}))},
            "feature 1: a patch is a point or a polygon",
        ),
        ({"patches": layer(("Point", [0, 0], {"allee": -1}))}, 'feature 1, property "allee"'),
        (
            {"patches": "145.71,-16.8\n#DIV/0!,-16.81\n145.72,-16.82"},
            "row 2, column 1: Longitude must be a number",
        ),
        (
            {"patches": "inf,-16.8\n145.7,-16.81\n145.72,-16.82"},
            "row 1, column 1: Longitude must be a number",
        ),
        ({"patches": ",-16.8\n145.7,-16.81\n145.72,-16.82"}, "row 1, column 1: lon is missing"),
        ({"patches": "145.7,(16.81)\n145.72,(16.82)"}, "Which hold the position?"),
        ({"patches": CLEAN.replace("007", "007\0")}, "this is not text"),
        ({"patches": CLEAN.encode() + b"\xe9,55,-21"}, "line 3: this is not UTF-8"),
    ],
    ids=range(23),
)
def test_a_wrong_value_is_placed(files, message):
    with pytest.raises(sitcore.InputError) as raised:
        read(**files)
    assert message in str(raised.value)


def test_a_footer_can_be_left_out():
    assert (
        read(CLEAN + "Total,,,,4250.5\n\nDraft\n", last_row="skip").to_json()["patches"] == PATCHES
    )


def test_a_lifespan_becomes_a_rate_and_a_stated_value_outlasts_other_defaults():
    found = read(
        "id,birth_rate,Wild lifespan (days)\nA,6.6,20\n", species={"defaults": {"birth_rate": 4}}
    )
    assert found.patches[0].given() == {"birth_rate": 6.6, "death_rate": 0.05}


def test_gaps_in_a_parameter_are_pointed_out():
    account = Account()
    assert read(CLEAN.replace("3000", "NA"), account=account).patches[0].carrying_capacity is None
    assert '"Carrying capacity" is empty for "007"' in account.notes[0]


def test_a_percentage_counts_once():
    book = workbook([("C2", "0%")], a=[["from", "to", "rate (%)"], ["A", "B", 0.02]])
    for links in ("from,to,rate (%)\nA,B,2%\n", book):
        assert rates(read(THREE, links)) == {("A", "B"): pytest.approx(0.02)}


def test_merged_cells_and_ids_as_a_workbook_shows_them():
    rows = [
        ["Site", "Position", None, "Forbidden"],
        [None, "x", "y"],
        [1.1, 0, 0, "yes"],
        [1.2, 90, 0],
        [2, 0, 90],
    ]
    book = workbook([("A3", "0.00")], ["A1:A2", "B1:C1", "D1:D2", "D3:D4"], a=rows)
    assert [(p.id, p.forbidden) for p in read(book).patches] == [
        ("1.10", True),
        ("1.2", True),
        ("2", None),
    ]


def test_the_column_that_the_links_use_is_the_id():
    found = read("Block,x,y\n2,0,0\n1,500,0\n3,900,0\n", "1,3,0.1")
    assert [(p.id, p.x) for p in found.patches[:2]] == [("2", 0), ("1", 500)]
    found = read("x,y,Who,forbidden\n0,0,A,yes\n500,0,B,no\n", matrix=",B,A\nB,.9,.1\nA,.3,.7\n")
    assert (found.patches[0].id, found.patches[0].forbidden) == ("A", True)
    assert rates(found)["A", "B"] == pytest.approx(-math.log(0.7))


def test_sheets_are_found_by_content_and_unused_ones_are_named():
    account, links = Account(), [["from", "to", "rate"], ["A", "B", 0.1]]
    book = workbook(Plan=[["id"], ["Z"]], Sites=[["id"], ["A"], ["B"]], Dispersal=links)
    assert rates(read(book, account=account)) == {("A", "B"): 0.1}
    assert 'patches: sheet "Plan" is not used.' in account.notes


def test_link_tables():
    text = "Target;Source;Rate (%);both ways;sterile_rate\nB;A;2;x;\nC; B ;0,5;;0\n"
    assert read(THREE, text).to_json()["links"] == [
        {"from": "A", "to": "B", "rate": 0.02, "two_way": True},
        {"from": "B", "to": "C", "rate": 0.005, "sterile_rate": 0},
    ]
    assert list(rates(read(CLEAN, "007,E\u0301TANG-SALÉ,1"))) == [("007", "Étang-Salé")]
    assert read(links="A,B,0.1\nC,A,1/50\n").ids == ("A", "B", "C")
    book = workbook(
        Notes=[["hello"]],
        Links=[["from", "to", "rate"], ["A", "B", 0.1]],
        Sites=[["id"], ["A"], ["B"]],
    )
    assert rates(read(book)) == {("A", "B"): 0.1}


@pytest.mark.parametrize(
    "matrix",
    [
        "0.9,0.06,0.04\n0,1,0\n0.2,0,0.8\n",
        "Daily moves\n\n0,9;0,06;0,04\n0;1;0\n0,2;0;0,8\n",
        ",C,A,B\nB,0,0,1\nC,0.8,0.2,0\nA,0.04,0.9,0.06\n",
        "C,A,B\n0.8,0.2,0\n0.04,0.9,0.06\n0,0,1\n",
        '"V1","V2","V3"\n"1",0.9,0.06,0.04\n"2",0,1,0\n"3",0.2,0,0.8\n',
        workbook(
            m=[[None, "A", "B", "C"], ["A", 0.9, 0.06, 0.04], ["B", None, 1], ["C", 0.2, 0, 0.8]]
        ),
    ],
    ids=["bare", "French", "shuffled", "header only", "from R", "workbook"],
)
def test_probabilities_become_rates(matrix):
    leaving = -math.log(0.9)
    expected = {("A", "B"): 0.6 * leaving, ("A", "C"): 0.4 * leaving, ("C", "A"): -math.log(0.8)}
    assert rates(read(THREE, matrix=matrix)) == pytest.approx(expected)
    content = matrix.encode() if isinstance(matrix, str) else matrix
    assert likely_role(Source("m", content)) == "matrix"


def test_empty_cells_of_a_matrix_are_0_but_a_short_row_is_a_fault():
    found = read(THREE, matrix="0,0.1,\n0.2,,\n,0.3,0\n", direction="row-from")
    assert rates(found) == {("A", "B"): 0.1, ("B", "A"): 0.2, ("C", "B"): 0.3}
    with pytest.raises(sitcore.InputError, match="row 2, column 3: the row ends too soon"):
        read(THREE, matrix="0,0.1,0\n0.2,0\n0,0.3,0\n", direction="row-from")


def test_polygons_are_placed_at_their_centroid():
    square, hole = (
        [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]],
        [[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]],
    )
    far = [[10, 0], [10, 4], [14, 4], [14, 0]]
    found = read(layer(("Polygon", [square, hole], {}), ("MultiPolygon", [[square], [far]], {})))
    assert [(p.lon, p.lat) for p in found.patches] == [
        pytest.approx((7 / 3, 7 / 3)),
        pytest.approx((7, 2)),
    ]


def test_a_stated_reference_system():
    def patch(code):
        crs = {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{code}"}}
        return read(layer(("Point", [1113194.908, 8399737.890], {}), crs=crs)).patches[0]

    assert patch(32740).x == 1113194.908
    assert (patch(3857).lon, patch(3857).lat) == pytest.approx((10, 60))


def test_a_workbook_cannot_unpack_without_limit():
    content = io.BytesIO(FORMS["workbook"])
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * (101 * 2**20))
    with pytest.raises(sitcore.InputError, match="unpacks to over 100 MB"):
        read(content.getvalue())


def test_the_command_names_the_flag_that_settles_a_question(tmp_path, capsys):
    (tmp_path / "sites.csv").write_text("7.35,1.59,40\n7.37,1.62,50\n")
    command = ["import", str(tmp_path / "sites.csv"), "--column", "3=carrying_capacity"]
    assert main(command) == 2
    assert "Give --coordinates lon-lat or lat-lon or metres." in capsys.readouterr().err
    assert main([*command, "--coordinates", "lon-lat", "--kernel", "0.1,500,5000"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["patches"][1] == {"id": "2", "lon": 7.37, "lat": 1.62, "carrying_capacity": 50}
    assert data["kernel"] == {"leave_rate": 0.1, "mean_distance": 500, "max_distance": 5000}


@pytest.mark.parametrize(
    ("patches", "matrix", "totals", "tolerance"),
    [
        (
            "ATaleOfTwoCities_Coordinates.csv",
            "ATaleOfTwoCitiesScaled_Kernel.csv",
            (15773.32, 51071.07),
            1e-6,
        ),
        ("STP_LatLonN.csv", "STP_MigrationN.csv", (95015.30, 175605.48), 1e-6),
        ("YKN_LatLon.csv", None, (330341, 386298), 1e-3),
    ],
)
@pytest.mark.slow
def test_public_landscapes(patches, matrix, totals, tolerance):
    kernel = None if matrix else {"leave_rate": 0.1, "mean_distance": 54, "max_distance": 300}
    found = read(
        landscape(patches).read_bytes(),
        None,
        matrix and landscape(matrix).read_bytes(),
        kernel=kernel,
    )
    costs = [sitcore.solve(s).exact_cost for s in (found, every_third_forbidden(found))]
    assert costs == pytest.approx(totals, rel=tolerance)
