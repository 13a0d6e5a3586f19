"""The rules that hold between the parts of a scenario."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..declarations.formula import Formula, given
from ..declarations.rule import Rule
from ..errors import InputError
from ..life_cycles import DEFAULT, LIFE_CYCLES, population
from ..life_cycles.life_cycle import LifeCycle
from ..text import at, either, listed, msg, shown, suggestion
from .network import Link, Patch
from .parameters import PARAMETERS, ways_to_give
from .record import link_name, patch_name

_NEEDS = {key: p.needs for key, p in PARAMETERS.items() if p.needs}
# The key at fault, and the cause.
Fault = tuple[str, str] | None


def _asking_for(ways: tuple[str, ...], needed: Formula, model: str) -> Rule:
    about = {"name": either(ways), "model": shown(model)}
    labels = either([PARAMETERS[way].label for way in ways])
    return Rule(
        ways[0],
        needed,
        lambda _: msg("{name} is missing, and the model {model} needs it.", **about),
        msg("This life cycle needs a value for: {name}.", name=labels),
    )


def _rules(life: type[LifeCycle]) -> list[Rule]:
    required = (ways_to_give(p.key) for p in life.parameters if p.required)
    rules = [*(_asking_for(ways, given(*ways), life.key) for ways in required), *life.rules]
    if life.key == DEFAULT:
        return rules
    # The paper's crowding says how many there are only if its births exceed the deaths.
    counted = _asking_for(("carrying_capacity",), population.SURPLUS, life.key)
    return [*rules, replace(counted, where=given("density_death_rate"))]


# For each life cycle, in the order in which they are tried.
RULES = {key: _rules(life) for key, life in LIFE_CYCLES.items()}


def check_patches(
    patches: Sequence[Patch], in_force: Sequence[dict[str, Any]], flying: bool, life_cycle: str
) -> None:
    if not patches:
        cause = msg("patches must hold at least one patch.")
        raise InputError(at(msg("In the scenario"), cause), ("patches",))
    first: dict[str, int] = {}
    breaches = _breaches(RULES[life_cycle], in_force)
    for index, (patch, values) in enumerate(zip(patches, in_force, strict=True)):
        if first.setdefault(patch.id, index) != index:
            raise InputError(
                msg(
                    "Patches number {one} and {other} have the same id, {name}. Rename one.",
                    one=first[patch.id] + 1,
                    other=index + 1,
                    name=shown(patch.id),
                ),
                ("patches", index, "id"),
            )
        if fault := _lacking(values, flying) or breaches.get(index):
            key, cause = fault
            raise InputError(at(patch_name(patch.id), cause), ("patches", index, key))
    if not any(values.get("protected", True) for values in in_force):
        cause = msg("no patch is protected, so there is nothing to plan for.")
        raise InputError(at(msg("In the scenario"), cause), ("patches",))


def _lacking(values: dict[str, Any], flying: bool) -> Fault:
    for key in (*values, *["flight_distance"] * flying):
        for needed in _NEEDS.get(key, ()):
            if needed not in values:
                return needed, msg(
                    "{needed} is missing, and {key} needs it.", needed=needed, key=key
                )
    return None


def _breaches(rules: Sequence[Rule], in_force: Sequence[dict[str, Any]]) -> dict[int, Fault]:
    """Of each rule, by the index of the first patch that breaks it."""
    keys = set().union(*(rule.keys for rule in rules))
    columns = {key: np.array([values.get(key, math.nan) for values in in_force]) for key in keys}
    found: dict[int, Fault] = {}
    for rule in rules:
        for index in np.flatnonzero(rule.is_broken(columns))[:1].tolist():
            found.setdefault(index, (rule.key, rule.in_a_file(in_force[index])))
    return found


def check_named(names: Iterable[str], ids: Sequence[str], *place: str) -> None:
    """Refuses a name under the key at `place` that is no patch's."""
    known = set(ids)
    for name in names:
        if name not in known:
            where = msg("In {key}", key=".".join(place))
            raise InputError(at(where, *no_such_patch(name, ids)), place)


def check_positions(patches: Sequence[Patch], needed: bool) -> None:
    first: Patch | None = None
    for index, patch in enumerate(patches):
        if not patch.position():
            if needed:
                raise InputError(
                    msg(
                        "Patch {name} has no position, and needs one for links from distance.",
                        name=shown(patch.id),
                    ),
                    ("patches", index),
                )
            continue
        first = first or patch
        if first.position().keys() != patch.position().keys():
            raise InputError(
                msg(
                    "Patch {one} has {keys}, but patch {other} has {others}. Use one kind for all.",
                    one=shown(patch.id),
                    keys=listed(list(patch.position())),
                    other=shown(first.id),
                    others=listed(list(first.position())),
                ),
                ("patches", index),
            )


def no_such_patch(name: str, ids: Sequence[str]) -> tuple[str, str]:
    """The sentences for an id that no patch has."""
    return msg("there is no patch {name}.", name=shown(name)), suggestion(str(name), ids)


def check_links(links: Sequence[Link], ids: Sequence[str]) -> None:
    known = set(ids)
    first: dict[tuple[str, str], int] = {}

    def refuse(index: int, *sentences: str, key: tuple[str, ...] = ()) -> InputError:
        name = link_name(index, links[index].source, links[index].target)
        return InputError(at(name, *sentences), ("links", index, *key))

    for index, link in enumerate(links):
        for key, end in (("from", link.source), ("to", link.target)):
            if end not in known:
                raise refuse(index, *no_such_patch(end, ids), key=(key,))
        if link.source == link.target:
            raise refuse(index, msg("a link must join two different patches."))
        for pair in link.directions():
            if first.setdefault(pair, index) != index:
                cause = msg(
                    "link {number} already sets the movement from {source} to {target}. "
                    "Remove one, or make both one-way.",
                    number=first[pair] + 1,
                    source=shown(pair[0]),
                    target=shown(pair[1]),
                )
                raise refuse(index, cause)
