"""What the user asks of an import, what it asks back, and its account of what it read."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ..errors import InputError
from ..results import Result

Role = Literal["patches", "links", "matrix"]
ROLES: tuple[Role, ...] = ("patches", "links", "matrix")

# The answers to each question, with their meaning. Each option is a command-line flag too.
CHOICES: dict[str, dict[str, str]] = {
    "coordinates": {
        "lon-lat": "Degrees: longitude first, then latitude",
        "lat-lon": "Degrees: latitude first, then longitude",
        "metres": "Metres: east first, then north",
    },
    "decimal": {"point": "A point: 1,234.5", "comma": "A comma: 1.234,5"},
    "direction": {
        "row-from": "Insects move from the row's patch to the column's",
        "column-from": "Insects move from the column's patch to the row's, as in the paper",
    },
    "values": {
        "rates": "Rates per day; the diagonal is ignored",
        "probabilities": "Daily probabilities; the diagonal is the chance of staying",
    },
    "encoding": {
        "cp1252": "Western European",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1256": "Arabic",
        "cp874": "Thai",
        "gbk": "Chinese",
        "cp932": "Japanese",
        "cp949": "Korean",
    },
    "last_row": {"skip": "Leave it out", "keep": "It is a patch"},
    "header": {"yes": "The first row names the columns", "no": "The first row is data"},
}

# The keys of the first and the second coordinate, for each answer to "coordinates".
COORDINATE_KEYS = {"lon-lat": ("lon", "lat"), "lat-lon": ("lat", "lon"), "metres": ("x", "y")}


@dataclass(frozen=True)
class Source:
    """One file. `columns` maps a column's name, or its number from 1, to a key or to "ignore"."""

    name: str
    content: bytes
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Options:
    """Answers to questions, as in CHOICES, and what the files may lack."""

    coordinates: str | None = None
    decimal: str | None = None
    direction: str | None = None
    values: str | None = None
    header: str | None = None
    last_row: str | None = None
    encoding: str | None = None
    link_rate: float | None = None
    kernel: dict[str, Any] | None = None
    # Scenario keys to start from, in place of the built-in values.
    species: dict[str, Any] | None = None


class Question(InputError):
    """A file can be read in more than one way. The `option` of this name settles it."""

    def __init__(
        self, message: str, option: str, role: Role | None = None, sheets: list[str] | None = None
    ) -> None:
        super().__init__(message)
        self.option, self.role = option, role
        self.choices = {name: name for name in sheets} if sheets else CHOICES.get(option, {})


@dataclass(frozen=True)
class Column(Result):
    """How one column was taken: `key` is None if it was not used."""

    number: int
    name: str
    key: str | None
    samples: list[str]


@dataclass
class Account:
    """Filled in as reading goes, so that it is there to show even if reading stops."""

    columns: dict[Role, list[Column]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
