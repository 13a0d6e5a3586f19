"""Sentences and numbers in the reader's language."""

from .catalogue import language, languages, locale, speaking
from .message import Message, figure, joined, local, msg, plural
from .quoting import at, either, in_series, listed, shown, suggestion, system_cause, the_patches

__all__ = [
    "Message",
    "at",
    "either",
    "figure",
    "in_series",
    "joined",
    "language",
    "languages",
    "listed",
    "local",
    "locale",
    "msg",
    "plural",
    "shown",
    "speaking",
    "suggestion",
    "system_cause",
    "the_patches",
]
