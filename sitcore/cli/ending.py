"""How a command ends: its exit code, and any complaint."""

import sys

from ..text import local

OK, FAILED, BAD_INPUT, OUT_OF_REACH, CANCELLED = 0, 1, 2, 3, 130


def complain(message: str) -> None:
    print(f"sitcore: {local(message)}", file=sys.stderr)
