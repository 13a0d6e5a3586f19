"""The left panel: a few questions about the scenario, or the values of what is selected."""

from typing import Any

from dash import html

from sitcore.life_cycles import LIFE_CYCLES
from sitcore.scenario.parameters import PARAMETERS
from sitcore.scenario.programme import SETTINGS
from sitcore.scenario.rhythm import WEEKDAYS
from sitcore.scenario.target import BY, SUPPRESS, USUAL
from sitcore.text import msg

from ..forms import SURROUNDINGS, grouped_fields, kernel_fields, lesser_groups
from ..widgets import (
    attributes,
    button,
    control,
    field,
    fold,
    for_goal,
    for_job,
    guess_button,
    note,
    row,
)
from . import field_data, season
from .documents.handout import price_fields
from .offers import FIND_START
from .programme import OWNER

_LONGEST_OWNER = 200
_LIFE_CYCLES = {key: life.words.label for key, life in LIFE_CYCLES.items()}


def _setting(key: str, placeholder: str = "", **spec: Any) -> html.Div:
    return field(OWNER, SETTINGS[key], symbol="", placeholder=placeholder, **spec)


def _question(title: str, *children: Any) -> html.Section:
    return html.Section([html.H2(title), *children], className="question")


def _values() -> html.Section:
    """assets/js/programme/job.js brings `field-values` out of the fold for a programme."""
    fields = grouped_fields("scenario.defaults", with_species=True)
    of_the_field = [
        *fields["field"],
        guess_button("scenario.flight_distance"),
        control(
            "scenario.surroundings",
            "choice",
            msg("Land around"),
            choices=SURROUNDINGS,
            numeric=True,
            when=["scenario.flight_distance"],
            unless=["scenario.cell_size"],
        ),
        control("scenario.model", "choice", msg("Life cycle"), choices=_LIFE_CYCLES),
        row(button(field_data.TITLE, "field-data"), name="row links"),
    ]
    more = fold(
        msg("More values"),
        html.Div(of_the_field, id="field-values", className="question"),
        field("scenario.defaults", PARAMETERS["area"], label=msg("Area where none is given")),
        *lesser_groups(fields),
        html.H3(msg("Links without a flight distance")),
        *kernel_fields("scenario.kernel"),
        id="more-values",
    )
    title = for_job("programme", html.H2(msg("What do you know of it?")))
    return html.Section([title, *fields["basic"], more], id="values", className="question")


def _goal() -> html.Section:
    goals = {"": msg("Elimination: none left"), "on": msg("Suppression: remove a share")}
    targeted, windowed = ["scenario.target"], ["scenario.window.until"]
    until = msg("The target holds on every day from the first date to this one.")
    return _question(
        msg("What goal?"),
        control(
            "scenario.target",
            "choice",
            msg("Goal"),
            choices=goals,
            on=USUAL.to_json(),
            quiet=True,
        ),
        _setting("confidence", unless=targeted),
        field("scenario.target", SUPPRESS, when=targeted, required=True),
        field("scenario.target", BY, when=targeted, unless=windowed, required=True),
        for_goal(
            "target",
            row(
                button(msg("Give it a first and a last day"), "give-window"),
                name="row links without-window",
            ),
        ),
        control("scenario.window.from", "date", msg("First day"), when=windowed),
        control("scenario.window.until", "date", msg("Last day"), when=windowed, help=until),
    )


def _releases() -> html.Section:
    weekdays = html.Div(
        [button(name, "weekday", day) for day, name in WEEKDAYS.items()],
        id="weekdays",
        role="group",
        **attributes(aria_label=msg("Release days")),
    )
    start = msg("The first release is on this date, or on the next of your release days.")
    end = msg(
        "There is no release on this day or later. If empty: the target's last day, or a year on."
    )
    return _question(
        msg("How do we release?"),
        weekdays,
        _setting("every", label=msg("Or every"), default=None),
        control(f"{OWNER}.start", "date", msg("Start date"), help=start),
        row(button(FIND_START, "find-start"), name="row links with-dates"),
        row(control(f"{OWNER}.end", "date", msg("End date"), help=end), name="with-end-date"),
        _setting("capacity", msg("no limit")),
        row(_setting("multiple", msg("automatic")), name="without-own-rates"),
        row(
            _setting("phase_days", msg("never"), label=msg("Change the batch every")),
            _setting("deadline", when=[f"{OWNER}.phase_days"], unless=["scenario.target"]),
            name="without-own-rates question",
        ),
        row(
            button(msg("Go back to the planned numbers"), "own-rates", "keep"),
            name="row with-own-rates",
        ),
        fold(
            msg("Prices and teams"),
            *price_fields(),
            _setting("cost_per_visit"),
            note(msg("Prices have no defaults, as we know of no reliable ones.")),
            _setting("sites", msg("any"), label=msg("Best sites only, at most")),
            control(f"{OWNER}.round_batches", "flag", msg("Round numbers at each site")),
            row(
                button(msg("Type my own numbers"), "own-rates", "use"), name="row without-own-rates"
            ),
        ),
    )


def _heading(name: str) -> html.Div:
    back = button(msg("Back to the whole scenario"), "deselect", icon="close", label_hidden=True)
    return row(html.H2(id=name), back, name="dialog-title")


def _patches() -> html.Div:
    fields = grouped_fields("patches", with_species=False)
    return html.Div(
        [
            _heading("patches-title"),
            control("patches.id", "text", msg("Name")),
            # In a box of its own, it stays when several patches are selected.
            html.Div(control("patches.owner", "text", msg("Grower"), longest=_LONGEST_OWNER)),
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
            *fields["field"],
            *fields["basic"],
            fold(msg("More values"), *lesser_groups(fields)),
        ],
        id="inspect-patches",
    )


def layout() -> html.Aside:
    insect = _question(
        msg("Which insect?"), html.Div(id="preset"), for_job("programme", season.layout())
    )
    questions = [insect, for_job("programme", _goal(), _releases()), _values()]
    scenario = html.Div(questions, id="inspect-species")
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
