"""The flags of the commands that read tables, and the advice on which one answers a question."""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import replace

from ..errors import InputError
from ..importing.request import (
    ALL_LAYERS,
    CHOICES,
    ROLE_WORDS,
    ROLES,
    TOPICS,
    Account,
    Part,
    Question,
    Role,
    Source,
)
from ..importing.tables.sources import source_at
from ..text import either, joined, msg, shown
from .output import printable

_PREFIXES: dict[Role, str] = {"patches": "", "links": "link-", "matrix": "matrix-", "catches": ""}
_PREFIXES["releases"] = "release-"


def add_table_flags(
    parser: argparse.ArgumentParser,
    roles: Iterable[Role],
    questions: Iterable[str],
    *,
    positions: bool = True,
) -> None:
    for role in roles:
        parser.add_argument(
            f"--{_PREFIXES[role]}sheet",
            f"--{_PREFIXES[role]}layer",
            dest=f"{role}_sheet",
            metavar="NAME",
            help=msg("the sheet or layer that holds {role}", role=ROLE_WORDS[role]),
        )
        if role != "matrix":
            parser.add_argument(
                f"--{_PREFIXES[role]}column",
                dest=f"{role}_columns",
                action="append",
                metavar="COLUMN=KEY",
                help=msg(
                    "take a column of {role}, by name or number, as a key or as 'ignore'",
                    role=ROLE_WORDS[role],
                ),
            )
    for option in questions:
        parser.add_argument(
            f"--{option.replace('_', '-')}", choices=list(CHOICES[option]), help=TOPICS[option]
        )
    if positions:
        told = msg("the positions' coordinate system, such as EPSG:32740")
        parser.add_argument("--crs", metavar="CODE", help=told)


def source(args: argparse.Namespace, role: Role) -> Source:
    own = _part(args, role)
    parts = {other: _part(args, other) for other in ROLES[1:]} if role == "patches" else {}
    return replace(
        source_at(getattr(args, role)), sheet=own.sheet, columns=own.columns, parts=parts
    )


def _part(args: argparse.Namespace, role: Role) -> Part:
    columns = getattr(args, f"{role}_columns", None) or ()
    return Part(getattr(args, f"{role}_sheet"), dict(map(_assignment, columns)))


def print_account(account: Account, more: Iterable[str] = ()) -> None:
    """On standard error. The warnings come last, where they are seen."""
    notes = [note for note in account.notes if note not in account.warnings]
    warnings = [msg("Warning: {text}", text=text) for text in account.warnings]
    for line in (*notes, *more, *warnings):
        print(printable(line), file=sys.stderr)


def _assignment(text: str) -> tuple[str, str]:
    column, equals, key = text.rpartition("=")
    if not equals:
        raise InputError(
            msg("Write a column's meaning as COLUMN=KEY, not {text}.", text=shown(text))
        )
    return column, key.strip()


def with_advice(question: Question) -> InputError:
    """The question, and the flag that answers it."""
    return InputError(joined([question.message, _advice(question)]))


def _advice(question: Question) -> str:
    prefix = _PREFIXES[question.role or "patches"]
    if question.option == "link_rate":
        return msg(
            "Give --link-column COLUMN=rate or COLUMN=distance, or one rate for all with "
            "--link-rate RATE."
        )
    if question.option == "columns":
        key = {"links": "to", "catches": "marked"}.get(question.role or "", "lat")
        about = {"flag": f"--{prefix}column", "example": question.example or f"2={key}"}
        return msg("Give {flag} COLUMN=KEY for each, such as {flag} {example}.", **about)
    if question.option == "places":
        return msg(
            "Give --place NAME=PATCH for each. In place of a patch, write control for untreated "
            "land, or ignore to leave its rows out."
        )
    if question.option == "unclear":
        return msg("Give --agree TEXT for each that means yes, and --unclear forbid for the rest.")
    if question.option == "density":
        return msg("Give --density N, in wild males a hectare.")
    if question.option == "flight_distance":
        return msg("Give --flight-distance, in metres.")
    if question.option == "kernel":
        return msg("Give --kernel LEAVE,MEAN, such as --kernel 0.1,200.")
    if question.option == "crs":
        return msg("Give --crs CODE, such as --crs EPSG:32740, or --coordinates metres.")
    if question.option == "coordinates":
        return msg(
            "Give --coordinates {choices}. Or name their system, as in --crs EPSG:32740.",
            choices=either(list(question.choices)),
        )
    if question.option == "layer" and ALL_LAYERS in question.choices:
        flag = f"--{prefix}layer"
        return msg("Give {flag} NAME, or {flag} '*' for all of them.", flag=flag)
    if question.option in ("sheet", "layer", "release"):
        flag, value = f"--{prefix}{question.option}", "NAME"
    elif question.option == "area":
        flag, value = "--area", "N"
    elif question.option == "release_point":
        flag, value = "--release-point", "X,Y"
    else:
        flag, value = f"--{question.option.replace('_', '-')}", either(list(question.choices))
    return msg("Give {flag} {value}.", flag=flag, value=value)
