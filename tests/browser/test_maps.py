"""Outlines, sized marks, and a base map from a tile server on loopback."""

import base64
import math
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

import sitcore
from components.settings import settings
from tests.browser.test_landscapes import png
from tests.browser.user import CY, User
from tests.networks import scenario
from tests.sample_files import INPUTS, read
from tests.servers import serving

WRITTEN = INPUTS / "orchards" / "written"
# The colour of a point of an image, or of a canvas, by its share of the width and of the height.
_COLOUR = """(source, [across, down]) => [...source.getContext('2d')
    .getImageData(across * source.width, down * source.height, 1, 1).data]"""


@pytest.fixture
def tiles():
    """`asked` holds each request's path and referrer."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append((self.path, self.headers["Referer"]))
            self.send_response(200 if server.working else 503)
            self.end_headers()
            self.wfile.write(png(256, 256) if server.working else b"")

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.working = [], True
        server.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield server
        server.shutdown()


@pytest.mark.slow
def test_a_shapefile_is_drawn_over_a_base_map_once_the_user_asks(browser, tiles):
    with serving(
        SIT_TILE_URL=tiles.url + "{z}/{x}/{y}.png", SIT_TILE_CREDIT="<b>Ours</b>"
    ) as server:
        user = User(browser, server.url)
        toggle, credit = user.page.get_by_label("Base map"), user.page.locator("#base-map-credit")
        expect(toggle).to_be_hidden()
        user.upload(*WRITTEN.glob("old-datum.*"))
        expect(user.page.get_by_role("dialog")).to_contain_text("8 patches, 2 forbidden")
        user.type("Flight distance", 200)
        user.click("Import")
        expect(user.headline).to_contain_text("at 6 sites")
        user.settle()

        # 45 m north of its centre, Hermitage is clear of its mark, and still within its outline.
        outlines, (x, y) = user.page.locator("#outlines"), user.at("Hermitage")
        box, a_metre = outlines.bounding_box(), math.dist(user.at("Bellevue"), (x, y)) / 850
        inside, outside = (
            outlines.evaluate(
                _COLOUR,
                [(x - box["x"]) / box["width"], (y - box["y"] - m * a_metre) / box["height"]],
            )
            for m in (45, 130)
        )
        assert (inside[0] > inside[1] + 40, outside[3]) == (True, 0)
        assert (tiles.asked, user.faults) == ([], [])

        toggle.check()
        expect(credit).to_have_text("<b>Ours</b>")
        zoom = int(
            re.search(
                r"/(\d+)/\d+/\d+\.png",
                user.page.locator("#base-map img").first.get_attribute("src"),
            )[1]
        )
        across = (55.28694853 + 180) / 360 * 2**zoom
        down = (1 - math.asinh(math.tan(math.radians(-20.99611389))) / math.pi) / 2 * 2**zoom
        tile = user.page.locator(f"img[src$='/{zoom}/{int(across)}/{int(down)}.png']")
        expect(tile).to_have_js_property("naturalWidth", 256)
        box = tile.bounding_box()
        on_tile = box["x"] + across % 1 * box["width"], box["y"] + down % 1 * box["height"]
        assert on_tile == pytest.approx((x, y), abs=1.5)
        assert len(tiles.asked) <= 20
        assert {referrer for _, referrer in tiles.asked} == {server.url}

        tiles.working = False
        user.click("Zoom in")
        user.click("Zoom in")
        expect(credit).to_contain_text("could not be loaded")
        exported = read(user.export("The releases", "KML").read_bytes())
        assert [len(patch.outline) for patch in exported.patches] == [2, 1, 1, 1, 1, 1, 1, 2]
        assert [f for f in user.faults if not f.startswith(tiles.url) and "503" not in f] == []
        user.context.close()


def test_every_question_has_a_control_in_view(user):
    def in_view(control):
        expect(control).to_be_in_viewport(ratio=1)
        return control

    user.upload(*(INPUTS / "cases").glob("conefor-*"))
    dialog = user.page.get_by_role("dialog")
    in_view(dialog.get_by_label("Distances in metres")).check()
    in_view(dialog.get_by_label("Insects move both ways")).check()
    expect(dialog).to_contain_text("once there is a leaving rate")
    for label, value in (("Leaving rate", 0.1), ("Mean flight distance", 200)):
        in_view(user.field(label))
        user.type(label, value)
    in_view(dialog.get_by_text("12 links, counting each way"))
    user.unfold("Other ways to read the files")
    dialog.get_by_label("Whether there is a header").select_option("no")
    user.click("Import")
    assert len(user.saved().links) == 12


@pytest.mark.slow
def test_in_a_crowd_marks_show_the_release_and_names_wait(user):
    cell = [[[-50, -50], [50, -50], [50, 50], [-50, 50]]]
    patches = [
        {"id": f"P{i}", "x": i % 20 * 100, "y": i // 20 * 100}
        | {"carrying_capacity": 8000 if i == 150 else 2000}
        for i in range(300)
    ]
    user.open(scenario(patches))
    sizes = user.page.evaluate(f"['P150', 'P151'].map((id) => {CY}.$id(id).renderedWidth())")
    assert sizes[0] / sizes[1] == pytest.approx(2, rel=0.1)
    assert [name for name, patch in user.patches().items() if patch["label"]] == ["P150"]
    user.mouse.move(*user.at("P45"))
    user.page.wait_for_function(f"() => /^P45: \\d/.test({CY}.$id('P45').style('label'))")
    for _ in range(3):
        user.click("Zoom in")
    user.page.wait_for_function(f"() => {CY}.$id('P151').style('label').includes('P151')")

    user.open(scenario([patch | {"outline": cell} for patch in patches]))
    image = base64.b64encode(user.download("Export", "Network as an image").read_bytes()).decode()
    painted = user.page.evaluate(
        """async (url) => {
        const image = Object.assign(new Image(), { src: url });
        await image.decode();
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.drawImage(image, 0, 0);
        const { data } = context.getImageData(image.width / 3, image.height / 3, 200, 200);
        return data.filter((red, i) => i % 4 === 0 && red < 250).length / 200 ** 2;
        }""",
        f"data:image/png;base64,{image}",
    )
    assert painted > 0.9


@pytest.mark.parametrize(
    ("address", "credit", "refusal"),
    [
        ("https://{s}.tiles.example/{z}/{x}/{y}.png", "Ours", "with one host"),
        ("https://a.example; script-src */{z}/{x}/{y}", "Ours", "with one host"),
        ("/tiles/{z}/{x}/{y}.png", "", "needs SIT_TILE_CREDIT"),
    ],
)
def test_a_wrong_tile_setting_is_refused(address, credit, refusal, monkeypatch):
    monkeypatch.setenv("SIT_TILE_URL", address)
    monkeypatch.setenv("SIT_TILE_CREDIT", credit)
    with pytest.raises(sitcore.InputError, match=refusal):
        settings.__wrapped__()
