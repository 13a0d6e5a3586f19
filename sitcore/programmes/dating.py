"""A programme's timetable, where a season, a window or phases make its dates matter."""

import datetime
import math

import numpy as np

from ..dynamics.course import MOST_RELEASES
from ..errors import InputError
from ..model import Model
from ..scenario.limits import MAX_DAYS, MAX_PHASES, MAX_YEARS
from ..scenario.programme import ProgrammeSettings
from ..scenario.season import Year
from ..scenario.target import Target
from ..scenario.timetable import Timetable
from ..text import msg, quantities


def days_of_releases(target: Target, settings: ProgrammeSettings) -> float:
    """Up to the user's end date, or else to the target's last day."""
    if (days := settings.days_to_end) is None:
        return target.last
    if days < target.by:
        raise InputError(
            msg(
                "The end date is {days} after the first release, and the target is for day "
                "{by:,g}. End later, or ask for the target sooner.",
                days=quantities.days(days),
                by=target.by,
            )
        )
    return days


def dated(model: Model, settings: ProgrammeSettings) -> Model:
    """The model with the timetable of one batch throughout, if its dates matter. Checks them."""
    target = model.target
    if not (model.season or settings.in_phases or (target and target.until is not None)):
        return model
    year = None
    if model.season:
        if not settings.first_day:
            raise InputError(msg("A programme with a season needs the date of its first release."))
        year = Year(model.season, settings.first_day)
    stop = math.inf
    if target:
        stop = days_of_releases(target, settings)
    elif settings.in_phases:
        if not settings.deadline:
            raise InputError(msg("Elimination in phases needs a deadline."))
        stop = settings.deadline
    timetable = Timetable(settings.rhythm, year, stop)
    last = max(stop, target.last) if target else stop
    _check_length(timetable, last if last < math.inf else MAX_DAYS)
    if year and target:
        _check_window(year, target)
    if last < math.inf and not timetable.release_days().size:
        raise InputError(msg("Every release would fall in a dormant month. Start at another date."))
    if settings.in_phases:
        _check_phases(settings, stop)
    return model.replace(timetable=timetable)


def _check_length(timetable: Timetable, last: float) -> None:
    if last > MAX_DAYS:
        raise InputError(
            msg(
                "This programme lasts {days}. With a season, a window or phases, the limit is "
                "{years} years.",
                days=quantities.days(last),
                years=MAX_YEARS,
            )
        )
    if timetable.rhythm.count_before(last) > MOST_RELEASES:
        raise InputError(
            msg(
                "With a season, a window or phases, the limit is {most:,} releases. Release less "
                "often.",
                most=MOST_RELEASES,
            )
        )


def _check_window(year: Year, target: Target) -> None:
    days = np.arange(math.floor(target.by), math.floor(target.last) + 1.0)
    if year.dormant(days).all():
        first, last = (year.origin + datetime.timedelta(day) for day in days[[0, -1]].tolist())
        raise InputError(
            msg(
                "The insects are dormant all through the target's window, from {first} to {last}. "
                "Move it into their season.",
                first=first,
                last=last,
            )
        )


def _check_phases(settings: ProgrammeSettings, stop: float) -> None:
    gap, length = max(settings.rhythm.gaps), settings.phase_days
    if length < gap:
        raise InputError(
            msg(
                "A phase of {phase} is shorter than the {gap} between two releases.",
                phase=quantities.days(length),
                gap=quantities.days(gap),
            )
        )
    if (count := math.ceil(stop / length)) > MAX_PHASES:
        raise InputError(
            msg(
                "This programme has {count:,} phases, and the limit is {most:,}. Make them longer.",
                count=count,
                most=MAX_PHASES,
            )
        )
