"""The Over time tab: wild and sterile insects in each patch."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore import wording
from sitcore.duration import MULTIPLE, TimeCourse, time_course
from sitcore.model import Model
from sitcore.parameters import PARAMETERS
from sitcore.planning import cheapest_plan

from ..figures import MOST_PATCH_LINES, Figure, course_figure
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, children, control, facts, field, plot, row

_OWNER = "view.time"
# Shown where the scenario has no Allee effect, since there would be no stop day to see.
USUAL_ALLEE = 10

TIMES = replace(MULTIPLE, label="Multiple of the plan", symbol="")
ALLEE = replace(PARAMETERS["allee"], symbol="", default=None, origin="yours")

PLOTS = {
    "time-wild": (
        "Wild insects",
        "One line a patch. From the stop day on, the rest dies out unaided.",
    ),
    "time-sterile": (
        "Sterile insects",
        "They build up to a level at which deaths match releases, and fade once releases stop.",
    ),
}


def layout() -> list[Any]:
    return [
        row(
            field(_OWNER, TIMES, brief=True),
            field(_OWNER, ALLEE, placeholder=f"your own, or {USUAL_ALLEE}", brief=True),
            control(f"{_OWNER}.keep_traps", "flag", "Traps stay afterwards"),
            name="row fields",
        ),
        area(
            "time",
            html.Div(id="time-facts"),
            *(plot(name, *words) for name, words in PLOTS.items()),
            sends=[_OWNER],
        ),
    ]


def with_allee(model: Model, view: Request) -> tuple[Model, str]:
    """The model at the Allee parameter in `view`, and a phrase that says which that is."""
    allee = view.optional(ALLEE)
    if allee is None and model.allee.any():
        return model, "the scenario's own Allee parameters"
    if allee is None:
        return model.replace(allee=USUAL_ALLEE), f"an assumed Allee parameter of {USUAL_ALLEE}"
    return model.replace(allee=allee), f"Allee parameter {allee:g}"


def course_facts(model: Model, course: TimeCourse) -> list[str]:
    found = [course.reason or f"Releases may stop after {wording.days(course.stop_day)}."]
    if course.below_one_day is not None:
        found[0] += f" Under one wild insect is left after {wording.days(course.below_one_day)}."
    if model.size > MOST_PATCH_LINES:
        found.append(f"Each plot shows the {MOST_PATCH_LINES} patches that stay fullest.")
    return found


def simulation(model: Model, view: Request) -> tuple[list[str], dict[str, Figure | None]]:
    """The tab's sentences and figures."""
    model, allee = with_allee(model, view)
    # The base of the duration plots, so that the two tabs agree; failing that, any plan.
    plan = cheapest_plan(model.replace(allee=0))
    plan = cheapest_plan(model) if plan.status == "infeasible" else plan
    if plan.status == "infeasible":
        return [obstacle.message for obstacle in plan.obstacles], dict.fromkeys(PLOTS)
    rates = view.number(TIMES) * model.release_vector(plan.releases)
    course = time_course(model, rates, keep_traps=view.flag("keep_traps"))
    found = [
        f"At {view.number(TIMES):g} times the plan, or {rates.sum():,.0f} a day, with {allee}:"
    ]
    figures: dict[str, Figure | None] = {
        name: course_figure(course, name.removeprefix("time-")) for name in PLOTS
    }
    first, *others = course_facts(model, course)
    others += ["That exceeds a release cap."] * bool((rates > model.cap).any())
    return [f"{found[0]} {first[0].lower()}{first[1:]}", *others], figures


@task("time", quick_up_to=30)
def over_time(request: Request, report: Reporter) -> Answer:
    found, figures = simulation(Model.of(request.scenario()), request.part("time"))
    return {"figures": figures, "props": children(time_facts=facts(found))}
