"""Names that mean the same patch or trap, though they are not spelled alike."""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from ...errors import InputError
from ...scenario.checks import no_such_patch
from ...scenario.limits import MAX_PATCHES
from ...text import at, joined, msg, suggestion
from ..values.text import folded, undotted


def _loosely(name: str) -> str:
    """A Mac writes é as two characters, and Windows as one. Some programs write 7 as 7.0."""
    return " ".join(unicodedata.normalize("NFKC", undotted(name)).casefold().split())


class Names:
    """Finds a patch by its id. Failing that, by the one id that differs only in case or spaces."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._ids, self._exact = ids, set(ids)
        alike = Counter(map(_loosely, ids))
        self._loose = {_loosely(name): name for name in ids if alike[_loosely(name)] == 1}

    def find(self, text: str) -> str | None:
        return text if text in self._exact else self._loose.get(_loosely(text))

    def complaint(self, text: str) -> str:
        cause, hint = no_such_patch(text, self._ids)
        if padded := [name for name in self._ids if name.lstrip("0") == text]:
            hint = suggestion(padded[0], padded[:1])
        return joined([cause, hint])


def in_one_spelling(names: Sequence[str]) -> list[str]:
    """Names that differ only in letter case, accents or spaces become the first of them."""
    first: dict[str, str] = {}
    spelling = {
        name: first.setdefault("".join(folded(undotted(name)).split()), name)
        for name in dict.fromkeys(names)
    }
    return [spelling[name] for name in names]


def too_many_patches(name: str) -> InputError:
    cause = msg("it has more patches than the limit of {most:,}.", most=MAX_PATCHES)
    return InputError(at(name, cause, msg("Keep one district, or merge neighbours.")))
