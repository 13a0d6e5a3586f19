"""Reading one table of a programme's for a dialog. assets/js/reading/table.js is the other end."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sitcore.errors import InputError
from sitcore.importing.request import CHOICES, Account, Options, Question
from sitcore.importing.tables.kinds import Kind

from ..tasks.request import Request
from .importer import topics


def options(request: Request, questions: Sequence[str]) -> Options:
    answers = request.part("answers")
    chosen: dict[str, Any] = {key: answers.choice(key, CHOICES[key]) for key in questions}
    return Options(**chosen)


@contextmanager
def reading(data: dict[str, Any], kind: Kind, questions: Sequence[str]) -> Iterator[Account]:
    """Puts the account of the reading in `data`, with the question or the fault that stopped it."""
    account = Account()
    data |= {"keys": kind.labels, "topics": topics(questions)}
    try:
        yield account
    except Question as question:
        data["question"] = {"message": question.message, **vars(question)}
    except InputError as error:
        data["problem"] = error.message
    # Until the reading is through, a column may yet be taken.
    unused = () if data.get("problem") or data.get("question") else account.unused()
    data |= {
        "columns": account.columns.get(kind.role, []),
        "sheets": account.sheets.get(kind.role),
        "warnings": account.warnings,
        "read": [n for n in (*account.notes, *unused) if n not in account.warnings],
    }
