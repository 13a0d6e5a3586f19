import base64
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest

import sitcore
from sitcore.formats import exports, tables
from tests.networks import ROOT, irregular, scenario
from tests.sample_files import INPUTS, read

AWKWARD = [
    "=1+1",
    "'=x",
    " padded ",
    "007",
    "-5",
    'a"b,c;d',
    "two\nlines",
    "_x0041_\x01",
    "Total",
    "NA",
]


@pytest.mark.parametrize(
    "original",
    [
        scenario(AWKWARD, [(a, "007", 1 / 3) for a in AWKWARD if a != "007"], name="=odd"),
        scenario([{"id": "A", "x": 0.5, "y": 1.25}, "B"]),
        irregular(4),
        sitcore.load(ROOT / "tests" / "stored" / "scenario-1.json"),
        sitcore.load(ROOT / "tests" / "stored" / "scenario-2.json"),
    ],
    ids=["awkward ids", "no links", "irregular", "version 1", "version 2"],
)
def test_what_is_exported_reads_back(original):
    def content(found):
        return found.ids, [p.position() for p in found.patches], found.local_values(), found.links

    def rest(found):
        return {k: v for k, v in found.to_json().items() if k not in ("patches", "backdrop")}

    plan = sitcore.solve(original)
    for whole in (exports.plan_file(original, plan, kind) for kind in ("xlsx", "geojson")):
        assert (content(read(whole)), rest(read(whole))) == (content(original), rest(original))
    links = tables.to_csv(exports.link_table(original))
    assert content(read(exports.plan_file(original, plan, "csv"), links)) == content(original)


def orchards():
    content = (INPUTS / "orchards" / "source.geojson").read_bytes()
    return read(content, flight_distance=200, density=800)


@pytest.mark.parametrize("kind", ["xlsx", "geojson"])
def test_outlines_read_back_even_if_they_outgrow_a_cell(kind):
    ring = [[i / 3, i * i / 7] for i in range(1000)]
    original = scenario([{"id": "A", "x": 0, "y": 0, "outline": [ring]}, "B"])
    found = read(exports.plan_file(original, sitcore.solve(original), kind))
    assert [p.outline for p in found.patches] == [p.outline for p in original.patches]


@pytest.mark.parametrize(("kind", "place"), [("kml", "Placemark"), ("gpx", "wpt")])
def test_a_field_map_tells_each_release_and_reads_back(kind, place):
    original = orchards()
    programme = sitcore.programme(original, every=7, multiple=2)
    content = exports.plan_file(original, sitcore.solve(original), kind, programme)
    orders = {
        one.findtext("{*}name"): one.findtext("{*}description") or one.findtext("{*}desc")
        for one in ElementTree.fromstring(content).iterfind(f".//{{*}}{place}")
    }
    assert orders["007"] == f"Release {programme.batch['007']:,} males every 7 days."
    assert orders["Cambaie"] == "Releases are forbidden here."
    for own, right in zip(read(content).patches, original.patches, strict=True):
        assert (own.id, own.area, own.forbidden) == (right.id, right.area, right.forbidden)
        assert (own.lon, own.lat) == pytest.approx((right.lon, right.lat), abs=2e-7)
        assert len(own.outline or ()) == (len(right.outline) if kind == "kml" else 0)


def test_each_role_in_kml_has_its_own_white_icon_within_the_file():
    original = orchards()
    root = ElementTree.fromstring(exports.plan_file(original, sitcore.solve(original), "kml"))
    links = [link.text for link in root.iterfind(".//{*}IconStyle/{*}Icon/{*}href")]
    assert len(set(links)) == len(root.findall(".//{*}Style")) == 4
    for link in links:
        image = base64.b64decode(link.removeprefix("data:image/png;base64,"))
        rows = np.frombuffer(zlib.decompress(image.partition(b"IDAT")[2]), np.uint8)
        pixels = rows.reshape(32, -1)[:, 1:].reshape(32, 32, 2)
        assert (pixels[16, 16].tolist(), pixels[0, 0, 1]) == ([255, 255], 0)


@pytest.mark.parametrize("kind", ["kml", "gpx"])
def test_a_field_map_keeps_names_as_text_and_needs_degrees(kind):
    name = "<b>A</b> & ]]>\x01"
    odd = scenario([{"id": name, "lon": 200, "lat": 1}])
    (patch,) = read(exports.plan_file(odd, sitcore.solve(odd), kind)).patches
    assert (patch.id, patch.lon) == (name.replace("\x01", "\ufffd"), -160)
    drawn = scenario([{"id": "A", "x": 0, "y": 0}])
    with pytest.raises(sitcore.InputError, match="needs each patch's longitude and latitude"):
        exports.plan_file(drawn, sitcore.solve(drawn), kind)


@pytest.mark.parametrize(
    "rule", [{"flight_distance": 200}, {"kernel": {"leave_rate": 0.1, "mean_distance": 150}}]
)
def test_the_links_that_distance_makes_are_written_out(rule):
    patches = [{"id": n, "x": 170 * i, "y": 0, "area": 1 + i} for i, n in enumerate("ABC")]
    patches[2]["forbidden"] = True
    data = scenario(patches).to_json() | rule
    original = sitcore.Scenario.from_json(
        data | {"links": [{"from": "A", "to": "B", "rate": 0.3, "two_way": False}]}
    )
    plan, links = sitcore.solve(original), exports.movement_table(original)
    assert sorted(row[0] + row[1] for row in links.rows) == ["AB", "AC", "BA", "BC", "CA", "CB"]
    back = read(exports.plan_file(original, plan, "csv"), tables.to_csv(links))
    assert sitcore.solve(back).releases == plan.releases
