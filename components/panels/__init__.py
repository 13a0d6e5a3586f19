"""One module a panel: its layout, and the tasks that fill it. Importing this declares them all."""

from sitcore.text import msg

from . import (
    canvas,
    continuous,
    duration,
    exports,
    header,
    headline,
    help,
    importer,
    inspector,
    plan,
    season,
    sites,
    tables,
    track,
    what_if,
)

__all__ = [
    "TABS",
    "canvas",
    "continuous",
    "exports",
    "header",
    "headline",
    "help",
    "importer",
    "inspector",
    "season",
]

TABS = {
    "plan": (msg("Plan"), plan),
    "duration": (msg("Duration"), duration),
    "sites": (msg("Sites"), sites),
    "what-if": (msg("What if"), what_if),
    "track": (msg("Track"), track),
    "tables": (msg("Tables"), tables),
}
