"""A user at the page, with a real mouse and keyboard."""

import contextlib
import json
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest
from playwright.sync_api import Locator, expect, sync_playwright

import sitcore
from sitcore.text import local, msg, speaking

VIEWPORT = {"width": 1366, "height": 768}
CY = "document.getElementById('network')._cyreg.cy"
_SETTLES = """async (but) => {
    const busy = (area) =>
        !['fresh', 'void'].includes(area.dataset.phase) && area.offsetParent &&
        !area.querySelector('.offer') && JSON.parse(area.dataset.area).task !== but;
    await new Promise(requestAnimationFrame);
    for (const deadline = performance.now() + 90_000; performance.now() < deadline; ) {
        await new Promise((done) => setTimeout(done, 30));
        if (![...document.querySelectorAll('.area')].some(busy)) return true;
    }
}"""

expect.set_options(timeout=40_000)


@contextlib.contextmanager
def chromium():
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome")
    path = os.environ.get("SIT_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("The browser tests need Chromium: put it on PATH, or set SIT_CHROMIUM")
    with sync_playwright() as playwright:
        # With the last, the tabs of one context share a process, and the scripts it has compiled.
        flags = ["--disable-gpu", "--disable-quic", "--renderer-process-limit=1"]
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        yield browser
        browser.close()


def number(text: str) -> int:
    """The first whole number in a text, in any of our languages."""
    return int(re.sub(r"\D", "", re.findall(r"\d+(?:[,\xa0\u202f]\d{3})*", text)[0]))


class User:
    """`faults` collects console errors, alerts, and requests that go anywhere but the server."""

    def __init__(self, browser, url, context=None, **options):
        self.url, self.faults, self.locale = url, [], options.get("locale", "en")
        self.language = self.locale[:2]
        options.setdefault("viewport", VIEWPORT)
        self.context = context or browser.new_context(**options)
        self.page = page = self.context.new_page()
        self.mouse, self.keys = page.mouse, page.keyboard
        own = (re.match(r"http://[^/]+/", url)[0], "data:", "blob:", "file:")
        page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("dialog", lambda dialog: (self.faults.append("alert"), dialog.dismiss()))
        page.on("request", lambda r: r.url.startswith(own) or self.faults.append(r.url))
        self.headline = page.locator("#plan-headline")
        self.answer = page.locator("#verdict .answer-line")
        self.detail = page.locator("#plan-detail")
        self.notice = page.locator("#notices")
        page.goto(url)
        self.settle()

    def settle(self, but=None):
        """Wait until every result in view is up to date, but for that of one task."""
        self.page.locator("#page.started").wait_for()
        assert self.page.evaluate(_SETTLES, but), self.faults

    def say(self, english, **values):
        """A label in this user's language."""
        with speaking(self.locale if self.locale.startswith(self.language) else self.language):
            return local(msg(english, **values))

    def reads(self, total):
        expect(self.headline).to_contain_text(f"Release {total} sterile males a day")

    def reads_in_the_fold(self, total: str) -> None:
        """In a field programme, the daily plan is under Plan."""
        self.tab("Plan")
        self.unfold("The least daily plan")
        expect(self.page.locator("#daily-table")).to_contain_text(f"Release {total} sterile")

    def start_programme(self) -> None:
        self.click("Plan a field programme")
        expect(self.answer).to_be_visible()
        self.settle()

    def weekly(self) -> int:
        """The verdict's males a week."""
        self.settle()
        return number(self.page.locator("#verdict .figures strong").first.inner_text())

    def button(self, name, within=None):
        return (within or self.page).get_by_role("button", name=self.say(name), exact=True)

    def click(self, name):
        self.button(name).click()

    def tool(self, name):
        self.button(name, self.page.get_by_role("toolbar")).click()

    def menu(self, title, item):
        self.page.locator("header summary", has_text=self.say(title)).click()
        self.page.locator("header .menu[open]").get_by_role("button", name=self.say(item)).click()

    def share(self) -> None:
        self.menu("Export", "Share a link or a QR code…")
        expect(self.page.locator("#share-link")).to_be_visible()

    @contextlib.contextmanager
    def map_menu(self) -> Iterator[None]:
        menu = self.page.locator(".canvas-foot .menu")
        menu.locator("summary").click()
        yield
        if menu.get_attribute("open") is not None:
            menu.locator("summary").click()

    def show(self, colouring: str) -> None:
        with self.map_menu():
            self.field("Show").select_option(label=self.say(colouring))

    def tab(self, name):
        if name == "Sites" and self.page.locator("#tab-sites").is_hidden():
            self.page.locator("#tab-what-if").click()
            self.click("Which sites are best?")
        else:
            self.page.get_by_role("tab", name=self.say(name), exact=True).click()
        self.settle()
        return self.page.locator("[role=tabpanel].shown")

    def field(self, label):
        return (
            self.page.get_by_label(re.compile(f"^{re.escape(self.say(label))}"))
            .locator("visible=true")
            .last
        )

    def type(self, label, text):
        self.field(label).click()
        self.keys.press("Control+a")
        self.keys.press("Backspace")
        self.keys.type(str(text))
        self.keys.press("Enter")

    def unfold(self, title):
        summary = self.page.locator(".group > summary:visible", has_text=self.say(title))
        if not summary.evaluate("(summary) => summary.parentElement.open"):
            summary.click()

    def cell(self, grid, row, column):
        return self.page.locator(f"#{grid} [row-index='{row}'] [col-id='{column}']")

    def type_in_cell(self, grid, row, column, text):
        self.cell(grid, row, column).click()
        self.keys.press("Control+a")
        self.keys.press("Backspace")
        self.keys.type(str(text))
        self.keys.press("Enter")

    def spot(self, across, down):
        """A point of the canvas, by its share of the width and of the height."""
        box = self.page.locator("#network").bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def patches(self):
        """What is drawn: each patch's place on screen, its label and its look."""
        left, top = self.spot(0, 0)
        nodes = self.page.evaluate(
            f"""{CY}.nodes().map((n) => ({{id: n.id(), ...n.renderedPosition(),
            label: n.style('label'), fill: n.style('background-color'), shape: n.style('shape'),
            lit: n.numericStyle('underlay-opacity') > 0, selected: n.selected()}}))"""
        )
        return {n["id"]: n | {"at": (left + n["x"], top + n["y"])} for n in nodes}

    def links(self):
        """Each drawn link's ends, and whether it has an arrow."""
        script = f"""{CY}.edges().map((e) =>
            [e.data('source'), e.data('target'), e.style('target-arrow-shape')])"""
        return {(a, b): arrow != "none" for a, b, arrow in self.page.evaluate(script)}

    def at(self, name):
        return self.patches()[name]["at"]

    def between(self, first, second):
        return tuple((a + b) / 2 for a, b in zip(self.at(first), self.at(second), strict=True))

    def drag(self, start, end):
        self.mouse.move(*start)
        self.mouse.down()
        self.mouse.move(*end, steps=6)
        self.mouse.up()

    def traces(self, plot, band=False):
        """The data of a plot once it is on screen: its lines and bars, or the edges of its band."""
        frame = self.page.locator(f"[data-plot={plot}]")
        expect(frame).to_be_visible()
        frame.evaluate("(frame) => frame.scrollIntoView({block: 'center'})")
        expect(self.page.locator(f"#{plot} .trace").first).to_be_visible()
        data = self.page.evaluate(f"document.querySelector('#{plot} .js-plotly-plot').data")
        return [trace for trace in data if (trace.get("name") == "") == band]

    def upload(self, *files):
        """Give the Open button some paths, or (name, content) pairs."""
        payloads = [
            {"name": name, "mimeType": "application/octet-stream", "buffer": content}
            for name, content in (
                (f.name, f.read_bytes()) if isinstance(f, Path) else f for f in files
            )
        ]
        with self.page.expect_file_chooser() as chooser:
            self.button("Open", self.page.locator("header")).click()
        chooser.value.set_files(payloads)

    def open(self, scenario):
        self.notice.evaluate("(element) => element.replaceChildren()")
        self.upload(("given.json", json.dumps(scenario.to_json()).encode()))
        expect(self.notice).to_contain_text(self.say("Opened {name}.", name="given.json"))
        self.settle()

    def download(self, *steps):
        """The file that a button, or a menu's item, gives."""
        with self.page.expect_download(timeout=60_000) as download:
            (self.menu if len(steps) == 2 else self.click)(*steps)
        return Path(download.value.path())

    def export(self, what: str, kind: str) -> Path:
        return self.download("Export", self.say("{what} as {kind}", what=msg(what), kind=kind))

    def handout(self) -> Locator:
        """Opens the preview, and gives its sheet once that is whole."""
        self.click("Handout")
        return self.sheet()

    def sheet(self) -> Locator:
        sheet = self.page.locator("#handout-preview:not([aria-busy]) #handout-sheet:not(.stale)")
        expect(sheet.locator(".verdict").last).to_be_visible()
        return sheet

    def saved(self):
        return sitcore.load(self.download("Save"))
