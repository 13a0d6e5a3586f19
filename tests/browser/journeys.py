"""What the journeys of the paper's reader, the adviser and the district have in common."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import Locator, expect

from tests.browser.user import CY, User, number
from tests.effort import some_slow

in_each_language = pytest.mark.parametrize("locale", some_slow(["en-GB", "fr-RE", "es-MX"], 1))


def on_the_map(user: User) -> dict[str, int]:
    """The number on each patch that has one."""
    figures = user.page.evaluate(f"{CY}.nodes().map((n) => [n.id(), n.data('figure')])")
    return {name: number(figure) for name, figure in figures if figure}


def total_in_the_table(user: User, column: str) -> int:
    cell = user.page.locator(f"#plan-grid .ag-row-pinned [col-id={column}]")
    expect(cell).not_to_be_empty()
    return number(cell.inner_text())


def on_paper(sheet: Locator) -> dict[str, int]:
    """Each site's males a week in a handout or a report, and their total."""
    rows = [row.split("\t") for row in sheet.locator(".who tbody tr").all_inner_texts()]
    return {row[0]: number(row[1]) for row in rows}


def one_total(user: User) -> int:
    """The males a week, on which headline, map, table and handout must agree. It opens the last."""
    user.tab("Plan")
    weekly, sites = user.weekly(), on_the_map(user)
    assert sum(sites.values()) == total_in_the_table(user, "weekly") == weekly
    expect(user.page.locator("#legend")).to_contain_text(user.say("{total:,}", total=weekly))
    expect(user.page.locator("#daily-headline")).to_be_hidden()
    sheet = user.handout()
    assert number(sheet.locator(".figures strong").first.inner_text()) == weekly
    listed = {name: count for name, count in on_paper(sheet).items() if count}
    assert listed == sites | {user.say("Total"): weekly}
    return weekly


def pages_of(user: User, file: Path, folder: Path) -> int:
    """Opens a downloaded document, and counts the sheets that it prints on."""
    user.page.goto(file.rename(folder / f"{file.name}.html").as_uri())
    expect(user.page.locator("img").first).to_be_visible()
    assert user.page.locator("img").first.evaluate("(image) => image.height") > 150
    return len(re.findall(rb"/Type\s*/Page\b", user.page.pdf(format="Letter")))
