"""What is declared of a number that the user sets, and the check of its value."""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ..errors import InputError
from ..text import msg, shown
from .formula import Formula
from .units import NONE, Unit

Scope = Literal[
    "species",
    "patch",
    "link",
    "kernel",
    "cells",
    "position",
    "lifespan",
    "catch",
    "target",
    "setting",
]
Group = Literal[
    "place", "basic", "field", "catch", "wild", "sterile", "traps", "outside", "costs", "margin"
]

LEAST_RATE = 1e-9


class BadValue(InputError):
    """One value is wrong, and the message names it."""


@dataclass(frozen=True)
class Parameter:
    """A number between `low` and `high` inclusive."""

    key: str
    label: str
    help: str = ""
    scope: Scope = "setting"
    symbol: str = ""
    unit: Unit = NONE
    default: float | None = None
    low: float = 0
    high: float = 1e6
    whole: bool = False
    # Of the default: measured on Bactrocera dorsalis, or chosen by the paper's authors.
    origin: Literal["measured", "chosen", ""] = ""
    # The part of the form that shows it.
    group: Group = "wild"
    # The key of the life cycle that declares it, which scenario/parameters.py fills in.
    only_in: str | None = None
    # Whether that life cycle cannot do without it.
    required: bool = False
    # The shared parameter that it is listed after. Without one, it is among the first.
    after: str = ""
    # Whether the releases needed rise (1) or fall (−1) with it. Such a parameter gets a range.
    need: int = 0
    # The key that this one is another way to give, or one over.
    instead_of: str = ""
    inverse_of: str = ""
    # Its value, whether it is given or follows from others.
    follows: Formula | None = None
    # The other parameters without which it has no meaning.
    needs: tuple[str, ...] = ()
    # What a null means, where a patch may give one to lift the default. The model takes infinity.
    unlimited: str = ""
    # Further names of its column, parted by spaces, from the most to the least certain.
    columns: str = ""

    def check(self, value: Any, name: str = "") -> float:
        """`value` as a number, or a BadValue about `name`, which is the label by default."""
        is_number = type(value) is float or (
            isinstance(value, numbers.Real) and type(value) is not bool
        )
        if is_number and self.low <= value <= self.high and not (self.whole and value % 1):
            return int(value) if self.whole else float(value)
        about = {"name": name or self.label, "value": shown(value)}
        if not is_number:
            raise BadValue(msg("{name} must be a number, not {value}.", **about))
        if value != value or abs(value) == math.inf:
            raise BadValue(msg("{name} must be a finite number, not {value}.", **about))
        if value <= 0 < self.low:
            raise BadValue(msg("{name} must be above 0, not {value}.", **about))
        if value < self.low:
            raise BadValue(
                msg("{name} must be at least {low:g}, not {value}.", low=self.low, **about)
            )
        if value > self.high:
            raise BadValue(
                msg("{name} must be at most {high:g}, not {value}.", high=self.high, **about)
            )
        raise BadValue(msg("{name} must be a whole number, not {value}.", **about))

    def check_all(self, values: Iterable[Any]) -> list[float]:
        """As `check`, for one or more values."""
        if not (found := [self.check(value) for value in values]):
            raise InputError(msg("{name} needs at least one value.", name=self.label))
        return found
