"""Writes the tables of parameters in docs/scenario.md from their declarations."""

import re

from sitcore.declarations.parameter import Parameter
from sitcore.scenario.parameters import in_scope
from sitcore.scenario.programme import SETTINGS
from sitcore.scenario.target import BY, SUPPRESS, UNTIL

from .catalogue import ROOT

PAGE = ROOT / "docs" / "scenario.md"


def _row(p: Parameter) -> str:
    name = ", ".join(filter(None, (f"`{p.key}`", p.symbol)))
    span = re.sub(r"e\+?(-?)0?", r"e\1", f"{p.low:g} to {p.high:g}")
    default = "" if p.default is None else f" Default {p.default:.6g}."
    return f"| {name} | {f'{span} {p.unit.label}'.strip()} | {p.help}{default} |\n"


def parameter_tables() -> str:
    """One for each place in the file."""
    places = {
        "In a patch or `defaults`": in_scope("patch"),
        "At the top": (*in_scope("species"), *in_scope("cells")),
        "In a link": in_scope("link"),
        "In `kernel`": in_scope("kernel"),
        "In `target`": (SUPPRESS, BY, UNTIL),
        "In `programme`": SETTINGS.values(),
    }
    return "".join(
        f"| {place} | Range | Meaning |\n|---|---|---|\n{''.join(map(_row, group))}\n"
        for place, group in places.items()
    )


if __name__ == "__main__":
    tables = re.compile(r"(?<=`make generated`\. -->\n\n).*?(?=^## )", re.S | re.M)
    page = tables.sub(lambda _: parameter_tables(), PAGE.read_text("utf-8"), count=1)
    PAGE.write_text(page, "utf-8")
