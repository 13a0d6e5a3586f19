"""The docs' examples run, and their tables and names match the code."""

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
from tools.parameter_table import parameter_rows

PAGES = {
    path.name: path.read_text("utf-8")
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


def test_the_parameter_table_is_the_declared_one():
    assert [row for row in parameter_rows() if row not in PAGES["scenario.md"]] == []


@pytest.mark.slow
def test_the_papers_tables_are_what_the_command_prints():
    for table in paper.tables():
        assert table in PAGES["paper.md"]


@pytest.mark.parametrize(
    "page", ["README.md", "commands.md", "importing.md", "field-data.md", "suppression.md"]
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
    assert {name for name in variables if name not in PAGES["hosting.md"]} == {"SIT_SLOT_FOLDER"}


def test_links_lead_somewhere():
    for page, text in PAGES.items():
        folder = ROOT if page == "README.md" else ROOT / "docs"
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (folder / target).exists(), f"{page}: {target}"
