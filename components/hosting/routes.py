"""The server's own routes, and the headers on every response."""

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response, abort, request
from werkzeug.exceptions import RequestEntityTooLarge

from ..jobs.dispatch import answer
from ..jobs.task import TASKS, failure
from .settings import settings

_NDJSON = "application/x-ndjson"


def add_routes(app: Dash) -> None:
    server, prefix = app.server, settings().url_prefix
    server.config["MAX_CONTENT_LENGTH"] = settings().max_request_mb * 2**20
    headers = {
        # Plotly, Cytoscape and AG Grid all write inline styles; no script is inline but Dash's.
        "Content-Security-Policy": "default-src 'self'; "
        f"script-src 'self' {' '.join(app.csp_hashes())}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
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
            refusal = (
                f"This is past the server's limit of {settings().max_request_mb} MB a request."
            )
            return Response(failure(refusal), 413, mimetype=_NDJSON)
        # nginx would otherwise hold back the progress lines until the job ends.
        unbuffered = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        return Response(answer(name, body), mimetype=_NDJSON, headers=unbuffered)

    @server.before_request
    def refuse_dash_callbacks() -> None:
        """The page has none on the server, so such a request is not from it."""
        if request.path.endswith("/_dash-update-component"):
            abort(404)

    @server.errorhandler(DependencyException)
    def no_such_library(error: Exception) -> tuple[str, int]:
        return "Not found", 404

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        return response
