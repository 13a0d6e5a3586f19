"""The base map that a host may offer. Browsers fetch its tiles; the server never does."""

from typing import Any
from urllib.parse import urlsplit

from ..settings import settings


def tile_origin() -> str:
    """Where the page may load tiles from, beside the server itself. Empty for nowhere."""
    address = urlsplit(settings().tile_url)
    return f"{address.scheme}://{address.netloc}" if address.netloc else ""


def base_map() -> dict[str, Any] | None:
    """What assets/js/canvas/base-map.js needs."""
    given = settings()
    if not given.tile_url:
        return None
    return {
        "url": given.tile_url,
        "credit": given.tile_credit,
        "creditUrl": given.tile_credit_url,
        "maxZoom": given.tile_max_zoom,
    }
