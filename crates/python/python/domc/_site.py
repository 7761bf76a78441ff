"""The text of a domain, from Shapely shapes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, TypeAlias

from domc import _native
from domc._positions import Position, to_point

if TYPE_CHECKING:
    from shapely import Geometry

    Shapes: TypeAlias = Geometry | Iterable[Geometry] | Mapping[str, Geometry]

_PARAMS = ["param shapes = simple", "param touching = merge", "param general_position = allow"]


def site(
    obstacles: Shapes = (),
    *,
    floors: Shapes = (),
    points: Mapping[str, Position] | None = None,
    clearance: float = 0,
) -> str:
    """Write the text of a domain for `domc.build`. More statements can be appended to it.

    Polygons may be concave, have holes, touch and overlap. Coordinates are taken as planar, and are
    rounded to six decimals: project longitude and latitude first.

    Args:
        obstacles: Shapely polygons that routes go round: one, several, or a mapping from names.
        floors: The same for the areas that routes stay on. Without any, they may go anywhere.
        points: Named nodes, each an `(x, y)` or a Shapely point.
        clearance: No route comes nearer than this to anything blocked.

    Raises:
        TypeError: A shape is no polygon.
        ValueError: A polygon is not valid, or a name is no identifier.
    """
    # Shapely is needed by this function alone.
    from domc import _outlines

    obstacle_shapes, floor_shapes = _named(obstacles, "obstacle"), _named(floors, "floor")
    points = {} if points is None else points
    if not isinstance(points, Mapping):
        raise TypeError("`points` maps names to positions, as in {'dock': (1, 2)}")
    for name in [*obstacle_shapes, *floor_shapes, *points]:
        if not (isinstance(name, str) and _native.is_name(name)):
            raise ValueError(f"{name!r} cannot be a name: use letters, digits and `_`, as in `shelf_2`")
    names = _Names([*obstacle_shapes, *floor_shapes, *points])

    lines = _PARAMS + [f"param clearance = {_number(clearance)}"] * bool(clearance)
    for kind, stem, is_whole, ring in _outlines.of(obstacle_shapes, floor_shapes):
        vertices = ", ".join(map(_pair, ring))
        lines.append(f"{kind} {stem if is_whole else names.after(stem)} = polygon [{vertices}]")
    lines += [f"point {name} = {_pair(to_point(at))}" for name, at in points.items()]
    return "\n".join(lines) + "\n"


def _named(shapes: Shapes, kind: str) -> Mapping[str, Geometry]:
    if isinstance(shapes, Mapping):
        return shapes
    listed = shapes if isinstance(shapes, Iterable) else [shapes]
    return {f"{kind}_{number}": shape for number, shape in enumerate(listed)}


class _Names:
    """Names for the pieces of shapes, which no other statement has."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._free: dict[str, Iterator[str]] = {}

    def after(self, stem: str) -> str:
        numbered = (f"{stem}_{number}" for number in range(2**31))
        name = next(it for it in self._free.setdefault(stem, numbered) if it not in self._taken)
        self._taken.add(name)
        return name


def _number(value: float) -> str:
    if not abs(value) <= 4e9:
        raise ValueError(f"{value} is not a number within ±4e9")
    return f"{value:.6f}".rstrip("0").rstrip(".")


def _pair(at: tuple[float, float]) -> str:
    return f"({_number(at[0])}, {_number(at[1])})"
