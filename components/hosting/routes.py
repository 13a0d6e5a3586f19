"""The server's own routes, and the headers on every response."""

from collections.abc import Iterator

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, abort, has_request_context, request
from werkzeug.exceptions import RequestEntityTooLarge

from sitcore.text import languages, msg, speaking
from sitcore.text.catalogue import locale_for

from ..jobs.dispatch import answer
from ..settings import settings
from ..tasks.task import TASKS, failure
from .tiles import tile_origin

_NDJSON = "application/x-ndjson"
# The cookie that assets/js/language/switch.js sets.
_PICKED = "sit-language"


def reader_language() -> str:
    """The one that the user picked, or else the one of ours that the browser likes best.

    It has the browser's region, if that writes numbers in another way.
    """
    if not has_request_context():
        return languages()[0]
    # Werkzeug's own matching would put "en" before a better liked "fr-RE".
    liked = sorted(request.accept_languages, key=lambda pair: -pair[1])
    ours = [found for tag, weight in liked if weight > 0 and (found := locale_for(tag))]
    if (picked := request.cookies.get(_PICKED)) in languages():
        ours = [
            *(found for found in ours if found.startswith(f"{picked}_") or found == picked),
            picked,
        ]
    return (*ours, languages()[0])[0]


def _in_language(language: str, lines: Iterator[bytes]) -> Iterator[bytes]:
    with speaking(language):
        yield from lines


def add_routes(app: Dash) -> None:
    server, prefix = app.server, settings().url_prefix
    server.config["MAX_CONTENT_LENGTH"] = settings().max_request_mb * 2**20
    images = f"'self' data: blob: {tile_origin()}".strip()
    headers = {
        # Plotly, Cytoscape and AG Grid all write inline styles; no script is inline but Dash's.
        "Content-Security-Policy": "default-src 'self'; "
        f"script-src 'self' {' '.join(app.csp_hashes())}; "
        f"style-src 'self' 'unsafe-inline'; img-src {images}; font-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
    }

    def health() -> Response:
        return Response("ok\n", mimetype="text/plain")

    for path in dict.fromkeys(["/healthz", f"{prefix}healthz"]):
        server.add_url_rule(path, path, health)

    @server.post(f"{prefix}tasks/<name>")
    def task(name: str) -> Response:
        if name not in TASKS:
            abort(404)
        # Another site's page cannot send this type without a permission that is never given.
        if request.mimetype != "application/json":
            abort(415)
        try:
            body = request.get_data(cache=False)
        except RequestEntityTooLarge:
            size = settings().max_request_mb
            refusal = msg("This is past the server's limit of {size} MB a request.", size=size)
            with speaking(reader_language()):
                return Response(failure(refusal), 413, mimetype=_NDJSON)
        # nginx would otherwise hold back the progress lines until the job ends.
        unbuffered = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        lines = _in_language(reader_language(), answer(name, body))
        return Response(lines, mimetype=_NDJSON, headers=unbuffered)

    @server.errorhandler(DependencyException)
    def no_such_library(error: Exception) -> tuple[str, int]:
        return "Not found", 404

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        if request.path in (prefix, f"{prefix}_dash-layout"):
            response.vary.update(["Accept-Language", "Cookie"])
        return response
