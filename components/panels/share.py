"""Share: a link that holds the scenario, and its QR code."""

import segno
from dash import html

from sitcore.formats import sharing
from sitcore.scenario.limits import MAX_PATCHES
from sitcore.text import msg

from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import attributes, button, dialog, row


def dialog_layout(room: str) -> html.Dialog:
    label = attributes(aria_label=msg("Link to share"))
    address = [msg("Everyone in the room opens {url}", url=room)] if room else []
    return dialog(
        "share",
        msg("Share this scenario"),
        html.P(address, id="share-room", **attributes(data_address=room)),
        html.Img(id="share-code", alt=msg("QR code of the link")),
        html.P(
            msg("This scenario is too large for a QR code. Send the link, or the file from Save."),
            id="share-too-large",
        ),
        html.Textarea(id="share-link", readOnly="readOnly", rows=3, **label),
        html.P(
            msg(
                "The link holds the whole scenario, apart from a map image; no server keeps "
                "it. It opens for anyone who can reach this address."
            ),
            id="share-scenario",
            className="note",
        ),
        html.P(
            msg("The link opens this lesson. To share your own network, close the lesson first."),
            id="share-lesson",
        ),
        html.P(
            msg("The link leaves out your counts and the releases made. Save keeps them."),
            id="share-records",
            className="offer warning",
        ),
        html.P(
            msg(
                "No other device can open this address. To share with a room, stop SIT Planner "
                "and start it with “sit-planner --room”. For anyone further away, send the report."
            ),
            id="share-local",
        ),
        row(button(msg("Copy the link"), "copy-link", primary=True)),
    )


def _code(link: str) -> str | None:
    """As an image's address, or None if no code holds that much."""
    try:
        return segno.make_qr(link, error="l").svg_data_uri(light="#fff", omitsize=True)
    except segno.DataOverflowError:
        return None


@task("share", at_once=MAX_PATCHES)
def share(request: Request, report: Reporter) -> Answer:
    fragment = request.text("lesson") or f"#{sharing.pack(request.scenario())}"
    link = request.text("address") + fragment
    return {"data": {"link": link, "code": _code(link)}}
