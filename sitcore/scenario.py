"""The scenario: what the user wrote, validated once and frozen."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    PlainValidator,
    StrictBool,
    ValidationError,
    field_validator,
    model_validator,
)

from .backdrop import Backdrop
from .errors import InputError
from .field.settings import ProgrammeSettings
from .limits import MAX_LINKS, MAX_PATCHES
from .parameters import CROWDING_KEYS, MARKS, PARAMETERS, POSITION_KEYS, in_scope
from .phrases import shown, suggestion
from .schema import Record, explain, link_name, ranged

FORMAT = "sit-scenario"
FORMAT_VERSION = 1

_LOCAL_KEYS = (*(p.key for p in in_scope("patch")), *MARKS)
_BUILT_IN: dict[str, Any] = {
    **{p.key: p.default for p in in_scope("patch") if p.key != "carrying_capacity"},
    **dict.fromkeys(MARKS, False),
}


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"must be text, not {shown(value)}")
    try:
        value.encode()
    except UnicodeEncodeError:
        raise ValueError("must be valid Unicode text") from None
    return value


def _patch_id(value: object) -> str:
    if type(value) is int and abs(value) < 10**18:
        return str(value)
    if value == "":
        raise ValueError("must not be empty")
    return _text(value)


def _default(key: str) -> Any:
    return PARAMETERS[key].default


PatchId = Annotated[str, PlainValidator(_patch_id)]
Text = Annotated[str, PlainValidator(_text)]


class LocalValues(Record):
    """The parameters that may differ from patch to patch. One left out is inherited."""

    birth_rate: Annotated[float | None, ranged("birth_rate")] = None
    death_rate: Annotated[float | None, ranged("death_rate")] = None
    density_death_rate: Annotated[float | None, ranged("density_death_rate")] = None
    carrying_capacity: Annotated[float | None, ranged("carrying_capacity")] = None
    sterile_death_rate: Annotated[float | None, ranged("sterile_death_rate")] = None
    trap_rate: Annotated[float | None, ranged("trap_rate")] = None
    sterile_trap_rate: Annotated[float | None, ranged("sterile_trap_rate")] = None
    allee: Annotated[float | None, ranged("allee")] = None
    price: Annotated[float | None, ranged("price")] = None
    max_release: Annotated[int | None, ranged("max_release")] = None
    forbidden: StrictBool | None = None
    trapped: StrictBool | None = None

    @model_validator(mode="after")
    def _one_crowding(self) -> Self:
        if self.density_death_rate is not None and self.carrying_capacity is not None:
            raise ValueError("give density_death_rate or carrying_capacity, not both")
        return self

    def given(self) -> dict[str, Any]:
        """The values stated here. A null `max_release` is one: it lifts an inherited cap."""
        return {
            key: getattr(self, key)
            for key in _LOCAL_KEYS
            if key in self.model_fields_set
            and (getattr(self, key) is not None or key == "max_release")
        }

    def over(self, inherited: dict[str, Any]) -> dict[str, Any]:
        """These values laid over `inherited`, keeping one way to give crowding."""
        own = self.given()
        if any(key in own for key in CROWDING_KEYS):
            inherited = {k: v for k, v in inherited.items() if k not in CROWDING_KEYS}
        return inherited | own


class Patch(LocalValues):
    """An orchard, a village or any other place that holds insects."""

    id: PatchId
    x: Annotated[float | None, ranged("x")] = None
    y: Annotated[float | None, ranged("y")] = None
    lon: Annotated[float | None, ranged("lon")] = None
    lat: Annotated[float | None, ranged("lat")] = None

    @model_validator(mode="after")
    def _one_position(self) -> Self:
        if tuple(self.position()) not in ((), ("x", "y"), ("lon", "lat")):
            found = " and ".join(self.position())
            raise ValueError(f"a position is x and y, or lon and lat, but it has {found}")
        return self

    def position(self) -> dict[str, float]:
        """x and y, or lon and lat, or nothing."""
        return {k: getattr(self, k) for k in POSITION_KEYS if getattr(self, k) is not None}


class Link(Record):
    """Movement from `source` to `target`; the file calls them `from` and `to`."""

    source: PatchId = Field(alias="from")
    target: PatchId = Field(alias="to")
    rate: Annotated[float, ranged("rate", required=True)]
    sterile_rate: Annotated[float | None, ranged("sterile_rate")] = None
    two_way: StrictBool = False

    def directions(self) -> tuple[tuple[str, str], ...]:
        """Each (from, to) pair that the link sets."""
        forth = (self.source, self.target)
        return (forth, (self.target, self.source)) if self.two_way else (forth,)


class Kernel(Record):
    """Links made from the distances between patches."""

    leave_rate: Annotated[float, ranged("leave_rate", required=True)]
    mean_distance: Annotated[float, ranged("mean_distance", required=True)]
    max_distance: Annotated[float | None, ranged("max_distance")] = None


class Scenario(Record):
    """A species on a network of patches. Make one with `from_json` or `sitcore.load`."""

    format: Literal["sit-scenario"]
    version: Literal[1]
    name: Text = ""
    description: Text = ""
    competitiveness: Annotated[float, ranged("competitiveness", required=True)] = _default(
        "competitiveness"
    )
    margin: Annotated[float, ranged("margin", required=True)] = _default("margin")
    sterile_mobility: Annotated[float, ranged("sterile_mobility", required=True)] = _default(
        "sterile_mobility"
    )
    defaults: LocalValues = LocalValues()
    patches: tuple[Patch, ...] = Field(fail_fast=True)
    links: tuple[Link, ...] = Field(default=(), fail_fast=True)
    kernel: Kernel | None = None
    backdrop: Backdrop | None = None
    programme: ProgrammeSettings | None = None

    @classmethod
    def from_json(cls, data: Any) -> "Scenario":
        """Validate the parsed JSON of a scenario file. Raises InputError."""
        _check_header(data)
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise explain(error, data) from None

    def to_json(self) -> dict[str, Any]:
        """The JSON of a scenario file, with every default spelled out."""
        data = self.model_dump(mode="json", exclude={"patches", "links"}, exclude_none=True)
        if not self.description:
            del data["description"]
        data["defaults"] = self.defaults.over(_BUILT_IN)
        data["patches"] = [{"id": p.id, **p.position(), **p.given()} for p in self.patches]
        data["links"] = [k.model_dump(by_alias=True, exclude_defaults=True) for k in self.links]
        return data

    @property
    def ids(self) -> tuple[str, ...]:
        """The patches' ids, in file order."""
        return tuple(patch.id for patch in self.patches)

    def local_values(self) -> list[dict[str, Any]]:
        """For each patch, the value in force of every local parameter and mark."""
        defaults = self.defaults.over(_BUILT_IN)
        return [patch.over(defaults) for patch in self.patches]

    @field_validator("patches", "links", mode="before")
    @classmethod
    def _within_limits(cls, items: Any, info: Any) -> Any:
        most = MAX_PATCHES if info.field_name == "patches" else MAX_LINKS
        if isinstance(items, list | tuple) and len(items) > most:
            raise ValueError(f"must number at most {most:,}, not {len(items):,}")
        return items

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_patches(self)
        _check_positions(self)
        _check_links(self)
        return self


