"""Takes the parts of the layout that Dash never changes off its hands.

Dash tells every component of each step of a callback, so their number sets the time from an edit to
its answer. Plain HTML with no id goes into an attribute, from which assets/js/still.js builds it.
"""

import json
from typing import Any


def folded(node: Any) -> Any:
    """For a layout as JSON."""
    if isinstance(node, list):
        return [folded(item) for item in node]
    if not _is_html(node):
        return node
    props, children = node["props"], node["props"].get("children")
    # A component with an id may be given other children later.
    if "id" not in props and isinstance(children, list) and children and _is_still(children):
        return node | {"props": props | {"children": None, "data-still": json.dumps(children)}}
    return node | {"props": props | {"children": folded(children)}}


def _is_html(node: Any) -> bool:
    return isinstance(node, dict) and node["namespace"] == "dash_html_components"


def _is_still(node: Any) -> bool:
    if isinstance(node, list):
        return all(map(_is_still, node))
    if not isinstance(node, dict):
        return True
    props = node["props"]
    return _is_html(node) and "id" not in props and _is_still(props.get("children"))
