"""Collects every marked message, in Python and in the scripts, into the catalogues.

`python -m tools.catalogue de` also starts a catalogue for that language.
"""

import io
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parent.parent
TEMPLATE = ROOT / "sitcore" / "text" / "locale" / "messages.pot"

_KEYWORDS = {"msg": (1,), "plural": (1, 2)}
_SOURCES = (("sitcore", "py"), ("components", "py"), ("assets", "js"))
_HEADER = b"""# The messages of SIT Planner. `make generated` writes this file.
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

"""
_LANGUAGE_HEADER = """# A translation of SIT Planner. docs/languages.md says how to correct it.
msgid ""
msgstr ""
"Language: {name}\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: {plurals}\\n"

"""


def collected() -> Catalog:
    catalog = Catalog()
    for folder, suffix in _SOURCES:
        method = "python" if suffix == "py" else "javascript"
        for path in sorted((ROOT / folder).rglob(f"*.{suffix}")):
            for _, message, *_ in extract_from_file(method, path, _KEYWORDS):
                catalog.add(message, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    for entry in catalog:
        # Babel takes the per cent sign of "{share:.1%} of" for a field of another kind.
        entry.flags.discard("python-format")
    return catalog


def template(messages: Catalog) -> bytes:
    """Without dates and line numbers, so that it changes only when a message does."""
    return _HEADER + _entries(messages)


def updated(path: Path, messages: Catalog) -> bytes:
    """A language's file with today's messages. A new or changed one has no translation."""
    known, fresh = _read(path), Catalog(locale=path.stem)
    fresh.mime_headers = [("Plural-Forms", known.plural_forms)]
    for entry in filter(lambda entry: entry.id, messages):
        old = known.get(entry.id)
        kept = old if old and old.id == entry.id else None
        added = fresh.add(entry.id, kept.string if kept else None, entry.locations)
        added.flags = {"fuzzy"} if kept and kept.fuzzy else set()
        added.user_comments = kept.user_comments if kept else []
    header = _LANGUAGE_HEADER.format(name=path.stem, plurals=fresh.plural_forms)
    return header.encode() + _entries(fresh)


def faults(path: Path, messages: Catalog) -> Iterator[str]:
    """What is missing, stale or broken in a language's file."""
    known = _read(path)
    wanted = dict.fromkeys(entry.id for entry in messages if entry.id)
    entries = {entry.id: entry for entry in known if entry.id}
    yield from (f"stale: {key!r}" for key in entries if key not in wanted)
    for key in wanted:
        entry = entries.get(key)
        english = [key] if isinstance(key, str) else key
        forms = entry and ([entry.string] if isinstance(entry.string, str) else entry.string)
        if not (entry and forms and all(forms)) or entry.fuzzy:
            yield f"missing: {key!r}"
        # A singular may spell out its count, or leave it out.
        elif _fields(forms[-1]) != _fields(english[-1]) or any(
            not _fields(english[0]) & _fields(english[-1]) - _counts(english[-1])
            <= _fields(form)
            <= _fields(english[0]) | _fields(english[-1])
            for form in forms
        ):
            yield f"placeholders differ: {key!r}"


def _fields(text: str) -> set[str]:
    """With any brace on its own, and argparse's fields."""
    return set(re.findall(r"\{\{|\}\}|\{[^{}]*\}|[{}]|%(?:\(\w+\))?[sr](?!\w)|%%", text))


def _counts(text: str) -> set[str]:
    return {field for field in _fields(text) if re.match(r"\{count\b", field)}


def _read(path: Path) -> Catalog:
    content = path.read_bytes() if path.exists() else b""
    return read_po(io.BytesIO(content), locale=path.stem, abort_invalid=True)


def _entries(catalog: Catalog) -> bytes:
    content = io.BytesIO()
    write_po(content, catalog, width=100, omit_header=True, include_lineno=False)
    return content.getvalue()


def main(new: list[str]) -> None:
    messages = collected()
    TEMPLATE.write_bytes(template(messages))
    for path in {*TEMPLATE.parent.glob("*.po"), *(TEMPLATE.with_name(f"{n}.po") for n in new)}:
        path.write_bytes(updated(path, messages))
        if found := list(faults(path, messages)):
            print(f"{path.name}: {len(found)} to mend", *found[:5], sep="\n  ")


if __name__ == "__main__":
    main(sys.argv[1:])
