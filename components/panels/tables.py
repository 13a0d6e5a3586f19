"""The Tables tab: patches and links, editable by keyboard. assets/js/tables.js fills them."""

from typing import Any

from dash import html

from ..widgets import button, grid, note, row


def layout() -> list[Any]:
    return [
        note(
            "Click a cell to edit it. A bold, tinted value differs from the species'; clear it to "
            "go back. Ticked rows are selected on the canvas too."
        ),
        row(
            html.H3("Patches"),
            button("Add a patch", "add-patch"),
            button("Delete ticked", "delete-patches"),
            name="plot-title",
        ),
        grid("patch-grid", "Patches"),
        row(
            html.H3("Links"),
            button("Add a link", "add-link"),
            button("Delete ticked", "delete-links"),
            name="plot-title",
        ),
        grid("link-grid", "Links"),
    ]
