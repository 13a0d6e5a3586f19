"""Files that could mean two things: the page asks, and then gives the right result."""

import re
import zipfile

import pytest
from playwright.sync_api import expect

from sitcore.cli import main
from tests.sample_files import INPUTS

FILES = INPUTS / "misread"


def test_patches_are_asked_about_and_come_with_their_side_files(user):
    dialog = user.page.get_by_role("dialog")
    user.upload(FILES / "people-density.csv")
    expect(dialog).to_contain_text("of wild males, or of people")
    # A change to another column is no answer.
    dialog.get_by_label("Take village as").select_option(label="Not used")
    expect(dialog).to_contain_text("numbered from 1")
    expect(user.button("Import")).to_be_disabled()
    dialog.get_by_label("They are people").check()
    expect(dialog).to_contain_text('"population" and "density"')
    user.click("Cancel")

    with zipfile.ZipFile(FILES / "phone-wal.zip") as archive:
        user.upload(*((name, archive.read(name)) for name in archive.namelist()))
    expect(dialog).to_contain_text("+ .gpkg-wal")
    expect(dialog).to_contain_text("5 patches")


def test_each_answer_in_an_owners_own_words_is_settled(user):
    dialog = user.page.get_by_role("dialog")
    answers = ("yes", "happy to", "not on my land", "no problem", "No")
    rows = "".join(f"{name},{answer}\n" for name, answer in zip("ABCDE", answers, strict=True))
    user.upload(("orchards.csv", f"name,consent\n{rows}".encode()))
    dialog.get_by_label("“happy to” means yes").check()
    dialog.get_by_label("“no problem” means yes").check()
    expect(user.button("Import")).to_be_disabled()
    dialog.get_by_label("Those that are not ticked refuse").check()
    expect(dialog).to_contain_text("5 patches, 2 forbidden")
    user.click("Import")
    expect(user.notice).to_contain_text("Imported")
    assert [patch.id for patch in user.saved().patches if patch.forbidden] == ["C", "E"]


def choose_catches(user, name):
    with user.page.expect_file_chooser() as chooser:
        user.click("Choose a table…")
    chooser.value.set_files(FILES / name)


def test_catches_are_asked_about(user):
    user.unfold("More values")
    user.click("Where do I get these numbers?")
    dialog = user.page.get_by_role("dialog")
    user.type("Marked males released", "20,000")
    user.type("Ring width", 40)
    choose_catches(user, "zeros-omitted.csv")
    dialog.get_by_role("radio", name="The trap was empty").check()
    expect(dialog).to_contain_text("lifespan: 1.21 days")
    choose_catches(user, "two-releases.csv")
    dialog.get_by_role("radio", name="2", exact=True).check()
    expect(dialog).to_contain_text("Wild males a hectare: 274")
    choose_catches(user, "day-of-month.csv")
    expect(dialog).to_contain_text("12 March 2024")
    dialog.get_by_text("How the columns are taken").click()
    dialog.get_by_label("Take wild as").select_option(label="Not used")
    expect(dialog).to_contain_text('Not used from the catches: "wild"')
    expect(dialog).to_contain_text("12 March 2024")


@pytest.mark.slow
def test_each_file_of_patches_says_on_the_page_what_it_says_in_a_terminal(user, capsys):
    dialog = user.page.get_by_role("dialog")
    for path in sorted(FILES.iterdir()):
        if b"arked" in path.read_bytes() or path.name == "j-plus-one.csv":
            continue
        main(["import", str(path)])
        said = capsys.readouterr().err.replace(f"{FILES}/", "").splitlines()
        user.upload(path)
        for line in said:
            if re.match(r"\d.*(patch|hectares)|Warning|sitcore|Not used", line):
                text = re.sub(r"^(Warning|sitcore): | Give --.*", "", line)
                expect(dialog).to_contain_text(text)
        user.click("Cancel")
