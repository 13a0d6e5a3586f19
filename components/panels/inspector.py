"""The left panel: fields for the species, for selected patches, and for selected links."""

from typing import Any

from dash import html

from sitcore.backdrop import OPACITY, WIDTH
from sitcore.parameters import LIFESPANS, PARAMETERS, Parameter, in_scope

from ..widgets import attributes, button, control, dialog, field, note, row

_DISTANCE = Parameter("distance", "setting", "True distance", "", "m", None, 1e-3, 1e8, "")
_KERNEL_START = {"leave_rate": 0.1, "mean_distance": 100, "max_distance": 500}


def _group(title: str, *children: Any, shut: bool = False) -> html.Details:
    return html.Details([html.Summary(title), *children], open=not shut, className="group")


def _local_groups(owner: str, sterile: list[Any]) -> list[html.Details]:
    def plain(key: str, **spec: Any) -> html.Div:
        return field(owner, PARAMETERS[key], **spec)

    def lifespan(name: str) -> list[html.Div]:
        words = {
            "label": PARAMETERS[name].label,
            "unit": "days",
            "symbol": "",
            "help": "",
            "origin": "",
        }
        return [
            plain(LIFESPANS[name], inverse=True, **words),
            plain(LIFESPANS[name], alternative=True),
        ]

    return [
        _group(
            "Wild insects",
            plain("birth_rate"),
            *lifespan("wild_lifespan"),
            plain("carrying_capacity"),
            plain("density_death_rate", alternative=True),
            plain("allee"),
        ),
        _group("Sterile insects", *lifespan("sterile_lifespan"), *sterile),
        _group("Traps", plain("trap_rate"), plain("sterile_trap_rate"), shut=True),
        _group(
            "Prices and caps", plain("price"), plain("max_release", placeholder="no cap"), shut=True
        ),
    ]


def kernel_fields(owner: str) -> list[html.Div]:
    return [
        control(owner, "flag", "Link patches by distance", on=_KERNEL_START),
        *(
            field(owner, p, when=[owner], required=p.key != "max_distance", placeholder="no limit")
            for p in in_scope("kernel")
        ),
    ]


def _species() -> html.Div:
    shared = [field("scenario", PARAMETERS[key]) for key in ("competitiveness", "sterile_mobility")]
    has_map = ["scenario.backdrop"]
    return html.Div(
        [
            html.H2("Species"),
            note(
                "For all patches; select one to change it alone. The defaults are for the "
                "oriental fruit fly, from the paper named under Learn, Help."
            ),
            *_local_groups("scenario.defaults", shared),
            _group("Safety margin", field("scenario", PARAMETERS["margin"]), shut=True),
            _group("Links from distance", *kernel_fields("scenario.kernel"), shut=True),
            _group(
                "Site map or photo",
                row(button("Choose an image…", "choose-backdrop")),
                field("scenario.backdrop", WIDTH, when=has_map, required=True),
                field("scenario.backdrop", OPACITY, when=has_map, required=True),
                row(
                    button("Set the scale", "tool", "measure"),
                    button("Move", "tool", "map"),
                    button("Remove", "remove-backdrop"),
                    name="row map-tools",
                ),
                shut=True,
            ),
            dialog(
                "measure",
                "Set the map's scale",
                note("How far apart are the two points that you marked?"),
                field("ui.measure", _DISTANCE),
                control("ui.measure.patches", "flag", "Patches move with the map"),
                row(button("Set the scale", "apply-scale", primary=True)),
            ),
        ],
        id="inspect-species",
    )


def _heading(name: str) -> html.Div:
    back = button("Back to the species", "deselect", icon="close", label_hidden=True)
    return row(html.H2(id=name), back, name="dialog-title")


def layout() -> html.Aside:
    patches = html.Div(
        [
            _heading("patches-title"),
            control("patches.id", "text", "Name"),
            control("patches.forbidden", "flag", "Forbidden: no releases here"),
            control("patches.trapped", "flag", "Trapped"),
            html.P(id="patch-facts", className="note"),
            row(button("Delete", "delete")),
            note(
                "A grey value is the species'. Type to change it here alone; clear it to go back."
            ),
            *_local_groups("patches", []),
        ],
        id="inspect-patches",
    )
    links = html.Div(
        [
            _heading("links-title"),
            field("links", PARAMETERS["rate"], required=True),
            field("links", PARAMETERS["sterile_rate"], placeholder="as wild"),
            control("links.two_way", "flag", "Both ways"),
            row(button("Reverse", "reverse"), button("Delete", "delete-links")),
        ],
        id="inspect-links",
    )
    return html.Aside(
        [_species(), patches, links], className="inspector", **attributes(aria_label="Settings")
    )
