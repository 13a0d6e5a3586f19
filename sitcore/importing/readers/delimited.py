"""Tables as text: CSV, TSV and columns parted by spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from ...errors import InputError
from ...formats.tables import unguarded
from ...scenario.limits import MAX_TABLE_COLUMNS
from ...text import at, listed, msg, plural, shown
from ..grid import Cell, Grid, collect, in_row
from ..request import Question
from ..values.numbers import is_number

_DELIMITERS = "\t;,|"
_SAMPLE_ROWS = 200
# Figures and quoted text parted by spaces, as R and NumPy write them.
_SPACED_CELL = r'(?:"[^"]*"|[-+0-9.eE]+|NA|TRUE|FALSE)'
_SPACED = re.compile(rf"{_SPACED_CELL}(?: +{_SPACED_CELL})+")
# A survey app's shape: points of four figures each, parted by semicolons.
_SHAPE = re.compile(r"(?<![-\d.])(?:(?:-?[\d.]++ ){3}[\d.]++; ?){2,}+(?=-?[\d.]++ )")
# A last line that no file has. It ends up inside a cell if a quotation mark is left open.
_END = "\ue000end"
# Each loose mark costs a look ahead. After so many, no cell is taken to span lines.
_MOST_LOOSE = 100
# One cell can hold a whole outline as WKT.
_LONGEST_CELL = 2_000_000


def read_text(text: str, name: str, quotes: str | None, most: int) -> Grid:
    """CSV or TSV, whichever delimiter it has. `quotes` answers the question of that name."""
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    # A DOS end mark.
    text = text.rstrip("\x1a")
    # Excel's way to name the delimiter. It does not count as a row there either.
    if stated := re.match(r'"?sep=(.)"?[;,\t]*(\r\n?|\n)', text, re.IGNORECASE):
        delimiter, text = stated[1], text[stated.end() :]
        if delimiter not in _DELIMITERS:
            cause = msg("{sign} cannot part the columns. Use , or ;.", sign=shown(delimiter))
            raise InputError(at(name, cause))
    else:
        delimiter = _delimiter(_SHAPE.sub("", text[:2_000_000]))
    if delimiter == " ":
        text = re.sub(r"(?m)^# ?|(?<! ) +(?=\r?$)", "", text)
    # Spaces around a cell are strays, unless its quotes put them there.
    quoted = {m[1].replace('""', '"') for m in re.finditer(r'"((?:[^"]++|"")*+)"', text)}

    @lru_cache(maxsize=4096)
    def cell(value: str) -> Cell:
        bare = value.strip()
        return unguarded(value if bare and value in quoted else bare)

    splitter = _Splitter(text, name, delimiter, quotes)
    rows = collect(name, enumerate((list(map(cell, line)) for line in splitter.rows()), 1), most)
    warning = ""
    if splitter.loose and not quotes:
        warning = plural(
            "a loose quotation mark is taken as plain text, in row {rows}.",
            "a loose quotation mark is taken as plain text, in rows {rows}.",
            len(splitter.loose),
            rows=listed(list(map(str, splitter.loose))),
        )
    return Grid(name, rows, delimiter, quoted=quoted, warning=warning)


class _Splitter:
    """Parts the rows as CSV has it, but for quotation marks that would swallow cells or rows."""

    def __init__(self, text: str, name: str, delimiter: str, quotes: str | None) -> None:
        self._text, self._name, self._quotes = text, name, quotes
        self._delimiter = delimiter or "\ue001"
        sign = re.escape(self._delimiter)
        self._cell = re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?:{sign}|$)|([^{sign}]*+)(?:{sign}|$)')
        lines = islice(io.StringIO(text, newline=""), _SAMPLE_ROWS)
        widths = Counter(len(self._alone(line)) for line in lines if line.strip())
        self._width = max(widths, key=lambda width: (width > 1, widths[width]), default=0)
        self.loose: list[int] = []

    def _alone(self, line: str) -> list[str]:
        """A line's cells, where only marks around a whole cell enclose it."""
        cells = []
        for found in self._cell.finditer(line.rstrip("\r\n")):
            cells.append(found[2] if found[1] is None else found[1].replace('""', '"'))
            if not found[0].endswith(self._delimiter) or len(cells) > 20 * MAX_TABLE_COLUMNS:
                break
        return cells

    def rows(self) -> Iterator[list[str]]:
        source, number = io.StringIO(self._text, newline=""), 0
        while line := source.readline():
            number += 1
            if line.count(self._delimiter) > _LONGEST_CELL:
                raise self._too_wide(number, line.count(self._delimiter))
            if '"' not in line and self._delimiter != " " and len(line) < MAX_TABLE_COLUMNS:
                yield line.rstrip("\r\n").split(self._delimiter)
                continue
            after = source.tell()
            cells = self._enclosed(chain([line], source, ["\n", _END]), number)
            if '"' in line and self._quotes != "enclose":
                more = self._text[after : source.tell()].splitlines()
                if (plain := self._loosely(line, more, cells, number)) is not None:
                    self.loose.append(number)
                    cells = plain
                    source.seek(after)
            if cells is None:
                cause = msg("a quotation mark is never closed. Close it, or say what it is.")
                raise Question(in_row(self._name, number, cause).message, "quotes")
            if len(cells) > 20 * MAX_TABLE_COLUMNS:
                raise self._too_wide(number, len(cells))
            yield cells

    def _too_wide(self, number: int, count: int) -> InputError:
        return in_row(self._name, number, msg("the row has {count:,} columns.", count=count))

    def _enclosed(self, lines: Iterator[str], number: int) -> list[str] | None:
        """The next row as CSV has it, or None if a quotation mark is left open."""
        if self._quotes == "text" or len(self.loose) > _MOST_LOOSE:
            lines = chain(islice(lines, 1), [_END])
        try:
            cells = next(csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True))
        except csv.Error:
            cause = msg("a cell is too long. Is a quotation mark left open?")
            raise in_row(self._name, number, cause) from None
        return None if cells and cells[-1].endswith(_END) else cells

    def _loosely(
        self, line: str, more: list[str], cells: list[str] | None, number: int
    ) -> list[str] | None:
        """The line's cells if its marks are plain text. `more` are the lines that they take in."""
        if cells is not None and not more:
            # Two marks in one row, with a tab between them.
            plain = line.rstrip("\r\n").split(self._delimiter)
            sure = self._delimiter == "\t" or self._quotes == "text"
            return plain if sure and len(cells) < len(plain) == self._width else None
        own = self._alone(line)
        if self._quotes == "text" or (cells is None and len(self.loose) > _MOST_LOOSE):
            return own
        if cells is None:
            return own if self._delimiter == "\t" and len(own) == self._width else None
        rows = [own, *(self._alone(other) for other in more[:_SAMPLE_ROWS] if other.strip())]
        full = self._width > 1 and all(len(row) == self._width for row in rows)
        figures = all(any(is_number(cell.strip('"')) for cell in row) for row in rows)
        if full and (figures or self._delimiter == "\t"):
            return own
        # A table of one column has no delimiter to go by.
        wide = figures and all(2 * len(row) > self._width for row in rows)
        if full or wide or (self._width == 1 and len(rows) > 2):
            doubt = msg("a quotation mark opens here, and takes in what look like further rows.")
            raise Question(in_row(self._name, number, doubt).message, "quotes")
        return None


