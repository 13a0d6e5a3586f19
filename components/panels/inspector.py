"""The left panel: three questions about the scenario, or the values of what is selected."""

from typing import Any

from dash import html

from sitcore.plans.summary import NO_SEASONS
from sitcore.scenario.backdrop import OPACITY, WIDTH
from sitcore.scenario.parameter import Parameter
from sitcore.scenario.parameters import LIFE_CYCLES, PARAMETERS
from sitcore.scenario.programme import SETTINGS
from sitcore.scenario.target import BY, SUPPRESS, USUAL
from sitcore.scenario.units import METRES
from sitcore.text import msg

from ..forms import grouped_fields, kernel_fields, lesser_groups
from ..widgets import attributes, button, control, dialog, field, fold, for_goal, note, row
from . import field_data
from .programme import OWNER

_DISTANCE = Parameter("distance", msg("True distance"), unit=METRES, low=1e-3, high=1e8)


def _setting(key: str, placeholder: str = "") -> html.Div:
    return field(OWNER, SETTINGS[key], symbol="", placeholder=placeholder)


def _question(title: str, *children: Any) -> html.Section:
    return html.Section([html.H2(title), *children], className="question")


def _insect() -> html.Section:
    fields = grouped_fields("scenario.defaults", with_species=True)
    return _question(
        msg("Which insect?"),
        html.Div(id="preset"),
        control("scenario.model", "choice", msg("Life cycle"), choices=LIFE_CYCLES),
        *fields["basic"],
        row(button(field_data.TITLE, "field-data"), name="row links"),
        fold(
            msg("More values, rates and symbols"),
            field("scenario.defaults", PARAMETERS["area"], label=msg("Area where none is given")),
            *lesser_groups(fields),
            html.H3(msg("Links without a flight distance")),
            *kernel_fields("scenario.kernel"),
        ),
    )


def _goal() -> html.Section:
    goals = {"": msg("Elimination: none left"), "on": msg("Suppression: remove a share")}
    targeted = ["scenario.target"]
    return _question(
        msg("What goal?"),
        control(
            "scenario.target",
            "choice",
            msg("Goal"),
            choices=goals,
            on=USUAL.model_dump(),
            quiet=True,
        ),
        field(OWNER, SETTINGS["confidence"], symbol="", unless=targeted),
        *(field("scenario.target", p, when=targeted, required=True) for p in (SUPPRESS, BY)),
        for_goal("target", note(NO_SEASONS)),
    )


def _releases() -> html.Section:
    return _question(
        msg("How do we release?"),
        _setting("every"),
        row(_setting("multiple", msg("automatic")), name="without-own-rates"),
        control(f"{OWNER}.start", "date", msg("First release")),
        row(
            control(
                f"{OWNER}.end",
                "date",
                msg("End date"),
                help=msg(
                    "Releases stop before this day. If empty: the target's day, or a year on."
                ),
            ),
            name="with-end-date",
        ),
        _setting("capacity", msg("no limit")),
        row(button(msg("Type my own numbers"), "own-rates", "use"), name="row without-own-rates"),
        row(button(msg("Go back to a multiple"), "own-rates", "keep"), name="row with-own-rates"),
        fold(
            msg("Prices and teams"),
            note(
                msg(
                    "Prices have no defaults, as we know of no reliable ones. Use any one currency."
                )
            ),
            _setting("price_per_million"),
            _setting("cost_per_visit"),
            field(
                OWNER,
                SETTINGS["sites"],
                label=msg("Best sites only, at most"),
                symbol="",
                placeholder=msg("any"),
            ),
        ),
    )


def _site_map() -> list[Any]:
    has_map = ["scenario.backdrop"]
    return [
        fold(
            msg("Site map or photo"),
            row(button(msg("Choose an image…"), "choose-backdrop")),
            field("scenario.backdrop", WIDTH, when=has_map, required=True),
            field("scenario.backdrop", OPACITY, when=has_map, required=True),
            row(
                button(msg("Set the scale"), "tool", "measure"),
                button(msg("Move"), "tool", "map"),
                button(msg("Remove"), "remove-backdrop"),
                name="row map-tools",
            ),
        ),
        dialog(
            "measure",
            msg("Set the map's scale"),
            note(msg("How far apart are the two points that you marked?")),
            field("ui.measure", _DISTANCE),
            control("ui.measure.patches", "flag", msg("Patches move with the map")),
            row(button(msg("Set the scale"), "apply-scale", primary=True)),
        ),
    ]


def _heading(name: str) -> html.Div:
    back = button(msg("Back to the whole scenario"), "deselect", icon="close", label_hidden=True)
    return row(html.H2(id=name), back, name="dialog-title")


def _patches() -> html.Div:
    fields = grouped_fields("patches", with_species=False)
    return html.Div(
        [
            _heading("patches-title"),
            control("patches.id", "text", msg("Name")),
            *fields["place"],
            control("patches.forbidden", "flag", msg("Forbidden: no releases here")),
            control("patches.trapped", "flag", msg("Trapped")),
            control("patches.chosen", "flag", msg("May be a release site")),
            control("patches.protected", "flag", msg("Protected: the goal applies here")),
            html.P(id="patch-facts", className="note"),
            row(button(msg("Delete"), "delete")),
            note(
                msg(
                    "A grey value is the scenario's. Type to change it here alone; clear it to go "
                    "back."
                )
            ),
            *fields["basic"],
            fold(msg("More values, rates and symbols"), *lesser_groups(fields)),
        ],
        id="inspect-patches",
    )


def layout() -> html.Aside:
    scenario = html.Div([_insect(), _goal(), _releases(), *_site_map()], id="inspect-species")
    links = html.Div(
        [
            _heading("links-title"),
            field("links", PARAMETERS["rate"], required=True),
            field("links", PARAMETERS["sterile_rate"], placeholder=msg("as wild")),
            control("links.two_way", "flag", msg("Both ways")),
            row(button(msg("Reverse"), "reverse"), button(msg("Delete"), "delete-links")),
        ],
        id="inspect-links",
    )
    return html.Aside(
        [scenario, _patches(), links],
        className="inspector",
        **attributes(aria_label=msg("Settings")),
    )
