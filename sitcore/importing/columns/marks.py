"""Columns of yes and no: consent under any name, and what marks traps and trapped patches."""

import re

from ...errors import InputError
from ...text import listed, msg, plural, shown
from ..grid import Row
from ..request import Dicts, Question
from ..tables.headings import words
from ..tables.records import Records
from ..tables.table import Column
from ..values.answers import is_answer, is_mark_word, is_undecided
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_error, undotted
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
_KINDS = {"type", "kind", "category", "class", "role", "categorie", "nature", "tipo", "categoria"}
_A_TRAP = re.compile(r"(\w+[ _-])?(ovi)?traps?|pieges?( .*)?|(ovi)?trampas?( .*)?")


def _names_consent(header: str) -> bool:
    # "(yes/no)" is no negation.
    parts = words(header.split("(")[0])
    other = any(w in _NEGATION or _OTHER_MATTER.match(w) or _REFUSAL.match(w) for w in parts)
    return any(map(_CONSENT.match, parts)) and not other


def _names_refusal(header: str) -> bool:
    """Any further word may turn it round, or be what is refused: "ne refuse pas", "refuse bins"."""
    parts = [word for word in words(header.split("(")[0]) if not _AROUND_A_REFUSAL.fullmatch(word)]
    return bool(parts) and all(map(_REFUSAL.fullmatch, parts))


def _holds_answers(column: Column) -> bool:
    cells = [cell for cell in column.filled() if not is_undecided(cell)]
    return bool(cells) and all(map(is_answer, cells))


def find_consent(records: Records) -> None:
    """A heading such as "Does the owner agree?" or "Refuse les lâchers", over answers."""

    def answered(column: Column) -> bool:
        worded = any(is_answer(cell) and not is_number(cell) for cell in set(column.filled()))
        return worded or _holds_answers(column)

    for key, names in (("allowed", _names_consent), ("forbidden", _names_refusal)):
        if not records.has(key, "forbidden"):
            for column in (c for c in records.free if names(c.name) and answered(c)):
                if records.columns.setdefault(key, column) is not column:
                    raise records.which(key, records.columns.pop(key), column)
        if key in records.columns:
            _settle_unclear(records, key)


def _settle_unclear(records: Records, key: str) -> None:
    """An answer in the owner's own words may be a refusal, so the user says what it is."""
    column, options, odd = records.columns[key], records.options, dict[str, Row]()
    for row, text in zip(records.rows, texts := column.texts(), strict=True):
        if text not in odd and not is_error(text):
            try:
                records.value(row, key)
            except InputError:
                odd[text] = row
    if not options.unclear and odd.keys() - set(options.agreeing):
        doubt = msg("neither yes nor no: {texts}. Who agrees?", texts=listed([*map(shown, odd)]))
        told = column.fault(next(iter(odd.values())), doubt).message
        raise Question(told, "unclear", names=list(odd))
    agreeing = odd if options.unclear == "allow" else options.agreeing
    plain = {text: "yes" if (text in agreeing) == (key == "allowed") else "no" for text in odd}
    column.rewrite(map(plain.get, texts, column.cells()))


def settle_trap_column(records: Records) -> None:
    """A column called "Trap" may name or count traps, which says nothing of mass trapping."""
    column = records.guessed("trapped")
    if not column or (name := folded(column.name).strip()) not in _ONE_TRAP | _TRAPS:
        return
    cells, about = column.filled(), {"column": column.label}
    texts = {undotted(as_text(cell)) for cell in cells}
    marks = all(is_mark_word(text) or text.lower() in set("xyno") for text in texts)
    worded = any(is_mark_word(cell) and not is_number(cell) for cell in cells)
    if worded or (marks and (texts != {"1"} or len(cells) < len(records.rows))):
        records.note(msg("{column} is taken to mark the patches that are trapped.", **about))
        return
    records.drop("trapped")
    if name in _ONE_TRAP and not records.has("id") and len(texts) > 1:
        ids.take(records, column)
    else:
        doubt = msg(
            "{column} seems to number or count traps, so it marks no patch as trapped. If it means "
            "mass trapping, take it as trapped.",
            **about,
        )
        records.warn(doubt)


