"""With a catalogue in another alphabet, any Latin word on the page is one that was not marked."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.looks import WORDS
from tests.copies import add_disguised_language, copy_of_the_product, disguised
from tests.networks import paper
from tests.servers import serving

NAMES = {"SIT", "Planner", "Excel", "CSV", "given", "json", "Januar", "Februar", "April", "Mai"}
NAMES |= {"Juni", "Juli", "August", "September", "Oktober", "November", "Dezember", "Deutsch"}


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
        user.type(disguised("Wild males a hectare"), "6 500")
        expect(user.field(disguised("Wild males a hectare"))).to_have_value("6500")
        for tab in user.page.get_by_role("tab").all():
            tab.click()
            user.settle()
            assert unmarked() == set(), tab.get_attribute("id")
        kinds = ("Handout", "Report")
        files = [user.download(disguised("Export"), disguised(kind)) for kind in kinds]
        for kind, file in zip(kinds, files, strict=True):
            user.page.goto(file.rename(tmp_path / f"{kind}.html").as_uri())
            assert unmarked() == set(), kind
