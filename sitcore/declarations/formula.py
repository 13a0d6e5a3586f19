"""Arithmetic on a scenario's values that is written once, for the library and for the page.

`of` works a formula out on numbers or arrays. `to_json` gives it to assets/js/values/formulas.js.
A value that is not given is NaN, and so is whatever needs it.
"""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeAlias

import numpy as np

# A text is the key of a value.
Term: TypeAlias = "Formula | str | float"

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "first": lambda one, other: np.where(np.isnan(one), other, one),
    "above": lambda one, limit: np.where(one > limit, one, np.nan),
}


@dataclass(frozen=True)
class Formula:
    """Make one from `given`, `above` and the four signs of arithmetic."""

    operation: str
    terms: tuple[Term, ...]

    def of(self, values: Mapping[str, Any]) -> Any:
        return reduce(_OPERATIONS[self.operation], [_value(term, values) for term in self.terms])

    @property
    def keys(self) -> set[str]:
        """Of the values that it reads."""
        inner = (term.keys for term in self.terms if isinstance(term, Formula))
        return {term for term in self.terms if isinstance(term, str)}.union(*inner)

    def to_json(self) -> Any:
        """A key, a number, or a list of an operation and its terms."""
        terms = [term.to_json() if isinstance(term, Formula) else term for term in self.terms]
        return [self.operation, *terms] if len(terms) > 1 else terms[0]

    def __add__(self, other: Term) -> "Formula":
        return Formula("+", (self, other))

    def __sub__(self, other: Term) -> "Formula":
        return Formula("-", (self, other))

    def __mul__(self, other: Term) -> "Formula":
        return Formula("*", (self, other))

    def __truediv__(self, other: Term) -> "Formula":
        return Formula("/", (self, other))


def given(*ways: Term) -> Formula:
    """The first of these that has a value."""
    return Formula("first", ways)


def above(term: Term, limit: float) -> Formula:
    """It has a value only above the limit."""
    return Formula("above", (term, limit))


def _value(term: Term, values: Mapping[str, Any]) -> Any:
    if isinstance(term, Formula):
        return term.of(values)
    return values.get(term, math.nan) if isinstance(term, str) else term
