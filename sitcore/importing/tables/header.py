"""Where a table's header is, and the rows of units or tags that may follow it."""

import re

from ...text import at, msg, shown
from ..grid import Cell, Grid, Row
from ..request import Question
from ..values.angles import is_angle
from ..values.answers import is_mark_word
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank
from .headings import is_unit, recognise
from .kinds import Kind

_MOST_TITLE_ROWS = 30
_MOST_UNIT_ROWS = 3
_SAMPLE_ROWS = 20
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
# What such a row has under the names of the patches.
_TYPES = {"float", "double", "real", "decimal", "numeric", "number", "integer", "int", "string"}
_DESCRIBING = re.compile(r"\b(latitude?|longitude?|degrees|degres|grados|hectarea?s)\b")
_ROW_LABELS = {"unit", "units", "unite", "unites", "unidad", "unidades", "text", "texte", "texto"}


def find_header(grid: Grid, kind: Kind, stated: str | None) -> tuple[int, bool]:
    """Where the table starts, below any title, and whether that row is a header."""
    top = grid.rows[:_MOST_TITLE_ROWS]
    several = sum(row.filled > 1 for row in grid.rows) > 1
    if stated != "no" and (named := _named_row(top, kind, several, bool(stated))) is not None:
        return named, True
    if not several:
        return 0, stated == "yes"

    wide = next((i for i, row in enumerate(top) if row.filled > 1), 0)
    data = next((i for i, row in enumerate(top) if any(map(_is_value, row.cells))), None)
    above = top[data - 1] if data else None
    # One word, padded to the table's width and right above it: a title, or a patch with no values.
    lone = above and above.filled == 1 and above.span > 1 and " " not in as_text(above.cells[-1])
    if stated == "no":
        return min(wide, len(top) if data is None else data - bool(lone)), False
    if data and above and above.filled >= max(2, top[data].filled - 1):
        # The row just above the figures may hold their units.
        return data - 1 - (
            data > 1 and top[data - 2].filled >= above.filled and _all_units(above)
        ), True
    if stated or (data is not None and not lone):
        return (wide if data is None else data - bool(lone)), stated == "yes"
    first = above or top[wide]
    doubt = msg("does {text} start a header, or data?", text=shown(as_text(first.cells[0])))
    raise Question(at(grid.place(first), doubt), "header")


def _is_value(cell: Cell) -> bool:
    """Whether a cell holds what a header seldom does."""
    return (
        is_number(cell) or is_angle(cell) or is_mark_word(cell) or (cell != "" and is_blank(cell))
    )


def _named_row(top: list[Row], kind: Kind, several: bool, stated: bool) -> int | None:
    """The row with the most familiar column names, if they are enough to make it a header."""

    def familiar(row: Row) -> int:
        named = {found[0] for cell in row.cells if (found := recognise(as_text(cell), kind))}
        if row.filled < 2:
            # A table of one column can only be a list of names.
            return int(not several and "id" in named)
        return 0 if len(named) == 1 and any(map(_is_value, row.cells)) else len(named)

    scores = [familiar(row) for row in top]
    best = scores.index(max(scores))
    # One familiar word is a patch's name if it lies below figures, or within a list of names.
    below_figures = any(sum(map(is_number, row.cells)) > 1 for row in top[:best])
    in_a_list = not several and best > 0 and top[best].number == top[best - 1].number + 1
    doubtful = scores[best] == 1 and not stated and (below_figures or in_a_list)
    return best if scores[best] and not doubtful else None


def _is_tag(cell: Cell) -> bool:
    """As in the Humanitarian Exchange Language: #geo+lat."""
    return bool(re.fullmatch(r"#[a-z]\w+( ?\+\w+)*", as_text(cell)))


def _is_unit(cell: Cell) -> bool:
    text = as_text(cell)
    told = is_type(text) or _DESCRIBING.search(folded(text[:200]))
    return not is_number(cell) and bool(_BRACKETED.fullmatch(text) or is_unit(text) or told)


def is_type(text: str) -> bool:
    return text.lower() in _TYPES


def _all_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if not is_blank(cell)]
    return bool(cells) and all(
        _is_tag(cell) or _is_unit(cell) or folded(as_text(cell)).rstrip(":") in _ROW_LABELS
        for cell in cells
    )


def unit_rows(rows: list[Row]) -> list[Row]:
    """Those of the first rows that describe the columns, and hold no data."""

    def describes(row: Row, below: list[Row]) -> bool:
        if any(map(is_number, row.cells)) or not below:
            return False
        if all(not as_text(cell).strip("-–—:") for cell in row.cells):
            return max(len(other.cells) for other in below) > 1
        if all(_is_tag(cell) for cell in row.cells if cell != ""):
            return row.filled > 1
        # Only a unit above figures tells: a patch may be named "Acre" or "N".
        over_figures = [
            cell
            for column, cell in enumerate(row.cells)
            if not is_blank(cell)
            and any(is_number(other[column]) or is_angle(other[column]) for other in below)
            and not any(is_mark_word(other[column]) and is_mark_word(cell) for other in below)
        ]
        known = sum(map(_is_unit, over_figures))
        nameless = row[0] == "" and all(other[0] != "" for other in below)
        if nameless and (_all_units(row) or over_figures):
            return not any(map(is_angle, row.cells))
        return known > 0 and (_all_units(row) or (known > 1 and 2 * known >= len(over_figures)))

    count = 0
    while count < min(len(rows), _MOST_UNIT_ROWS) and describes(
        rows[count], rows[count + 1 : count + _SAMPLE_ROWS]
    ):
        count += 1
    return rows[:count]
