import math

import numpy as np
import pytest
import shapely
from shapely import LineString, MultiPolygon, Point, Polygon, box

import domc

RING = box(0, 0, 10, 10).difference(box(2, 2, 8, 8))


def exact(text):
    return domc.build(text + "param islands = allow", scheme="runs", epsilon=0)


def test_names_and_vertex_numbers_are_kept():
    shed = Polygon([(0, 0, 3), (0, 9, 3), (4, 9, 3), (4, 9, 3), (4, 0, 3)])
    bundle = exact(domc.site({"shed": shed}, points={"west": (-3, 4), "öst": Point(7, 4)}))
    assert bundle.route("west", "öst").nodes == ["west", "shed[0]", "shed[3]", "öst"]
    assert bundle.route("west", "öst").length == 14


def test_clearance_keeps_routes_away():
    route = exact(domc.site(box(0, 0, 4, 9), clearance=0.5)).route((-3, 4), (7, 4))
    assert 0.5 - 1e-12 < LineString(route.points).distance(box(0, 0, 4, 9)) < 0.55


def test_a_courtyard_is_ground_and_what_stands_in_it_is_not():
    bundle = exact(domc.site({"block": RING, "block_0": box(4, 4, 6, 6)}))
    lengths = bundle.lengths((3, 5), [(7, 5), (5, 5), (1, 1), (-1, -1)])
    assert lengths == pytest.approx([2 + 2 * math.sqrt(2), math.inf, math.inf, math.inf])


def test_a_hole_in_a_floor_is_blocked_unless_another_floor_bridges_it():
    assert exact(domc.site(floors=RING)).route((1, 5), (9, 5)).length == pytest.approx(6 + 2 * 10**0.5)
    assert exact(domc.site(floors=[RING, box(2, 4, 8, 6)])).route((1, 5), (9, 5)).length == 8


@pytest.mark.parametrize("seed", range(8))
def test_the_ground_and_its_islands_are_those_that_shapely_finds(seed):
    random = np.random.default_rng(seed)

    def washer(radius):
        centre = Point(random.uniform(-9, 9, 2))
        return centre.buffer(radius, quad_segs=2).difference(centre.buffer(radius / 2, quad_segs=1))

    floors = [washer(12), washer(9).union(washer(9))]
    obstacles = [washer(3), washer(4), MultiPolygon([box(0, 0, 1, 9), box(3, 3, 9, 4)]), Polygon()]
    ground = shapely.union_all(floors).difference(shapely.union_all(obstacles))
    bundle = exact(domc.site(obstacles, floors=floors))

    places = random.uniform(-15, 15, (150, 2))
    inside = np.array([shapely.contains_xy(island, *places.T) for island in shapely.get_parts(ground)])
    are_joined = np.isfinite(bundle.lengths(places[:, None], places))
    assert np.array_equal(are_joined, inside.T @ inside)
    roomy = ground.buffer(1e-4)
    for a, b in np.argwhere(np.triu(are_joined, 1))[::20]:
        assert roomy.covers(LineString(bundle.route(places[a], places[b]).points))


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ({"obstacles": {"a = rect\npoint b": RING}}, ValueError, "cannot be a name"),
        ({"points": [(0, 0)]}, TypeError, "maps names to positions"),
        ({"points": {7: (0, 0)}}, ValueError, "7 cannot be a name"),
        ({"points": {"dock": (math.inf, 0)}}, ValueError, "inf is not a number within"),
        ({"obstacles": LineString([(0, 0), (1, 1)])}, TypeError, "buffer"),
        ({"obstacles": [[(0, 0), (1, 0), (0, 1)]]}, TypeError, "`obstacle_0` is a list"),
        ({"floors": Polygon([(0, 0), (1, 1), (1, 0), (0, 1)])}, ValueError, "Self-intersection"),
        ({"floors": box(0, 0, 1, 1e-8)}, ValueError, "thinner than the grid"),
    ],
)
def test_bad_shapes_name_their_cause(arguments, kind, words):
    with pytest.raises(kind, match=words):
        domc.site(**arguments)
