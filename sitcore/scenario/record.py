"""The base of every object in a scenario file, and the wording of what is wrong with one."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    ConfigDict,
    PlainValidator,
    ValidationError,
    create_model,
    model_validator,
)

from ..declarations.parameter import BadValue, Parameter
from ..errors import InputError
from ..text import at, joined, msg, shown, suggestion

Place = tuple[str | int, ...]


class BadRecord(InputError):
    """Something is wrong with an object as a whole. `explain` says which object."""


class Record(BaseModel):
    """A frozen object that refuses unknown keys by name."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict) and not data.keys() <= (known := _keys(cls)).keys():
            raise unknown_key(next(key for key in data if key not in known), known)
        return data


@cache
def _keys(record: type[Record]) -> dict[str, None]:
    return dict.fromkeys(field.alias or key for key, field in record.model_fields.items())


def unknown_key(key: object, known: Iterable[str]) -> BadRecord:
    hint = suggestion(str(key), known) or msg("The keys are: {keys}.", keys=", ".join(known))
    return BadRecord(joined([msg("unknown key {key}.", key=shown(key)), hint]))


def with_fields(parameters: Iterable[Parameter], *, inherited: bool = False) -> Any:
    """A Record with a field for each parameter, to derive from.

    A field that is `inherited`, or has no default, may be left out or be null.
    """
    fields: dict[str, Any] = {}
    for p in parameters:
        default, kind = None if inherited else p.default, int if p.whole else float
        held = kind | None if default is None else kind
        fields[p.key] = (Annotated[held, ranged(p, required=default is not None)], default)
    return create_model("Fields", __base__=Record, **fields)


def ranged(parameter: Parameter, *, required: bool = False) -> PlainValidator:
    """Annotates a field as holding this parameter, or null unless it is required."""
    return PlainValidator(
        lambda value: (
            parameter.check(value, parameter.key) if required or value is not None else None
        )
    )


def explain(error: ValidationError, data: Any, whole: str = "") -> InputError:
    """The first fault that pydantic found in `data`, with its place and cause in plain words."""
    fault = error.errors(include_url=False)[0]
    place, raised = tuple(fault["loc"]), fault.get("ctx", {}).get("error")
    if isinstance(raised, BadRecord):
        owner, cause = place, raised.message
    elif isinstance(raised, BadValue):
        owner, cause = place[:-1], raised.message
    elif isinstance(raised, InputError):
        return raised
    elif place and isinstance(place[-1], str):
        owner, cause = place[:-1], _wrong_kind(fault["type"], place[-1], fault["input"])
    else:
        owner, cause = place, _wrong_kind(fault["type"], msg("it"), fault["input"])
    name = _name(owner, data) if owner else whole or msg("In the scenario")
    return InputError(at(name, cause), place)


def _wrong_kind(kind: str, name: str, value: object) -> str:
    """Our words for each of pydantic's own faults."""
    about = {"name": name, "value": shown(value)}
    match kind:
        case "missing":
            return msg("{name} is missing.", name=name)
        case "bool_type":
            return msg("{name} must be true or false, not {value}.", **about)
        case "string_type" | "string_unicode":
            return msg("{name} must be text, not {value}.", **about)
        case "tuple_type" | "list_type":
            return msg("{name} must be a list, not {value}.", **about)
        case "model_type" | "dict_type":
            return msg("{name} must be an object in braces, not {value}.", **about)
    return msg("{name} cannot be {value}.", **about)


def _name(place: Place, data: Any) -> str:
    if len(place) < 2 or place[0] not in ("patches", "links") or not isinstance(place[1], int):
        return msg("In {key}", key=".".join(map(str, place)))
    items = data[place[0]]
    item = items[place[1]] if isinstance(items, list | tuple) else None
    item = item if isinstance(item, Mapping) else {}
    if place[0] == "links":
        return link_name(place[1], item.get("from"), item.get("to"))
    if isinstance(item.get("id"), str) and item["id"]:
        return patch_name(item["id"])
    return msg("Patch number {number}", number=place[1] + 1)


def patch_name(name: str) -> str:
    return msg("Patch {name}", name=shown(name))


def link_name(index: int, source: object, target: object) -> str:
    """How messages refer to the link at `index`."""
    if not (source and target):
        return msg("Link {number}", number=index + 1)
    ends = {"source": shown(source), "target": shown(target)}
    return msg("Link {number} (from {source} to {target})", number=index + 1, **ends)
