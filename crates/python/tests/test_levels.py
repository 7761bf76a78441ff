"""Levels, and links that close."""

import math
from pathlib import Path

import pytest

import domc

HOUSE = Path(__file__).parents[2] / "tables/tests/v3/house.domain"
FAR = (20, 3, "upper")


def test_a_search_closes_and_opens_links():
    bundle = domc.build_file(HOUSE)
    assert (bundle.levels, bundle.links) == (("main", "upper"), ("chute", "lift", "stairs"))
    search, other = bundle.search(), bundle.search()
    search.close("stairs")
    route = search.route("foot", FAR)
    assert route.length == pytest.approx(math.hypot(26, 1) + 40 + 8)
    assert route.levels == ["main", "main", "upper", "upper"]
    assert route.links == [None, "lift", None, None]
    by_stairs = pytest.approx(12 + math.hypot(14, 1))
    assert other.route("foot", FAR).length == by_stairs
    assert bundle.lengths([(2, 2)], [(20, 3)], on=("main", "upper"))[0] == by_stairs

    search.close("lift")
    assert search.closed == {"stairs", "lift"}
    assert not search.route("foot", FAR)
    assert search.lengths((2, 2), (20, 3), on=("main", "upper")) == math.inf
    assert "chute" in search.route(FAR, "foot").links
    search.open("stairs")
    assert search.route("foot", FAR).length == by_stairs


def test_other_questions_keep_to_a_level():
    bundle = domc.build_file(HOUSE)
    assert bundle.nearest_ground((5, 10, "upper")) == (5, 6, "upper")
    assert bundle.raycast((5, 3, "upper"), (5, 10)) == domc.Hit((5, 6), (0, -1), "gallery", "upper")
    assert bundle.random_positions(200, seed=1, on="upper")[:, 1].max() <= 6
    assert {node.level for node in bundle.nodes if node.name == "head"} == {"upper"}
    assert ">upper</text>" in bundle.svg()


def test_unknown_names_are_refused():
    bundle = domc.build_file(HOUSE)
    search = bundle.search()
    with pytest.raises(ValueError, match="no link is named `stair`; did you mean `stairs`"):
        search.close("lift", "stair")
    assert not search.closed
    with pytest.raises(ValueError, match="no level is named `attic`"):
        bundle.route("foot", (1, 1, "attic"))
    with pytest.raises(ValueError, match="on upper is off the floor `gallery`"):
        bundle.route("foot", (1, 10, "upper"))
