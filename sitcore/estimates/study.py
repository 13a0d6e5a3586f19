"""What a field study gives: its catches, and the figures that the user adds."""

from dataclasses import dataclass

import numpy as np

from ..declarations import units
from ..declarations.parameter import Parameter
from ..numerics.arrays import Floats, Indices
from ..text import msg

# fmt: off
FIGURES = {p.key: p for p in (
    Parameter("released", msg("Marked males released"), msg("Needed for the wild density."),
              unit=units.INSECTS, low=1, high=1e12, whole=True),
    Parameter("survival", msg("Daily survival, if known"),
              msg("In place of the estimate; a table of one day needs it."),
              unit=units.SHARE, low=0.01, high=0.9999),
    Parameter("ring_width", msg("Ring width"),
              msg("Traps are grouped in rings around the release point. If empty, a ring holds "
                  "about four."),
              unit=units.METRES, low=0.1),
    Parameter("first_day", msg("Day of the first date"),
              msg("Days from the release to the first date, in a table with dates."),
              default=1, high=100),
    Parameter("natural_hatch", msg("Hatch without sterile males"),
              msg("Share of the eggs that hatch where none are released."),
              unit=units.SHARE, low=0.001, high=1),
    Parameter("observed_hatch", msg("Hatch with sterile males"),
              msg("Share of the eggs that hatch where they compete with wild males."),
              unit=units.SHARE, high=1),
    Parameter("sterile_hatch", msg("Hatch with sterile males alone"),
              msg("After matings with released males only. If empty, 0."),
              unit=units.SHARE, high=1),
    Parameter("ratio", msg("Sterile males for each wild one"),
              msg("While the eggs were laid. If empty, the table's marked catch over its wild."),
              low=1e-6),
    Parameter("eggs", msg("Eggs counted"),
              msg("For each of the first two shares. It gives the interval."),
              unit=units.NUMBER, low=1, high=1e12, whole=True),
)}
# fmt: on
OF_THE_TABLE = ("released", "survival", "ring_width", "first_day")
OF_THE_EGGS = tuple(key for key in FIGURES if key not in OF_THE_TABLE)


@dataclass(frozen=True)
class Catches:
    """One entry a trap and visit, with the catch of the `span` days that end on `day`.

    `trap` counts from 0, and `wild` is NaN where not counted.
    """

    trap: Indices
    distance: Floats
    day: Floats
    marked: Floats
    wild: Floats
    span: Floats

    @property
    def marked_span(self) -> Floats:
        """A trap that was set before the release has had fewer days of marked males."""
        return np.minimum(self.span, np.maximum(self.day, 1))
