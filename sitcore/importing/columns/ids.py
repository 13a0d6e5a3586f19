"""Which column names the patches, and what each row is then called."""

from collections.abc import Collection

import numpy as np

from ...model.movement import metres_between
from ...text import listed, msg
from ..geometry.shape import Shape
from ..tables.headings import recognise, words
from ..tables.kinds import PATCHES
from ..tables.records import EXPORT_COLUMN, Records
from ..values.angles import is_angle
from ..values.answers import is_mark_word
from ..values.numbers import is_number
from ..values.text import is_blank, without_decimals

# A GIS numbers its features under these names, which mean nothing to a field team.
_SERIAL = {"fid", "objectid"}
_OF_AN_ID = {"id", "code", "name", "no", "number", "nom", "nombre", "codigo", "numero"}
_REMARKS = {"description", "desc", "cmt", "comment", "comments", "notes", "note", "remarks"}
_OF_A_TIME = {"date", "time", "timestamp", "start", "today", "month", "fecha", "mois", "mes"}
_LONGEST_NAME = 60
_GPS_ERROR = 20  # metres


def names_in(records: Records, column: int) -> list[str]:
    """A column's ids. Where all are written as 1.0 and 2.0, they are 1 and 2."""
    texts = records.texts(column)
    if EXPORT_COLUMN in records.header or (
        records.grid.quoted and set(texts) <= set(records.grid.quoted)
    ):
        return texts
    whole = [without_decimals(text) if text else "" for text in texts]
    return texts if None in whole else [text or "" for text in whole]


def _take(records: Records, column: int) -> None:
    records.columns["id"] = column
    records.note(msg("column {number} is taken as the patches' ids.", number=column + 1))


def _distinct(values: list[str] | list[bytes]) -> bool:
    return len(set(values)) == len(values) and all(values)


def _counts(texts: list[str]) -> bool:
    return texts in ([str(i + start) for i in range(len(texts))] for start in (0, 1))


def guess_first_column(records: Records, ends: Collection[str]) -> None:
    """The first column, if its values are all different and are not measurements.

    `ends` are the names that a table of links uses.
    """
    open_columns = records.open_columns()
    if "id" in records.columns or not open_columns:
        return
    column = open_columns[0]
    if any(column > other for other in records.columns.values()):
        return
    if set(words(records.name(column))) & _OF_A_TIME:
        return
    cells, texts = [row[column] for row in records.rows], records.texts(column)
    figures = [t for c, t in zip(cells, texts, strict=True) if is_number(c) or is_angle(c)]
    wordy = (
        len(figures) < len(cells)
        and all(map(str.isdigit, figures))
        and not all(map(is_blank, cells))
    )
    names = names_in(records, column)
    counted = _counts(names) and len(names) > 2
    # Without a header, two columns of whole numbers are a position, unless the first just counts
    # the rows or is what the links use.
    numbered = not records.name(column) and (
        (all(map(str.isdigit, texts)) and len(open_columns) != 2)
        or (counted and (names[0] == "1" or len(open_columns) != 2))
        or (bool(ends) and all(map(str.isdigit, names)) and set(ends) <= set(names))
    )
    # Names that repeat are taken too where nothing else could be the id, to be asked about.
    if (_distinct(texts) and (wordy or numbered)) or (not records.header and not figures):
        _take(records, column)


def find_mentioned_ids(records: Records, mentioned: Collection[str]) -> None:
    """Numbering the rows would tie links to the wrong patches, if some column holds their names."""
    if "id" in records.columns or not mentioned:
        return
    numbered = [str(i + 1) for i in range(len(records.rows))]
    for column in records.open_columns():
        texts = names_in(records, column)
        if (
            len(set(texts)) < len(texts)
            or texts == numbered
            or 2 * sum(t in mentioned for t in texts) < len(texts)
        ):
            continue
        records.columns["id"] = column
        records.note(msg("the links use column {number}, so it is the id.", number=column + 1))
        return


def guess_other_column(records: Records, mentioned: Collection[str]) -> None:
    """Any column of names is better than numbers, unless links may go by those numbers."""
    layer, own = records.grid.of_features, len(records.header)
    if layer and own not in records.settled and all(records.texts(own)):
        records.columns.setdefault("id", own)
    taken = records.columns.get("id")
    serial = taken is not None and records.name(taken).lower() in _SERIAL
    if taken in records.settled or (taken is not None and not serial):
        return

    def fits(column: int) -> bool:
        name, texts = words(records.name(column)), names_in(records, column)
        if not _distinct(texts) or (mentioned and not any(text in mentioned for text in texts)):
            return False
        wordy = not any(is_number(t) or is_mark_word(t) or len(t) > _LONGEST_NAME for t in texts)
        if mentioned or serial:
            return wordy and not set(name) & (_REMARKS | _OF_A_TIME)
        naming = set(name) & _OF_AN_ID or (not column and "".join(name).endswith("id"))
        return bool(naming) or (layer and wordy and not set(name) & (_REMARKS | _OF_A_TIME))

    if (column := next(filter(fits, records.open_columns()), None)) is not None:
        _take(records, column)


def prefer_name_of_place(records: Records, shapes: list[Shape], degrees: bool) -> None:
    """Where rows share a name and a place, an id that differs in each names the visit."""
    taken = records.columns.get("id")
    if taken in records.settled or not all(shapes):
        return
    if taken is not None and not _distinct(records.texts(taken)):
        return
    points = np.array([shape.vertices()[0] for shape in shapes])

    def names_places(texts: list[str]) -> bool:
        first: dict[str, int] = {}
        for index, text in enumerate(texts):
            if (known := first.setdefault(text, index)) == index:
                continue
            same = (points[known] == points[index]).all()
            if not same and metres_between(points[[known]], points[[index]], degrees) > _GPS_ERROR:
                return False
        return len(texts) > len(first) == len(np.unique(points[list(first.values())], axis=0))

    for column in records.open_columns():
        texts, name = records.texts(column), records.name(column)
        naming = (recognise(name, PATCHES) or ("",))[0] == "id" or set(words(name)) & _OF_AN_ID
        if naming and all(texts) and names_places(texts):
            records.columns["id"] = column
            return


def row_names(records: Records) -> list[str]:
    """Each row's id. They may repeat."""
    if (column := records.columns.get("id")) is None:
        records.note(msg("the patches have no ids, so they are numbered from 1."))
        return [str(number) for number in range(1, len(records.rows) + 1)]
    names = names_in(records, column)
    nameless = [row for row, name in zip(records.rows, names, strict=True) if not name]
    if nameless and not records.grid.of_features:
        cause = msg(
            "the patch has no id. Give it one, or leave this column out to number them all."
        )
        raise records.fault(nameless[0], "id", cause)
    if nameless:
        features = listed([records.grid.row_name(row) for row in nameless])
        records.note(msg("a number stands in for the name of {features}.", features=features))
    return [name or f"#{row.number}" for row, name in zip(records.rows, names, strict=True)]
