import math
import os
import signal
import threading
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

import domc

THROUGH_THE_DOOR = 2 * math.hypot(7.9, 5) + 0.2


@pytest.mark.parametrize("taut", [False, True])
@pytest.mark.parametrize(
    "start", ["seat[0]", (2, 1), [2.0, 1.0], np.array([2, 1]), shapely.Point(2, 1)]
)
def test_a_route_takes_names_and_positions(rooms, start, taut):
    route = rooms.route(start, "seat[1]", taut=taut)
    assert route and route.length == pytest.approx(THROUGH_THE_DOOR)
    assert route.points == [(2, 1), (9.9, 6), (10.1, 6), (18, 1)]
    assert route.nodes[-1] == "seat[1]"


def test_between_names_a_route_is_the_one_that_the_command_recorded(fixtures):
    bundle = domc.load(fixtures / "v1/cones.routes")
    for line in (fixtures / "v1/cones.txt").read_text(encoding="utf-8").splitlines():
        length, *nodes = line.split()
        route = bundle.route(nodes[0], nodes[-1])
        assert (f"{route.length:.4f}", route.nodes) == (length, nodes)


@pytest.mark.parametrize("taut", [False, True])
@pytest.mark.parametrize("end", ["shed[0]", (32, 1)])
def test_there_is_no_route_to_another_island(rooms, end, taut):
    route = rooms.route("seat[0]", end, taut=taut)
    assert not route and (route.length, route.points) == (math.inf, [])


@pytest.mark.parametrize(
    ("end", "kind", "words"),
    [
        ("shad", ValueError, "did you mean `shed`"),
        ((10, 2), ValueError, "`divider`"),
        ((-1, 2), ValueError, "off the floor"),
        ((math.nan, 2), ValueError, "not a number"),
        ((1, 2, 3), TypeError, "two numbers"),
        (7, TypeError, "two numbers"),
    ],
)
def test_a_bad_end_names_its_cause(rooms, end, kind, words):
    with pytest.raises(kind, match=words):
        rooms.route("seat[0]", end)


def test_a_radio_network_routes_between_its_devices_alone(tmp_path):
    text = "param nodes = points\nparam range = 5\nobstacle hut = polygon [(1, 1), (3, 2), (2, 4)]\n"
    domc.build(text + "point post = (0, 0) repeat 3 by (4, 0)", scheme="runs").save(tmp_path / "radio")
    bundle = domc.load(tmp_path / "radio")
    names = ["post[0]", "post[1]", "post[2]"]
    assert sorted(node.name for node in bundle.nodes) == names == bundle.route(*names[::2]).nodes
    assert "post[2]" in bundle.svg()
    with pytest.raises(ValueError, match="no device"):
        bundle.lengths((0, 1), (4, 1))


def test_a_blocked_position_has_a_nearest_ground(rooms):
    assert rooms.nearest_ground((9.95, 2)) == (9.9, 2)


def test_lengths_are_infinite_where_there_is_no_route(rooms):
    lengths = rooms.lengths((2, 1), [(18, 1), (5, 5), (2, 1), (32, 1), (10, 2), (-1, 2)])
    assert lengths == pytest.approx([THROUGH_THE_DOOR, 5, 0, math.inf, math.inf, math.inf])
    assert lengths.dtype == np.float64 and lengths.flags.writeable


@pytest.mark.parametrize("taut", [False, True])
@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "i2"])
def test_lengths_broadcast_arrays_of_any_layout(rooms, dtype, taut):
    places = np.asfortranarray([(1, 9), (3, 2), (12, 8), (15, 3), (19, 9)], dtype=dtype)[::-1]
    expected = [[rooms.route(a, b, taut=taut).length for b in places[::2]] for a in places]
    assert rooms.lengths(places[:, None], places[::2], taut=taut).tolist() == expected


def test_lengths_refuse_what_is_no_position(rooms):
    assert rooms.lengths([], []).shape == (0,)
    with pytest.raises(ValueError, match="last axis"):
        rooms.lengths(np.zeros((2, 3)), np.zeros((2, 3)))
    with pytest.raises(ValueError, match="shape"):
        rooms.lengths(np.zeros((2, 2)), np.zeros((3, 2)))
    with pytest.raises(ValueError, match="pair 1: a coordinate is not a number"):
        rooms.lengths([(1, 1), (math.nan, 1)], (2, 2))


def test_other_threads_run_during_a_batch_and_ctrl_c_stops_it(rooms):
    pairs = np.tile([2.0, 1, 18, 1], 4_000_000)
    # If the batch got as far as this, it would raise ValueError.
    pairs[-1] = math.nan
    pairs = pairs.tobytes()
    timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
    with pytest.raises(KeyboardInterrupt) as raised:
        timer.start()
        rooms._native.lengths(pairs, True, ("main", "main"))
    assert raised.value.__context__ is None


def test_a_saved_bundle_has_the_bytes_of_the_command(rooms, fixtures, tmp_path):
    path = tmp_path / "rooms.routes"
    path.write_text("old")
    path.chmod(0o640)
    (tmp_path / "link").symlink_to(path)
    domc.load(fixtures / "v2/rooms.routes").save(str(tmp_path / "link"))
    assert path.read_bytes() == (fixtures / "v2/rooms.routes").read_bytes()
    assert (path.stat().st_mode & 0o777, len(os.listdir(tmp_path))) == (0o640, 2)
    rooms.save(path)
    assert domc.load(path).nodes == rooms.nodes


def test_a_save_that_fails_loses_nothing(rooms, tmp_path, monkeypatch):
    for name in "site.domain", "site.routes":
        (tmp_path / name).write_text("work")
    with pytest.raises(ValueError, match="overwrite a domain"):
        rooms.save(tmp_path / "site.domain")
    with pytest.raises(FileNotFoundError, match="nowhere/site"):
        rooms.save(tmp_path / "nowhere/site.routes")
    with pytest.raises(IsADirectoryError):
        rooms.save(tmp_path)
    monkeypatch.setattr(os, "fsync", lambda _: os.close(-1))
    with pytest.raises(OSError, match=r"site\.routes"):
        rooms.save(tmp_path / "site.routes")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["work", "work"]


def test_load_names_the_file_and_the_cause(fixtures, tmp_path):
    (tmp_path / "short").write_bytes((fixtures / "v2/rooms.routes").read_bytes()[:-1])
    for path, words in [
        (tmp_path / "short", "short: damaged"),
        (fixtures / "v2/rooms.domain", "not a domc bundle"),
        (fixtures / "v2/seat.table", "one node's table"),
        ("/dev/zero", "not a domc bundle"),
    ]:
        with pytest.raises(ValueError, match=words):
            domc.load(path)
    with pytest.raises(FileNotFoundError):
        domc.load(tmp_path / "missing")


def test_built_and_loaded_bundles_draw_themselves(rooms, fixtures):
    for bundle, name in [
        (rooms, "divider"),
        (domc.load(fixtures / "v2/rooms.routes"), "seat[1]"),
        (domc.load(fixtures / "v1/runs.routes"), "café"),
    ]:
        picture = ElementTree.fromstring(bundle._repr_svg_())
        assert name in picture.itertext()
        assert any(it.get("class") in ("obstacle", "wall") for it in picture.iter())
