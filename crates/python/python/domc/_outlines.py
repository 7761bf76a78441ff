"""From Shapely shapes to rings. A shape of the language has one ring, and so no holes."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import shapely
from shapely import Geometry, LinearRing, Polygon

from domc._positions import Point

_STEPS_PER_UNIT = 1_000_000


class Outline(NamedTuple):
    kind: str
    name: str
    is_whole: bool
    """Whether it is the one to bear the name, and not one of several pieces."""
    ring: list[Point]


def of(obstacles: Mapping[str, Geometry], floors: Mapping[str, Geometry]) -> Iterator[Outline]:
    """Outlines whose ground is the union of the floors, less that of the obstacles."""
    parts = {name: _polygons(name, shape) for name, shape in floors.items()}
    all_floors = shapely.STRtree([polygon for polygons in parts.values() for polygon in polygons])
    for name, polygons in parts.items():
        rings: list[LinearRing] = []
        holes: list[LinearRing] = []
        for polygon in polygons:
            inner = [Polygon(ring) for ring in polygon.interiors]
            # A hole can be an obstacle, unless another floor reaches into it.
            if all(len(all_floors.query(hole, predicate="intersects")) == 1 for hole in inner):
                rings.append(polygon.exterior)
                holes += polygon.interiors
            else:
                rings += _without_holes(polygon)
        yield from _outlines("floor", name, rings)
        yield from _outlines("obstacle", name, holes, may_be_whole=False)
    for name, shape in obstacles.items():
        rings = [ring for polygon in _polygons(name, shape) for ring in _without_holes(polygon)]
        yield from _outlines("obstacle", name, rings)


def _polygons(name: str, shape: Geometry) -> list[Polygon]:
    """The valid polygons that a shape comes to on the grid."""
    if isinstance(shape, shapely.MultiPolygon | shapely.GeometryCollection):
        return [polygon for part in shape.geoms for polygon in _polygons(name, part)]
    if not isinstance(shape, Polygon):
        hint = "; `buffer` gives it a width" if isinstance(shape, Geometry) else ""
        raise TypeError(f"`{name}` is a {type(shape).__name__}, not a Shapely polygon{hint}")
    if not shape.is_valid:
        reason = shapely.is_valid_reason(shape)
        raise ValueError(f"`{name}` is not valid: {reason}; `shapely.make_valid` may mend it")
    if shape.is_empty:
        return []
    # Rounding each vertex keeps their order, and so their numbers. Snapping is for where that fails.
    rounded = shapely.set_precision(shape, 1 / _STEPS_PER_UNIT, mode="pointwise")
    if not rounded.is_valid:
        rounded = shapely.set_precision(shape, 1 / _STEPS_PER_UNIT)
    if rounded.is_empty:
        raise ValueError(f"`{name}` is thinner than the grid of 1e-6; use a smaller unit")
    return list(shapely.get_parts(shapely.remove_repeated_points(rounded)))


def _without_holes(polygon: Polygon) -> list[LinearRing]:
    if not polygon.interiors:
        return [polygon.exterior]
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(polygon))
    return [triangle.exterior for triangle in triangles if _has_area(triangle.exterior)]


def _has_area(triangle: LinearRing) -> bool:
    """Decided in whole grid steps, as the compiler will."""
    (ax, ay), (bx, by), (cx, cy) = (
        (round(x * _STEPS_PER_UNIT), round(y * _STEPS_PER_UNIT)) for x, y in _vertices(triangle)
    )
    return (bx - ax) * (cy - ay) != (by - ay) * (cx - ax)


def _vertices(ring: LinearRing) -> list[Point]:
    return [(x, y) for x, y, *_ in ring.coords[:-1]]


def _outlines(
    kind: str, name: str, rings: list[LinearRing], may_be_whole: bool = True
) -> list[Outline]:
    return [Outline(kind, name, may_be_whole and len(rings) == 1, _vertices(ring)) for ring in rings]