def _delimiter(text: str) -> str:
    """The one that splits the most rows. A comma may be a decimal sign, so it loses ties."""

    def sample(delimiter: str, quoting: Any) -> list[list[str]]:
        source = io.StringIO(text, newline="")
        rows = csv.reader(source, delimiter=delimiter, skipinitialspace=True, quoting=quoting)
        try:
            return list(islice(filter(None, rows), _SAMPLE_ROWS))
        except csv.Error:
            return []

    def share_split(delimiter: str, quoting: int = csv.QUOTE_MINIMAL) -> float:
        rows = sample(delimiter, quoting)
        # Lines above the first split one may be a title, so they count for little.
        body = rows[next((i for i, row in enumerate(rows) if len(row) > 1), len(rows)) :]
        split = sum(len(row) > 1 for row in body)
        if delimiter != "," and split > 1 and split == len(body) >= len(rows) - 8:
            return 1.0
        return split / (len(body) + 0.3 * (len(rows) - len(body))) if body else 0.0

    best = max(_DELIMITERS, key=share_split)
    # A list within a cell, as in "mango;citrus", is split by what does not part the header.
    lists, commas = (list(map(len, sample(sign, csv.QUOTE_MINIMAL))) for sign in (best, ","))
    start = next((i for i, width in enumerate(lists) if width > 1), 0)
    if start and len(widths := set(commas[start - 1 :])) == 1 and min(widths) > 1:
        return ","
    # A loose quotation mark can hide the tabs in most of a file.
    if share_split(best) < 1 and share_split("\t", csv.QUOTE_NONE) == 1:
        return "\t"
    if share_split(best) >= 0.3:
        return best
    lines = [line.strip() for line in text.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    # The first line may be a header in bare words.
    return " " if lines and all(map(_SPACED.fullmatch, lines[1:] or lines)) else ""
