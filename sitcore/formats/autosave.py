"""The record in which a browser keeps a piece of work. docs/scenario.md gives its format."""

from typing import Any

from ..errors import InputError
from ..scenario.versions import Json, Step, stepped, upgraded
from ..text import msg


def _into_the_scenario(record: Json) -> Json:
    """Version 1 kept a user's own rates beside the scenario, and forbade the sites not chosen."""
    work = dict(record["work"])
    scenario, before = dict(work["scenario"]), work.get("before", {})
    left_out = {name for name, marks in before.items() if marks.get("forbidden") is False}
    usual = scenario.get("defaults", {}).get("forbidden", False)
    if left_out:
        patches = scenario["patches"]
        scenario["release_sites"] = [p["id"] for p in patches if not p.get("forbidden", usual)]
        scenario["patches"] = [_allowed(p, usual) if p["id"] in left_out else p for p in patches]
    work["before"] = {
        name: {"trapped": marks["trapped"]} for name, marks in before.items() if "trapped" in marks
    }
    if own := work.pop("own", None):
        # They were a trial, so the programme stays what it was until the user adopts them.
        kept = {"own_rates": own, "use_own_rates": False}
        scenario["programme"] = (scenario.get("programme") or {}) | kept
    return record | {"work": work | {"scenario": scenario}}


def _allowed(patch: Json, forbidden_by_default: bool) -> Json:
    if forbidden_by_default:
        return patch | {"forbidden": False}
    return {key: value for key, value in patch.items() if key != "forbidden"}


# The step at n turns a record of version n into n + 1. Its scenarios are up to date by then.
# Each new version of the scenario needs one, as a browser asks only about older records.
STEPS: dict[int, Step] = {1: _into_the_scenario, 2: dict}
VERSION = 1 + len(STEPS)


def restored(record: Any) -> Json:
    """A record of any released version, in the newest. Raises InputError.

    Its scenarios are not validated, since unfinished work, such as an empty canvas, is kept too.
    """
    try:
        work = record["work"]
        pins = [pin | {"scenario": upgraded(pin["scenario"])} for pin in work.get("pins", ())]
        work = work | {"scenario": upgraded(work["scenario"]), "pins": pins}
        return stepped(record | {"work": work}, STEPS)
    except (AttributeError, LookupError, TypeError):
        raise InputError(msg("The work that this browser kept is damaged.")) from None
