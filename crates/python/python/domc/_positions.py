"""Positions, in the forms in which callers have them."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray


class HasXY(Protocol):
    """Such as a Shapely point."""

    @property
    def x(self) -> float: ...
    @property
    def y(self) -> float: ...


Point: TypeAlias = tuple[float, float]
Place: TypeAlias = Point | tuple[float, float, str]
Position: TypeAlias = Sequence[float] | tuple[float, float, str] | NDArray[Any] | HasXY


def to_point(position: Position) -> Point:
    pair: Any = position
    try:
        x, y = (pair.x, pair.y) if hasattr(pair, "x") else pair
        if not isinstance(pair, str | bytes):
            return float(x), float(y)
    except (TypeError, ValueError):
        pass
    raise TypeError(f"a position is two numbers, as in (1.5, -2), not {position!r:.80}")


def to_place(position: Position) -> Place:
    """Like `to_point`, but the name of a level may follow."""
    items: Any = position
    if isinstance(items, tuple | list) and len(items) == 3 and isinstance(items[2], str):
        return (*to_point(items[:2]), items[2])
    return to_point(position)


def to_rows(positions: ArrayLike) -> NDArray[np.float64]:
    rows = np.asarray(positions, dtype=np.float64)
    if rows.shape == (0,):
        return rows.reshape(0, 2)
    if rows.shape[-1:] != (2,):
        raise ValueError(f"positions need x and y on their last axis, but the shape is {rows.shape}")
    return rows
