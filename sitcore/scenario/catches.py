"""Trap catches without a factor: they only say how a density is shared among the patches."""

from collections.abc import Sequence
from typing import Any


def is_shared(values: dict[str, Any]) -> bool:
    return "trap_catch" in values and "catch_factor" not in values


def share_by_catch(patches: Sequence[dict[str, Any]], density: float) -> None:
    """Gives those patches the one factor that makes `density` the mean over their hectares."""
    sharing = [values for values in patches if is_shared(values) and "area" in values]
    hectares = sum(values["area"] for values in sharing)
    caught = sum(values["area"] * values["trap_catch"] for values in sharing)
    for values in sharing:
        values["catch_factor"] = density * hectares / caught
