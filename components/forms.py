"""An input for every declared parameter, in the group that it names."""

from collections import defaultdict
from typing import Any

from dash import html

from sitcore.declarations.parameter import Group
from sitcore.life_cycles import DEFAULT
from sitcore.scenario.parameters import PARAMETERS, in_scope
from sitcore.text import msg

from .widgets import control, field

# Of a new link.
USUAL_RATE = 0.02
KERNEL_START = {"leave_rate": 0.1, "mean_distance": 100, "max_distance": 500}
# What may lie between and around the patches, by how full it is. A script would put "0" first.
SURROUNDINGS = {
    "": msg("Unknown: ignore it"),
    "0.0": msg("No hosts: strays are lost"),
    "0.2": msg("Some hosts: 20% as full"),
    "1.0": msg("As full as the patches"),
}

# These go without symbols.
_PLAIN = ("basic", "field")
_TITLES: dict[Group, str] = {
    "wild": msg("Wild insects"),
    "sterile": msg("Sterile insects"),
    "catch": msg("Density from a trap catch"),
    "traps": msg("Traps, lures and larval control"),
    "outside": msg("Untreated surroundings"),
    "costs": msg("Relative prices and caps"),
    "margin": msg("Safety margin"),
}

Fields = dict[Group, list[html.Div]]


def only_in(*life_cycles: str | None) -> dict[str, Any]:
    """For a field that is shown in these life cycles alone. None is any."""
    if None in life_cycles:
        return {}
    # A scenario leaves the default out.
    return {"when": ["scenario.model", [*life_cycles, *[None] * (DEFAULT in life_cycles)]]}


def grouped_fields(owner: str, *, with_species: bool) -> Fields:
    """The inputs for the local parameters under `owner`."""
    found: Fields = defaultdict(list)
    for p in in_scope("patch"):
        plain: dict[str, Any] = {"symbol": ""} if p.group in _PLAIN else {}
        if p.only_in and p.follows:
            plain["derived"] = True
        found[p.group].append(
            field(owner, p, placeholder=p.unlimited, **only_in(p.only_in), **plain)
        )
    for p in in_scope("lifespan"):
        words: dict[str, Any] = {
            "label": p.label,
            "help": p.help,
            "unit": p.unit.label,
            "symbol": "",
        }
        found[p.group].append(field(owner, PARAMETERS[p.inverse_of], inverse=True, **words))
    for p in in_scope("species") if with_species else ():
        found[p.group].append(field("scenario", p, symbol="" if p.group in _PLAIN else p.symbol))
    return found


def lesser_groups(fields: Fields) -> list[Any]:
    """The groups that are not basic, each under its title."""
    return [
        part
        for group, title in _TITLES.items()
        if fields[group]
        for part in (html.H3(title), *fields[group])
    ]


def kernel_fields(owner: str) -> list[html.Div]:
    return [
        control(owner, "flag", msg("Link patches by a leaving rate"), on=KERNEL_START),
        *(
            field(
                owner,
                p,
                when=[owner],
                required=p.key != "max_distance",
                placeholder=msg("no limit"),
            )
            for p in in_scope("kernel")
        ),
    ]
