"""The optional `target` key of a scenario: suppression in place of elimination."""

from typing import Annotated, Self

from pydantic import model_validator

from ..declarations import units
from ..declarations.parameter import Parameter
from ..text import msg
from .record import BadRecord, Record, ranged

# fmt: off
SUPPRESS = Parameter("suppress", msg("Share to remove"),
                     msg("In every protected patch, of its untreated adults; where the sexes are "
                         "told apart, of its females."),
                     "target", unit=units.SHARE, low=0.001, high=0.999999)
BY = Parameter("by", msg("Within"), msg("Days from the first release to the target."), "target",
               unit=units.DAYS, default=365, low=1, high=36_500)
UNTIL = Parameter("until", msg("Until"),
                  msg("The target holds on every day up to this one, from the first release."),
                  "target", unit=units.DAYS, low=1, high=36_500)
# fmt: on


class Target(Record):
    """Every protected patch has lost the share `suppress` on day `by`.

    With `until`, that holds on every whole day up to it.
    """

    suppress: Annotated[float, ranged(SUPPRESS, required=True)]
    by: Annotated[float, ranged(BY, required=True)] = BY.check(BY.default)
    until: Annotated[float | None, ranged(UNTIL)] = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.until is not None and self.until < self.by:
            raise BadRecord(
                msg(
                    "its window ends on day {until:,g}, before it begins on day {by:,g}.",
                    until=self.until,
                    by=self.by,
                )
            )
        return self

    @property
    def last(self) -> float:
        return self.by if self.until is None else self.until

    def to_json(self) -> dict[str, float]:
        return self.model_dump(exclude_none=True)

    def at_share(self, suppress: float) -> "Target":
        """Another share on the same day. It is not checked."""
        return self.model_copy(update={"suppress": suppress})


# What is offered where there is no target yet.
USUAL = Target(suppress=0.8)
