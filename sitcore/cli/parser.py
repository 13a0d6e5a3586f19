"""Command lines whose help and complaints are in the reader's language."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from ..text import languages, local, msg, shown, speaking
from ..text.catalogue import locale_for
from .ending import BAD_INPUT

# Those of argparse's own sentences that our commands can give.
_OF_ARGPARSE = {
    str(text): text
    for text in (
        msg("usage: "),
        msg("options"),
        msg("positional arguments"),
        msg("show this help message and exit"),
        msg("argument %(argument_name)s: %(message)s"),
        msg("the following arguments are required: %s"),
        msg("one of the arguments %s is required"),
        msg("unrecognized arguments: %s"),
        msg("not allowed with argument %s"),
        msg("expected one argument"),
        msg("invalid choice: %(value)r (choose from %(choices)s)"),
        msg("invalid %(type)s value: %(value)r"),
        msg("ambiguous option: %(option)s could match %(matches)s"),
    )
}


class _Help(argparse.HelpFormatter):
    def add_text(self, text: str | None) -> None:
        super().add_text(local(text))

    def _get_help_string(self, action: argparse.Action) -> Any:
        return local(action.help)


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        epilog = msg(
            "For another language, add --language with one of {names}.",
            names=", ".join(languages()),
        )
        super().__init__(formatter_class=_Help, epilog=epilog, **options)

    def error(self, message: str) -> NoReturn:
        complaint = msg(
            "{command}: {cause}. See {command} --help.", command=self.prog, cause=message
        )
        self.exit(BAD_INPUT, f"{local(complaint)}\n")


@contextmanager
def in_chosen_language(command: str, argv: Sequence[str] | None) -> Iterator[list[str]]:
    """Honours --language wherever it stands, and gives the other arguments.

    It is taken out first, so that it holds for the help, and spoils no other flag's short form.
    """
    first = Parser(prog=command, add_help=False, allow_abbrev=False)
    first.add_argument("--language", default=languages()[0])
    chosen, rest = first.parse_known_args(sys.argv[1:] if argv is None else argv)
    if not locale_for(chosen.language):
        about = {"names": ", ".join(languages()), "value": shown(chosen.language)}
        first.error(msg("--language must be one of {names}, and not {value}", **about))
    # argparse asks gettext for its sentences, and Python ships no translation of them.
    module = vars(argparse)
    usual, module["_"] = module["_"], lambda text: local(_OF_ARGPARSE.get(text, text))
    try:
        with speaking(chosen.language):
            yield rest
    finally:
        module["_"] = usual
