"""Columns of yes and no: consent under any name, and a trap's number that is no mark."""

import re

from ...text import listed, msg
from ..request import Dicts
from ..tables.headings import words
from ..tables.records import Records
from ..values.answers import consent_word, is_mark_word, is_undecided
from ..values.numbers import is_number
from ..values.text import as_text, folded, without_decimals

_CONSENT = re.compile(r"consent|agree|acc?ept|accord|acuerdo|permi[st]|allow|auth?ori[sz]")
_NEGATION = {"no", "not", "non", "pas", "sans", "sin", "without", "withdrawn", "refused", "denied"}
_NEGATION |= {"refus", "refuse", "needed", "required", "pending", "asked", "requested", "missing"}
_NEGATION |= {"requiere", "requerido", "requis", "requise", "necesita", "demandee", "solicitado"}
# A survey asks for consent to other things than releases.
_OTHER_MATTER = re.compile(
    r"photo|foto|interview|entre[tv]i|survey|enquete|encuesta|dat[ao]|donnee"
)
_ONE_TRAP = {"trap", "piege", "trampa"}
_TRAPS = {"traps", "pieges", "trampas"}


def _names_consent(header: str) -> bool:
    # "(yes/no)" is no negation.
    parts = words(header.split("(")[0])
    other = set(parts) & _NEGATION or any(map(_OTHER_MATTER.match, parts))
    return any(map(_CONSENT.match, parts)) and not other


def _holds_answers(records: Records, column: int) -> bool:
    cells = [cell for cell in records.filled(column) if not is_undecided(cell)]
    return bool(cells) and all(
        is_mark_word(cell) or consent_word(cell) is not None or folded(as_text(cell)) in set("ynos")
        for cell in cells
    )


def find_consent(records: Records) -> None:
    """A heading such as "Does the owner agree?", over answers."""
    if records.columns.keys() & {"allowed", "forbidden"}:
        return
    found = [
        column
        for column in records.open_columns()
        if _names_consent(records.name(column)) and _holds_answers(records, column)
    ]
    if len(found) > 1:
        raise records.which("allowed", found[0], found[1])
    if found:
        records.columns["allowed"] = found[0]


def settle_trap_column(records: Records) -> None:
    """A column called "Trap" may name or count traps, which says nothing of mass trapping."""
    column = records.columns.get("trapped")
    if column is None or column in records.settled:
        return
    name = folded(records.name(column)).strip()
    if name not in _ONE_TRAP | _TRAPS:
        return
    cells, about = records.filled(column), {"column": records.label(column)}
    texts = [without_decimals(as_text(cell)) or as_text(cell) for cell in cells]
    marks = all(is_mark_word(text) or (len(text) == 1 and text.lower() in "xyno") for text in texts)
    worded = any(is_mark_word(cell) and not is_number(cell) for cell in cells)
    if worded or (marks and (set(texts) != {"1"} or len(cells) < len(records.rows))):
        records.note(msg("{column} is taken to mark the patches that are trapped.", **about))
        return
    del records.columns["trapped"]
    if name in _ONE_TRAP and "id" not in records.columns and len(set(texts)) > 1:
        records.columns["id"] = column
        records.note(msg("{column} is taken as the patches' ids.", **about))
    else:
        records.warn(
            msg(
                "{column} seems to number or count traps, so it marks no patch as trapped. If it "
                "means mass trapping, take it as trapped.",
                **about,
            )
        )


def apply_consent(records: Records, patches: Dicts) -> None:
    """Turns "allowed" into "forbidden". No answer is no consent."""
    if (column := records.columns.get("allowed")) is None:
        return
    records.note(
        msg("column {number} is taken as consent, so a no forbids releases.", number=column + 1)
    )
    if silent := [patch["id"] for patch in patches if "allowed" not in patch]:
        records.note(
            msg("there is no answer for {names}, which counts as a no.", names=listed(silent))
        )
    for patch in patches:
        patch["forbidden"] = not patch.pop("allowed", False) or patch.get("forbidden", False)


def query_marks(records: Records) -> None:
    """A refusal that is passed over would put releases on land whose owner said no."""
    forbidden = records.columns.get("forbidden")
    if forbidden is not None and _names_consent(records.name(forbidden)):
        records.warn(
            msg(
                "{column} is taken as forbidden, so a yes forbids releases. If yes means that the "
                "owner agrees, take it as allowed.",
                column=records.label(forbidden),
            )
        )
    if records.columns.keys() & {"allowed", "forbidden"}:
        return
    for column, name in enumerate(records.header):
        if column not in records.settled and _names_consent(name) and not records.filled(column):
            empty = msg(
                "{column} is empty, so no patch is forbidden.", column=records.label(column)
            )
            records.warn(empty)
    for column in records.open_columns():
        said = {folded(as_text(cell)) for cell in records.filled(column) if not is_number(cell)}
        if _holds_answers(records, column) and (said - set("xyns") or said & set("xy")):
            records.warn(
                msg(
                    "column {number} holds yes and no, but is not used. If it says who agrees, "
                    "take it as consent (allowed); if it says who refuses, as forbidden.",
                    number=column + 1,
                )
            )
        elif _names_consent(records.name(column)):
            doubt = msg(
                "{column} may say who agrees, but is not used: write its answers as yes and no.",
                column=records.label(column),
            )
            records.warn(doubt)
