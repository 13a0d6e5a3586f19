"""One continuous area: its dialog (assets/js/reading/continuous.js), and a wider buffer."""

from dash import html

from sitcore.declarations.parameter import Parameter
from sitcore.errors import InputError
from sitcore.importing.outlines import read_outline
from sitcore.model.cells import BUFFER, CELL, SQUARE, Land, described, lay_out
from sitcore.plans.target.widening import widened
from sitcore.scenario import Scenario
from sitcore.scenario.limits import MAX_OUTLINE_POINTS, MAX_PATCHES
from sitcore.scenario.origins import GUESSES, Origin
from sitcore.scenario.parameters import PARAMETERS
from sitcore.scenario.presets import EXAMPLE_DENSITY, with_values
from sitcore.scenario.programme import SETTINGS
from sitcore.text import listed, msg

from ..settings import settings
from ..tasks.callbacks import TARGET_EFFORT
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import button, dialog, field, guess_button, note, row
from .header import opened
from .importer import source

_OWNER = "ui.continuous"
_FLIGHT = PARAMETERS["flight_distance"]
_EASILY_MISSED = ("capacity", "phase_days", "sites", "price_per_million", "cost_per_visit")
_RINGS = Parameter("rings", msg("Buffer width"), default=1, low=1, high=20, whole=True)


def dialog_layout() -> html.Dialog:
    return dialog(
        "continuous",
        msg("One continuous area"),
        note(
            msg(
                "For a neighbourhood or a plantation with untreated land around it. It is cut into "
                "square cells."
            )
        ),
        row(
            button(msg("Draw the outline"), "draw-outline"),
            button(msg("Open it from a file…"), "choose-outline"),
            html.Strong(id="outline-name"),
        ),
        field(_OWNER, SQUARE),
        html.Div(id="continuous-insect"),
        field(_OWNER, CELL),
        field(_OWNER, BUFFER),
        field(_OWNER, _FLIGHT, help=msg("The mean distance that an insect travels in its life.")),
        guess_button(f"{_OWNER}.flight_distance"),
        html.Div(id="continuous-status", role="status"),
        row(button(msg("Lay out the cells"), "apply-continuous", primary=True)),
    )


def _land(request: Request) -> Land:
    if request.mapping("file"):
        return Land.of(*read_outline(source(request.part("file"))))
    if corners := request.parts("corners", MAX_OUTLINE_POINTS):
        degrees = corners[0].optional(PARAMETERS["lon"]) is not None
        axes = [PARAMETERS[key] for key in (("lon", "lat") if degrees else ("x", "y"))]
        return Land.within([[c.number(axis) for axis in axes] for c in corners], degrees)
    return Land.square(request.part("sizes").number(SQUARE))


@task("continuous", of_scenario=False)
def cells(request: Request, report: Reporter) -> Answer:
    sizes, land = request.part("sizes"), _land(request)
    if (flight := sizes.optional(_FLIGHT)) is None:
        raise InputError(msg("Give the flight distance."))
    given = (sizes.number(CELL), sizes.number(BUFFER), flight, request.mapping("base"))
    scenario = lay_out(land, *given, settings().max_patches)
    if scenario.defaults.given().get("density") == EXAMPLE_DENSITY:
        scenario = with_values(scenario, {"density": GUESSES["density"]}, "guess")
    if flight != request.part("base").optional(_FLIGHT):
        origin: Origin = "guess" if flight == sizes.part("guessed").optional(_FLIGHT) else "yours"
        scenario = with_values(scenario, {_FLIGHT.key: flight}, origin)
    said = [*described(land, scenario), *_carried_over(scenario)]
    return {"data": {"opened": opened(scenario), "said": said}}


def _carried_over(scenario: Scenario) -> list[str]:
    """What it takes from the open scenario, and would be easily missed."""
    own = scenario.programme
    names = [SETTINGS[key].label for key in _EASILY_MISSED if getattr(own, key, None) is not None]
    if scenario.defaults.given().get("max_per_hectare"):
        names.append(PARAMETERS["max_per_hectare"].label)
    if scenario.season:
        names.append(msg("Season"))
    return [msg("Kept from the open scenario: {names}.", names=listed(names, 8))] if names else []


@task("widen-buffer", at_once=MAX_PATCHES * TARGET_EFFORT)
def widen_buffer(request: Request, report: Reporter) -> Answer:
    most = settings().max_patches
    if not (wider := widened(request.scenario(), int(request.number(_RINGS)), most)):
        raise InputError(
            msg("The buffer cannot be widened within the limit of {most:,} patches.", most=most)
        )
    return {"data": opened(wider)}
