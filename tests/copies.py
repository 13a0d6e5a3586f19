"""Copies of the product with something added, as a developer or a translator would add it."""

import io
import re
import shutil
import subprocess
import sys
from functools import cache

from babel.messages import Catalog
from babel.messages.pofile import write_po

from tests.networks import ROOT
from tools.catalogue import collected

_CYRILLIC = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "абцдефгхийклмнопщрстувшжызАБЦДЕФГХИЙКЛМНОПЩРСТУВШЖЫЗ",
)


def copy_of_the_product(folder):
    for name in ("sitcore", "components", "assets"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "app.py", folder)
    return folder


def disguised(text):
    """`text` in another alphabet, but for its fields, so that an unmarked word stands out."""
    parts = re.split(r"(\{[^{}]*\}|%(?:\(\w+\))?[sr]\b)", text)
    return "".join(part if i % 2 else part.translate(_CYRILLIC) for i, part in enumerate(parts))


@cache
def _disguised_catalogue(language):
    catalog = Catalog(language, fuzzy=False)
    for entry in list(collected())[1:]:
        text = tuple(map(disguised, entry.id)) if entry.pluralizable else disguised(entry.id)
        catalog.add(entry.id, text, entry.locations)
    content = io.BytesIO()
    write_po(content, catalog)
    return content.getvalue()


def add_disguised_language(folder, language="de"):
    (folder / f"{language}.po").write_bytes(_disguised_catalogue(language))


def add_toy_life_cycle(folder):
    """Its one module, and its name in the one list."""
    package = folder / "sitcore" / "life_cycles"
    shutil.copy(ROOT / "tests" / "resting.py", package)
    listed = (package / "__init__.py").read_text("utf-8")
    listed = listed.replace("from .stages", "from .resting import Resting\nfrom .stages")
    (package / "__init__.py").write_text(listed.replace("Stages)", "Stages, Resting)"), "utf-8")
    return folder


def command_in(folder, *arguments):
    """What the `sitcore` command of a copy prints."""
    command = [sys.executable, "-W", "error", "-m", "sitcore", *map(str, arguments)]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout
