"""The Best sites tab."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.plans import summary
from sitcore.plans.results import CurvePoint, SitePlan, SiteSet
from sitcore.plans.sites.answers import SITES, savings, site_curve
from sitcore.programmes.dating import dated
from sitcore.programmes.site_bills import site_bills
from sitcore.text import figure, joined, listed, msg, plural, quantities, the_patches

from ..figures.sites import site_bills_figure, sites_figure
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import (
    area,
    button,
    children,
    control,
    facts,
    field,
    for_goal,
    for_job,
    note,
    plot,
    row,
    table,
)
from .programme import PRICES, RHYTHM, model_on_its_days, paths, settings_of, time_limit
from .refusals import savings_table

_OWNER = "view.sites"
_SITES = replace(SITES, label=msg("Release sites, at most"), symbol="", high=200)


def layout() -> list[Any]:
    reading = msg("Each drop is what one more team saves. Click a point to see its sites.")
    back = button(msg("Back to What if"), "show-tab", "what-if")
    return [
        for_job("programme", row(back, name="row links")),
        note(
            msg(
                "With few teams, where should they release? Sets are ranked by their least daily "
                "plan, and each is a trial until you use it."
            )
        ),
        for_goal("elimination", html.P(summary.AT_THE_PEAK, className="note with-season")),
        row(
            field(_OWNER, _SITES, brief=True),
            field(_OWNER, time_limit(), brief=True),
            control(f"{_OWNER}.trap_rest", "flag", msg("Trap the other allowed patches")),
            name="row fields",
        ),
        area(
            best_sites,
            html.Div(id="sites-facts"),
            plot("sites-curve", msg("What one more site saves"), reading),
            html.Div(id="sites-sets"),
            run=msg("Find the best sites"),
            auto_up_to=20,
        ),
        area(
            what_refusals_cost,
            html.Div(id="site-savings"),
            run=msg("What do the forbidden patches cost, with this many sites?"),
            auto_up_to=10,
        ),
        for_job(
            "programme",
            html.H2(msg("How many sites cost least?")),
            note(msg("Give the price of insects and the cost of a visit under Prices and teams.")),
            area(
                cheapest_sites,
                html.Div(id="site-bills-facts"),
                plot(
                    "site-bills",
                    msg("Cost by number of sites"),
                    msg("More sites need fewer insects, but more visits."),
                ),
                run=msg("Find the cheapest number of sites"),
                auto_up_to=0,
            ),
        ),
    ]


def _choice(sites: list[str], trapped: list[str], releases: dict[str, int]) -> dict[str, Any]:
    """What the canvas needs to show a set, and to apply it."""
    rates = {name: releases[name] for name in sites if name in releases}
    return {"sites": sites, "trapped": trapped, "releases": rates}


def _best(plan: SitePlan) -> dict[str, Any] | None:
    return _choice(plan.sites, plan.trapped, plan.releases) if plan.sites else None


def _set_rows(plan: SitePlan) -> list[list[Any]]:
    def line(kind: str, found: SitePlan | SiteSet) -> list[Any]:
        if found.daily_total is None or found.exact_cost is None:
            return [listed(found.sites, 10), kind, msg("out of reach"), "", ""]
        extra = found.exact_cost / (plan.exact_cost or 1) - 1
        show = button(msg("Try"), "show-set", _choice(found.sites, found.trapped, found.releases))
        return [
            listed(found.sites, 10),
            kind,
            figure(found.daily_total, ","),
            figure(extra, "+.1%") if extra > 1e-5 else "",
            show,
        ]

    rows = [line(msg("best"), plan), *(line(msg("tie"), other) for other in plan.other_ties)]
    rows += [line(msg("next"), other) for other in plan.runners_up]
    if plan.traps_added_after:
        rows.append(line(msg("traps added after"), plan.traps_added_after))
    return rows


def _verdict(plan: SitePlan, most: int) -> list[str]:
    if plan.status != "optimal":
        return [obstacle.message for obstacle in plan.obstacles] or [summary.headline(plan)]
    best = plural(
        "With at most {count:,} site, release in {names}: {total:,} insects a day.",
        "With at most {count:,} sites, release in {names}: {total:,} insects a day.",
        most,
        names=the_patches(plan.sites, 12),
        total=plan.daily_total,
    )
    found = [joined([best, summary.proof(plan)])]
    if len(plan.ties) > 1:
        found.append(
            msg("{count:,} sets tie for the best.", count=len(plan.ties))
            if plan.ties_complete
            else msg("{count:,} or more sets tie for the best.", count=len(plan.ties))
        )
    if (after := plan.traps_added_after) and after.daily_total is not None:
        found.append(
            msg(
                "Choosing the sites first and adding the traps after, as the paper does, needs "
                "{total:,} a day.",
                total=after.daily_total,
            )
        )
    return found


@task("sites", pool="searches", sends=[_OWNER, *RHYTHM], at_once=8)
def best_sites(request: Request, report: Reporter) -> Answer:
    model, view = model_on_its_days(request.scenario()), request.part("sites")
    most, trap_rest = int(view.number(_SITES)), view.flag("trap_rest")
    points: list[CurvePoint] = []
    props = children(sites_facts=None, sites_sets=None)
    answer: Answer = {}
    # One more than asked, since the question that follows is always what another team would save.
    for point in site_curve(model, most + 1, view.number(time_limit()), report, (most, trap_rest)):
        points.append(point)
        if point.sites == min(most, max(int((~model.forbidden).sum()), 1)):
            plan = point.trap_rest if trap_rest else point.plain
            rows = _set_rows(plan) if plan.sites else []
            header = [
                msg("Sites"),
                msg("Rank"),
                msg("Least a day"),
                msg("Extra cost"),
                msg("Drawing"),
            ]
            props = children(
                sites_facts=facts(_verdict(plan, most)),
                sites_sets=table(header, rows, left=2) if rows else None,
            )
        answer = {
            "props": props,
            "figures": {"sites-curve": sites_figure(points)},
            "data": [[_best(p.plain) for p in points], [_best(p.trap_rest) for p in points]],
        }
        report.show(answer)
    return answer


@task("site-savings", pool="searches", sends=[_OWNER, *RHYTHM], at_once=8)
def what_refusals_cost(request: Request, report: Reporter) -> Answer:
    model, view = model_on_its_days(request.scenario()), request.part("sites")
    most, seconds = int(view.number(_SITES)), view.number(time_limit())
    found = savings_table(
        model, most, savings(model, most, view.flag("trap_rest"), seconds, report)
    )
    return {"props": children(site_savings=found)}


@task(
    "site-bills",
    sends=[
        *RHYTHM,
        *paths("multiple", "capacity", "confidence", "phase_days", "deadline"),
        *PRICES,
    ],
    pool="searches",
)
def cheapest_sites(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    model = dated(Model.of(scenario), chosen_settings := settings_of(scenario))
    found = site_bills(model, chosen_settings, time_limit().default or 0, report)
    best = next((option for option in found.options if option.count == found.cheapest), None)
    content: list[Any] = [note(msg("No number of sites gives a programme with these settings."))]
    if best and best.bill:
        proven = all(option.proven for option in found.options)
        least = plural(
            "{count:,} site costs least: {total} in all, releasing in {names}.",
            "{count:,} sites cost least: {total} in all, releasing in {names}.",
            best.count,
            total=quantities.money(best.bill.total, chosen_settings.currency),
            names=the_patches(best.sites, 12),
        )
        chosen = {"sites": best.sites, "trapped": model.named(model.trapped)}
        content = [
            facts([joined([least, "" if proven else msg("Not proved: time ran out.")])]),
            row(button(msg("Use these sites"), "use-sites", chosen)),
        ]
    return {
        "figures": {"site-bills": site_bills_figure(found)},
        "props": children(site_bills_facts=content),
    }
