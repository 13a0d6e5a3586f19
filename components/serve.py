"""The `sit-planner` command."""

import argparse
import os
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence

import waitress

from sitcore.cli.parser import Parser, in_chosen_language
from sitcore.errors import InputError
from sitcore.text import either, local, msg, system_cause

from .hosting.listening import bound_sockets, connection_limit, room_addresses
from .jobs.dispatch import warm_up
from .page import create_server
from .settings import Settings, reachable, settings

_LOOPBACK = (Settings.host, "localhost", "::1")


def main(argv: Sequence[str] | None = None) -> int:
    """Serve the page until interrupted."""
    with in_chosen_language("sit-planner", argv) as rest:
        try:
            return _serve(rest)
        except InputError as error:
            print(f"sit-planner: {local(error.message)}", file=sys.stderr)
            return 2


def _arguments(argv: list[str]) -> argparse.Namespace:
    parser = Parser(prog="sit-planner", description=msg("Serve SIT Planner's page."))
    parser.add_argument(
        "--host",
        default=os.environ.get("SIT_HOST", "").strip(),
        help=msg("the address to listen on (127.0.0.1)"),
    )
    parser.add_argument(
        "--port", type=int, default=settings().port, help=msg("the port (%(default)s)")
    )
    parser.add_argument(
        "--room", action="store_true", help=msg("let everyone on this network open the page")
    )
    parser.add_argument("--no-browser", action="store_true", help=msg("do not open a browser"))
    args = parser.parse_args(argv)
    if not 0 <= args.port <= 65535:
        parser.error(msg("--port must be between 0 and 65535"))
    return args


def _room(host: str) -> tuple[str, list[str]]:
    """Where to listen for a room, and the addresses at which it may find the page."""
    if host.lower() in _LOOPBACK:
        raise InputError(
            msg(
                "no other computer can reach {host}. Leave out --room, or leave out --host and "
                "SIT_HOST, or name this computer's address on the room's network.",
                host=host,
            )
        )
    if host not in ("", "0.0.0.0"):
        return host, [socket.gethostname() if host == "::" else host]
    if found := room_addresses():
        return "0.0.0.0", found
    raise InputError(
        msg("this computer is on no network. Join the room's Wi-Fi or a phone's hotspot first.")
    )


def _serve(argv: list[str]) -> int:
    chosen, args = settings(), _arguments(argv)
    named = args.host.strip("[]")
    host, in_room = _room(named) if args.room else (named or chosen.host, [])
    try:
        sockets = bound_sockets(host, args.port)
    except (OSError, ValueError) as error:
        about = {"address": f"{args.host or host}:{args.port}", "cause": system_cause(error)}
        raise InputError(
            msg("cannot listen on {address}: {cause}. Try another --port.", **about)
        ) from None
    port = sockets[0].getsockname()[1]

    def url_of(name: str) -> str:
        return f"http://{chosen.address(name, port)}{chosen.url_prefix}"

    url, room = url_of(reachable(host)), url_of(in_room[0]) if in_room else ""
    server = waitress.create_server(
        create_server(room),
        sockets=sockets,
        connection_limit=connection_limit(),
        # select() cannot watch a file numbered past 1,023.
        asyncore_use_poll=True,
        threads=chosen.threads,
        # Well above the page's own limit, which comes with a clearer message.
        max_request_body_size=4 * chosen.max_request_mb * 2**20,
        # Without it, a request is not seen to be abandoned while its job runs.
        channel_request_lookahead=1,
    )
    if host.lower() in _LOOPBACK:
        # For the jobs' processes, which read their settings anew.
        os.environ["SIT_PRIVATE"] = "yes"
    warm_up()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(*local(_greeting(url, room, in_room[1:])), sep="\n", flush=True)
    if not args.no_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.run()
    return 0


def _greeting(url: str, room: str, others: list[str]) -> list[str]:
    lines = [msg("SIT Planner is at {url} (Ctrl-C stops it)", url=url)]
    if room:
        lines += [
            msg("Everyone in the room opens {url}", url=room),
            msg("There is no login: anyone on this network can use it."),
        ]
    if others:
        lines.append(
            msg(
                "If the room is on another of this computer's networks, give its address as "
                "--host: {hosts}",
                hosts=either(others),
            )
        )
    return lines
