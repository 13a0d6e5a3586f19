"""Compresses the page's files, its libraries and its results. The browser keeps the first two."""

import gzip
import hashlib
import threading
from functools import lru_cache
from pathlib import Path

from dash import Dash
from flask import Response, request, send_from_directory

from ..settings import settings

ASSETS = Path(__file__).resolve().parents[2] / "assets"

_FOR_EVER = "public, max-age=31536000, immutable"
_TEXT = ("javascript", "json", "css", "html", "svg+xml")
_LEAST_BYTES = 500
_REMEMBERED_FROM_BYTES = 50_000
# A room's browsers all arrive at once, and a library should be compressed only for the first.
_compressing = threading.Lock()


def assets_path() -> str:
    """A path that changes with the assets' content, so that a browser never needs to ask again."""
    digest = hashlib.sha256()
    for path in sorted(ASSETS.rglob("*.*")):
        digest.update(path.relative_to(ASSETS).as_posix().encode() + path.read_bytes())
    return f"assets-{digest.hexdigest()[:12]}"


def add_delivery(app: Dash) -> None:
    server, prefix = app.server, settings().url_prefix
    lasting = f"{prefix}{app.config.assets_url_path}/"

    @server.get(f"{prefix}assets/<path:name>")
    def present_asset(name: str) -> Response:
        return send_from_directory(ASSETS, name)

    @server.after_request
    def deliver(response: Response) -> Response:
        if request.path == f"{prefix}_dash-update-component":
            _compress(response, same_for_all=False)
        if request.method != "GET" or response.status_code != 200:
            return response
        if request.path.startswith(lasting):
            response.headers["Cache-Control"] = _FOR_EVER
        elif "Cache-Control" not in response.headers:
            response.headers["Cache-Control"] = "no-cache"
        if (response.mimetype or "").endswith(_TEXT):
            _compress(response)
        return response


def _compress(response: Response, *, same_for_all: bool = True) -> None:
    response.vary.add("Accept-Encoding")
    if not request.accept_encodings["gzip"]:
        return
    response.direct_passthrough = False
    if len(content := response.get_data()) < _LEAST_BYTES:
        return
    if len(content) < _REMEMBERED_FROM_BYTES or not same_for_all:
        response.set_data(gzip.compress(content, 6))
    else:
        with _compressing:
            response.set_data(_remembered(content))
    response.content_encoding = "gzip"


@lru_cache(maxsize=48)
def _remembered(content: bytes) -> bytes:
    return gzip.compress(content, 6)
