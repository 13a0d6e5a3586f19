"""Small pieces of English that messages share."""

import difflib
from collections.abc import Iterable, Sequence

_LONGEST_VALUE = 60


def shown(value: object) -> str:
    """A value of the user's as a message quotes it: short, and on one line."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and abs(value) > 10**_LONGEST_VALUE:
        return "a huge number"
    text = "".join(c if c.isprintable() else "�" for c in str(value)[: _LONGEST_VALUE + 1])
    if len(text) > _LONGEST_VALUE:
        text = text[:_LONGEST_VALUE] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def listed(names: Sequence[str], most: int = 6) -> str:
    """'A', 'A and B', 'A, B and C', or the first few and a count of the rest."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """'1 patch', '1,200 patches'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean "…"?' for the nearest of `known`, or '' if none is near."""
    by_fold = {name[:_LONGEST_VALUE].casefold(): name for name in known}
    nearest = difflib.get_close_matches(word[:_LONGEST_VALUE].casefold(), by_fold, n=1)
    return f" Did you mean {shown(by_fold[nearest[0]])}?" if nearest else ""
