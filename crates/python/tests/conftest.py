from pathlib import Path

import pytest

import domc


@pytest.fixture(scope="session")
def fixtures():
    """Files that the command has written."""
    return Path(__file__).parents[2] / "tables/tests"


@pytest.fixture(scope="session")
def rooms(fixtures):
    """Two rooms with a door between them, and a shed on an island of its own."""
    return domc.build((fixtures / "v2/rooms.domain").read_text(encoding="utf-8"))
