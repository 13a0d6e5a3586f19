"""The user's own insect: presets, the two life cycles, and values from a field study."""

import pytest
from playwright.sync_api import expect

import sitcore
from sitcore.examples import example
from sitcore.scenario.presets import PRESETS, with_preset
from tests.networks import paper
from tests.sample_files import recaptures


@pytest.mark.slow
def test_a_preset_and_the_other_life_cycle(user):
    user.menu("New", "Three patches, all linked")
    user.reads("1,077")
    user.start_programme()
    expect(user.detail).to_contain_text("a week, 145 times as many")
    expect(user.detail).to_contain_text("its carrying capacity, is still a guess")
    user.click("Why?")
    other = user.page.locator("#other-life-cycle")
    expect(other).to_contain_text("145 times as many as yours")
    user.click("Undo")

    user.tab("Tables")
    user.field("Insect").select_option(label="Aedes albopictus, trial-like")
    expected = with_preset(example("triangle"), PRESETS["albopictus-7"])
    user.reads(f"{sitcore.solve(expected).daily_total:,}")
    assert user.saved().defaults == expected.defaults
    user.unfold("More values")
    user.field("Offspring number").click()
    expect(user.page.get_by_text("Source: assumed, to give falls")).to_be_visible()
    user.type("Offspring number", "")
    expect(user.page.locator(".inspector")).to_contain_text("needs a value for: Eggs a day or")
    user.type("Offspring number", 10)
    expect(user.page.locator("#preset .note")).to_contain_text("Changed from: Aedes")

    user.unfold("More values")
    user.type("Residual fertility", "15%")
    expect(user.page.locator(".headline")).to_contain_text("can be at most 9.99%")
    user.type("Residual fertility", 0)
    user.settle()
    report = user.download("Export", "Report").read_text("utf-8")
    for words in (
        "With adults only, the least daily plan is",
        "arXiv:2210.05970",
        "no meaning in this life cycle",
    ):
        assert words in report
    user.tab("What if")
    total = other.inner_text().split(" plan is ")[1].split(" ")[0]
    user.click("Use adults only")
    user.reads(total)


@pytest.mark.slow
def test_estimates_change_nothing_until_they_are_accepted(user):
    user.open(paper("triangle"))
    user.unfold("More values")
    user.click("Where do I get these numbers?")
    dialog = user.page.get_by_role("dialog")

    def choose(text):
        with user.page.expect_file_chooser() as chooser:
            user.click("Choose a table…")
        chooser.value.set_files(
            {"name": "mrr.csv", "mimeType": "text/csv", "buffer": text.encode()}
        )

    choose(recaptures(0, released=40))
    expect(dialog).to_contain_text("too few to estimate anything")
    expect(user.button("Use the ticked values")).to_be_disabled()
    choose(recaptures(0).replace("marked", "pink", 1))
    dialog.get_by_label("Take pink as").select_option(label="Marked catch")
    user.type("Marked males released", "20,000")
    for label, text in (
        ("Hatch without", 90),
        ("Hatch with sterile males (", 71),
        ("Sterile males for each", 0.3),
    ):
        user.type(label, text)
    expect(dialog).to_contain_text("Sterile competitiveness: 0.892")
    caught, fitted = (line["y"] for line in user.traces("fit-days"))
    assert sum(fitted) == pytest.approx(sum(caught))
    user.reads("1,077")

    dialog.get_by_label("Flight distance").uncheck()
    user.field("Use their intervals").check()
    user.click("Use the ticked values")
    saved = user.saved()
    assert (saved.competitiveness, saved.flight_distance) == (0.892, None)
    assert 1 / saved.defaults.sterile_death_rate == pytest.approx(4, rel=0.15)
    assert saved.defaults.density == pytest.approx(800, rel=0.2)
    assert saved.programme.ranges.keys() == {"sterile_death_rate", "density_death_rate"}
    user.keys.press("Control+z")
    user.reads("1,077")