def trap_rows(records: Records) -> set[int]:
    """The rows to leave out. Nothing breeds in a trap, so as a patch it would draw releases."""
    for column in () if records.options.trap_rows == "keep" else records.free:
        found = [index for index, is_trap in enumerate(_marks_traps(column)) if is_trap]
        if not 0 < len(found) < len(records.rows):
            continue
        if records.options.trap_rows == "skip":
            return set(found)
        doubt = plural(
            "by {column}, {rows} is a trap and not a breeding site. Leave it out?",
            "by {column}, {rows} are traps and not breeding sites. Leave them out?",
            len(found),
            column=column.label,
            rows=listed([records.grid.row_name(records.rows[index]) for index in found]),
        )
        raise records.question("trap_rows", doubt)
    return set()


def _marks_traps(column: Column) -> list[bool]:
    name, texts = "".join(column.words), column.texts()
    # MGSurvE numbers the kinds of site and of trap from 0, and gives −1 to a row of the other sort.
    if name in ("sitestype", "sitetype", "trapstype") and all(map(is_number, texts)):
        return [text.startswith("-1") == name.startswith("site") for text in texts]
    if name == "istrap":
        return [folded(text) in ("1", "1.0", "true", "yes") for text in texts]
    # "Trap type" says what hangs in a patch, and not what the row is.
    if column.says(_KINDS) and not any(map(_A_TRAP.fullmatch, column.words)):
        return [bool(_A_TRAP.fullmatch(folded(text))) for text in texts]
    return []


def apply_consent(records: Records, patches: Dicts) -> None:
    """Turns "allowed" into "forbidden". No answer is no consent."""
    if not (column := records.columns.get("allowed")):
        return
    said = msg("{column} is taken as consent, so a no forbids releases.", column=column.label)
    records.note(said)
    if silent := listed([patch["id"] for patch in patches if "allowed" not in patch]):
        records.warn(msg("there is no answer for {names}, which counts as a no.", names=silent))
    for patch in patches:
        patch["forbidden"] = not patch.pop("allowed", False) or patch.get("forbidden", False)


def query_marks(records: Records) -> None:
    """A refusal that is passed over would put releases on land whose owner said no."""
    if (forbidden := records.columns.get("forbidden")) and _names_consent(forbidden.name):
        doubt = msg(
            "{column} is taken as forbidden, so a yes forbids releases. If yes means that the "
            "owner agrees, take it as consent.",
            column=forbidden.label,
        )
        records.warn(doubt)
    if records.has("allowed", "forbidden"):
        return
    for column in records.every:
        if not column.settled and _names_consent(column.name) and not column.filled():
            records.warn(msg("{column} is empty, so no patch is forbidden.", column=column.label))
    for column in records.free:
        said = {folded(as_text(cell)) for cell in set(column.filled()) if not is_number(cell)}
        if _holds_answers(column) and (said - set("xyns") or said & set("xy")):
            doubt = msg(
                "{column} holds yes and no, but is not used. If it says who agrees, take it as "
                "consent; if it says who refuses, as forbidden.",
                column=column.label,
            )
            records.warn(doubt)
        elif _names_consent(column.name):
            doubt = msg(
                "{column} may say who agrees, but is not used: write its answers as yes and no.",
                column=column.label,
            )
            records.warn(doubt)
        elif remarks := {text for text in said if any(map(_REFUSAL.fullmatch, words(text)))}:
            told = (row for row in records.rows if folded(column.text(row)) in remarks)
            doubt = msg(
                "{column} is not used, but may tell of a refusal in {rows}. If so, forbid it.",
                column=column.label,
                rows=listed(list(map(records.grid.row_name, told))),
            )
            records.warn(doubt)