def _check_header(data: Any) -> None:
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(
            f'This is not a scenario: it must be a JSON object with "format": "{FORMAT}".',
            ("format",),
        )
    version = data.get("version")
    numeric = type(version) in (int, float)
    if numeric and data["version"] > FORMAT_VERSION:
        raise InputError(
            f"This scenario has format version {shown(version)}, and this SIT Planner reads up to "
            f"version {FORMAT_VERSION}. Install a newer one to open it.",
            ("version",),
        )
    if not numeric or version != FORMAT_VERSION:
        cause = f"must be {FORMAT_VERSION}, not {shown(version)}"
        raise InputError(
            f"In the scenario: version {cause if 'version' in data else 'is missing'}.",
            ("version",),
        )


def _check_patches(scenario: Scenario) -> None:
    if not scenario.patches:
        raise InputError("In the scenario: patches must hold at least one patch.", ("patches",))
    first: dict[str, int] = {}
    for index, (name, values) in enumerate(zip(scenario.ids, scenario.local_values(), strict=True)):
        if first.setdefault(name, index) != index:
            raise InputError(
                f"Patches number {first[name] + 1} and {index + 1} have the same id, "
                f"{shown(name)}. Rename one.",
                ("patches", index, "id"),
            )
        if "carrying_capacity" in values and values["birth_rate"] <= values["death_rate"]:
            raise InputError(
                f"Patch {shown(name)}: carrying_capacity needs a birth_rate above the death_rate. "
                "Give density_death_rate in its place.",
                ("patches", index, "carrying_capacity"),
            )


def _check_positions(scenario: Scenario) -> None:
    first: Patch | None = None
    for index, patch in enumerate(scenario.patches):
        if not patch.position():
            if scenario.kernel:
                raise InputError(
                    f"Patch {shown(patch.id)} has no position, and the kernel needs one to make "
                    "links from distance.",
                    ("patches", index),
                )
            continue
        first = first or patch
        if first.position().keys() != patch.position().keys():
            raise InputError(
                f"Patch {shown(patch.id)} has {' and '.join(patch.position())}, but patch "
                f"{shown(first.id)} has {' and '.join(first.position())}. Use one kind for all.",
                ("patches", index),
            )


def _check_links(scenario: Scenario) -> None:
    ids = set(scenario.ids)
    first: dict[tuple[str, str], int] = {}

    def refuse(index: int, cause: str, *key: str) -> InputError:
        link = scenario.links[index]
        name = link_name(index, link.source, link.target)
        return InputError(f"{name}: {cause}", ("links", index, *key))

    for index, link in enumerate(scenario.links):
        for key, end in (("from", link.source), ("to", link.target)):
            if end not in ids:
                hint = suggestion(end, scenario.ids)
                raise refuse(index, f"there is no patch {shown(end)}.{hint}", key)
        if link.source == link.target:
            raise refuse(index, "a link must join two different patches.")
        for pair in link.directions():
            if first.setdefault(pair, index) != index:
                raise refuse(
                    index,
                    f"link {first[pair] + 1} already sets the movement from {shown(pair[0])} to "
                    f"{shown(pair[1])}. Remove one, or make both one-way.",
                )
