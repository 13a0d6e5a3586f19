"""A condition between a patch's values, which files and the page's edits are both held to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .formula import Formula, given

_EVERYWHERE = given(1)


@dataclass(frozen=True)
class Rule:
    """`needed` must have a value, in each patch in which `where` has one.

    `key` is then at fault. `in_a_file` words that from the patch's values, and `on_the_page` names
    no key.
    """

    key: str
    needed: Formula
    in_a_file: Callable[[Mapping[str, Any]], str]
    on_the_page: str
    where: Formula = _EVERYWHERE

    @cached_property
    def keys(self) -> set[str]:
        return self.needed.keys | self.where.keys

    def is_broken(self, values: Mapping[str, Any]) -> Any:
        return np.isnan(self.needed.of(values)) & ~np.isnan(self.where.of(values))
