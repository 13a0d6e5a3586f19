"""Takes the layout's plain HTML off Dash's hands.

Dash tells every component of each step of a callback, so their number sets the time from an edit to
its answer. It keeps the Stores, the canvas, the upload, the slots and what encloses them. The rest
goes into an attribute, from which assets/js/results/still.js builds it.
"""

import json
from typing import Any

# Other programs may look for it in the layout.
_KEPT_ID = "plan-headline"
# Stands, among an element's built children, for the next that Dash has drawn.
_DRAWN = {"drawn": True}


def folded(node: Any) -> Any:
    """For a component as JSON."""
    if not _is_html(node):
        return node
    # Dash would otherwise count the clicks on each element with an id, and tell every component.
    props, children = node["props"] | {"disable_n_clicks": True}, _children(node)
    # Only HTML is drawn at once, so only among HTML can a script tell which child is which.
    if all(_is_html(child) or _is_still(child) for child in children):
        still = [child if _is_still(child) else _DRAWN for child in children]
        if any(child is not _DRAWN for child in still):
            props["data-still"] = json.dumps(still)
        children = [child for child in children if not _is_still(child)]
    return node | {"props": props | {"children": [folded(child) for child in children] or None}}


def _children(node: dict[str, Any]) -> list[Any]:
    children = node["props"].get("children")
    listed = children if isinstance(children, list) else [children]
    return [child for child in listed if child is not None]


def _is_html(node: Any) -> bool:
    return isinstance(node, dict) and node["namespace"] == "dash_html_components"


def _is_still(node: Any) -> bool:
    if not isinstance(node, dict):
        return True
    needs_dash = "data-slot" in node["props"] or node["props"].get("id") == _KEPT_ID
    return _is_html(node) and not needs_dash and all(map(_is_still, _children(node)))
