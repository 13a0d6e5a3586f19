"""A programme's trap visits: a row for each, or a column for each date."""

import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...formats.tables import WRITTEN
from ...numerics.arrays import Floats, Mask
from ...scenario.records import CONTROL, COUNTS, Texts, Visits
from ...text import listed, msg, plural, shown
from ..grid import repeats
from ..request import OF_ANY_TABLE, OF_CATCHES, Account, Options, Source
from ..tables.names import Names, in_one_spelling
from ..tables.records import Records
from ..values.text import folded
from . import dated
from .dated import UNSAID, VISITS
from .patches import LEFT_OUT, Answers, marked_untreated, names_in, patches_of, take_the_patch
from .rounds import with_days, with_gaps

# Those of CHOICES that such a table can raise.
QUESTIONS = (*OF_CATCHES, *OF_ANY_TABLE)
# What a bare count may be.
KINDS = {kind: name for kind, name in COUNTS.items() if kind != "hatched"}
# Beside NA: no data, not recorded, not checked, or a trap that is lost or out of service.
_NO_COUNT = re.compile(
    r"([sn]\W?d|n\W?[arc]|h\W?s|((trap|piege|trampa) )?(lost|missing|stolen|broken|damaged|"
    r"not checked|perdu|manquant|vole|casse|non releve|(perdid|robad|rot|danad|no revisad)[ao]|"
    r"sin revisar)( trap)?)\.?"
)
_SORTS = {"sex", "sexe", "sexo", "species", "espece", "especie"}


def read_visits(
    source: Source,
    ids: Sequence[str],
    options: Options,
    account: Account,
    answers: Answers,
    stored: Visits | None = None,
) -> Visits:
    """For a scenario with these patches. The `stored` visits answer what they can.

    Raises InputError, or a Question where the table is ambiguous.
    """
    records = dated.dated_records(source, VISITS, options, account)
    with records.settling():
        dated.take_the_date(records)
        take_the_patch(records, [*ids, *answers.places, *set(stored.places if stored else ())])
        _settle_counts(records, answers, stored)
        if not records.has("patch", "trap") and len(ids) > 1:
            doubt = msg("no column is taken as the patch or the trap. Which is it?")
            raise records.question("columns", doubt, example="2=patch")
        untreated = marked_untreated(records)
        if left := listed([c.label for c in dated.like_counts(records) if not c.says({"total"})]):
            records.warn(msg("these may be counts, but are not used: {names}.", names=left))
    for column in (records.columns[kind] for kind in filter(records.has, COUNTS)):
        if gaps := {text for text in set(column.texts()) if _NO_COUNT.fullmatch(folded(text))}:
            column.rewrite("NA" if cell in gaps else cell for cell in column.cells())
    counts = {kind: records.figures(kind, whole=True) for kind in filter(records.has, COUNTS)}
    counts = {kind: own for kind, own in counts.items() if not np.isnan(own).all()}
    if not counts:
        raise records.error(msg("no row has a count."))
    counted = np.any([~np.isnan(own) for own in counts.values()], axis=0)
    date, start = dated.dates(records, counted)
    out = (date - start) / np.timedelta64(1, "D")
    records.refuse(out <= 0, "start_date", msg("the trap must be set before it is emptied."))
    days, has_date = records.figures("days"), ~np.isnat(date)
    known = stored.trap.tolist() if stored else []
    traps = in_one_spelling([*known, *names_in(records, "trap")])[len(known) :]
    patch, place = _whereabouts(records, traps, counted, has_date, untreated, ids, answers, stored)
    days = np.where(np.isnan(days), out, days)
    visits = Visits(date, patch, np.array(traps, object), days, counts, place)
    wanted = _once_each(records, visits, has_date & (patch != LEFT_OUT))
    cause = msg("more eggs hatched than were laid.")
    records.refuse(visits.count("hatched") > visits.count("eggs"), "hatched", cause)
    if not (wanted & counted).any():
        raise records.error(msg("every row with a count is left out."))
    visits = visits.where(wanted)
    if WRITTEN not in records.columns:
        unchecked = _unchecked(records, list(counts))
        if skipped := int((unchecked & wanted & ~counted).sum()):
            said = plural(
                "{count:,} row has NA or the like for counts, and is taken as not checked.",
                "{count:,} rows have NA or the like for counts, and are taken as not checked.",
                skipped,
            )
            records.note(said)
        visits = with_gaps(records, visits, unchecked[wanted], stored)
    visits = with_days(records, visits, stored)
    return visits.where(np.any([~np.isnan(own) for own in visits.counts.values()], axis=0))


def _settle_counts(records: Records, answers: Answers, stored: Visits | None) -> None:
    columns = records.columns
    dated.take_qualified_counts(records)
    dated.keep_true_counts(records)
    for column in records.free:
        if column.says(_SORTS) and len(set(column.filled())) > 1:
            doubt = msg(
                "{column} has several values, so the rows are not all of one sex or species. Keep "
                "one species, and give each sex a column.",
                column=column.label,
            )
            raise records.question("columns", doubt, example=f"{column.index + 1}=ignore")
    if records.has(*COUNTS) and not records.chosen(UNSAID):
        records.drop(UNSAID)
        return
    if UNSAID not in columns:
        dated.take_the_count(records, UNSAID)
    choices = {kind: name for kind, name in KINDS.items() if kind not in columns}
    before = _counted_before(records, stored) if stored else []
    kind = answers.count or (before[0] if len(before) == 1 else "")
    if kind not in choices:
        raise records.question("count", msg("what was counted?"), choices=choices)
    if not answers.count:
        records.warn(msg("its counts are taken as those traps' were: {name}.", name=KINDS[kind]))
    columns[kind] = columns.pop(UNSAID)


