"""What the browser sent, checked as each piece is read."""

import base64
from collections.abc import Collection
from typing import Any

from sitcore.declarations.parameter import Parameter
from sitcore.errors import InputError
from sitcore.scenario import Scenario
from sitcore.scenario.records import FieldRecords, field_records
from sitcore.text import msg, shown

from ..settings import settings


class Request:
    """A JSON object of unknown content. Every getter raises InputError for a wrong value."""

    def __init__(self, data: Any, name: str = "request") -> None:
        if not isinstance(data, dict):
            raise _unfit(name, data)
        self._data = data

    def scenario(self) -> Scenario:
        return within_limits(Scenario.from_json(self._data.get("scenario")))

    def records(self) -> FieldRecords | None:
        """The scenario's catches and releases, for a task that `sends` "records"."""
        return field_records(self._data.get("records"))

    def part(self, key: str) -> "Request":
        return Request(self.mapping(key), key)

    def parts(self, key: str, most: int) -> list["Request"]:
        return [Request(item, key) for item in self._list(key, most)]

    def mapping(self, key: str) -> dict[str, Any]:
        return self._typed(key, dict) or {}

    def flag(self, key: str) -> bool:
        return bool(self._typed(key, bool))

    def text(self, key: str) -> str:
        return str(self._typed(key, str) or "").encode(errors="replace").decode()

    def choice(self, key: str, choices: Collection[str]) -> str | None:
        if (value := self.text(key)) and value not in choices:
            raise _unfit(key, value)
        return value or None

    def optional(self, parameter: Parameter) -> float | None:
        value = self._data.get(parameter.key)
        return None if value is None else parameter.check(value)

    def number(self, parameter: Parameter) -> float:
        value = self.optional(parameter)
        return parameter.check(parameter.default) if value is None else value

    def numbers(self, parameter: Parameter, most: int) -> list[float]:
        return [parameter.check(value) for value in self._list(parameter.key, most)]

    def content(self) -> bytes:
        """A file's bytes, sent in base64."""
        try:
            return base64.b64decode(self.text("content"), validate=True)
        except ValueError:
            raise InputError(msg("The file did not arrive whole. Try again.")) from None

    def _list(self, key: str, most: int) -> list[Any]:
        items = self._typed(key, list) or []
        if len(items) > most:
            about = {"name": key, "most": most, "count": len(items)}
            raise InputError(msg("{name} must number at most {most:,}, not {count:,}.", **about))
        return items

    def _typed(self, key: str, kind: type) -> Any:
        value = self._data.get(key)
        if value is not None and not isinstance(value, kind):
            raise _unfit(key, value)
        return value


def _unfit(name: str, value: object) -> InputError:
    """The page sends no such thing, unless it and the server are of different releases."""
    return InputError(msg("{name} cannot be {value}.", name=name, value=shown(value)))


def within_limits(scenario: Scenario) -> Scenario:
    """Refuses a scenario past this server's limits, which may be lower than the library's."""
    if (count := len(scenario.patches)) > (most := settings().max_patches):
        raise InputError(
            msg(
                "This server takes at most {most:,} patches, not {count:,}.", most=most, count=count
            )
        )
    if (count := len(scenario.links)) > (most := settings().max_links):
        raise InputError(
            msg("This server takes at most {most:,} links, not {count:,}.", most=most, count=count)
        )
    return scenario
