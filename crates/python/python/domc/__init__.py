"""Routing tables and routes among obstacles.

>>> import domc
>>> bundle = domc.build("obstacle shed = polygon [(0, 0), (4, 1), (1, 9)]", max_stretch=1)
>>> bundle.route((-3, 4), (3, -4)).length
10.0
"""

from domc._build import DomainError, DomainWarning, build, build_file
from domc._bundle import Bundle, Node, Search, load
from domc._native import VERSION
from domc._questions import Hit, Route
from domc._site import site

__all__ = [
    "Bundle",
    "DomainError",
    "DomainWarning",
    "Hit",
    "Node",
    "Route",
    "Search",
    "build",
    "build_file",
    "load",
    "site",
]
__version__: str = VERSION
