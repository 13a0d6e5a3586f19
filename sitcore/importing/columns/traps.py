"""Rows that are traps. Nothing breeds in one, so taken for a patch it would draw releases."""

import re

from ...text import listed, plural
from ..tables.headings import words
from ..tables.records import Records
from ..values.numbers import is_number
from ..values.text import folded

_KINDS = {"type", "kind", "category", "class", "role", "categorie", "nature", "tipo", "categoria"}
_A_TRAP = re.compile(r"(\w+[ _-])?(ovi)?traps?|pieges?( .*)?|(ovi)?trampas?( .*)?")


def trap_rows(records: Records) -> set[int]:
    """The indexes of the rows to leave out."""
    if records.options.trap_rows == "keep":
        return set()
    for column in records.open_columns():
        found = {index for index, is_trap in enumerate(_marked(records, column)) if is_trap}
        if not 0 < len(found) < len(records.rows):
            continue
        if records.options.trap_rows == "skip":
            return found
        doubt = plural(
            "by {column}, {rows} is a trap and not a breeding site. Leave it out?",
            "by {column}, {rows} are traps and not breeding sites. Leave them out?",
            len(found),
            column=records.label(column),
            rows=listed([records.grid.row_name(records.rows[i]) for i in sorted(found)]),
        )
        raise records.question(doubt, "trap_rows")
    return set()


def _marked(records: Records, column: int) -> list[bool]:
    name, texts = words(records.name(column)), records.texts(column)
    # MGSurvE numbers the kinds of site and of trap from 0, and gives −1 to a row of the other sort.
    if "".join(name) in ("sitestype", "sitetype") and all(map(is_number, texts)):
        return [text.startswith("-1") for text in texts]
    if "".join(name) == "trapstype" and all(map(is_number, texts)):
        return [not text.startswith("-1") for text in texts]
    if "".join(name) == "istrap":
        return [folded(text) in ("1", "1.0", "true", "yes") for text in texts]
    # "Trap type" says what hangs in a patch, and not what the row is.
    if set(name) & _KINDS and not any(map(_A_TRAP.fullmatch, name)):
        return [bool(_A_TRAP.fullmatch(folded(text))) for text in texts]
    return []
