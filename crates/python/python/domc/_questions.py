"""What a bundle, or a search of it, can be asked."""

import math
import operator
import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from domc import _native
from domc._positions import HasXY, Place, Point, Position, to_place, to_rows


@dataclass(frozen=True)
class Route:
    """A way in straight steps over the ground, and in steps by links. It is false if there is no way.

    Attributes:
        length: With the costs of its links, in the domain's units; infinity if there is no way.
        points: Both ends and the corners between them, as `(x, y)`; empty if there is no way.
        nodes: For each point, the name of the node there, or `None`.
        partial: Whether it ends short of where it should, which only `partial=True` allows.
        goal: For `route_to_nearest`, the index of the goal that it leads to.
        levels: For each point, the name of its level.
        links: For each point, the name of the link that leads from there to the next, or `None`.
    """

    length: float
    points: list[Point]
    nodes: list[str | None]
    partial: bool = False
    goal: int | None = None
    levels: list[str] = field(default_factory=list, compare=False)
    links: list[str | None] = field(default_factory=list, compare=False)

    def __bool__(self) -> bool:
        return bool(self.points)


@dataclass(frozen=True)
class Hit:
    """Where a straight line leaves the ground. With clearance, that is on the edge of the margin.

    Attributes:
        position: The place. It is on the ground of its level, so a route can start there.
        normal: The unit vector from the edge that was hit into the ground.
        shape: The name of the wall or the obstacle, or of the floor that ends there.
        level: The name of its level, which is that of the line's start.
    """

    position: Point
    normal: Point
    shape: str
    level: str = "main"


class Questions:
    """A position is `(x, y)` on the level `main`, or `(x, y, "upper")` on another."""

    _native: _native.Bundle

    def route(
        self,
        a: str | Position,
        b: str | Position,
        *,
        taut: bool = False,
        partial: bool = False,
        snap: float = 0,
    ) -> Route:
        """Find the route between two ends, each a name such as `"rack[1][2]"` or an `(x, y)`.

        Between two names it is that of a packet, unless links are closed. With no way it is false, with an infinite length.

        Args:
            a: Where it starts.
            b: Where it ends.
            taut: Pull it tight, so that it bends only round corners.
            partial: If `b` cannot be reached, go to the nearest place that can.
            snap: Move a blocked end up to this far to the ground, and to ground that the other end
                reaches if there is some. An end within the clearance never moves through a wall.

        Raises:
            ValueError: No node has such a name, or a position is not on the ground.
        """
        if not snap >= 0:
            raise ValueError(f"`snap` must be a distance of 0 or more, not {snap}")
        found = self._native.route((_end(a), _end(b)), (bool(taut), bool(partial), float(snap)))
        return _route(found[0], partial=found[1]) if found else _route(None)

    def route_to_nearest(
        self, a: str | Position, goals: Iterable[str | Position], *, taut: bool = False
    ) -> Route:
        """Find the route to the nearest of `goals`. Its `goal` is the index of that one.

        It is within the stretch bound of the shortest path to any of them, and false if none can be reached.

        Raises:
            ValueError: No node has such a name, or a position is not on the ground.
        """
        if isinstance(goals, str):
            raise TypeError(f"`goals` is a list of ends, as in [{goals!r}]")
        found = self._native.route_to_nearest(_end(a), [_end(goal) for goal in goals], bool(taut))
        return _route(found[0], goal=found[1]) if found else _route(None)

    def raycast(self, a: str | Position, b: str | Position) -> Hit | None:
        """Follow the straight line from `a` to `b`, and return where it leaves the ground, if it does.

        Raises:
            ValueError: No node has such a name, or `a` is not on the ground.
        """
        found = self._native.raycast(_end(a), _end(b))
        return Hit(*found) if found else None

    def random_positions(
        self,
        count: int,
        reachable_from: str | Position | None = None,
        seed: int | None = None,
        *,
        on: str | None = None,
    ) -> NDArray[np.float64]:
        """Return `count` rows of x and y on the ground, uniform by area.

        They are on one level: `on`, or else that of `reachable_from`, or else `main`. With `reachable_from`
        they can all be reached from there without a link. A seed always gives the same ones. A level
        without a floor is taken to reach beyond its nodes by a tenth of its longer side.
        """
        if count < 0:
            raise ValueError(f"`count` must be 0 or more, not {count}")
        start = None if reachable_from is None else _end(reachable_from)
        seed = secrets.randbits(64) if seed is None else operator.index(seed) % 2**64
        floats = self._native.random_positions(count, start, on, seed)
        return np.frombuffer(floats, dtype=np.float64).reshape(count, 2)

    def lengths(
        self,
        starts: ArrayLike,
        ends: ArrayLike,
        *,
        taut: bool = False,
        on: str | tuple[str, str] = "main",
    ) -> NDArray[np.float64]:
        """Find the lengths of many routes, while other threads run.

        The last axis of each array is x and y, and the others are broadcast: shapes `(n, 2)` and
        `(2,)` give `n` lengths, and `(n, 1, 2)` and `(m, 2)` a matrix. A length is infinity where
        there is no route: between islands, or if an end is not on the ground. `on` is the level of
        all positions, or that of the starts and that of the ends.

        Raises:
            ValueError: The shapes do not fit, or a coordinate is NaN or beyond ±4e9.
        """
        pairs = np.concatenate(np.broadcast_arrays(to_rows(starts), to_rows(ends)), axis=-1)
        levels = (on, on) if isinstance(on, str) else (on[0], on[1])
        floats = self._native.lengths(pairs.tobytes(), bool(taut), levels)
        return np.frombuffer(floats, dtype=np.float64).reshape(pairs.shape[:-1])

    # The two cannot overlap, since the name of a level is no float.
    @overload
    def nearest_ground(  # type: ignore[overload-overlap]
        self, position: tuple[float, float, str]
    ) -> tuple[float, float, str]: ...
    @overload
    def nearest_ground(self, position: Sequence[float] | NDArray[Any] | HasXY) -> Point: ...
    def nearest_ground(self, position: Position) -> Place:
        """Return the position itself if it is on the ground, and else the nearest that is.

        The answer is on the same level, and names it if `position` does.

        Raises:
            ValueError: It is within the clearance, and all ground lies behind a wall or an obstacle.
        """
        place = to_place(position)
        found = self._native.nearest_ground(place)
        return (*found, place[2]) if len(place) == 3 else found


def _end(end: str | Position) -> str | Place:
    return end if isinstance(end, str) else to_place(end)


def _route(
    found: tuple[float, list[tuple[Point, str | None, str, str | None]]] | None,
    *,
    partial: bool = False,
    goal: int | None = None,
) -> Route:
    length, stops = found or (math.inf, [])
    points, nodes = [stop[0] for stop in stops], [stop[1] for stop in stops]
    levels, links = [stop[2] for stop in stops], [stop[3] for stop in stops]
    return Route(length, points, nodes, partial, goal, levels, links)
