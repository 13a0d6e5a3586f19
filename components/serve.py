"""The `sit-planner` command."""

import argparse
import signal
import sys
import threading
import webbrowser
from collections.abc import Sequence

import waitress

from sitcore.errors import InputError

from .hosting.settings import settings
from .jobs.embedded import warm_up
from .page import create_server


def main(argv: Sequence[str] | None = None) -> int:
    """Serve the page until interrupted."""
    try:
        chosen = settings()
    except InputError as error:
        print(f"sit-planner: {error}", file=sys.stderr)
        return 2
    parser = argparse.ArgumentParser(prog="sit-planner", description="Serve SIT Planner's page.")
    parser.add_argument(
        "--host", default=chosen.host, help="the address to listen on (%(default)s)"
    )
    parser.add_argument("--port", type=int, default=chosen.port, help="the port (%(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    args = parser.parse_args(argv)
    if not 0 <= args.port <= 65535:
        parser.error("--port must be between 0 and 65535")

    try:
        server = waitress.create_server(
            create_server(),
            host=args.host,
            port=args.port,
            threads=chosen.threads,
            # Well above the page's own limit, which comes with a clearer message.
            max_request_body_size=4 * chosen.max_request_mb * 2**20,
            # Without it, a request is not seen to be abandoned while its job runs.
            channel_request_lookahead=1,
        )
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        print(
            f"sit-planner: cannot listen on {args.host}:{args.port}: {cause}. Try another --port.",
            file=sys.stderr,
        )
        return 2
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(args.host, args.host)
    port = getattr(server, "effective_port", args.port)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}{chosen.url_prefix}"
    warm_up()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(f"SIT Planner is at {url} (Ctrl-C stops it)", flush=True)
    if not args.no_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.run()
    return 0
