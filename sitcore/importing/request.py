"""What the user asks of an import, what it asks back, and its account of what it read."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from ..errors import InputError
from ..formats.tables import RESULT_COLUMNS
from ..result import Result
from ..scenario.parameters import PARAMETERS
from ..text import at, listed, msg, shown

# Patches or links, as a scenario's JSON has them.
Dicts = list[dict[str, Any]]
Role = Literal["patches", "links", "matrix", "catches", "releases"]
ROLE_WORDS: dict[Role, str] = {
    "patches": msg("the patches"),
    "links": msg("the links"),
    "matrix": msg("the matrix"),
    "catches": msg("the catches"),
    "releases": msg("the releases made"),
}
# Those of a landscape.
ROLES: tuple[Role, ...] = ("patches", "links", "matrix")

OF_ANY_TABLE = ("decimal", "encoding", "last_row", "header", "quotes", "hidden")
OF_CATCHES = ("dates", "gaps", "period")
# In place of a layer's name.
ALL_LAYERS = "*"

# What a user may add to the files. Each is an option, and a command-line flag.
FIELD_VALUES = {
    "flight_distance": PARAMETERS["flight_distance"],
    "density": PARAMETERS["density"],
    "area": replace(
        PARAMETERS["area"],
        label=msg("Area where none is given"),
        help=msg("In hectares, for each patch that has no area of its own."),
    ),
    "surroundings": PARAMETERS["surroundings"],
}

# The keys of the first and the second coordinate, for each answer to "coordinates".
COORDINATE_KEYS = {"lon-lat": ("lon", "lat"), "lat-lon": ("lat", "lon"), "metres": ("x", "y")}


@dataclass(frozen=True)
class Part:
    """What the user says of the links or the matrix within a workbook of patches."""

    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Source:
    """One file. `columns` maps a column's name, or its number from 1, to a key or to "ignore".

    `sheet` may name a layer, and `beside` holds its side files, by their suffixes.
    """

    name: str
    content: bytes
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    beside: Mapping[str, bytes] = field(default_factory=dict)
    parts: Mapping[Role, Part] = field(default_factory=dict)


def _asked(topic: str, **choices: str) -> Any:
    """What a question is about, and what each answer means. Its underscores stand for hyphens."""
    answers = {answer.replace("_", "-"): meaning for answer, meaning in choices.items()}
    return field(default=None, metadata={"topic": topic, "choices": answers})


@dataclass(frozen=True)
class Options:
    """Answers to questions, and what the files may lack. Each is a command-line flag too."""

    coordinates: str | None = _asked(
        msg("What the two coordinates are"),
        lon_lat=msg("Degrees: longitude first, then latitude"),
        lat_lon=msg("Degrees: latitude first, then longitude"),
        metres=msg("Metres: east first, then north"),
    )
    decimal: str | None = _asked(
        msg("The decimal sign"), point=msg("A point: 1,234.5"), comma=msg("A comma: 1.234,5")
    )
    direction: str | None = _asked(
        msg("Which way the matrix runs"),
        row_from=msg("Insects move from the row's patch to the column's"),
        column_from=msg("Insects move from the column's patch to the row's, as in the paper"),
    )
    values: str | None = _asked(
        msg("What the matrix holds"),
        rates=msg("Rates per day; the diagonal is ignored"),
        probabilities=msg("Daily probabilities; the diagonal is the chance of staying"),
        shares=msg("Daily counts or percentages, with those that stay; scaled to add up to 1"),
        metres=msg("Distances in metres"),
        kilometres=msg("Distances in kilometres"),
    )
    link_values: str | None = _asked(
        msg("What the links' figures are"),
        rates=msg("Rates per day"),
        percent=msg("Rates in per cent a day"),
        metres=msg("Distances in metres"),
        kilometres=msg("Distances in kilometres"),
    )
    pairs: str | None = _asked(
        msg("Which way the links run"),
        both_ways=msg("Insects move both ways between each pair"),
        one_way=msg("Insects move only from the first patch to the second"),
    )
    repeats: str | None = _asked(
        msg("Rows with the same name or position"),
        visits=msg("They are visits to one patch, or parts of it: merge them"),
        separate=msg("They are different patches: number them"),
    )
    trap_rows: str | None = _asked(
        msg("Rows that look like traps"),
        skip=msg("They are traps: leave them out"),
        keep=msg("They are patches where insects breed"),
    )
    unclear: str | None = _asked(
        msg("Answers on consent that are neither yes nor no"),
        forbid=msg("Those that are not ticked refuse"),
        allow=msg("All of them agree"),
    )
    hemisphere: str | None = _asked(
        msg("The side of the equator, for UTM zones"),
        north=msg("North of the equator"),
        south=msg("South of the equator"),
    )
    quotes: str | None = _asked(
        msg("Loose quotation marks"),
        text=msg("Loose quotation marks are plain text: each line is a row"),
        enclose=msg("They enclose one cell, which may have several lines"),
    )
    encoding: str | None = _asked(
        msg("The alphabet of text that is not Unicode"),
        cp1252=msg("Western European"),
        cp1250=msg("Central European"),
        cp1251=msg("Cyrillic"),
        cp1253=msg("Greek"),
        cp1256=msg("Arabic"),
        cp874=msg("Thai"),
        gbk=msg("Chinese"),
        cp932=msg("Japanese"),
        cp949=msg("Korean"),
    )
    hidden: str | None = _asked(
        msg("Rows that a workbook hides"),
        skip=msg("Leave them out"),
        keep=msg("Read them like the others"),
    )
    counted: str | None = _asked(
        msg("What a column of densities counts"),
        insects=msg("They are wild males"),
        other=msg("They are people, trees or something else: leave them out"),
    )
    dates: str | None = _asked(
        msg("The order within a date"),
        day_first=msg("Day, month, year"),
        month_first=msg("Month, day, year"),
        year_first=msg("Year, month, day"),
    )
    gaps: str | None = _asked(
        msg("A visit with no count"),
        zeros=msg("The trap was empty"),
        unchecked=msg("The trap was not checked"),
    )
    period: str | None = _asked(
        msg("What each row of catches covers"),
        one_day=msg("One day's catch"),
        since_last=msg("All since the last visit, or since the release"),
    )
    last_row: str | None = _asked(
        msg("A last row like a total or a note"), skip=msg("Leave it out"), keep=msg("It is data")
    )
    header: str | None = _asked(
        msg("Whether there is a header"),
        yes=msg("The first row names the columns"),
        no=msg("The first row is data"),
    )
    # The unclear answers that are a consent, whatever the others are.
    agreeing: tuple[str, ...] = ()
    # Which of a table's releases of marked males is meant.
    release: str | None = None
    # What numbered weeks count from: "programme", whose first release is on `start`, or a year.
    weeks: str | None = None
    start: datetime.date | None = None
    # The positions' coordinate system, in place of any that the file names.
    crs: str | None = None
    link_rate: float | None = None
    kernel: dict[str, Any] | None = None
    flight_distance: float | None = None
    density: float | None = None
    area: float | None = None
    surroundings: float | None = None
    # Which of those values were offered as guesses, and are not the user's own.
    guessed: tuple[str, ...] = ()
    # Scenario keys to start from, in place of the built-in values.
    species: dict[str, Any] | None = None


_QUESTIONS = {option.name: option.metadata for option in fields(Options) if option.metadata}
CHOICES: dict[str, dict[str, str]] = {name: own["choices"] for name, own in _QUESTIONS.items()}
# The label of each question's control, and the help of its flag.
TOPICS: dict[str, str] = {name: own["topic"] for name, own in _QUESTIONS.items()}
OF_LANDSCAPES = tuple(option for option in CHOICES if option not in OF_CATCHES)


class Question(InputError):
    """A file can be read in more than one way. The `option` of this name settles it.

    Where there are `names`, each needs an answer of its own.
    """

    def __init__(
        self,
        message: str,
        option: str,
        role: Role | None = None,
        choices: dict[str, str] | None = None,
        example: str = "",
        names: Sequence[str] | None = None,
    ) -> None:
        super().__init__(message)
        self.option, self.role, self.example, self.names = option, role, example, names
        self.choices = choices or CHOICES.get(option, {})


@dataclass(frozen=True)
class ColumnUse(Result):
    """How one column was taken: `key` is None if it was not used."""

    number: int
    name: str
    key: str | None
    samples: list[str]
    # The key of the column that this one adds to, as minutes do to degrees.
    adds_to: str | None = None


@dataclass(frozen=True)
class Sheets(Result):
    """The sheets or layers that a table could come from, and the one that it does."""

    choices: dict[str, str]
    chosen: str | None


@dataclass
class Account:
    """Filled in as reading goes, so that it is there to show even if reading stops."""

    columns: dict[Role, list[ColumnUse]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # The notes that may show a misreading, and must not be missed.
    warnings: list[str] = field(default_factory=list)
    sheets: dict[Role, Sheets] = field(default_factory=dict)
    # Whether the files held a whole scenario, as a saved or an exported one does.
    whole: bool = False
    # Whether the kernel went into links from a table of distances, and so is no longer needed.
    kernel_used: bool = False

    def note(self, text: str, place: str = "") -> None:
        text = at(place, text) if place else text
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, text: str, place: str = "") -> None:
        self.note(text := at(place, text) if place else text)
        if text not in self.warnings:
            self.warnings.append(text)

    def unused(self) -> Iterator[str]:
        """A sentence for each table with columns that were left out."""
        for role, columns in self.columns.items():
            if names := [
                shown(c.name) if c.name else msg("column {name}", name=c.number)
                for c in columns
                if not (c.key or c.adds_to or c.name in RESULT_COLUMNS)
            ]:
                about = {"role": ROLE_WORDS[role], "columns": listed(names, 30)}
                yield msg("Not used from {role}: {columns}.", **about)
