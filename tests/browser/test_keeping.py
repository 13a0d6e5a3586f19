import copy
import json

import pytest
from playwright.sync_api import expect

import sitcore
from tests.networks import ROOT, irregular, paper
from tests.servers import free_port, serving


def forbid(user, *names):
    user.tool("Forbid")
    for name in names:
        user.mouse.click(*user.at(name))


def test_work_survives_a_reload_and_a_server_restart(visit):
    port = free_port()
    with serving(port=port) as first:
        user = visit(first.url)
        user.menu("New", "Three patches, all linked")
        user.settle()
        forbid(user, "1")
        user.page.reload()
        user.reads("1,426")
    forbid(user, "3")
    expect(user.page.locator(".headline")).to_contain_text("The server does not answer")
    expect(user.headline).not_to_contain_text("1,426")
    assert sitcore.solve(user.saved()).daily_total == 1468
    with serving(port=port):
        user.button("Try again").first.click()
        user.reads("1,468")
        user.page.reload()
        user.reads("1,468")
        user.page.goto("about:blank")
    # Requests failed meanwhile, among them Dash's own for the plots. No script of ours may have.
    user.faults[:] = [fault for fault in user.faults if "/js/" in (fault or "")]


@pytest.mark.slow
def test_a_link_carries_the_scenario_and_spares_unsaved_work(user, visit):
    user.open(paper("triangle", release="2"))
    user.share()
    link = user.page.get_by_role("textbox", name="Link").input_value()
    assert "#s1." in link
    user.keys.press("Escape")

    other = visit()
    other.type("Scenario name", "My orchards")
    forbid(other, "1")
    other.reads("3,075")
    other.page.goto("about:blank")
    other.page.goto(link)
    other.reads("1,468")
    assert other.saved() == user.saved()
    other.page.reload()
    other.reads("1,468")
    other.menu("New", "Earlier work")
    other.click("My orchards")
    other.reads("3,075")

    other.page.goto(link[:-30])
    expect(other.notice).to_contain_text("damaged or cut short")
    other.reads("3,075")


@pytest.mark.slow
def test_two_tabs_keep_their_own_work(user, visit):
    forbid(user, "1")
    user.reads("3,075")
    second = visit(context=user.context)
    forbid(second, "2", "3")
    second.settle()
    total = second.page.locator("#daily-headline").inner_text()
    forbid(user, "1")
    for tab, headline in (
        (user, "Release 2,882 sterile males a day, in 4 patches"),
        (second, total),
    ):
        tab.page.reload()
        expect(tab.headline).to_contain_text(headline)


@pytest.mark.slow
def test_a_scenario_too_large_for_a_link_says_so(user):
    user.open(irregular(1, 400))
    user.menu("Export", "Share a link or a QR code…")
    expect(user.notice).to_contain_text("too large for a link")


def test_a_bad_file_changes_nothing(user):
    data = paper("triangle").to_json()
    data["patches"][1]["birth_rte"] = 3
    user.upload(("mine.json", json.dumps(data).encode()))
    expect(user.notice).to_contain_text(
        'mine.json: Patch "2": unknown key "birth_rte". Did you mean "birth_rate"?'
    )
    user.reads("2,882")


def stored(name):
    return (ROOT / "tests" / "stored" / name).read_text("utf-8").strip()


def restore(user, name):
    user.page.evaluate(
        """(record) => new Promise((done) => {
            indexedDB.open("sit-planner").onsuccess = ({ target: { result } }) => {
                const both = result.transaction(["work", "about"], "readwrite");
                for (const name of ["work", "about"])
                    both.objectStore(name).put(record[name], "old");
                sessionStorage.clear();
                both.oncomplete = done;
            };
        })""",
        json.loads(stored(name)),
    )
    user.page.reload()
    user.settle()


def test_what_version_1_stored_still_opens(user):
    """The samples must never change: they stand for what users have kept."""
    expected = json.loads(stored("scenario-1.json")) | {"version": 3}
    least = sitcore.solve(sitcore.Scenario.from_json(expected)).daily_total
    restore(user, "autosave-1.json")
    user.reads_in_the_fold(f"{least:,}")
    moved = copy.deepcopy(expected) | {"release_sites": ["North", "007"]}
    del moved["patches"][1]["forbidden"]
    moved["programme"] |= {"own_rates": {"North": 4000}, "use_own_rates": False}
    assert user.saved().to_json() == moved
    expect(user.button("Drop this choice")).to_be_visible()
    user.unfold("Prices and teams")
    user.click("Type my own numbers")
    expect(user.headline).to_contain_text("28,000 males a week")
    expect(user.headline).to_contain_text("every 3.5 days")
    expect(user.tab("What if")).to_contain_text("An old pin")

    user.page.goto(f"{user.url}#{stored('link-1.txt')}")
    expect(user.notice).to_contain_text("Opened the shared scenario")
    del expected["backdrop"]
    assert user.saved().to_json() == expected


def test_what_version_2_stored_still_opens(user):
    expected = sitcore.Scenario.from_json(json.loads(stored("scenario-2.json"))).to_json()
    restore(user, "autosave-2.json")
    assert user.saved().to_json() == expected
    assert user.weekly() == 7 * 9000 + 17_504
    user.click("Drop this choice")
    assert (user.saved().release_sites, user.saved().patches[2].trapped) == (None, None)

    user.page.goto(f"{user.url}#{stored('link-2.txt')}")
    expect(user.notice).to_contain_text("Opened the shared scenario")
    assert user.saved().to_json() == expected

    for name in ("scenario-2-stages.json", "scenario-2-target.json", "scenario-2.json"):
        user.upload(ROOT / "tests" / "stored" / name)
        expect(user.notice).to_contain_text(f"Opened {name}")
        kept, saved = json.loads(stored(name)), user.saved().to_json()
        assert {key: saved[key] for key in kept} == kept | {"version": 3}
    assert user.weekly() == 7 * 9000 + 17_504
    expect(user.detail).to_contain_text("does not say whether the wild density is a guess")
    user.click("It is measured")
    assert user.saved().origins == {"density": "yours"}


def test_what_version_3_stored_still_opens(user):
    expected = sitcore.load(ROOT / "tests" / "stored" / "scenario-3.json").to_json()
    restore(user, "autosave-3.json")
    assert user.saved().to_json() == expected
    expect(user.tab("Track")).to_contain_text("9 visits of 3 traps")
    expect(user.page.locator("#indicators")).to_contain_text("to 18 March 2030")

    user.page.goto(f"{user.url}#{stored('link-3.txt')}")
    expect(user.notice).to_contain_text("Opened the shared scenario")
    del expected["records"]
    assert user.saved().to_json() == expected
