"""What the browser sent, checked as each piece is read."""

import base64
from collections.abc import Collection
from typing import Any

from sitcore.errors import InputError
from sitcore.parameters import Parameter
from sitcore.phrases import shown
from sitcore.scenario import Scenario

from ..hosting.settings import settings


class Request:
    """A JSON object of unknown content. Every getter raises InputError for a wrong value."""

    def __init__(self, data: Any, name: str = "The request") -> None:
        if not isinstance(data, dict):
            raise InputError(f"{name} must be an object, not {shown(data)}.")
        self._data = data

    def scenario(self) -> Scenario:
        return within_limits(Scenario.from_json(self._data.get("scenario")))

    def part(self, key: str) -> "Request":
        return Request(self.mapping(key), key)

    def parts(self, key: str, most: int) -> list["Request"]:
        return [Request(item, key) for item in self._list(key, most)]

    def mapping(self, key: str) -> dict[str, Any]:
        return self._typed(key, dict, "an object") or {}

    def flag(self, key: str) -> bool:
        return bool(self._typed(key, bool, "true or false"))

    def text(self, key: str) -> str:
        return str(self._typed(key, str, "text") or "").encode(errors="replace").decode()

    def choice(self, key: str, choices: Collection[str]) -> str | None:
        if (value := self.text(key)) and value not in choices:
            raise InputError(f"{key} must be one of {', '.join(choices)}, not {shown(value)}.")
        return value or None

    def optional(self, parameter: Parameter) -> float | None:
        value = self._data.get(parameter.key)
        return None if value is None else parameter.checked(value)

    def number(self, parameter: Parameter) -> float:
        value = self.optional(parameter)
        return parameter.checked(parameter.default) if value is None else value

    def numbers(self, parameter: Parameter, most: int) -> list[float]:
        return [parameter.checked(value) for value in self._list(parameter.key, most)]

    def content(self) -> bytes:
        """A file's bytes, sent in base64."""
        try:
            return base64.b64decode(self.text("content"), validate=True)
        except ValueError:
            raise InputError("The file did not arrive whole. Try again.") from None

    def _list(self, key: str, most: int) -> list[Any]:
        items = self._typed(key, list, "a list") or []
        if len(items) > most:
            raise InputError(f"{key} can hold at most {most:,} items, not {len(items):,}.")
        return items

    def _typed(self, key: str, kind: type, wanted: str) -> Any:
        value = self._data.get(key)
        if value is not None and not isinstance(value, kind):
            raise InputError(f"{key} must be {wanted}, not {shown(value)}.")
        return value


def within_limits(scenario: Scenario) -> Scenario:
    """Refuses a scenario past this server's limits, which may be lower than the library's."""
    for name, count, most in (
        ("patches", len(scenario.patches), settings().max_patches),
        ("links", len(scenario.links), settings().max_links),
    ):
        if count > most:
            raise InputError(f"This server takes at most {most:,} {name}, not {count:,}.")
    return scenario
