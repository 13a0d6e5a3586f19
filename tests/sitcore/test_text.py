import ast
import copy
import datetime
import json
import pickle
import re

import pytest

import sitcore
from sitcore.cli import main
from sitcore.text import catalogue, joined, listed, local, msg, plural, speaking
from tests import sample_files
from tests.copies import add_disguised_language, disguised
from tests.networks import ROOT, paper, scenario
from tools.catalogue import TEMPLATE, collected, template


@pytest.fixture
def abroad(tmp_path, monkeypatch):
    """A reader of German numbers, and of English in another alphabet."""
    add_disguised_language(tmp_path)
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    catalogue.languages.cache_clear()
    with speaking("de"):
        yield
    catalogue.languages.cache_clear()


def english_in(text, allowed=""):
    return set(re.findall(r"[A-Za-z_]{3,}", text)) - set(allowed.split())


def test_the_template_is_up_to_date():
    assert TEMPLATE.read_bytes() == template(collected()), "run `make generated`"


def test_every_mark_is_on_a_literal_that_the_catalogue_has():
    """Babel's own reading of the source is checked against Python's, and against a plain search."""
    known = {entry.id[0] if entry.pluralizable else entry.id for entry in collected()}
    marked = set()
    for path in (*ROOT.glob("sitcore/**/*.py"), *ROOT.glob("components/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("msg", "plural"):
                assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}"
                marked.add(node.args[0].value)
    for path in ROOT.glob("assets/js/**/*.js"):
        calls = re.findall(r'\b(?:msg|plural)\(\s*("(?:[^"\\]|\\.)*")', path.read_text("utf-8"))
        marked.update(map(json.loads, calls))
    assert marked == known - {""}


def test_a_message_is_english_until_it_is_shown(abroad):
    found = msg(
        "{first} and {last}", first=plural("{count:,} day", "{count:,} days", 1200), last="{x}"
    )
    assert found == "1,200 days and {x}"
    for kept in (found, copy.deepcopy(found), pickle.loads(pickle.dumps(found))):
        assert local(kept) == f"1\xa0200 {disguised('days and')} {{x}}"
    assert local(joined(["Patch", "", msg("Patch")])) == f"Patch {disguised('Patch')}"
    assert local(listed([])) == ""
    assert local(msg("{day}", day=datetime.date(2030, 3, 1))) == "1. März 2030"


def test_json_stays_english_for_any_reader(abroad):
    plan = sitcore.solve(scenario(["A", {"id": "B", "forbidden": True}]))
    assert "No sterile insect can reach B" in json.dumps(plan.to_json(), ensure_ascii=False)
    assert local(plan.obstacles[0].message).startswith(disguised("No sterile insect can reach"))


@pytest.mark.parametrize(
    "command",
    [
        "solve --savings",
        "solve --sites 2 --trap-rest",
        "duration --allee 0,10",
        "programme --multiple 2 --deadline 700 --sensitivity --price-per-million 1",
        "programme --capacity 100",
        "solve --sites 0",
    ],
)
def test_the_commands_say_nothing_unmarked(abroad, command, tmp_path, capsys):
    sitcore.save(paper("chain3", forbidden="3", trapped="2", allee=10), tmp_path / "1.json")
    main([*command.split(), str(tmp_path / "1.json"), "--language", "de"])
    said = "".join(capsys.readouterr())
    assert len(said) > 30
    assert english_in(said, "sitcore") == set()


def test_the_readers_say_nothing_unmarked(abroad):
    for content, names in (
        ("id,allee\n1,-3\n", "allee"),
        ("id,trapped\n1,?\n", "trapped"),
        ("id,x\n1,3\n", ""),
        ("id\n1\n1\n", ""),
        ('{"format": "sit-scenario", "version": 1, "patches": [{"id": 1, "x": "?"}]}', ""),
        ('{"format": "sit-scenario", "version": 1, "patches": [3]}', ""),
    ):
        with pytest.raises(sitcore.InputError) as raised:
            sample_files.read(content)
        assert english_in(local(raised.value.message), f"patches {names}") == set()
