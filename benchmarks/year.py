"""Seasons, phases and the best start. The baseline is one run of a plain `odeint` model a rate."""

import json

import sitcore
from tests.year import YEAR, Dated

from .measure import report, timed

EXPECTED = json.loads((YEAR / "expected.json").read_text())


def line(name, target):
    found = sitcore.load(YEAR / f"{name}.json")
    ours, answer = timed(lambda: sitcore.programme(found), 3)
    plain = Dated(found)
    one_run, _ = timed(lambda: plain.under(answer.schedule, int(found.target.until)))
    step = one_run * len(found.ids) * len(answer.phases or [answer])
    meets = plain.least_removed(answer.schedule).min() >= found.target.suppress
    agrees = meets and answer.total_to_goal < 1.04 * EXPECTED[name]["cost"]
    figures = f"{ours:.3g} s, each gradient of the baseline {step:.3g} s, {step / ours:,.1f}×"
    report(name, figures, f"{target} s", ours <= target, "meets its target by LSODA", agrees)

    ours, starts = timed(lambda: sitcore.programme(found, analyses=["starts"]).starts)
    figures = f"{ours:.3g} s for {len(starts.options)} dates, {step / ours:,.1f}× one such gradient"
    check = "the last is 14 April", str(starts.last) == "2029-04-14"
    report(f"{name}, its best start", figures, "15 s", ours <= 15, *check)


def main():
    line("town-summer", 2)
    line("town-summer-phases", 5)
