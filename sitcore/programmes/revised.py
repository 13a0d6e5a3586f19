"""A programme whose later releases were raised along the way. Those before stay as they were."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..plans.stating import whole
from ..scenario.programme import ProgrammeSettings
from ..text import msg
from .chosen_batch import supply
from .results import Phase, Programme
from .rounding import rounded_down
from .stating import releasing
from .totals import lasting


def revised(found: Programme, model: Model, settings: ProgrammeSettings) -> Programme:
    """No release becomes smaller, so whatever the programme met, it still meets."""
    if not (settings.revisions and found.start_date and found.end_day and found.release_count):
        return found
    phases = found.phases or [Phase(None, [day for day, _ in found.releases()], found.batch, 0)]
    days = np.concatenate([phase.days for phase in phases])
    sent = np.array([model.release_vector(p.batch) for p in phases for _ in p.days])
    planned, dates = sent.sum(), []
    for revision in settings.revisions:
        later, floor = (
            days >= (revision.day - found.start_date).days,
            model.release_vector(revision.batch),
        )
        floor = np.minimum(floor, np.floor(model.cap * found.every))
        sent[later] = _supplied(sent[later], np.maximum(sent[later], floor), settings)
        dates.append(revision.day)
    if sent.sum() == planned:
        return found
    phases = []
    for batch, some in groupby(zip(days.tolist(), sent.tolist(), strict=True), lambda one: one[1]):
        on = [day for day, _ in some]
        phases.append(
            Phase(found.date_of(on[0]), on, whole(model, np.array(batch)), int(sum(batch)))
        )
    note = msg(
        "From {date} on, the releases are raised, as replanned from the traps.", date=min(dates)
    )
    raised = replace(
        releasing(found, model, sent[sent.sum(axis=1).argmax()]),
        phases=phases,
        steady_total=None,
        revised_from=min(dates),
        raised_by=int(sent.sum() - planned),
        notes=[*found.notes, note],
    )
    raised = lasting(raised, found.end_day, settings, model.price)
    return replace(raised, total_released=found.total_released and raised.total_to_goal)


def _supplied(sent: Floats, raised: Floats, settings: ProgrammeSettings) -> Floats:
    """Each release is raised only as far as the factory's output goes, which may have fallen."""
    if settings.capacity is None:
        return raised
    more, spare = raised - sent, supply(settings) - sent.sum(axis=1, keepdims=True)
    share = (spare / more.sum(axis=1, keepdims=True).clip(1)).clip(0, 1)
    down = rounded_down if settings.round_batches else np.floor
    return np.where(share < 1, np.maximum(down(sent + share * more), sent), raised)
