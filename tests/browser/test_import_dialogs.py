"""The dialogs that make a new scenario show its insect, and lead to a goal within reach."""

from collections.abc import Callable

from playwright.sync_api import expect

from sitcore.scenario.presets import PRESETS, whole_preset
from tests.browser.journeys import in_each_language
from tests.browser.user import User

ORCHARDS = (
    "Verger;Latitude;Longitude;Surface (ha);Refuse les lâchers;Captures par piège\n"
    "Bel Air;-20,99906;55,30310;1,1;non;33\nLa Ravine;-20,99961;55,30435;2,0;oui;12\n"
).encode("cp1252")
# Whether a list is narrower than it would be if left to itself.
IS_CUT = """(list) => {
    const free = list.cloneNode(true);
    free.style.cssText = "position: fixed; width: max-content; max-width: none";
    list.after(free);
    const cut = free.offsetWidth > list.offsetWidth + 1;
    free.remove();
    return cut;
}"""


@in_each_language
def test_orchards_in_infested_land(visit: Callable[..., User], locale: str) -> None:
    user = visit(locale=locale)
    dialog = user.page.get_by_role("dialog")
    user.upload(("vergers.csv", ORCHARDS))
    expect(dialog.get_by_label(user.say("Which insect?"))).to_have_value("dorsalis")
    assert not dialog.locator("#import-columns select").first.evaluate(IS_CUT)
    dialog.get_by_label(user.say("Which insect?")).select_option("aegypti")
    user.type("Wild males a hectare", 500)
    user.button("I don't know: use a guess", dialog).click()
    dialog.get_by_label(user.say("Some hosts: 20% as full")).check()
    user.click("Import")
    expect(dialog).to_be_hidden()
    saved = user.saved()
    assert whole_preset(saved) is PRESETS["aegypti"]
    assert (saved.flight_distance, saved.target.suppress) == (201.7, 0.8)
    assert [bool(patch.forbidden) for patch in saved.patches] == [False, True]


def test_a_district_changes_its_insect_in_the_dialog(user: User) -> None:
    user.menu("New", "One continuous area…")
    insect = user.page.get_by_role("dialog").get_by_label("Which insect?")
    expect(insect).to_have_value("dorsalis")
    insect.select_option("aegypti")
    insect.select_option("albopictus-7")
    expect(user.field("Flight distance")).to_have_value("52")
    user.type("Or a square of", 4)
    user.click("Lay out the cells")
    expect(insect).to_be_hidden()
    saved = user.saved()
    assert (whole_preset(saved), saved.flight_distance) == (PRESETS["albopictus-7"], 52)
