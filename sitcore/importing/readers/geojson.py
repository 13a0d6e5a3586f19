"""GeoJSON layers."""

from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from ...text import at, msg
from ..geometry.shape import from_mapping
from ..grid import Grid
from .book import Book
from .kinds import unsupported
from .layer import IN_DEGREES, Feature, as_grid


def read_geojson(data: Any, name: str) -> Book:
    kind = data.get("type") if isinstance(data, dict) else None
    if kind == "FeatureCollection":
        features = data.get("features")
    elif kind == "Feature" or (kind and data.keys() & {"coordinates", "geometries"}):
        features = [data if kind == "Feature" else {"geometry": data}]
    elif kind == "Topology" or (isinstance(data, dict) and "geometryType" in data):
        raise unsupported(name, "TopoJSON" if kind else "Esri JSON", of_maps=True)
    else:
        raise InputError(at(name, msg("this JSON is neither a scenario nor a GeoJSON layer.")))
    own = features if isinstance(features, list) else []

    def grid(_: str, name: str, most: int) -> Grid:
        return as_grid(name, _features(own), _system(data), most)

    return Book(name, [""], grid, of_layers=True, data=data)


def _features(features: list[Any]) -> Iterator[Feature]:
    for feature in features:
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            raise InputError(msg("it and its properties must be objects."))
        shape = from_mapping(feature.get("geometry"))
        yield Feature(feature.get("properties") or {}, shape, feature.get("id"))


def _system(data: dict[str, Any]) -> str:
    """A link to a definition elsewhere is never followed: only a code in it can count."""
    crs = data.get("crs")
    about = crs.get("properties") if isinstance(crs, dict) else {"name": crs}
    about = about if isinstance(about, dict) else {}
    return str(about.get("name") or about.get("code") or about.get("href") or IN_DEGREES)
