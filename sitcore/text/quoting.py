"""How messages quote the user's values, list names and give a place."""

import difflib
import errno
from collections.abc import Iterable, Sequence

from .message import figure, joined, msg, plural

_LONGEST_VALUE = 60
_SYSTEM_CAUSES = {
    errno.ENOENT: msg("No such file or directory"),
    errno.EACCES: msg("Permission denied"),
    errno.EISDIR: msg("Is a directory"),
    errno.ENOSPC: msg("No space left on device"),
    errno.EADDRINUSE: msg("Address already in use"),
    errno.EADDRNOTAVAIL: msg("Cannot assign requested address"),
}


def shown(value: object) -> str:
    """A value of the user's as a message quotes it: short, and on one line."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, dict | list | tuple):
        return msg("an object") if isinstance(value, dict) else msg("a list")
    if isinstance(value, int) and abs(value) > 10**_LONGEST_VALUE:
        return msg("a huge number")
    if type(value) is float:
        return figure(value, "")
    text = "".join(c if c.isprintable() else "�" for c in str(value)[: _LONGEST_VALUE + 1])
    if len(text) > _LONGEST_VALUE:
        text = text[:_LONGEST_VALUE] + "…"
    return msg('"{text}"', text=text) if isinstance(value, str) else text


def listed(names: Sequence[str], most: int = 6) -> str:
    """'A', 'A and B', 'A, B and C', or the first few and a count of the rest."""
    if len(names) > most:
        first = joined(names[: most - 1], ", ")
        return msg("{first} and {count:,} more", first=first, count=len(names) - most + 1)
    if len(names) > 1:
        return msg("{first} and {last}", first=joined(names[:-1], ", "), last=names[-1])
    return joined(names)


def the_patches(ids: Sequence[str], most: int = 6) -> str:
    """As `listed`. Ids that are bare numbers would read as amounts, so they get their noun."""
    names = listed(ids, most)
    if not (ids and all(name.isdecimal() for name in ids)):
        return names
    return plural("patch {names}", "patches {names}", len(ids), names=names)


def in_series(parts: Sequence[str]) -> str:
    """Items that have commas of their own: 'A; B; C'."""
    if len(parts) > 1:
        return msg("{first}; {last}", first=in_series(parts[:-1]), last=parts[-1])
    return joined(parts)


def either(names: Sequence[str]) -> str:
    """'A', 'A or B', 'A or B or C'."""
    if len(names) > 1:
        return msg("{first} or {last}", first=either(names[:-1]), last=names[-1])
    return joined(names)


def suggestion(word: str, known: Iterable[str]) -> str:
    """'Did you mean "…"?' for the nearest of `known`, or '' if none is near."""
    by_fold = {name[:_LONGEST_VALUE].casefold(): name for name in known}
    nearest = difflib.get_close_matches(word[:_LONGEST_VALUE].casefold(), by_fold, n=1)
    return msg("Did you mean {name}?", name=shown(by_fold[nearest[0]])) if nearest else ""


def at(place: str, *sentences: str) -> str:
    """What there is to say about a place, such as a file, a row or a patch."""
    return msg("{place}: {cause}", place=place, cause=joined(sentences))


def system_cause(error: Exception) -> str:
    """Why the system refused. A rare cause is in the system's own words."""
    number, words = getattr(error, "errno", 0), getattr(error, "strerror", None)
    return _SYSTEM_CAUSES.get(number) or words or str(error)
