"""Which patch each row of a programme's table belongs to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...numerics.arrays import Mask
from ...scenario.records import CONTROL, Texts
from ...text import joined, listed, msg, plural, shown, suggestion
from ..request import Question
from ..tables.names import Names
from ..tables.records import Records
from ..tables.table import Column
from ..values.numbers import is_number
from ..values.text import folded, is_blank

# The answer for a place whose rows are not wanted.
LEFT_OUT = ""
_CONTROL = re.compile(
    r"((site|zone|zona|parcelle|parcela|sitio|area) )?(de )?"
    r"(controls?|controles?|ctrl|temoins?|testigos?|untreated|non traitee?|sin tratar"
    r"|no tratad[oa])"
    r"( (site|area|plot|zone))?[ _-]?\d*"
)
_OF_TREATMENT = {"zone", "zona", "area", "sector", "secteur", "arm", "group", "groupe", "grupo"}
_OF_TREATMENT |= {"type", "tipo", "treatment", "traitement", "tratamiento", "modalite"}


@dataclass(frozen=True)
class Answers:
    """`places` gives a name its patch, CONTROL or LEFT_OUT. `count` is the kind of a bare count."""

    places: Mapping[str, str] = field(default_factory=dict)
    count: str | None = None


def is_control(name: str) -> bool:
    return bool(_CONTROL.fullmatch(folded(name).strip()))


def names_in(records: Records, key: str) -> list[str]:
    if key not in records.columns:
        return [""] * len(records.rows)
    texts = records.columns[key].texts()
    tidy = {text: "" if is_blank(text) else text for text in set(texts)}
    return [tidy[text] for text in texts]


def take_the_patch(records: Records, known: Sequence[str]) -> None:
    """Under any heading, one column of words that has a `known` place holds the patches."""
    names = Names(known)

    def holds_one(column: Column) -> bool:
        return any(names.find(text) and not is_number(text) for text in set(column.texts()))

    records.take_only("patch", holds_one)


def marked_untreated(records: Records) -> Mask:
    """The rows that a further column, such as one of "Release" or "Control", calls untreated."""
    for column in records.free:
        if column.says(_OF_TREATMENT) and (said := set(filter(is_control, set(column.texts())))):
            column.adds_to = "patch"
            return np.array([text in said for text in column.texts()])
    return np.zeros(len(records.rows), bool)


def patches_of(
    records: Records,
    key: str,
    places: Sequence[str],
    needed: Mask,
    ids: Sequence[str],
    answers: Answers,
    earlier: Mapping[str, str],
) -> Texts:
    """The patch of each of the `places`, or LEFT_OUT. `earlier` is what the stored rows tell."""
    own, answered, stored = Names(ids), Names(list(answers.places)), Names(list(earlier))
    of_traps = records.kind.role == "catches"

    def patch(place: str) -> str | None:
        if (name := answered.find(place)) is not None:
            answer = answers.places[name]
            return answer if answer in (LEFT_OUT, *[CONTROL] * of_traps) else own.find(answer)
        # A trap's number is no patch's, where the stored visits put that trap elsewhere.
        before = earlier.get(stored.find(place) or "")
        found = before or own.find(place) if key == "trap" else own.find(place) or before
        return found or (CONTROL if of_traps and is_control(place) else None)

    wanted = np.array(places, object)[needed].tolist()
    found = {place: patch(place) for place in dict.fromkeys(wanted) if place}
    if unknown := [place for place in found if found[place] is None]:
        doubt = plural(
            "{names} is not a patch of this scenario. Where does it belong?",
            "{names} are not patches of this scenario. Where does each belong?",
            len(unknown),
            names=listed(list(map(shown, unknown))),
        )
        hint = suggestion(unknown[0], ids) if key == "patch" and len(unknown) == 1 else ""
        told = records.fault(records.rows[places.index(unknown[0])], key, joined([doubt, hint]))
        raise Question(told.message, "places", records.kind.role, names=unknown)
    if left := [shown(place) for place in found if found[place] == LEFT_OUT]:
        records.note(msg("the rows of {names} are left out.", names=listed(left)))
    if untreated := [shown(p) for p in found if found[p] == CONTROL and folded(p) != CONTROL]:
        records.note(msg("these are taken as untreated land: {names}.", names=listed(untreated)))
    if key == "trap" and any(map(is_number, found.keys() - answers.places.keys() - earlier.keys())):
        records.warn(msg("no column names the patch, so a trap's number is taken as its patch's."))
    return np.array([found.get(place) or LEFT_OUT for place in places], object)
