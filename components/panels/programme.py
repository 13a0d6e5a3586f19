"""The Programme tab: batches, how hard to push, the factory, the budget and the unknowns."""

from typing import Any

from dash import html

from sitcore import wording
from sitcore.field.programme import Planner, site_bills
from sitcore.field.results import Programme, Sensitivity
from sitcore.field.settings import DEFAULT_RANGES, FACTOR, RANGE_LABELS, SETTINGS, ProgrammeSettings
from sitcore.model import Model
from sitcore.phrases import counted, listed
from sitcore.scenario import Scenario

from ..figures import course_figure, site_bills_figure, tornado_figure, trade_off_figure
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, button, children, control, facts, field, note, plot, row, table
from .sites import time_limit

_OWNER = "scenario.programme"
_BATCH = [f"{_OWNER}.{key}" for key in ("every", "sites", "capacity", "multiple")]
_PRICES = [f"{_OWNER}.price_per_million", f"{_OWNER}.cost_per_visit"]
_UNASKED_UP_TO = 100

PLOTS = {
    "programme-wild": (
        "Wild insects under these releases",
        "Simulated batch by batch, with the scenario's own Allee parameters.",
    ),
    "programme-sterile": ("Sterile insects", "Each batch lifts them, and they ebb until the next."),
    "trade-off": (
        "Duration against insects",
        "Further left is sooner, and lower is cheaper. Click a point to use its multiple.",
    ),
    "tornado": (
        "What moves the daily need",
        "Each bar moves one parameter to an end of its range. Measure the longest first.",
    ),
}


def _plot(name: str) -> html.Figure:
    return plot(name, *PLOTS[name])


def _setting(key: str, placeholder: str = "") -> html.Div:
    return field(_OWNER, SETTINGS[key], symbol="", brief=True, placeholder=placeholder)


def _range(key: str) -> html.Div:
    ends = [
        control(
            f"{_OWNER}.ranges.{key}",
            "number",
            f"{RANGE_LABELS[key]}, {name} factor",
            end=end,
            pair=DEFAULT_RANGES[key],
            low=(FACTOR.low, 1)[end],
            high=(1, FACTOR.high)[end],
            quiet=True,
        )
        for end, name in enumerate(("low", "high"))
    ]
    return row(html.Span(RANGE_LABELS[key]), ends[0], html.Span("to"), ends[1], name="range")


def layout() -> list[Any]:
    return [
        row(
            _setting("every"),
            _setting("multiple", "automatic"),
            _setting("capacity", "no limit"),
            _setting("sites", "any number"),
            name="row fields",
        ),
        area(
            "programme",
            html.H3(id="programme-headline"),
            html.Div(id="programme-facts"),
            _plot("programme-wild"),
            _plot("programme-sterile"),
            sends=_BATCH + _PRICES,
            auto_up_to=_UNASKED_UP_TO,
        ),
        html.H2("Release calendar"),
        row(
            control(f"{_OWNER}.start", "date", "First release", brief=True),
            button(
                "Calendar as Excel", "export", {"what": "calendar", "as": "xlsx"}, icon="download"
            ),
            button("Calendar as CSV", "export", {"what": "calendar", "as": "csv"}, icon="download"),
            name="row fields",
        ),
        html.H2("How hard to push"),
        row(_setting("deadline", "none"), name="row fields"),
        area(
            "trade-off",
            html.Div(id="trade-off-facts"),
            _plot("trade-off"),
            sends=[*_BATCH[:3], f"{_OWNER}.deadline", f"{_OWNER}.start"],
            auto_up_to=_UNASKED_UP_TO,
        ),
        html.H2("Budget"),
        note("Prices have no defaults, as we know of no reliable ones. Use any one currency."),
        row(_setting("price_per_million"), _setting("cost_per_visit"), name="row fields"),
        html.Div(id="programme-bill"),
        area(
            "site-bills",
            html.Div(id="site-bills-facts"),
            plot(
                "site-bills",
                "Cost by number of sites",
                "More sites need fewer insects, but more visits.",
            ),
            sends=[_BATCH[0], *_BATCH[2:], *_PRICES],
            run="Find the cheapest number of sites",
            auto_up_to=0,
        ),
        html.H2("What if we are wrong?"),
        html.Details(
            [html.Summary("Ranges, as factors on your values"), *map(_range, DEFAULT_RANGES)],
            className="group",
        ),
        area(
            "sensitivity",
            _plot("tornado"),
            html.Div(id="sensitivity-facts"),
            sends=[*_BATCH[:2], f"{_OWNER}.ranges"],
            auto_up_to=_UNASKED_UP_TO,
        ),
    ]


