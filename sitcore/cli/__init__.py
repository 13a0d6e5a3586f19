"""The `sitcore` command."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from ..errors import InputError, SolverError
from ..text import msg
from ..version import VERSION
from .commands import COMMANDS
from .ending import BAD_INPUT, CANCELLED, FAILED, complain
from .parser import Parser, in_chosen_language

# Short forms that a later flag would have made ambiguous. Scripts may use them.
_SHORT_FORMS = {
    "programme": {"--co": "--cost-per-visit", "--e": "--every"},
    "estimate": {"--d": "--decimal"},
    "import": {"--de": "--decimal", "--la": "--last-row", "--matrix-": "--matrix-sheet"},
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows console or pipe may lack the letters of a patch's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    with in_chosen_language("sitcore", argv) as rest:
        return _run(rest)


def _run(argv: list[str]) -> int:
    parser = Parser(prog="sitcore", description=msg("Plan sterile insect releases."))
    parser.add_argument(
        "--version",
        action="version",
        version=f"SIT Planner {VERSION}",
        help=msg("print the version"),
    )
    subparsers = parser.add_subparsers(dest="command", required=True)
    chosen = next((arg for arg in argv if not arg.startswith("-")), None)
    for name, (module, purpose) in COMMANDS.items():
        own = subparsers.add_parser(name, help=purpose)
        if name == chosen:
            command = importlib.import_module(f"{__name__}.commands.{module}")
            command.add_arguments(own)
    whole, parts = _SHORT_FORMS.get("".join(argv[:1]), {}), (arg.partition("=") for arg in argv)
    args = parser.parse_args([whole.get(flag, flag) + sign + value for flag, sign, value in parts])
    try:
        code = int(command.run(args))
        sys.stdout.flush()
        return code
    except (InputError, SolverError) as error:
        complain(error.message)
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except MemoryError:
        complain(msg("this needs more memory than there is. Try a smaller file or network."))
        return FAILED
    except KeyboardInterrupt:
        complain(msg("cancelled."))
        return CANCELLED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
