"""The optional `origins` key: which of a scenario's values the user gave, and which are guesses."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, get_args

from pydantic import PlainValidator

from ..declarations.parameter import BadValue
from ..text import either, msg, shown
from .parameters import PARAMETERS, ways_to_give
from .programme import SETTINGS
from .record import BadRecord, unknown_key
from .target import BY, SUPPRESS

Origin = Literal["yours", "guess"]

# What is offered to a user who does not know. Both are round numbers of our own choosing.
GUESSES = {"density": 1000.0, "flight_distance": 200.0}

# The values whose origin can be recorded.
RECORDED = (*PARAMETERS, *SETTINGS, SUPPRESS.key, BY.key)


def _origins(value: Any) -> dict[str, Origin] | None:
    if value is None:
        return None
    if not isinstance(value, dict):
        about = {"name": "origins", "value": shown(value)}
        raise BadValue(msg("{name} must be an object in braces, not {value}.", **about))
    for key, origin in value.items():
        if key not in RECORDED:
            raise unknown_key(key, RECORDED)
        if origin not in get_args(Origin):
            known = either([shown(word) for word in get_args(Origin)])
            about = {"name": key, "known": known, "value": shown(origin)}
            raise BadRecord(msg("{name} must be {known}, not {value}.", **about))
    return dict(value) or None


Origins = Annotated[Any, PlainValidator(_origins)]


def origin_of(origins: Mapping[str, Origin] | None, key: str) -> Origin | None:
    """What is recorded of this quantity, in whichever way it was given."""
    return next((origins[way] for way in ways_to_give(key) if origins and way in origins), None)


def recorded(data: dict[str, Any], changes: Mapping[str, Origin | None]) -> dict[str, Any]:
    """A scenario's JSON with these origins. None takes a record away."""
    replaced = {way for key in changes for way in ways_to_give(key)}
    before = data.get("origins")
    kept = (
        {k: v for k, v in before.items() if k not in replaced} if isinstance(before, dict) else {}
    )
    return data | {"origins": kept | {key: origin for key, origin in changes.items() if origin}}
