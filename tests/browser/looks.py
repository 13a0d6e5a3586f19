"""What a reader would find wrong with a page: English, clipped labels, and what axe sees."""

import re
from functools import cache

from axe_playwright_python.sync_playwright import Axe
from babel.dates import get_month_names
from babel.messages.pofile import read_po

from sitcore.text.catalogue import FOLDER

# Every text, shown or not, and every label that a pointer or a screen reader would find.
WORDS = """() => {
    const [texts, unread] = [[], "script, style, noscript, .ag-paging-panel, span[lang]"];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode())
        if (!walker.currentNode.parentElement.closest(unread))
            texts.push(walker.currentNode.data);
    for (const name of ["title", "aria-label", "placeholder", "alt"])
        for (const element of document.querySelectorAll(`[${name}]`))
            if (!element.closest(".ag-paging-panel")) texts.push(element.getAttribute(name));
    return texts.join(" ");
}"""
# Plotly first draws at a width of its own, and then fits its frame.
_PLOTS_FIT = """() => [...document.querySelectorAll(".plot .main-svg")].every((svg) =>
    svg.getBoundingClientRect().width <= svg.closest(".plot").clientWidth + 1)"""
_CLIPPED = """() => {
    const [found, ruler] = [[], document.createElement("canvas").getContext("2d")];
    const shown = (e) => e.checkVisibility({ visibilityProperty: true }) && !e.closest(".unseen");
    for (const e of document.querySelectorAll("select, input[placeholder]:not([type=date])")) {
        const text = e.selectedOptions?.[0]?.text ?? (e.value ? "" : e.placeholder);
        ruler.font = getComputedStyle(e).font;
        const room = e.clientWidth - (e.options ? 28 : 12);
        if (shown(e) && ruler.measureText(text).width > room) found.push(text);
    }
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const [node, range] = [walker.currentNode, new Range()];
        if (!node.data.trim() || !shown(node.parentElement)) continue;
        const unread = ".ag-cell, .ag-aria-description-container, #js-plotly-tester";
        if (node.parentElement.closest(unread)) continue;
        range.selectNode(node);
        const text = range.getBoundingClientRect();
        for (let e = node.parentElement; e; e = e.parentElement) {
            const [box, { overflowX }] = [e.getBoundingClientRect(), getComputedStyle(e)];
            const bounds = overflowX !== "visible" || e.matches("button, label, th, td, body");
            if (bounds && (text.left < box.left - 1 || text.right > box.right + 1))
                found.push(node.data);
            // A table's columns scroll sideways.
            if (e.matches("dialog, .ag-header-cell")) break;
        }
    }
    return [...new Set(found)];
}"""


def _words(text):
    return set(re.findall(r"[^\W\d_]{3,}", re.sub(r"\{.*?\}", " ", text).lower()))


def months(language: str) -> set[str]:
    """In full and cut short. Which of them a page shows depends on today's date."""
    names = (get_month_names(width, locale=language).values() for width in ("wide", "abbreviated"))
    return _words(" ".join(name for some in names for name in some))


@cache
def _english_alone(language):
    """The words of our English that this language's translation never uses."""
    with open(FOLDER / f"{language}.po", "rb") as file:
        entries = list(read_po(file))[1:]

    def words(forms):
        return _words(" ".join(f if isinstance(f, str) else " ".join(f) for f in forms))

    return words(e.id for e in entries) - words(e.string for e in entries) - months(language)


def english_in(text, language):
    return _words(text) & _english_alone(language)


def serious(page):
    found = Axe().run(page).response["violations"]
    return [
        (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
    ]


def flaws(page, language, axe=False):
    """Empty if all is well."""
    page.wait_for_function(_PLOTS_FIT)
    english = sorted(english_in(page.evaluate(WORDS), language)) if language != "en" else []
    return [*english, *page.evaluate(_CLIPPED), *(serious(page) if axe else [])]