def _counted_before(records: Records, stored: Visits) -> list[str]:
    """The kinds of count that its traps have given. Other traps may be for eggs."""
    traps = Names(list(set(stored.trap) - {""}))
    known = set(map(traps.find, set(names_in(records, "trap"))))
    own = np.array([trap in known for trap in stored.trap])
    return [kind for kind, counts in stored.counts.items() if not np.isnan(counts[own]).all()]


def _whereabouts(
    records: Records,
    traps: list[str],
    counted: Mask,
    has_date: Mask,
    untreated: Mask,
    ids: Sequence[str],
    answers: Answers,
    stored: Visits | None,
) -> tuple[Texts, Texts]:
    """Each row's patch, and the place that it names where that is not the patch."""
    key = "patch" if "patch" in records.columns else "trap"
    none = np.full(len(traps), "", object)
    if key not in records.columns:
        said = msg("no column names the patch, so all rows are of {name}.", name=shown(ids[0]))
        records.note(said)
        return np.full(len(traps), ids[0], object), none
    places = names_in(records, key) if key == "patch" else traps
    homes = _only(stored.trap, stored.patch) if stored else {}
    if key == "patch" and "" in places:
        # A trap's patch may be written once, in its first row or in an earlier table.
        known = homes | _only(traps, places)
        places = [
            place or known.get(trap, CONTROL if outside else "")
            for place, trap, outside in zip(places, traps, untreated, strict=True)
        ]
    named = np.array(places, object)
    lacking = msg("the patch is missing.") if key == "patch" else msg("the trap has no name.")
    records.refuse(counted & (named == ""), key, lacking)
    earlier = _only(stored.places, stored.patch) if stored and key == "patch" else homes
    controls = set(named[untreated]) - set(named[~untreated]) - {""}
    earlier = dict.fromkeys(sorted(controls), CONTROL) | earlier
    patch = patches_of(records, key, places, has_date, ids, answers, earlier)
    if WRITTEN in records.columns:
        return patch, np.array(names_in(records, WRITTEN), object)
    if key == "trap":
        return patch, none
    own, spelling = Names([*ids, CONTROL]), in_one_spelling([*earlier, *places])[len(earlier) :]
    others = {place for place in set(places) if not own.find(place)}
    pairs = zip(places, spelling, strict=True)
    return patch, np.array([usual if place in others else "" for place, usual in pairs], object)


def _only(names: Sequence[str] | Texts, patches: Sequence[str] | Texts) -> dict[str, str]:
    """The patch of each name that has just one."""
    found = defaultdict(list)
    for name, patch in set(zip(names, patches, strict=True)):
        if name and patch:
            found[name].append(patch)
    return {name: own[0] for name, own in sorted(found.items()) if len(own) == 1}


def _once_each(records: Records, visits: Visits, wanted: Mask) -> Mask:
    """The wanted rows, less those that repeat a trap's visit. Their counts go to the first."""
    rows, wanted, numbers = np.flatnonzero(wanted & (visits.trap != "")), wanted.copy(), []
    keys = (visits.date.astype(int), visits.patch, visits.places, visits.trap)
    for pair in repeats(zip(*(key[rows].tolist() for key in keys), strict=True)):
        first, row = rows[list(pair)]
        if not all(_join(own, first, row) for own in visits.counts.values()):
            cause = msg(
                "trap {name} on {date} is also in {row}, with another count.",
                name=shown(visits.trap[row]),
                date=visits.date[row].item(),
                row=records.grid.row_name(records.rows[first]),
            )
            raise records.fault(records.rows[row], None, cause)
        _join(visits.days, first, row)
        wanted[row] = False
        numbers.append(str(records.rows[row].number))
    if numbers:
        said = plural(
            "{count:,} row repeats a trap's visit, which counts once: {rows}.",
            "{count:,} rows repeat a trap's visit, which counts once: {rows}.",
            len(numbers),
            rows=listed(numbers),
        )
        records.warn(said)
    return wanted


def _join(values: Floats, first: int, second: int) -> bool:
    """Fills a gap in the first row from the second. False if they disagree."""
    if np.isnan(values[first]):
        values[first] = values[second]
    return bool(np.isnan(values[second]) or values[first] == values[second])


def _unchecked(records: Records, kinds: list[str]) -> Mask:
    """The rows with NA or the like for a count."""
    found = np.zeros(len(records.rows), bool)
    for kind in (kind for kind in kinds if kind != "hatched"):
        texts = records.columns[kind].texts()
        if marks := {text for text in set(texts) if text.strip().lower()[:1] in ("n", "s", "#")}:
            found |= [text in marks for text in texts]
    return found
