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
from ...text import at, msg, shown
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

    lines = _Splitter(text, name, delimiter, quotes).rows()
    rows = collect(name, enumerate((list(map(cell, line)) for line in lines), 1), most)
    return Grid(name, rows, delimiter, quoted=quoted)


class _Splitter:
    """Parts the rows as CSV has it, and asks about quotation marks that swallow cells or rows."""

    def __init__(self, text: str, name: str, delimiter: str, quotes: str | None) -> None:
        self._text, self._name, self._quotes = text, name, quotes
        self._delimiter = delimiter or "\ue001"
        sign = re.escape(self._delimiter)
        self._cell = re.compile(rf' *+"((?:[^"]++|"")*+)" *+(?:{sign}|$)|([^{sign}]*+)(?:{sign}|$)')
        lines = islice(io.StringIO(text, newline=""), _SAMPLE_ROWS)
        widths = Counter(len(self._alone(line)) for line in lines if line.strip())
        self._width = max(widths, key=lambda width: (width > 1, widths[width]), default=0)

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
            cells = self._quoted(line, source, number)
            if len(cells) > 20 * MAX_TABLE_COLUMNS:
                raise self._too_wide(number, len(cells))
            yield cells

    def _too_wide(self, number: int, count: int) -> InputError:
        return in_row(self._name, number, msg("the row has {count:,} columns.", count=count))

    def _quoted(self, line: str, source: io.StringIO, number: int) -> list[str]:
        """The row that starts with this line. It may take further lines from `source`."""
        after, rest = source.tell(), () if self._quotes == "text" else source
        lines = chain([line], rest, ["\n", _END])
        try:
            cells = next(csv.reader(lines, delimiter=self._delimiter, skipinitialspace=True))
        except csv.Error:
            cause = msg("a cell is too long. Is a quotation mark left open?")
            raise in_row(self._name, number, cause) from None
        is_open = bool(cells) and cells[-1].endswith(_END)
        more = self._text[after : source.tell()].splitlines()
        plain = line.rstrip("\r\n").split(self._delimiter)
        # Two loose marks in one row make one cell of all between them.
        short = not more and len(cells) < len(plain) == self._width
        if self._quotes == "text":
            return self._alone(line) if is_open else plain if short else cells
        if is_open:
            doubt = msg("a quotation mark is never closed. Close it, or say what it is.")
        elif not self._quotes and more and self._are_rows([line, *more[:_SAMPLE_ROWS]]):
            doubt = msg("a quotation mark opens here, and takes in what look like further rows.")
        elif not self._quotes and short and self._delimiter == "\t":
            doubt = msg("a quotation mark opens here, and takes in what look like further cells.")
        else:
            return cells
        raise Question(in_row(self._name, number, doubt).message, "quotes")

    def _are_rows(self, lines: list[str]) -> bool:
        rows = [self._alone(line) for line in lines if line.strip()]
        # A table of one column has no delimiter to go by.
        if self._width == 1:
            return len(rows) > 2 or all(map(_has_figure, rows))
        full = all(len(row) == self._width for row in rows)
        return full or all(2 * len(row) > self._width and _has_figure(row) for row in rows)


def _has_figure(row: list[str]) -> bool:
    return any(is_number(cell.strip('"')) for cell in row)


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
