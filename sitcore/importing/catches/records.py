"""A scenario's records with the tables of some files, and telling such a file from any other."""

import os
import re
from dataclasses import replace
from pathlib import PurePath

from ...errors import InputError
from ...scenario import Scenario
from ...scenario.records import FieldRecords
from ..grid import SOME_ROWS, TOP_ROWS
from ..request import Account, Options, Role, Source
from ..tables.headings import keys_in
from ..tables.kinds import PATCHES
from ..tables.reshaping import with_a_row_a_count
from ..tables.sources import Opened, source_at
from ..values.text import as_text, folded
from .dated import RELEASES, VISITS
from .patches import Answers
from .releases import read_releases
from .visits import read_visits
from .weeks import names_weeks

Path = str | os.PathLike[str]
_OF_RELEASES = re.compile(r"releas|lach|libera|suelta")
# A table with any other column of a patch, such as a position or an area, may be a landscape.
_OF_EITHER = {"id", "trapped", "trap_catch"}


def with_tables(scenario: Scenario, catches: Path | None, releases: Path | None) -> Scenario:
    """With these files in place of its own tables. Raises a Question if one is ambiguous."""
    found, ids = scenario.records or FieldRecords(), scenario.ids
    reading = Options(), Account(), Answers()
    if catches is not None:
        visits = read_visits(source_at(catches), ids, *reading, found.catches)
        found = replace(found, catches=visits)
    if releases is not None:
        found = replace(found, releases=read_releases(source_at(releases), ids, *reading))
    return scenario.model_copy(update={"records": found})


def dated_role(source: Source) -> Role | None:
    """ "catches" or "releases" for a table of dated counts that describes no patch."""
    try:
        grid = Opened(source, Options(), Account()).grid(VISITS, most=SOME_ROWS)
        grid = with_a_row_a_count(grid, VISITS, Account())
    except InputError:
        return None
    for row in () if grid.of_features else grid.rows[:TOP_ROWS]:
        names = [as_text(cell) for cell in row.cells]
        caught, released, of_patches = (keys_in(names, k) for k in (VISITS, RELEASES, PATCHES))
        caught |= {"date"} if any(map(names_weeks, names)) else set()
        counted = "date" in caught and not caught.isdisjoint(VISITS.counts)
        if counted or released >= {"date", "males"}:
            if of_patches - _OF_EITHER:
                return None
            told = _OF_RELEASES.search(folded(" ".join([PurePath(source.name).name, *names])))
            bare = not caught & {"trap", "days", "females", "eggs", "wild_males"}
            of_releases = bare and (told or caught == {"date", "males"})
            return "releases" if of_releases or not counted else "catches"
    return None
