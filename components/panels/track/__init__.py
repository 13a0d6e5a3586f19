"""The Track tab: a programme's own counts, and what they say of it."""

from typing import Any

from . import counts, progress


def layout() -> list[Any]:
    return [counts.layout(), progress.layout()]
