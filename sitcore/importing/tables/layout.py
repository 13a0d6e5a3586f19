"""Where a table's data are: below its title, header and units, and above its totals and notes."""

import re

from ...formats.tables import EXPORT_COLUMN
from ...text import at, listed, msg, plural, shown
from ..grid import TOP_ROWS, Cell, Grid, Row
from ..request import Question
from ..values.angles import is_angle
from ..values.answers import is_mark_word
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank
from .headings import is_type, is_unit, keys_in
from .kinds import LINKS, Kind
from .table import Table

_MOST_UNIT_ROWS = 3
_SAMPLE_ROWS = 20
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_DESCRIBING = re.compile(r"\b(latitude?|longitude?|degrees|degres|grados|hectarea?s)\b")
_TOTAL = re.compile(r"(grand |sub)?(totals?|totaux|sum|summe|somme|gesamt|mean|moyenne|average)\b")
# What a row of units has under the names of the patches.
_ROW_LABELS = {"unit", "units", "unite", "unites", "unidad", "unidades", "text", "texte", "texto"}


def lay_out(table: Table) -> None:
    """Parts its grid into the title, the header, the units and the rows."""
    grid, layer = table.grid, table.grid.of_features
    if not grid.rows:
        raise table.error(msg("the file is empty."))
    top, headed = (0, True) if layer else _find_header(grid, table.kind, table.options.header)
    first = grid.rows[top]
    table.around = [" ".join(map(as_text, row.cells)) for row in grid.rows[:top]]
    if top:
        table.note(msg("everything above row {number} is taken as a title.", number=first.number))
    table.header = [as_text(cell).strip() for cell in first.cells] if headed else []
    # A long table may repeat its header on each page.
    repeat = first.cells if len(table.header) > 1 and not layer else None
    table.rows = [row for row in grid.rows[top + headed :] if row.cells != repeat]
    if headed and not layer and EXPORT_COLUMN not in table.header:
        _take_units(table)
    _settle_hidden(table)
    _query_swallowed(table)
    if not table.rows and table.kind is not LINKS:
        raise table.error(msg("there is a header, but no rows below it."))
    if headed and grid.delimiter:
        _check_widths(table, first.span)


def _find_header(grid: Grid, kind: Kind, stated: str | None) -> tuple[int, bool]:
    """Where the table starts, below any title, and whether that row is a header."""
    top = grid.rows[:TOP_ROWS]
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
        of_units = data > 1 and top[data - 2].filled >= above.filled and _all_units(above)
        return data - 1 - of_units, True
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
        named = keys_in(row.cells, kind)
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


def _all_units(row: Row) -> bool:
    cells = [cell for cell in row.cells if not is_blank(cell)]
    return bool(cells) and all(
        _is_tag(cell) or _is_unit(cell) or folded(as_text(cell)).rstrip(":") in _ROW_LABELS
        for cell in cells
    )


def _describes(row: Row, below: list[Row]) -> bool:
    """Whether a row describes the columns, and holds no data."""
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


def _take_units(table: Table) -> None:
    rows = table.rows
    while rows and len(table.units) < _MOST_UNIT_ROWS and _describes(rows[0], rows[1:_SAMPLE_ROWS]):
        table.note(msg("row {number} is taken as units or tags.", number=rows[0].number))
        table.units.append(rows.pop(0))


def _settle_hidden(table: Table) -> None:
    """A filter hides rows as well, so they count unless the user says otherwise."""
    hidden = [str(row.number) for row in table.rows if row.number in table.grid.hidden]
    if table.options.hidden == "skip":
        table.rows = [row for row in table.rows if row.number not in table.grid.hidden]
    elif hidden and not table.options.hidden:
        said = plural(
            "{count:,} row is hidden, but is read: {rows}. It can be left out.",
            "{count:,} rows are hidden, but are read: {rows}. They can be left out.",
            len(hidden),
            rows=listed(hidden),
        )
        table.warn(said)


def _query_swallowed(table: Table) -> None:
    """A spreadsheet that opened a file with a loose quotation mark saves the damage for good."""
    for row in table.rows:
        for column, cell in enumerate(row.cells):
            if isinstance(cell, str) and "\n" in cell and cell.count("\t") > 2:
                doubt = msg("this cell seems to hold further rows, which are not read.")
                table.account.warn(doubt, table.grid.place(row, column))
                return


def _check_widths(table: Table, named: int) -> None:
    """A row that is wider than the header has had its cells shifted, by a comma or a name."""
    grid, rows = table.grid, table.rows
    # R writes a quoted name before each row, and gives that column no header.
    by_r = all(name in grid.quoted for name in table.header)
    if by_r and rows and all(row.span == named + 1 and row[0] in grid.quoted for row in rows):
        table.header.insert(0, "")
    elif wide := next((row for row in rows if len(row.cells) > named), None):
        cause = msg(
            "the row has {cells} cells, but the header has {named}. Name every column, and put "
            "quotes around a value that holds {sign}.",
            cells=len(wide.cells),
            named=named,
            sign=shown(grid.delimiter),
        )
        raise grid.fault(wide, len(wide.cells) - 1, cause)


def drop_footer(table: Table) -> None:
    """A total or a footnote would otherwise be taken as data."""
    rows, answer = table.rows, table.options.last_row
    # Lone words count as notes only under a table whose other rows all hold more.
    body = next((i for i, row in enumerate(rows) if row.filled < 2), 0)
    body *= all(row.filled < 2 for row in rows[body:])
    while len(rows) > 1 and answer != "keep":
        text = as_text(next(cell for cell in rows[-1].cells if cell != ""))
        total = _TOTAL.match(folded(text))
        apart = 0 < body < len(rows) and any(
            rows[i].number > rows[i - 1].number + 1 for i in (body, -1)
        )
        if not (total or apart or (0 < body < len(rows) and text.count(" ") > 1)):
            return
        if answer != "skip":
            doubt = msg("{text} looks like a note. Is it data?", text=shown(text))
            if total:
                doubt = msg("{text} looks like a total. Is it data?", text=shown(text))
            raise Question(at(table.grid.place(rows[-1]), doubt), "last_row")
        table.around.append(" ".join(map(as_text, rows.pop().cells)))
