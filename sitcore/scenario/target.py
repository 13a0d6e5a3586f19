"""The optional `target` key of a scenario: suppression in place of elimination."""

from typing import Annotated

from ..text import msg
from . import units
from .parameter import Parameter
from .record import Record, ranged

# fmt: off
SUPPRESS = Parameter("suppress", msg("Share to remove"),
                     msg("In every protected patch, of its untreated adults; with stages, of its "
                         "females."),
                     "target", unit=units.SHARE, low=0.001, high=0.999999)
BY = Parameter("by", msg("Within"), msg("Days from the first release to the target."), "target",
               unit=units.DAYS, default=365, low=1, high=36_500)
# fmt: on


class Target(Record):
    """Every protected patch has lost the share `suppress` on day `by`."""

    suppress: Annotated[float, ranged(SUPPRESS, required=True)]
    by: Annotated[float, ranged(BY, required=True)] = BY.check(BY.default)

    def at_share(self, suppress: float) -> "Target":
        """Another share on the same day. It is not checked."""
        return self.model_copy(update={"suppress": suppress})


# What is offered where there is no target yet.
USUAL = Target(suppress=0.8)
