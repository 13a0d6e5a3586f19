"""An insect to start from."""

from dataclasses import dataclass, field

from ..text import msg

ASSUMED = msg("assumed")


@dataclass(frozen=True)
class Preset:
    """`values` holds each key's value and its source.

    Those `at_default` join them with their parameter's own, and `model` is the key of the life
    cycle that lists it: see scenario/presets.py.
    """

    name: str
    note: str
    values: dict[str, tuple[float, str]] = field(default_factory=dict)
    at_default: tuple[str, ...] = ()
    model: str = ""
