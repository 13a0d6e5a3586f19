import math
import struct
import zlib

import pytest
from playwright.sync_api import expect

import sitcore
from tests.networks import landscape, paper, scenario


def png(width, height):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress((b"\0" + b"\xc0" * width) * height))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")


def test_an_import_asks_previews_and_only_then_replaces(user):
    sites = "Étang;55,36;-21,26;3000\n007;55,37;-21,26;9000\nHaut;55,36;-21,25;3000\n"
    matrix = b"0,0.02,0\n0.01,0,0\n0,0.01,0\n"
    user.upload(("sites.csv", sites.encode("cp1252")), ("moves.csv", matrix))
    dialog = user.page.get_by_role("dialog")
    expect(dialog).to_contain_text("which of columns 2 and 3 is latitude")
    expect(user.button("Import")).to_be_disabled()
    dialog.get_by_label("Degrees: longitude first").check()
    dialog.get_by_label("from the row's patch to the column's").check()
    expect(dialog).to_contain_text("from Étang to 007, 2% a day, and 1% back")
    expect(dialog).to_contain_text("Not used from the patches: column 4")
    dialog.get_by_label("Take Column 4 as").select_option("Carrying capacity")
    expect(dialog).not_to_contain_text("Not used from")
    user.reads("2,882")
    user.click("Import")
    found = user.saved()
    assert [(p.id, p.lon, p.carrying_capacity) for p in found.patches[:2]] == [
        ("Étang", 55.36, 3000),
        ("007", 55.37, 9000),
    ]
    user.reads(f"{sitcore.solve(found).daily_total:,}")

    user.settle()
    east, north = (math.dist(user.at("Étang"), user.at(name)) for name in ("007", "Haut"))
    assert east / north == pytest.approx(math.cos(math.radians(21.26)), abs=0.01)
    bar = user.page.locator("#scale-bar")
    metres = int(bar.inner_text().removesuffix(" m"))
    assert metres / bar.bounding_box()["width"] * north == pytest.approx(1112, rel=0.02)


def test_a_wrong_value_is_placed_and_cancel_keeps_the_work(user):
    user.upload(("sites.csv", b"name,birth rate\nA,6\nB,six\n"))
    expect(user.page.get_by_role("dialog")).to_contain_text('sites.csv, row 3, column "birth rate"')
    expect(user.button("Import")).to_be_disabled()
    user.click("Cancel")
    user.reads("2,882")


def test_links_from_distance_follow_a_moved_patch(user):
    places = [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 300, "y": 0, "forbidden": True}]
    user.open(scenario(places))
    expect(user.headline).to_contain_text("Elimination is out of reach")
    user.unfold("More values")
    user.field("Link patches by a leaving rate").check()
    user.type("Longest flight", 350)
    expect(user.headline).to_contain_text("in 1 patch")
    assert len(user.links()) == 1
    x, y = user.at("B")
    user.drag((x, y), (x + 100, y))
    expect(user.headline).to_contain_text("Elimination is out of reach")


def test_a_site_map_is_laid_under_the_drawing_and_scaled(user):
    user.open(paper("triangle"))
    with user.map_menu(), user.page.expect_file_chooser() as chooser:
        user.click("Choose an image…")
    chooser.value.set_files({"name": "map.png", "mimeType": "image/png", "buffer": png(400, 300)})
    picture = user.page.locator("#backdrop img")
    expect(picture).to_be_visible()
    box = picture.bounding_box()
    for share in (0.25, 0.75):
        user.mouse.click(box["x"] + share * box["width"], box["y"] + 0.3 * box["height"])
    user.type("True distance", "1,000")
    assert user.saved().backdrop.width == pytest.approx(2000, rel=0.01)

    with user.map_menu():
        user.click("Move")
    before = picture.bounding_box()
    user.drag(user.spot(0.3, 0.3), user.spot(0.5, 0.3))
    shift = user.spot(0.2, 0)[0] - user.spot(0, 0)[0]
    assert picture.bounding_box()["x"] == pytest.approx(before["x"] + shift, abs=2)
    user.page.reload()
    expect(picture).to_be_visible()


@pytest.mark.slow
def test_principe(user):
    user.upload(landscape("principe.json"))
    expect(user.page.locator("#plan-facts")).to_contain_text("18,690.49")
    expect(user.page.locator("#legend")).to_contain_text("strongest of 532 links are drawn")
    drawn = user.patches()
    assert len(drawn) == 27
    assert sum(bool(patch["label"]) for patch in drawn.values()) >= 22
    user.tab("Duration")
    assert len(user.traces("duration-days")) == len(user.traces("duration-total")) == 4


@pytest.mark.slow
def test_265_sites_from_upload_to_plan(user):
    user.upload(landscape("STP_LatLonN.csv"), landscape("STP_MigrationN.csv"))
    user.click("Import")
    expect(user.page.locator("#plan-facts")).to_contain_text("95,015.30")
    assert len(user.links()) < 700
