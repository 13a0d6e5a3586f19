"""The user's own map or photo, laid under the drawing."""

import re
from typing import Annotated

from pydantic import StrictStr, field_validator, model_validator

from ..declarations.parameter import BadValue, Parameter
from ..declarations.units import METRES
from ..text import msg
from .parameters import PARAMETERS
from .record import BadRecord, Record, ranged

WIDTH = Parameter(
    "width", msg("Map width"), msg("Its true width."), unit=METRES, low=1e-3, high=1e9
)
OPACITY = Parameter("opacity", msg("Opacity"), msg("How strongly it shows."), default=0.7, high=1)

# Bitmaps only, carried in the file: an SVG could hold scripts, and an address could call out.
_IMAGE = re.compile(r"data:image/(png|jpeg|webp);base64,[A-Za-z0-9+/]+={0,2}")


class Backdrop(Record):
    """An image with north up, `width` metres wide, centred on x, y or on lon, lat."""

    image: StrictStr
    width: Annotated[float, ranged(WIDTH, required=True)]
    x: Annotated[float | None, ranged(PARAMETERS["x"])] = None
    y: Annotated[float | None, ranged(PARAMETERS["y"])] = None
    lon: Annotated[float | None, ranged(PARAMETERS["lon"])] = None
    lat: Annotated[float | None, ranged(PARAMETERS["lat"])] = None
    opacity: Annotated[float, ranged(OPACITY, required=True)] = 0.7

    @field_validator("image")
    @classmethod
    def _bitmap(cls, image: str) -> str:
        if not _IMAGE.fullmatch(image):
            raise BadValue(msg("image must be a PNG, JPEG or WebP image in a base64 data URL."))
        return image

    @model_validator(mode="after")
    def _centred(self) -> "Backdrop":
        given = [key for key in ("x", "y", "lon", "lat") if getattr(self, key) is not None]
        if given not in (["x", "y"], ["lon", "lat"]):
            raise BadRecord(msg("give its centre as x and y, or as lon and lat."))
        return self
