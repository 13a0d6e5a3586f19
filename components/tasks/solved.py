"""Results that the page holds and sends back, so that no later task solves them again.

The server keeps no user's state. Each result travels as one JSON text, since a browser would
reorder the ids that look like numbers.
"""

import json
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from .request import Request
from .sending import as_json

T = TypeVar("T")

_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def kept(**results: Any) -> dict[str, str]:
    """The `solved` of an answer. Its script gets these too, beside the answer's `data`."""
    return {key: json.dumps(as_json(one), separators=(",", ":")) for key, one in results.items()}


def held(request: Request, key: str, kind: type[T]) -> T | None:
    """The result that the page sent under this key. One that is unfit counts as not sent."""
    try:
        found: T = _adapter(kind).validate_json(request.part("solved").text(key))
    except ValidationError:
        return None
    return found


def held_or(request: Request, key: str, kind: type[T], solve: Callable[[], T]) -> T:
    found = held(request, key, kind)
    return solve() if found is None else found
