"""The docs' examples run, and their tables and names match the code."""

import contextlib
import dataclasses
import importlib
import re
import shlex
import shutil

import pytest

import sitcore
from benchmarks import paper
from components.settings import Settings
from sitcore.cli import main
from tests.networks import ROOT
from tools.parameter_table import parameter_tables
from tools.pictures import FOLDER, take_pictures

PAGES = {
    path.name: path.read_text("utf-8")
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


def test_the_parameter_table_is_the_declared_one():
    assert PAGES["scenario.md"].count(parameter_tables()) == 1


@pytest.mark.slow
def test_the_papers_numbers_are_what_the_command_prints():
    plans, sites = paper.tables()
    assert plans.splitlines()[0] in PAGES["methods.md"]
    assert "| hub7 | 4 5 6 | 1 | 1: 6,757 | 9,705 | 2 or 3: 9,023 |" in sites


@pytest.mark.slow
def test_the_walk_through_quotes_the_page(browser, tmp_path):
    """Each section's buttons, dates and figures were shown during its step."""
    sections = re.split(r"\n## \d\. ", PAGES["walkthrough.md"])[1:]
    quotation = r"\*\*(.+?)\*\*|(\d+ [A-Z]\w+ \d{4}|\d(?:[\d,.]*\d)?(?:%| million)?)"
    for section, shown in zip(sections, take_pictures(browser, tmp_path), strict=True):
        quoted = ["".join(found) for found in re.findall(quotation, " ".join(section.split()))]
        assert quoted
        assert [q for q in quoted if not re.search(rf"(?<!\d){re.escape(q)}(?!\d)", shown)] == []
    used = set(re.findall(r"walkthrough/([\w-]+\.png)", "".join(PAGES.values())))
    for folder in (tmp_path, FOLDER):
        assert {path.name for path in folder.glob("*.png")} == used


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "importing.md",
        "field-data.md",
        pytest.param("commands.md", marks=pytest.mark.slow),
    ],
)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "sitcore" / "examples", "sitcore/examples")
    (tmp_path / "orchards.json").write_text(blocks("scenario.md", "json")[0])
    for name, content in re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", PAGES[page], re.S):
        (tmp_path / name).write_text(content, "utf-8")
    lines = [
        line.removeprefix(".venv/bin/")
        for block in blocks(page, "sh")
        for line in block.splitlines()
    ]
    commands = [
        shlex.split(line, comments=True)[1:] for line in lines if line.startswith("sitcore ")
    ]
    assert commands
    for command in commands:
        assert main(command) == 0, capsys.readouterr().err
    for block in blocks(page, "python"):
        exec(block, {})


def test_every_function_that_the_methods_name_exists():
    names = re.findall(r"`((?:\w+\.)+)(\w+)`", PAGES["methods.md"])
    assert len(names) > 20
    for module, name in names:
        assert hasattr(importlib.import_module(f"sitcore.{module[:-1]}"), name), module + name


def test_public_names_and_settings_are_documented():
    assert [name for name in sitcore.__all__ if f"`{name}" not in PAGES["commands.md"]] == []
    variables = {f"SIT_{field.name.upper()}" for field in dataclasses.fields(Settings)}
    internal = {"SIT_SLOT_FOLDER", "SIT_PRIVATE"}
    assert {name for name in variables if name not in PAGES["hosting.md"]} == internal


@pytest.mark.parametrize("result", ["Plan", "SitePlan", "Programme", "Tracking"])
def test_every_key_of_a_result_is_documented(result):
    keys = [field.name for field in dataclasses.fields(getattr(sitcore, result))]
    assert [key for key in keys if f"`{key}`" not in PAGES["commands.md"]] == []


@pytest.mark.parametrize(
    "command", ["solve", "duration", "programme", "track", "area", "species", "estimate"]
)
def test_every_flag_is_documented(command, capsys):
    with contextlib.suppress(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
    assert flags
    assert flags <= set(re.findall(r"--[a-z-]+", "".join(PAGES.values())))


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        folder = ROOT if page == "README.md" else ROOT / "docs"
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)", text):
            path = folder / (target or page)
            assert path.exists(), f"{page}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[path.name].lower(), re.M)
                anchors = [re.sub(r"[^\w -]", "", one).replace(" ", "-") for one in headings]
                assert anchor in anchors, f"{page}: {target}#{anchor}"
