"""The Best sites tab."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore import wording
from sitcore.model import Model
from sitcore.parameters import Parameter
from sitcore.phrases import counted, listed
from sitcore.plan import CurvePoint, SitePlan, SiteSet
from sitcore.sites.answers import SITES, TIME_LIMIT, site_curve

from ..figures import sites_figure
from ..hosting.settings import settings
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, button, children, control, facts, field, plot, row, table
from .plan import savings_table

_OWNER = "view.sites"
_SITES = replace(SITES, label="Release sites, at most", symbol="", high=200)


def time_limit() -> Parameter:
    """The time limit, as far as this server allows one."""
    most = settings().search_seconds
    return replace(TIME_LIMIT, default=min(60, most), high=most)


def layout() -> list[Any]:
    reading = "Each drop is what one more team saves. Click a point to see its sites."
    return [
        row(
            field(_OWNER, _SITES, brief=True),
            field(_OWNER, time_limit(), brief=True),
            control(f"{_OWNER}.trap_rest", "flag", "Trap the other allowed patches"),
            name="row fields",
        ),
        area(
            "sites",
            html.Div(id="sites-facts"),
            plot("sites-curve", "What one more site saves", reading),
            html.Div(id="sites-sets"),
            sends=[_OWNER],
            run="Find the best sites",
            auto_up_to=20,
        ),
        area(
            "site-savings",
            html.Div(id="site-savings"),
            sends=[_OWNER],
            run="What do the forbidden patches cost, with this many sites?",
            auto_up_to=10,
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
            return [listed(found.sites, 10), kind, "out of reach", "", ""]
        extra = found.exact_cost / (plan.exact_cost or 1) - 1
        show = button("Show", "show-set", _choice(found.sites, found.trapped, found.releases))
        return [
            listed(found.sites, 10),
            kind,
            f"{found.daily_total:,}",
            f"{extra:+.1%}" if extra > 1e-5 else "",
            show,
        ]

    rows = [line("best", plan), *(line("tie", other) for other in plan.other_ties)]
    rows += [line("next", other) for other in plan.runners_up]
    if plan.traps_added_after:
        rows.append(line("the paper's way", plan.traps_added_after))
    return rows


def _verdict(plan: SitePlan, most: int) -> list[str]:
    if plan.status != "optimal":
        return [obstacle.message for obstacle in plan.obstacles] or [wording.headline(plan) + "."]
    found = [
        f"With at most {counted(most, 'site')}, release in {listed(plan.sites, 12)}: "
        f"{plan.daily_total:,} insects a day. {wording.proof(plan)}"
    ]
    if len(plan.ties) > 1:
        more = " or more" * (not plan.ties_complete)
        found.append(f"{len(plan.ties):,}{more} sets tie for the best.")
    if (after := plan.traps_added_after) and after.daily_total is not None:
        found.append(
            "The paper's way, choosing the sites first and adding the traps after, needs "
            f"{after.daily_total:,} a day."
        )
    return found


@task("sites", pool="searches", quick_up_to=8)
def best_sites(request: Request, report: Reporter) -> Answer:
    model, view = Model.of(request.scenario()), request.part("sites")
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
            header = ["Sites", "Rank", "Insects a day", "Extra cost", "Drawing"]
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


@task("site-savings", pool="searches", quick_up_to=8)
def what_refusals_cost(request: Request, report: Reporter) -> Answer:
    model, view = Model.of(request.scenario()), request.part("sites")
    most, seconds = int(view.number(_SITES)), view.number(time_limit())
    found = savings_table(model, most, view.flag("trap_rest"), seconds, report)
    return {"props": children(site_savings=found)}
