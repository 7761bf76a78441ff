import doctest
import multiprocessing
import os
import signal
import threading
import time
from pathlib import Path

import pytest

import domc

SHED = "obstacle shed = polygon [(0, 0), (4, 1), (1, 9)]"
# Minutes of work on one thread.
ENORMOUS = """param general_position = allow
obstacle post = regular 5 radius 1 at (0, 0) repeat 130 by (7.01, 0.13) repeat 130 by (0.17, 7.03)"""


def test_the_package_docstring_is_true():
    assert doctest.testmod(domc) == (0, 3)


def test_options_take_the_place_of_params():
    bundle = domc.build("param scheme = cones\n" + SHED, scheme="runs", epsilon=0.25)
    assert (bundle.scheme, bundle.epsilon, bundle.stretch_bound) == ("runs", 0.25, 1.25)
    assert domc.build(SHED, max_stretch=1.5).stretch_bound == 1.5
    assert sorted(node.name for node in bundle.nodes) == ["shed[0]", "shed[1]", "shed[2]"]


def test_an_error_shows_its_line_and_its_help_without_colours():
    with pytest.raises(ValueError) as raised:
        domc.build(
            "# \x1b[2J\nobstacle hall = polygon [(0, 0), (4, 0), (2, 1), (4, 4), (0, 4)] # \x1b[2J"
        )
    for words in "error[not-convex]", "text:2:42", "obstacle hall = polygon", "Help:":
        assert words in str(raised.value)
    assert raised.type is domc.DomainError and "\x1b" not in str(raised.value)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (SHED + "\nquery q = route shed[0] -> shed[1] expect length <= 1", {}, "expectation-failed"),
        (SHED, {"scheme": "fast"}, "recursive"),
        (SHED, {"epsilon": float("nan")}, "`epsilon` cannot be NaN"),
        (SHED, {"max_stretch": 0.5}, "`max_stretch` cannot be 0.5"),
        (SHED, {"threads": 0}, "`threads`"),
        (SHED, {"memory": 1}, "memory-budget"),
        ("site.domain", {}, "read_text"),
    ],
)
def test_bad_input_names_its_cause(text, options, words):
    with pytest.raises(ValueError, match=words):
        domc.build(text, **options)


def test_a_path_is_no_text():
    with pytest.raises(TypeError, match="read_text"):
        domc.build(Path("site.domain"))


def test_warnings_are_pythons():
    with pytest.warns(domc.DomainWarning, match="shared-x"):
        domc.build("obstacle shed = rect (0, 0) to (4, 3)")


def test_ctrl_c_stops_a_build_and_its_threads():
    before = len(os.listdir("/proc/self/task"))
    # The timer is Python code, so it fires only because the build has released the GIL.
    timer = threading.Timer(2, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        domc.build(ENORMOUS, scheme="runs", threads=1, memory=8 << 30)
    timer.join()
    for _ in range(300):
        if len(os.listdir("/proc/self/task")) <= before:
            return
        time.sleep(0.1)
    pytest.fail("the build goes on")


def test_a_forked_process_can_build_and_send_its_bundle_back():
    here = domc.build(SHED)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(domc.build, [SHED]).get(600).nodes == here.nodes


def test_a_file_is_built_with_its_maps_and_any_params(tmp_path):
    (tmp_path / "hall.wkt").write_text("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (4 1, 5 1, 5 8, 4 8, 4 1))")
    site = tmp_path / "hall.domain"
    site.write_text('map hall = "hall.wkt" as floor crs local # Höhe', encoding="utf-16")
    assert domc.build_file(site, max_stretch=1).route((1, 4), (8, 4)).length == pytest.approx(
        1 + 2 * 18**0.5
    )
    assert not domc.build_file(str(site), params={"clearance": 0.6}).route((1, 4), (8, 4))
    with pytest.raises(ValueError, match="did you mean `clearance`"):
        domc.build_file(site, params={"clearence": 1})
    with pytest.raises(domc.DomainError, match="in no folder"):
        domc.build('map hall = "hall.wkt"')
    (tmp_path / "hall.wkt").unlink()
    with pytest.raises(domc.DomainError, match="missing-map"):
        domc.build_file(site)
    with pytest.raises(FileNotFoundError):
        domc.build_file(tmp_path / "none.domain")
