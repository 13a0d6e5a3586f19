"""With a catalogue in another alphabet, any Latin word on the page is one that was not marked."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.looks import WORDS, months
from tests.copies import add_disguised_language, copy_of_the_product, disguised
from tests.networks import paper
from tests.servers import serving

NAMES = {"SIT", "Planner", "Excel", "CSV", "GeoJSON", "KML", "GPX", "given", "json", "Deutsch"}
NAMES |= {month.title() for month in months("de")}
# The browser's own short names of the months, under the season's bars.
NAMES |= {month.title()[:3] for month in months("de")}


@pytest.mark.slow
def test_no_word_on_the_page_or_in_the_report_is_unmarked(visit, tmp_path):
    add_disguised_language(copy_of_the_product(tmp_path) / "sitcore" / "text" / "locale")

    def unmarked():
        return set(re.findall(r"[A-Za-z]{3,}", user.page.evaluate(WORDS))) - NAMES

    with serving(cwd=tmp_path) as server:
        user = visit(server.url, locale="de-DE")
        expect(user.headline).to_contain_text("2\xa0882")
        user.page.locator("#open-file input").set_input_files(
            {
                "name": "given.json",
                "mimeType": "application/json",
                "buffer": json.dumps(
                    paper("chain3", forbidden="3", trapped="2", allee=10).to_json()
                    | {"name": "1", "description": ""}
                ).encode(),
            }
        )
        expect(user.notice).to_contain_text(disguised("Opened"))
        assert unmarked() == set()
        user.click(disguised("Plan a field programme"))
        user.type(disguised("Wild males a hectare"), "6 500")
        expect(user.field(disguised("Wild males a hectare"))).to_have_value("6500")
        for tab in user.page.get_by_role("tab").all():
            tab.click()
            user.settle()
            assert unmarked() == set(), tab.get_attribute("id")
        files = {"report": user.download(disguised("Export"), disguised("Report"))}
        user.click(disguised("Handout"))
        files["handout"] = user.download(disguised("Save as a file"))
        for kind, file in files.items():
            user.page.goto(file.rename(tmp_path / f"{kind}.html").as_uri())
            assert unmarked() == set(), kind
