"""Follows docs/walkthrough.md in Chromium, and takes its pictures and the README's.

The programme has its own dates and the documents' date stamps are left out, so today's date does
not show. Delete the walk-through's counts to have them simulated again.
"""

import re
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Browser, Locator, expect

from tests.browser.user import User, chromium
from tests.servers import serving

from .catalogue import ROOT
from .orchard_counts import counts

FOLDER = ROOT / "docs" / "walkthrough"
ORCHARDS, COUNTS = FOLDER / "orchards.csv", FOLDER / "simulated-counts.csv"

_WORDS = """() => [document.body.innerText,
    ...[...document.querySelectorAll('input')].filter((one) => one.offsetParent)
        .map((one) => one.value)].join(' ')"""
_PANEL = "[role=tabpanel].shown"
_TIDY = "#notices { visibility: hidden } dialog::backdrop { background: white !important }"
_STAMP = re.compile(r"^SIT Planner \d")


class Reader(User):
    """`read` gathers the words that the page has shown."""

    def __init__(self, browser: Browser, url: str, folder: Path) -> None:
        super().__init__(browser, url, locale="en-GB", reduced_motion="reduce")
        self.folder, self.read = folder, ""

    def look(self) -> None:
        self.settle()
        self.read += " " + self.page.evaluate(_WORDS)

    def waits_for(self, selector: str, words: str) -> None:
        """With patience, as a search or a forecast is slow on a busy machine."""
        expect(self.page.locator(selector)).to_contain_text(words, timeout=300_000)

    def press(self, name: str) -> None:
        self.look()
        self.click(name)

    def picture(self, name: str, part: Locator | None = None) -> None:
        self.look()
        self.mouse.move(0, 0)
        self.page.evaluate("document.activeElement.blur()")
        # The headline keeps the greatest height that it had on the way, until a resize.
        self.page.evaluate("dispatchEvent(new Event('resize'))")
        # Plots and the map are drawn a moment after their answer.
        self.page.wait_for_timeout(1000)
        (part or self.page).screenshot(path=self.folder / f"{name}.png", style=_TIDY)

    def picture_of_a_file(self, name: str, button: str) -> None:
        """The document that a button saves, down to its date stamp."""
        self.look()
        html, tab = self.download(button).read_text("utf-8"), self.context.new_page()
        tab.set_content(html)
        self.read += " " + tab.evaluate(_WORDS)
        tab.get_by_text(_STAMP).evaluate("(stamp) => stamp.remove()")
        tab.locator("article").screenshot(path=self.folder / f"{name}.png")
        tab.close()


def first_screen(user: Reader) -> None:
    user.waits_for("#duration-days", "Allee parameter")
    user.picture("first-screen")


def open_the_spreadsheet(user: Reader) -> None:
    user.upload(ORCHARDS)
    dialog = user.page.get_by_role("dialog")
    dialog.get_by_role("radio", name="No hosts: strays are lost").check()
    user.field("Which insect?").select_option(label="Medfly, field lifespans")
    user.type("Flight distance", 200)
    user.type("Wild males a hectare", 500)
    expect(dialog).to_contain_text("42 links")
    expect(dialog).not_to_contain_text("stands in")
    user.picture("import", dialog)
    user.press("Import")
    expect(user.answer).to_contain_text("Yes: elimination")
    user.look()


def mark_a_refusal(user: Reader) -> None:
    user.field("Start date").fill("2030-03-04")
    user.field("Goal").select_option(label="Suppression: remove a share")
    expect(user.answer).to_contain_text("Yes: 80% fewer")
    user.look()
    user.tool("Forbid")
    user.mouse.click(*user.at("Bridge"))
    user.tool("Select")
    expect(user.headline).to_contain_text("at 6 sites")
    user.waits_for("#outlook", "Chance of the goal")
    user.waits_for("#course", "Worst patch")
    user.picture("verdict")


def find_the_best_start(user: Reader) -> None:
    user.press("Season…")
    user.press("A summer, and a mild winter")
    user.picture("season", user.page.get_by_role("dialog"))
    user.press("Use this season")
    user.field("First day").fill("2030-09-01")
    user.field("Last day").fill("2030-10-31")
    expect(user.answer).to_contain_text("from 1 September 2030 to 31 October 2030")
    user.press("Find the best start")
    user.waits_for("#start-facts", "The last start that still works")
    user.picture("start", user.page.locator(_PANEL))
    user.page.get_by_role("button", name=re.compile("^Start on")).click()
    user.press("Release 1.5 times the least")
    expect(user.headline).to_contain_text("a safety factor of 1.5")
    user.look()


def print_the_handout(user: Reader) -> None:
    user.look()
    user.handout()
    user.type("Price of a million males", 400)
    user.type("Currency", "EUR")
    expect(user.sheet()).to_contain_text("Cost by grower")
    expect(user.sheet().locator(".cost").first).to_contain_text("EUR")
    user.picture_of_a_file("handout", "Save as a file")
    user.keys.press("Escape")


def add_the_counts(user: Reader) -> None:
    if not COUNTS.exists():
        COUNTS.write_text(counts(user.saved()), "utf-8")
    user.tab("Track")
    user.press("Add counts…")
    with user.page.expect_file_chooser() as chooser:
        user.press("Open a file…")
    chooser.value.set_files(COUNTS)
    user.waits_for("#counts-tally", "New rows")
    user.press("Add")
    user.waits_for("#track-verdict", "Off track")
    user.page.set_viewport_size({"width": 1366, "height": 1080})
    user.picture("track", user.page.locator(_PANEL))


def replan_and_report(user: Reader) -> None:
    user.press("Replan from today")
    user.waits_for("#new-plan", "Adopt the new plan")
    user.press("Adopt the new plan")
    user.waits_for("#track-verdict", "On track")
    user.picture_of_a_file("progress", "Progress report")


# One for each numbered section of the walk-through.
STEPS: tuple[Callable[[Reader], None], ...] = (
    open_the_spreadsheet,
    mark_a_refusal,
    find_the_best_start,
    print_the_handout,
    add_the_counts,
    replan_and_report,
)


def take_pictures(browser: Browser, folder: Path) -> list[str]:
    """Gives the words that the page showed during each of the steps."""
    read = []
    with serving() as server:
        user = Reader(browser, server.url, folder)
        with user.context:
            first_screen(user)
            for step in STEPS:
                user.read = ""
                step(user)
                read.append(" ".join(user.read.split()))
    assert user.faults == []
    return read


if __name__ == "__main__":
    with chromium() as started:
        take_pictures(started, FOLDER)
