"""The patches and links of a scenario."""

from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Field, PlainValidator, StrictBool, ValidationInfo, model_validator

from ..declarations.parameter import BadValue
from ..text import listed, msg, shown
from .outline import Outline
from .parameters import ALTERNATIVES, MARKS, PARAMETERS, POSITION_KEYS, in_scope
from .record import BadRecord, Record, ranged, with_fields

_LOCAL_KEYS = (*(p.key for p in in_scope("patch")), *MARKS, "protected")
_MAY_BE_NULL = {p.key for p in in_scope("patch") if p.unlimited}

BUILT_IN: dict[str, Any] = {
    **{p.key: p.default for p in in_scope("patch") if p.default is not None or p.unlimited},
    **dict.fromkeys(MARKS, False),
}


def _text(value: object, info: ValidationInfo) -> str:
    name = {"source": "from", "target": "to"}.get(info.field_name or "", info.field_name)
    if not isinstance(value, str):
        raise BadValue(msg("{name} must be text, not {value}.", name=name, value=shown(value)))
    try:
        value.encode()
    except UnicodeEncodeError:
        raise BadValue(msg("{name} must be valid Unicode text.", name=name)) from None
    return value


def _patch_id(value: object, info: ValidationInfo) -> str:
    if type(value) is int and abs(value) < 10**18:
        return str(value)
    if value == "":
        raise BadValue(msg("a patch's id must not be empty."))
    return _text(value, info)


def _owner(value: object, info: ValidationInfo) -> str | None:
    return None if value is None else _text(value, info).strip() or None


PatchId = Annotated[str, PlainValidator(_patch_id)]
Text = Annotated[str, PlainValidator(_text)]

if TYPE_CHECKING:
    _Parameters = Record
else:
    _Parameters = with_fields(in_scope("patch"), inherited=True)


class LocalValues(_Parameters):
    """The parameters that may differ from patch to patch. One left out is inherited."""

    forbidden: StrictBool | None = None
    trapped: StrictBool | None = None
    # False where the goal does not apply. Left out everywhere, it is true.
    protected: StrictBool | None = None

    @model_validator(mode="after")
    def _one_way_each(self) -> Self:
        check_alternatives(vars(self))
        return self

    def given(self) -> dict[str, Any]:
        """The values stated here. A null cap is one: it lifts an inherited cap."""
        stated, values = self.model_fields_set, vars(self)
        return {
            key: values[key]
            for key in _LOCAL_KEYS
            if key in stated and (values[key] is not None or key in _MAY_BE_NULL)
        }

    def over(self, inherited: dict[str, Any]) -> dict[str, Any]:
        """These values laid over `inherited`, keeping one way to give each quantity."""
        own = self.given()
        for ways in ALTERNATIVES:
            if not own.keys().isdisjoint(ways):
                inherited = {key: value for key, value in inherited.items() if key not in ways}
        return inherited | own


def check_alternatives(values: dict[str, Any]) -> None:
    """Refuses a quantity that is given in two ways."""
    for ways in ALTERNATIVES:
        if len(given := [key for key in ways if values.get(key) is not None]) > 1:
            cause = msg("give {one} or {other}, not both.", one=given[0], other=given[1])
            raise BadRecord(cause, (given[1],))


class Patch(LocalValues):
    """An orchard, a village or any other place that holds insects."""

    id: PatchId
    owner: Annotated[str | None, PlainValidator(_owner)] = None
    x: Annotated[float | None, ranged(PARAMETERS["x"])] = None
    y: Annotated[float | None, ranged(PARAMETERS["y"])] = None
    lon: Annotated[float | None, ranged(PARAMETERS["lon"])] = None
    lat: Annotated[float | None, ranged(PARAMETERS["lat"])] = None
    outline: Outline = None

    @model_validator(mode="after")
    def _one_position(self) -> Self:
        if (keys := tuple(self.position())) not in ((), ("x", "y"), ("lon", "lat")):
            raise BadRecord(
                msg("a position is x and y, or lon and lat, but it has {keys}.", keys=listed(keys))
            )
        return self

    def position(self) -> dict[str, float]:
        """x and y, or lon and lat, or nothing."""
        return {k: getattr(self, k) for k in POSITION_KEYS if getattr(self, k) is not None}

    def to_json(self) -> dict[str, Any]:
        """Its entry in a scenario file."""
        data = {"id": self.id, **self.position(), **self.given()}
        if self.owner:
            data["owner"] = self.owner
        if self.outline:
            data["outline"] = [[list(point) for point in ring] for ring in self.outline]
        return data


class Link(Record):
    """Movement from `source` to `target`; the file calls them `from` and `to`."""

    source: PatchId = Field(alias="from")
    target: PatchId = Field(alias="to")
    rate: Annotated[float, ranged(PARAMETERS["rate"], required=True)]
    sterile_rate: Annotated[float | None, ranged(PARAMETERS["sterile_rate"])] = None
    two_way: StrictBool = False

    def directions(self) -> tuple[tuple[str, str], ...]:
        """Each (from, to) pair that the link sets."""
        forth = (self.source, self.target)
        return (forth, (self.target, self.source)) if self.two_way else (forth,)


class Kernel(Record):
    """Links made from the distances between patches."""

    leave_rate: Annotated[float, ranged(PARAMETERS["leave_rate"], required=True)]
    mean_distance: Annotated[float, ranged(PARAMETERS["mean_distance"], required=True)]
    max_distance: Annotated[float | None, ranged(PARAMETERS["max_distance"])] = None
