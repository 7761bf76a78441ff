"""Sets domc beside pyvisgraph and extremitypathfinder on one scene, and its batches beside Rust's.

`docs/python.md` says how to run it. Every router finds shortest paths, on one thread, and all lengths
are compared.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from math import dist
from pathlib import Path
from statistics import median
from typing import TypeVar

import numpy as np
import pyvisgraph  # type: ignore
import shapely
from extremitypathfinder import PolygonEnvironment  # type: ignore
from numpy.typing import NDArray

import domc

GRID, CELL = 7, 10
PAIRS, BATCH, ROUNDS = 200, 200_000, 9

T = TypeVar("T")
Array = NDArray[np.float64]
Router = Callable[[tuple[float, float], tuple[float, float]], float]

random = np.random.default_rng(1)


def timed(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    start = time.perf_counter()
    return work(*arguments), time.perf_counter() - start


def octagon(column: int, row: int) -> Array:
    """A convex one within its cell, counterclockwise."""
    angles = (np.arange(8) + random.uniform(0, 0.6, 8)) * np.pi / 4
    centre = (np.array([column, row]) + random.uniform(0.42, 0.58, 2)) * CELL
    outline: Array = centre + random.uniform(2.5, 4) * np.column_stack([np.cos(angles), np.sin(angles)])
    return outline.round(4)


def free_pairs(rings: list[Array], count: int) -> Array:
    blocked = shapely.union_all([shapely.Polygon(ring) for ring in rings]).buffer(0.01)
    positions = random.uniform(0, GRID * CELL, (5 * count, 2)).round(4)
    free: Array = positions[~shapely.contains_xy(blocked, *positions.T)]
    return free[: 2 * count].reshape(count, 2, 2)


def exact_bundle(rings: list[Array]) -> domc.Bundle:
    return domc.build(domc.site(map(shapely.Polygon, rings)), scheme="runs", epsilon=0, threads=1)


def with_domc(rings: list[Array]) -> Router:
    bundle = exact_bundle(rings)
    return lambda a, b: bundle.route(a, b).length


def with_pyvisgraph(rings: list[Array]) -> Router:
    graph = pyvisgraph.VisGraph()
    graph.build([[pyvisgraph.Point(*at) for at in ring] for ring in rings], status=False)

    def length(a: tuple[float, float], b: tuple[float, float]) -> float:
        path = graph.shortest_path(pyvisgraph.Point(*a), pyvisgraph.Point(*b))
        return sum(dist((p.x, p.y), (q.x, q.y)) for p, q in pairwise(path))

    return length


def with_extremitypathfinder(rings: list[Array]) -> Router:
    low, high = -CELL, (GRID + 1) * CELL
    environment = PolygonEnvironment()
    environment.store([(low, low), (high, low), (high, high), (low, high)], [it[::-1] for it in rings])
    return lambda a, b: float(environment.find_shortest_path(a, b, verify=False)[1])


def compare_routers(rings: list[Array]) -> None:
    """The routers take turns. Each prepares the scene anew, and answers a share of the pairs."""
    rivals = [with_domc, with_pyvisgraph, with_extremitypathfinder]
    preparations: list[list[float]] = [[] for _ in rivals]
    answers: list[list[tuple[float, float]]] = [[] for _ in rivals]
    for pairs in np.array_split(free_pairs(rings, PAIRS), 5):
        for prepare, prepared, answered in zip(rivals, preparations, answers, strict=True):
            # A first route counts as preparation. The median leaves out numba's compiling.
            router, seconds = timed(prepare, rings)
            prepared.append(seconds + timed(router, (-1, 5), (11, 5))[1])
            answered += [timed(router, tuple(a), tuple(b)) for a, b in pairs.tolist()]
    our_lengths, our_times = np.array(answers[0]).T
    for prepare, prepared, answered in zip(rivals, preparations, answers, strict=True):
        lengths, times = np.array(answered).T
        assert np.allclose(lengths, our_lengths, rtol=0, atol=1e-6), prepare.__name__
        print(
            f"{prepare.__name__:25} {median(prepared) * 1e3:6.0f} ms to prepare, "
            f"{median(times) * 1e6:6.0f} µs a route: {median(times) / median(our_times):.0f} times domc's"
        )


def compare_batches(rings: list[Array], folder: Path) -> None:
    bundle, pairs = exact_bundle(rings), free_pairs(rings, BATCH)
    bundle.save(folder / "bundle")
    pairs.tofile(folder / "pairs")
    command = "cargo run --quiet --release --package domc-python --example lengths".split()  # noqa: SIM905
    with subprocess.Popen(
        [*command, folder / "bundle", folder / "pairs"],
        cwd=Path(__file__).parent,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
    ) as rust:
        assert rust.stdin and rust.stdout
        rounds = []
        for _ in range(ROUNDS):
            rust.stdin.write(b"\n")
            rust_seconds, rust_sum = map(float, rust.stdout.readline().split())
            lengths, seconds = timed(bundle.lengths, pairs[:, 0], pairs[:, 1])
            assert np.isclose(lengths.sum(), rust_sum, rtol=1e-9) and np.isfinite(rust_sum)
            rounds.append((seconds / BATCH * 1e6, rust_seconds / BATCH * 1e6, seconds / rust_seconds))
    python, native, ratio = map(median, zip(*rounds, strict=True))
    print(f"in a batch, a length takes {python:.2f} µs; from Rust {native:.2f} µs; ratio {ratio:.2f}")


if __name__ == "__main__":
    scene = [octagon(column, row) for column in range(GRID) for row in range(GRID)]
    print(f"{len(scene)} octagons, {PAIRS} pairs, batches of {BATCH:,}")
    compare_routers(scene)
    with tempfile.TemporaryDirectory() as scratch:
        compare_batches(scene, Path(scratch))
