"""The optional `programme` key of a scenario."""

from typing import Annotated

from .parameters import Parameter
from .schema import Record, ranged

EVERY = Parameter(
    "every", "setting", "Release every", "T", "days", 7, 1e-3, 365, "Days between two releases."
)


class ProgrammeSettings(Record):
    """How the daily plan is carried out in the field."""

    every: Annotated[float | None, ranged(EVERY)] = None
