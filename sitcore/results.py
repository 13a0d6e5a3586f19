"""What all results share: a strict JSON form, and a way to report progress towards them."""

import dataclasses
import datetime
import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

# Called with the share done (0 to 1) and a phrase for the user. An exception that it raises
# ends the work.
Progress = Callable[[float, str], None]


def no_progress(share: float, message: str) -> None:
    """Report to nobody."""


def stage(progress: Progress, start: float, end: float, title: str = "") -> Progress:
    """Reports one stage of some work, which spans the shares from `start` to `end`."""
    prefix = f"{title}: " if title else ""
    return lambda share, message: progress(start + share * (end - start), prefix + message)


@dataclasses.dataclass(frozen=True)
class Result:
    """A frozen answer whose attributes are named as its JSON keys."""

    def to_json(self) -> dict[str, Any]:
        """Plain values, ready for `json.dumps`, with None for anything that is not finite."""
        return {f.name: plain(getattr(self, f.name)) for f in dataclasses.fields(self)}


def plain(value: Any) -> Any:
    """`value` in the types that strict JSON has."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Result):
        return value.to_json()
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, datetime.date):
        return value.isoformat()
    return value
