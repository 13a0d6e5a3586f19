"""The optional `records` key: what a programme's traps caught, and the releases really made.

Each is a table kept by column, as 200,000 rows must load at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainSerializer, PlainValidator

from ..text import msg, shown
from .limits import MAX_TABLE_ROWS
from .record import BadRecord, unknown_key

Dates = NDArray[np.datetime64]
Texts = NDArray[np.object_]
Numbers = NDArray[np.floating[Any]]

# The patch of a trap in untreated land.
CONTROL = "control"
COUNTS = {
    "wild_males": msg("Wild males"),
    "sterile_males": msg("Sterile males"),
    "males": msg("Males, unmarked"),
    "females": msg("Females"),
    "eggs": msg("Eggs"),
    "hatched": msg("Eggs hatched"),
}
MOST_COUNT = 1e12


@dataclass(frozen=True, eq=False)
class Visits:
    """One entry for each time that a trap was emptied, after so many `days` out.

    `trap` is empty where it has no name. A count that was not made is NaN, and never 0.
    `place` is the name that the user's table had, where that is not the patch's own.
    """

    date: Dates
    patch: Texts
    trap: Texts
    days: Numbers
    counts: Mapping[str, Numbers]
    place: Texts | None = None

    def __len__(self) -> int:
        return len(self.date)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Visits) and self.to_json() == other.to_json()

    __hash__ = None  # type: ignore[assignment]

    @property
    def places(self) -> Texts:
        return np.full(len(self), "", object) if self.place is None else self.place

    def count(self, kind: str) -> Numbers:
        return self.counts.get(kind, np.full(len(self), np.nan))

    def where(self, rows: NDArray[Any]) -> "Visits":
        counts = {kind: values[rows] for kind, values in self.counts.items()}
        where = self.date[rows], self.patch[rows], self.trap[rows]
        return Visits(*where, self.days[rows], counts, self.places[rows])

    @classmethod
    def from_json(cls, data: Any) -> Self:
        table = _Columns("catches", data, ("date", "patch", "trap", "place", "days", *COUNTS))
        counts = {kind: table.numbers(kind, gaps=True) for kind in COUNTS if kind in data}
        where = table.dates(), table.texts("patch"), table.texts("trap")
        found = cls(*where, table.numbers("days"), counts, table.texts("place"))
        table.refuse(found.days == 0, "days")
        table.refuse(found.patch == "", "patch")
        table.refuse(found.count("hatched") > found.count("eggs"), "hatched")
        return found

    def to_json(self) -> dict[str, Any]:
        texts = {"date": self.date.astype(str), "patch": self.patch, "trap": self.trap}
        texts |= {"place": self.places} if (self.places != "").any() else {}
        numbers = {"days": self.days, **self.counts}
        return {key: column.tolist() for key, column in texts.items()} | _plain(numbers)


@dataclass(frozen=True, eq=False)
class Made:
    """The releases really made. Where `patch` is empty, the males follow the programme's split."""

    date: Dates
    patch: Texts
    males: Numbers

    def __len__(self) -> int:
        return len(self.date)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Made) and self.to_json() == other.to_json()

    __hash__ = None  # type: ignore[assignment]

    def where(self, rows: NDArray[Any]) -> "Made":
        return Made(self.date[rows], self.patch[rows], self.males[rows])

    @classmethod
    def from_json(cls, data: Any) -> Self:
        table = _Columns("releases", data, ("date", "patch", "males"))
        return cls(table.dates(), table.texts("patch"), table.numbers("males"))

    def to_json(self) -> dict[str, Any]:
        texts = {"date": self.date.astype(str).tolist(), "patch": self.patch.tolist()}
        return texts | _plain({"males": self.males})


@dataclass(frozen=True)
class FieldRecords:
    catches: Visits | None = None
    releases: Made | None = None

    def to_json(self) -> dict[str, Any]:
        return {key: table.to_json() for key, table in vars(self).items() if table}


def _plain(columns: Mapping[str, Numbers]) -> dict[str, Any]:
    return {
        key: [None if v != v else int(v) if v % 1 == 0 else v for v in column.tolist()]
        for key, column in columns.items()
    }


class _Columns:
    def __init__(self, name: str, data: Any, keys: tuple[str, ...]) -> None:
        self._name, self._data = name, data
        if not (isinstance(data, dict) and all(isinstance(v, list) for v in data.values())):
            raise BadRecord(msg("{name} must be an object with a list for each column.", name=name))
        if unknown := data.keys() - set(keys):
            raise unknown_key(min(unknown), keys)
        self._size = len(self._column("date"))
        if self._size > MAX_TABLE_ROWS:
            about = {"name": name, "most": MAX_TABLE_ROWS, "count": self._size}
            raise BadRecord(msg("{name} must number at most {most:,}, not {count:,}.", **about))
        if any(len(column) != self._size for column in data.values()):
            raise BadRecord(msg("The columns of {name} must be of one length.", name=name))

    def _column(self, key: str) -> list[Any]:
        if key not in self._data:
            raise BadRecord(msg("{name} is missing.", name=".".join((self._name, key))))
        return list(self._data[key])

    def refuse(self, bad: Any, key: str) -> None:
        for row in np.flatnonzero(bad)[:1].tolist():
            raise BadRecord(
                msg(
                    "Row {row:,} of {name}: {key} cannot be {value}.",
                    row=row + 1,
                    name=self._name,
                    key=key,
                    value=shown(self._data.get(key, [None] * self._size)[row]),
                )
            )

    def texts(self, key: str) -> Texts:
        column = self._data.get(key, [""] * self._size)
        self.refuse([type(text) is not str for text in column], key)
        return np.array(column, object)

    def numbers(self, key: str, *, gaps: bool = False) -> Numbers:
        column = self._column(key)
        self.refuse(
            [
                not (0 <= v <= MOST_COUNT if type(v) in (int, float) else gaps and v is None)
                for v in column
            ],
            key,
        )
        return np.array(column, float)

    def dates(self) -> Dates:
        texts = self.texts("date")
        read = {text: _date(text) for text in set(texts.tolist())}
        self.refuse([read[text] is None for text in texts], "date")
        return np.array([read[text] for text in texts], "M8[D]")


def _date(text: str) -> np.datetime64 | None:
    try:
        date = np.datetime64(text, "D")
    except ValueError:
        return None
    return date if str(date) == text and "1900" <= text < "3000" and len(text) == 10 else None


def field_records(value: Any) -> FieldRecords | None:
    if value is None or isinstance(value, FieldRecords):
        return value
    if not isinstance(value, dict):
        raise BadRecord(
            msg(
                "{name} must be an object in braces, not {value}.",
                name="records",
                value=shown(value),
            )
        )
    if unknown := value.keys() - {"catches", "releases"}:
        raise unknown_key(min(unknown), ("catches", "releases"))
    catches, releases = value.get("catches"), value.get("releases")
    return FieldRecords(
        None if catches is None else Visits.from_json(catches),
        None if releases is None else Made.from_json(releases),
    )


Records = Annotated[
    FieldRecords | None,
    PlainValidator(field_records),
    PlainSerializer(lambda records: records and records.to_json()),
]
