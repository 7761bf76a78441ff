"""A site's tables, and routes by them."""

import os
from dataclasses import dataclass
from functools import cached_property

from domc import _files, _native
from domc._positions import Point
from domc._questions import Hit, Questions, Route

# A pickled route or hit may name this module.
__all__ = ["Bundle", "Hit", "Node", "Route", "Search", "load"]


@dataclass(frozen=True)
class Node:
    """A corner or a named point, with the number of entries in its table."""

    name: str
    position: Point
    entries: int
    level: str = "main"


class Search(Questions):
    """The questions of a bundle, with some of its links closed. `Bundle.search` makes one.

    Its routes keep the bundle's bound against the links that are open. Two searches of one bundle may differ.
    """

    def __init__(self, native: _native.Bundle) -> None:
        self._native = native
        self._closed: frozenset[str] = frozenset()

    @property
    def closed(self) -> frozenset[str]:
        """The names of the links that its routes keep off."""
        return self._closed

    def close(self, *links: str) -> None:
        """Keep later routes off these links.

        Raises:
            ValueError: No link has such a name. Nothing is closed then.
        """
        closed = self._closed | frozenset(links)
        self._native, self._closed = self._native.without(list(closed)), closed

    def open(self, *links: str) -> None:
        """Let later routes take these links again.

        Raises:
            ValueError: No link has such a name. Nothing is opened then.
        """
        self._native.without(list(links))
        closed = self._closed - frozenset(links)
        self._native, self._closed = self._native.without(list(closed)), closed


class Bundle(Questions):
    """The tables of a site, with its names and its ground. `domc.build` and `domc.load` make one.

    It never changes, so threads may share it. It can be pickled, and a notebook shows its picture.

    Attributes:
        scheme: `recursive`, `runs` or `cones`.
        epsilon: The scheme's ε.
        stretch_bound: No route is longer than this times the shortest path.
        levels: The names of its levels, from `main` on.
        links: The names of its links.
    """

    def __init__(self, native: _native.Bundle) -> None:
        self._native = native
        self.scheme, self.epsilon, self.stretch_bound, self._node_count = native.settings()
        self.levels, self.links = (tuple(names) for names in native.names())

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """Every node, in the order of their numbers."""
        return tuple(Node(*node) for node in self._native.nodes())

    def search(self) -> Search:
        """Return a search, in which links can be closed and opened. At first all are open."""
        return Search(self._native)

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
