"""A tracking's result in words."""

from ..text import msg
from .results import Tracking

_VERDICTS = {
    "on_track": msg("On track."),
    "off_track": msg("Off track."),
    "too_early": msg("It is too early to tell."),
    "does_not_fit": msg("The model does not fit these catches."),
}


def said(tracking: Tracking) -> list[str]:
    return [_VERDICTS[tracking.verdict], *tracking.misfit, *tracking.notes]
