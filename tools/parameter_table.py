"""Writes the table of parameters in docs/scenario.md from their declarations."""

import re
from collections.abc import Iterator

from sitcore.declarations.parameter import Scope
from sitcore.scenario.parameters import in_scope
from sitcore.scenario.programme import SETTINGS
from sitcore.scenario.target import BY, SUPPRESS, UNTIL

from .catalogue import ROOT

PAGE = ROOT / "docs" / "scenario.md"


def parameter_rows() -> Iterator[str]:
    scopes: tuple[Scope, ...] = ("patch", "species", "link", "kernel", "cells")
    for p in (
        p
        for group in (*map(in_scope, scopes), (SUPPRESS, BY, UNTIL), SETTINGS.values())
        for p in group
    ):
        default = "" if p.default is None else f"{p.default:.6g}"
        origin = p.origin and f", {p.origin}"
        where = {"setting": "programme", "cells": "top"}.get(p.scope, p.scope)
        cells = (where, p.symbol, p.unit.label, default + origin, f"{p.low:g} to {p.high:g}")
        yield f"| `{p.key}` | {' | '.join(cells)} | {p.help} |"


if __name__ == "__main__":
    rows = "".join(f"{row}\n" for row in parameter_rows())
    table = re.compile(r"(\| Key \| In \| Symbol .*\n.*\n)(?:\|.*\n)*")
    PAGE.write_text(table.sub(lambda found: found[1] + rows, PAGE.read_text("utf-8")), "utf-8")
