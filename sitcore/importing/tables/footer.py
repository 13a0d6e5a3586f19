"""The totals and notes below a table."""

import re

from ...text import at, msg, shown
from ..request import Question
from ..values.text import as_text, folded
from .records import Records

_TOTAL = re.compile(r"(grand |sub)?(totals?|totaux|sum|summe|somme|gesamt|mean|moyenne|average)\b")


def drop_footer(records: Records) -> None:
    """A total or a footnote would otherwise be taken as data."""
    rows, answer = records.rows, records.options.last_row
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
            raise Question(at(records.grid.place(rows[-1]), doubt), "last_row")
        records.around.append(" ".join(map(as_text, rows.pop().cells)))
