"""The scenario: what the user wrote, validated once and frozen."""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import (
    Field,
    PlainValidator,
    StrictBool,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from ..declarations.parameter import BadValue
from ..life_cycles import DEFAULT, LIFE_CYCLES
from ..text import either, msg, shown
from .backdrop import Backdrop
from .catches import share_by_catch
from .checks import check_links, check_named, check_patches, check_positions
from .limits import MAX_LINKS, MAX_PATCHES
from .network import BUILT_IN, Kernel, Link, LocalValues, Patch, PatchId, Text
from .origins import Origins
from .parameters import PARAMETERS, in_scope
from .programme import ProgrammeSettings
from .record import BadRecord, Record, explain, ranged, with_fields
from .records import Records
from .season import Season
from .target import Target
from .versions import upgraded

if TYPE_CHECKING:

    class _Species(Record):
        def __getattr__(self, key: str) -> Any: ...
else:
    _Species = with_fields(in_scope("species"))


def _life_cycle(value: Any) -> Any:
    if not (isinstance(value, str) and value in LIFE_CYCLES):
        known = either([shown(key) for key in LIFE_CYCLES])
        raise BadValue(msg("model must be {known}, not {value}.", known=known, value=shown(value)))
    return value


LifeCycleKey = Annotated[str, PlainValidator(_life_cycle)]


class Scenario(_Species):
    """A species on a network of patches. Make one with `from_json` or `sitcore.load`."""

    format: Literal["sit-scenario"]
    version: int
    name: Text = ""
    description: Text = ""
    model: LifeCycleKey = DEFAULT
    defaults: LocalValues = LocalValues()
    patches: tuple[Patch, ...] = Field(fail_fast=True)
    links: tuple[Link, ...] = Field(default=(), fail_fast=True)
    kernel: Kernel | None = None
    # The patches are squares of this side, and the flight distance makes them one continuous area.
    cell_size: Annotated[float | None, ranged(PARAMETERS["cell_size"])] = None
    season: Season = None
    target: Target | None = None
    release_sites: tuple[PatchId, ...] | None = Field(default=None, fail_fast=True)
    # For the editor. Left out, it is true where positions are in degrees.
    positions_locked: StrictBool | None = None
    backdrop: Backdrop | None = None
    programme: ProgrammeSettings | None = None
    origins: Origins = None
    records: Records = None

    @classmethod
    def from_json(cls, data: Any) -> "Scenario":
        """Validate the parsed JSON of a scenario file, of any version. Raises InputError."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise explain(error, data) from None

    def to_json(self) -> dict[str, Any]:
        """The JSON of a scenario file, with every default of the paper's model spelled out."""
        data: dict[str, Any] = dict.fromkeys(("format", "version", "name", "description"))
        data |= self.model_dump(mode="json", exclude={"patches", "links"}, exclude_none=True)
        for key, absent in (("description", ""), ("model", DEFAULT), ("residual_fertility", 0)):
            if data[key] == absent:
                del data[key]
        data["defaults"] = self.defaults.over(BUILT_IN)
        data["patches"] = [patch.to_json() for patch in self.patches]
        data["links"] = [k.model_dump(by_alias=True, exclude_defaults=True) for k in self.links]
        return data

    @property
    def ids(self) -> tuple[str, ...]:
        """The patches' ids, in file order."""
        return tuple(patch.id for patch in self.patches)

    @property
    def owners(self) -> dict[str, str]:
        """The owner of each patch that has one, by the patch's id."""
        return {patch.id: patch.owner for patch in self.patches if patch.owner}

    def local_values(self) -> list[dict[str, Any]]:
        """For each patch, the value in force of every local parameter and mark."""
        defaults = self.defaults.over(BUILT_IN)
        found = [patch.over(defaults) for patch in self.patches]
        if "density" in defaults:
            share_by_catch(found, defaults["density"])
        return found

    @model_validator(mode="before")
    @classmethod
    def _up_to_date(cls, data: Any) -> Any:
        return upgraded(data)

    @field_validator("patches", "links", mode="before")
    @classmethod
    def _within_limits(cls, items: Any, info: ValidationInfo) -> Any:
        most = MAX_PATCHES if info.field_name == "patches" else MAX_LINKS
        if isinstance(items, list | tuple) and len(items) > most:
            about = {"name": info.field_name, "most": most, "count": len(items)}
            raise BadValue(msg("{name} must number at most {most:,}, not {count:,}.", **about))
        return items

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        flying = self.flight_distance is not None
        if flying and self.kernel:
            raise BadRecord(
                msg("give {one} or {other}, not both.", one="flight_distance", other="kernel")
            )
        for key in ("cell_size", "surroundings"):
            if getattr(self, key) is not None and not flying:
                about = {"needed": "flight_distance", "key": key}
                raise BadRecord(msg("{needed} is missing, and {key} needs it.", **about))
        check_patches(self.patches, self.local_values(), flying, self.model)
        check_positions(self.patches, needed=flying or bool(self.kernel))
        check_named(self.release_sites or (), self.ids, "release_sites")
        if self.programme:
            check_named(self.programme.own_rates or (), self.ids, "programme", "own_rates")
            for revision in self.programme.revisions or ():
                check_named(revision.batch, self.ids, "programme", "revisions")
        check_links(self.links, self.ids)
        return self
