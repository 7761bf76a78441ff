"""A site's tables, and routes by them."""

import math
import os
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domc import _files, _native
from domc._positions import Point, Position, to_point, to_rows


@dataclass(frozen=True)
class Route:
    """A way over the ground, in straight steps. It is false if there is no way.

    Attributes:
        length: In the domain's units; infinity if there is no way.
        points: Both ends and the corners between them, as `(x, y)`; empty if there is no way.
        nodes: For each point, the name of the node there, or `None`.
    """

    length: float
    points: list[Point]
    nodes: list[str | None]

    def __bool__(self) -> bool:
        return bool(self.points)


@dataclass(frozen=True)
class Node:
    """A corner or a named point, with the number of entries in its table."""

    name: str
    position: Point
    entries: int


class Bundle:
    """The tables of a site, with its names and its ground. `domc.build` and `domc.load` make one.

    It never changes, so threads may share it. It can be pickled, and a notebook shows its picture.

    Attributes:
        scheme: `recursive`, `runs` or `cones`.
        epsilon: The scheme's ε.
        stretch_bound: No route is longer than this times the shortest path.
    """

    def __init__(self, native: _native.Bundle) -> None:
        self._native = native
        self.scheme, self.epsilon, self.stretch_bound, self._node_count = native.settings()

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """Every node, in the order of their numbers."""
        return tuple(Node(*node) for node in self._native.nodes())

    def route(self, a: str | Position, b: str | Position, *, taut: bool = False) -> Route:
        """Find the route between two ends, each a name such as `"rack[1][2]"` or an `(x, y)`.

        Between two names it is that of a packet. With `taut` it is pulled tight, and bends only round
        corners. Between islands it is false, with an infinite length.

        Raises:
            ValueError: No node has such a name, or a position is not on the ground.
        """
        start, end = (it if isinstance(it, str) else to_point(it) for it in (a, b))
        length, stops = self._native.route(start, end, bool(taut)) or (math.inf, [])
        return Route(length, [point for point, _ in stops], [node for _, node in stops])

    def lengths(self, starts: ArrayLike, ends: ArrayLike, *, taut: bool = False) -> NDArray[np.float64]:
        """Find the lengths of many routes, while other threads run.

        The last axis of each array is x and y, and the others are broadcast: shapes `(n, 2)` and
        `(2,)` give `n` lengths, and `(n, 1, 2)` and `(m, 2)` a matrix. A length is infinity where
        there is no route: between islands, or if an end is not on the ground.

        Raises:
            ValueError: The shapes do not fit, or a coordinate is NaN or beyond ±4e9.
        """
        pairs = np.concatenate(np.broadcast_arrays(to_rows(starts), to_rows(ends)), axis=-1)
        lengths = np.frombuffer(self._native.lengths(pairs.tobytes(), bool(taut)), dtype=np.float64)
        return lengths.reshape(pairs.shape[:-1])

    def nearest_ground(self, position: Position) -> Point:
        """Return the position itself if it is on the ground, and else the nearest that is."""
        return self._native.nearest_ground(*to_point(position))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a `.routes` file. If that fails, a file that was there stays whole."""
        _files.write(path, self._native.to_bytes())

    def svg(self, width: int = 720) -> str:
        """Draw the site, at most `width` pixels wide. A bundle that was built here shows its queries."""
        if not 100 <= width <= 100_000:
            raise ValueError(f"`width` must be from 100 to 100,000 pixels, not {width}")
        return self._native.svg(width)

    def _repr_svg_(self) -> str:
        return self.svg()

    def __repr__(self) -> str:
        return (
            f"<domc.Bundle: {self._node_count} nodes, {self.scheme}, stretch ≤ {self.stretch_bound:g}>"
        )

    def __reduce__(self) -> tuple[object, tuple[bytes]]:
        return _from_bytes, (self._native.to_bytes(),)


def _from_bytes(file: bytes) -> Bundle:
    return Bundle(_native.Bundle(file))


def load(path: str | os.PathLike[str]) -> Bundle:
    """Read a `.routes` file, as `domc build` and `Bundle.save` write.

    Raises:
        OSError: The file cannot be read.
        ValueError: It is no bundle, or it is damaged or too new.
    """
    try:
        return _from_bytes(_files.read(path))
    except ValueError as error:
        raise ValueError(f"{os.fspath(path)}: {error}") from None