def planner(scenario: Scenario, report: Reporter) -> Planner:
    chosen = scenario.programme or ProgrammeSettings()
    return Planner(Model.of(scenario), chosen, time_limit().default or 0, report)


def batch_table(title: str, batch: dict[str, int]) -> Any:
    rows = [[name, f"{count:,}"] for name, count in batch.items() if count]
    if len(rows) <= 8:
        return table(["Patch", title], rows) if rows else None
    summary = html.Summary(f"{title}, in each of {len(rows):,} patches")
    return html.Details([summary, table(["Patch", title], rows)], className="group")


def summary(found: Programme) -> list[Any]:
    return [facts(wording.programme_facts(found)), batch_table("Insects a release", found.batch)]


def cautious(found: Sensitivity) -> list[Any]:
    return [
        facts(wording.cautious_facts(found)),
        batch_table("Cautious batch", found.cautious_batch or {}),
    ]


@task("programme")
def main_answer(request: Request, report: Reporter) -> Answer:
    plans = planner(request.scenario(), report)

    def props(found: Programme) -> dict[str, Any]:
        return children(
            programme_headline=wording.programme_headline(found),
            programme_facts=summary(found),
            programme_bill=facts(wording.bill_facts(found)),
        )

    # Each part is sent as soon as it is known.
    report.show({"props": props(plans.programme)})
    course = plans.course()
    kinds = ("wild", "sterile")
    report.show({"figures": {f"programme-{k}": course and course_figure(course, k) for k in kinds}})
    return {"props": props(plans.with_analyses(["simulation"]))}


@task("trade-off")
def how_hard_to_push(request: Request, report: Reporter) -> Answer:
    curve = planner(request.scenario(), report).trade_off()
    if curve is None:
        return {
            "figures": {"trade-off": None},
            "props": children(trade_off_facts=note("There is no programme to push.")),
        }
    offers = [p.multiple for p in (curve.cheapest, curve.for_deadline) if p]
    uses = row(*(button(f"Use {multiple:.3g}×", "use-multiple", multiple) for multiple in offers))
    return {
        "figures": {"trade-off": trade_off_figure(curve)},
        "props": children(trade_off_facts=[facts(wording.trade_off_facts(curve)), uses]),
    }


@task("sensitivity")
def what_if(request: Request, report: Reporter) -> Answer:
    found = planner(request.scenario(), report).sensitivity()
    return {
        "figures": {"tornado": tornado_figure(found)},
        "props": children(sensitivity_facts=cautious(found)),
    }


@task("site-bills", pool="searches")
def cheapest_sites(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    chosen = scenario.programme or ProgrammeSettings()
    found = site_bills(Model.of(scenario), chosen, time_limit().default or 0, report)
    best = next((option for option in found.options if option.count == found.cheapest), None)
    content: list[Any] = [note("No number of sites gives a programme with these settings.")]
    if best and best.bill:
        doubt = " Not proved: time ran out." * (not all(option.proven for option in found.options))
        sentence = (
            f"{counted(best.count, 'site')} costs least: {best.bill.total:,.0f} in all, releasing "
            f"in {listed(best.sites, 12)}.{doubt}"
        )
        content = [facts([sentence]), row(button("Use that many sites", "use-sites", best.count))]
    return {
        "figures": {"site-bills": site_bills_figure(found)},
        "props": children(site_bills_facts=content),
    }
