import pytest

import domc


def test_the_nearest_goal_is_nearest_by_the_way_there(rooms):
    route = rooms.route_to_nearest((9, 1), ["shed[0]", (11, 1), "seat[0]"])
    assert (route.goal, route.length, route.nodes[-1]) == (2, 7, "seat[0]")
    assert not rooms.route_to_nearest((9, 1), ["shed[0]"]) and not rooms.route_to_nearest((9, 1), [])
    with pytest.raises(TypeError, match="list of ends"):
        rooms.route_to_nearest((9, 1), "seat[0]")


def test_a_partial_route_gets_as_near_as_it_can(rooms):
    route = rooms.route("seat[1]", (32, 1), partial=True)
    assert route.partial and route.points == [(18, 1), (20, 1)]
    assert not rooms.route("seat[0]", "seat[1]", partial=True).partial


def test_a_blocked_end_is_snapped_if_the_ground_is_near(rooms):
    assert rooms.route("seat[0]", (9.95, 1), snap=1).points == [(2, 1), (9.9, 1)]
    with pytest.raises(ValueError, match="inside `divider`"):
        rooms.route("seat[0]", (9.95, 1), snap=0.01)


def test_a_ray_names_what_it_hits(rooms):
    assert rooms.raycast("seat[0]", "seat[1]") == domc.Hit((9.9, 1), (-1, 0), "divider")
    assert rooms.raycast("seat[0]", (5, 5)) is None


def test_random_positions_follow_their_seed_and_their_island(rooms):
    places = rooms.random_positions(500, seed=1)
    assert places.shape == (500, 2) and places[:, 0].max() > 20
    assert (places == rooms.random_positions(500, seed=1)).all()
    assert (places != rooms.random_positions(500)).any()
    assert rooms.random_positions(500, reachable_from="seat[0]")[:, 0].max() <= 20
