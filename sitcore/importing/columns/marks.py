"""Columns of yes and no: consent under any name, and a trap's number that is no mark."""

import re

from ...text import listed, msg
from ..request import Dicts
from ..tables.headings import words
from ..tables.records import Records
from ..values.answers import is_answer, is_mark_word, is_undecided
from ..values.numbers import is_number
from ..values.text import as_text, folded, without_decimals
from . import ids

_CONSENT = re.compile(r"consent|agree|acc?ept|accord|acuerdo|permi[st]|allow|auth?ori[sz]")
_NEGATION = {"no", "not", "non", "pas", "sans", "sin", "without", "withdrawn", "denied"}
_NEGATION |= {"needed", "required", "pending", "asked", "requested", "missing"}
_NEGATION |= {"requiere", "requerido", "requis", "requise", "necesita", "demandee", "solicitado"}
# A survey asks for consent to other things than releases.
_OTHER_MATTER = re.compile(
    r"photo|foto|interview|entre[tv]i|survey|enquete|encuesta|dat[ao]|donnee"
)
_REFUSAL = re.compile(
    r"(refus|forbid|prohib|interdi|rechaz|rehus|oppose|opone|niega)\w*|decline[ds]|op+osi[tc]ion"
)
# The releases, whoever refuses them, and the small words between.
_AROUND_A_REFUSAL = re.compile(
    r"(release|lacher|liberacion|suelta|steril|esteril|male|macho|insect|owner|landowner|grower"
    r"|farmer|resident|proprietaire|product(eu|o)r|exploitant|agricult(eu|o)r|propietari|dueno)"
    r"\w{0,2}|[dlast]|sit|tis|the|to|of|by|does|has|is|are|[ld]es?|[le]l|l[ao]s?|du|del|aux?|il|se"
    r"|par|por"
)
_ONE_TRAP = {"trap", "piege", "trampa"}
_TRAPS = {"traps", "pieges", "trampas"}


def _names_consent(header: str) -> bool:
    # "(yes/no)" is no negation.
    parts = words(header.split("(")[0])
    other = set(parts) & _NEGATION or any(
        _OTHER_MATTER.match(w) or _REFUSAL.match(w) for w in parts
    )
    return any(map(_CONSENT.match, parts)) and not other


def _names_refusal(header: str) -> bool:
    """Any further word may turn it round, or be what is refused: "ne refuse pas", "refuse bins"."""
    parts = [word for word in words(header.split("(")[0]) if not _AROUND_A_REFUSAL.fullmatch(word)]
    return bool(parts) and all(map(_REFUSAL.fullmatch, parts))


def _holds_answers(records: Records, column: int) -> bool:
    cells = [cell for cell in records.filled(column) if not is_undecided(cell)]
    return bool(cells) and all(map(is_answer, cells))


def find_consent(records: Records) -> None:
    """A heading such as "Does the owner agree?" or "Refuse les lâchers", over answers."""
    for key, names in (("allowed", _names_consent), ("forbidden", _names_refusal)):
        if records.columns.keys() & {key, "forbidden"}:
            continue
        free = records.open_columns()
        found = [c for c in free if names(records.name(c)) and _holds_answers(records, c)]
        if len(found) > 1:
            raise records.which(key, found[0], found[1])
        if found:
            records.columns[key] = found[0]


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
        ids.take(records, column)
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
    label = records.label(column)
    records.note(msg("{column} is taken as consent, so a no forbids releases.", column=label))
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
                "owner agrees, take it as consent.",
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
                    "{column} holds yes and no, but is not used. If it says who agrees, take it "
                    "as consent; if it says who refuses, as forbidden.",
                    column=records.label(column),
                )
            )
        elif _names_consent(records.name(column)):
            doubt = msg(
                "{column} may say who agrees, but is not used: write its answers as yes and no.",
                column=records.label(column),
            )
            records.warn(doubt)
