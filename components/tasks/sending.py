"""Results and components as the browser gets them."""

import math
from collections.abc import Mapping
from typing import Any

from dash.development.base_component import Component

from sitcore.result import Result, plain
from sitcore.text import local


def as_json(value: Any) -> Any:
    """Strict JSON, with every message in the reader's language."""
    if isinstance(value, str):
        return local(value)
    if isinstance(value, Component):
        value = value.to_plotly_json()
    elif isinstance(value, Result):
        value = vars(value)
    if isinstance(value, Mapping):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        # A plot's points are most of an answer.
        return [v if type(v) is float and math.isfinite(v) else as_json(v) for v in value]
    return plain(value)
