"""The season's row in the settings, and its dialog. assets/js/season brings both to life."""

from dash import html

from sitcore.scenario.season import SHAPES
from sitcore.text import msg

from ..widgets import attributes, button, dialog, note, row


def layout() -> html.Div:
    return row(
        html.Span(msg("The same all year"), className="without-season"),
        html.Span(id="season-picture", className="with-season"),
        button(msg("Season…"), "season"),
        name="row season-row",
    )


def dialog_layout() -> html.Dialog:
    shapes = [button(name, "season-shape", shape) for name, shape in SHAPES.values()]
    return dialog(
        "season",
        msg("The season"),
        note(
            msg(
                "How much room is there to breed in each month? 100% is the wild density that you "
                "give. In a dormant month nothing is born or dies, and no release goes out."
            )
        ),
        row(*shapes, button(msg("The same all year"), "season-shape")),
        html.Div(id="season-bars", role="group", **attributes(aria_label=msg("Room to breed"))),
        row(
            note(msg("Drag the bars to match your place. The shapes are assumed, for the north.")),
            button(msg("Shift by six months, for the south"), "season-hemisphere"),
            name="row spread",
        ),
        html.Div(id="season-fault"),
        row(
            button(msg("Use this season"), "use-season", primary=True),
            button(msg("Cancel"), "close-dialog"),
            name="row dialog-foot",
        ),
    )
