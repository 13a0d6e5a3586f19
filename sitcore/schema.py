"""The base of every object in a scenario file, and the wording of what is wrong with one."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, model_validator

from .errors import InputError
from .parameters import PARAMETERS, Parameter
from .phrases import shown, suggestion

Place = tuple[str | int, ...]

_EXPECTED = {
    "bool_type": "true or false",
    "string_type": "text",
    "string_unicode": "valid text",
    "tuple_type": "a list",
    "list_type": "a list",
    "model_type": "an object in braces",
    "dict_type": "an object in braces",
}


class Record(BaseModel):
    """A frozen object that refuses unknown keys by name."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            if cls not in _KEYS:
                _KEYS[cls] = dict.fromkeys(f.alias or k for k, f in cls.model_fields.items())
            known = _KEYS[cls]
            for key in data:
                if key not in known:
                    hint = suggestion(str(key), known) or f" The keys are: {', '.join(known)}."
                    raise ValueError(f"unknown key {shown(key)}.{hint}")
        return data


_KEYS: dict[type[Record], dict[str, None]] = {}


def ranged(parameter: str | Parameter, *, required: bool = False) -> PlainValidator:
    """Annotates a field as holding this parameter, or null unless it is required."""
    check = (PARAMETERS[parameter] if isinstance(parameter, str) else parameter).check
    return PlainValidator(check if required else lambda v: None if v is None else check(v))


def explain(error: ValidationError, data: Any, whole: str = "In the scenario") -> InputError:
    """The first fault that pydantic found in `data`, with its place and cause in plain words."""
    fault = error.errors(include_url=False)[0]
    raised = fault.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return raised
    place = tuple(fault["loc"])
    if fault["type"] == "missing":
        cause = "is missing"
    elif fault["type"] in _EXPECTED:
        cause = f"must be {_EXPECTED[fault['type']]}, not {shown(fault['input'])}"
    else:
        cause = str(raised) if raised else f"is not valid: {fault['msg'].lower()}"
    # A cause that starts with a verb is about the last key; any other is about the whole object.
    if place and isinstance(place[-1], str) and cause.startswith(("must ", "is ")):
        owner, cause = place[:-1], f"{place[-1]} {cause}"
    else:
        owner = place
    end = "" if cause.endswith((".", "?")) else "."
    return InputError(f"{_name(owner, data) if owner else whole}: {cause}{end}", place)


def _name(place: Place, data: Any) -> str:
    if len(place) < 2 or place[0] not in ("patches", "links") or not isinstance(place[1], int):
        return f"In {'.'.join(map(str, place))}"
    items = data[place[0]]
    item = items[place[1]] if isinstance(items, list | tuple) else None
    item = item if isinstance(item, Mapping) else {}
    if place[0] == "links":
        return link_name(place[1], item.get("from"), item.get("to"))
    named = isinstance(item.get("id"), str) and item["id"]
    return f"Patch {shown(named)}" if named else f"Patch number {place[1] + 1}"


def link_name(index: int, source: object, target: object) -> str:
    """How messages refer to the link at `index`."""
    ends = f" (from {shown(source)} to {shown(target)})" if source and target else ""
    return f"Link {index + 1}{ends}"
