"""The page in a real browser. The baseline is the library alone, on the same question."""

import statistics
import time

import numpy as np
from playwright.sync_api import expect

import sitcore
from tests.browser.user import User, chromium
from tests.networks import LANDSCAPES, paper
from tests.servers import serving

from .measure import public_landscape, report, timed

# Notes the press, and the frame in which each kind of result is next on screen.
WATCH = """() => {
    const marks = (window.marks = {});
    const mark = (name) =>
        requestAnimationFrame(() => setTimeout(() => (marks[name] = performance.now())));
    addEventListener("pointerup", () => (marks.press = performance.now()), true);
    const headline = document.getElementById("daily-headline");
    new MutationObserver(() => mark("headline"))
        .observe(headline, { subtree: true, childList: true, characterData: true });
    document.querySelector("#duration-total .js-plotly-plot")
        .on("plotly_afterplot", () => mark("plots"));
}"""
FRAMES = """() => {
    window.frames_ = [];
    const note = (time) => (frames_.push(time), requestAnimationFrame(note));
    requestAnimationFrame(note);
}"""


def edits(user):
    user.open(paper("grid20"))
    user.tab("Duration")
    user.traces("duration-total")
    user.page.evaluate(WATCH)
    user.tool("Forbid")
    names, headline, plots, alone, right = [], [], [], [], True
    for name in ("7", "9", "12", "14", "1", "5", "16", "20", "3", "18", "6"):
        names.append(name)
        found = paper("grid20", forbidden=" ".join(names))
        seconds, plan = timed(lambda found=found: sitcore.solve(found))
        user.mouse.click(*user.at(name))
        user.page.wait_for_function(
            "() => marks.plots > marks.press && marks.headline > marks.press", polling=100
        )
        marks = user.page.evaluate("marks")
        headline.append(marks["headline"] - marks["press"])
        plots.append(marks["plots"] - marks["headline"])
        alone.append(1000 * seconds)
        right &= f"{plan.daily_total:,} " in user.headline.inner_text()
    headline, plots, alone = map(statistics.median, (headline, plots, alone))
    figures = f"median {headline:.0f} ms, library alone {alone:.0f} ms"
    report(
        "Edit to headline, 20 patches", figures, "100 ms", headline <= 100, "right totals", right
    )
    sweep, table = timed(lambda: sitcore.durations(found, allee=np.arange(1, 97) * 100 / 96))
    right = np.allclose(user.traces("duration-days")[0]["y"], [row.days for row in table.rows[::4]])
    figures = f"median {plots:.0f} ms more, library alone {1000 * sweep:.0f} ms"
    report("Then the duration plots", figures, "1 s", plots <= 1000, "right days", right)


def programme(user):
    found = paper("grid20", forbidden="2 5 8 11 14 17 20", allee=10)
    user.open(found)
    user.start_programme()
    user.tab("What if")
    first, whole, ranged, right = [], [], [], True
    for every in (3.5, 5, 10, 4, 6):
        user.type("Or every", every)
        start = time.perf_counter()
        user.page.wait_for_function(
            f"() => /every {every} days/.test(window.verdict.textContent)",
            polling=50,
        )
        first.append(time.perf_counter() - start)
        user.settle(but="outlook")
        whole.append(time.perf_counter() - start)
        user.settle()
        ranged.append(time.perf_counter() - start)
        right &= user.weekly() == round(sitcore.programme(user.saved()).weekly_total)
    alone = timed(lambda: sitcore.programme(found, confidence=0.95, analyses=["trade_off"]))[0]
    first, whole, ranged = map(statistics.median, (first, whole, ranged))
    figures = (
        f"batches in {first:.2f} s, every section in {whole:.2f} s, library alone {alone:.2f} s; "
        f"then the chance and its range, at {ranged:.2f} s"
    )
    report(
        "Programme and What if, 20 patches",
        figures,
        "1 s",
        whole <= 1,
        "right batches",
        right,
    )


def landscape(user):
    files = ("STP_LatLonN.csv", "STP_MigrationN.csv")
    if not public_landscape(*files):
        return
    alone = timed(lambda: sitcore.solve(public_landscape(*files)))[0]
    user.open(paper("triangle"))
    user.tab("Plan")
    start = time.perf_counter()
    user.upload(*(LANDSCAPES / name for name in files))
    user.click("Import")
    expect(user.headline).to_contain_text("265 patches")
    seconds = time.perf_counter() - start
    right = "95,015.30" in user.page.locator("#plan-facts").text_content()
    figures = f"{seconds:.1f} s, library alone {alone:.1f} s"
    report("265 sites, upload to plan", figures, "10 s", seconds <= 10, "right total", right)

    user.settle()
    before = user.at("1")
    user.mouse.move(*user.spot(0.1, 0.3))
    user.mouse.down()
    user.page.evaluate(FRAMES)
    user.mouse.move(*user.spot(0.4, 0.2), steps=120)
    gaps = np.diff(user.page.evaluate("frames_"))
    user.mouse.up()
    figures = f"{1000 / gaps.mean():.0f} frames a second, with no graphics card"
    report("265 sites, panning", figures, "30", gaps.mean() <= 34, "moved", user.at("1") != before)


def main():
    with serving() as server, chromium() as browser:
        user = User(browser, server.url)
        for benchmark in (edits, programme, landscape):
            benchmark(user)
