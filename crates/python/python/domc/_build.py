"""From a domain, as text or as a file, to a bundle."""

import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from domc import _native
from domc._bundle import Bundle

_MOST_SOURCE_BYTES = 64 << 20


class DomainError(ValueError):
    """The text has errors. The message is the report that `domc build` would print."""

    __module__ = "domc"


class DomainWarning(UserWarning):
    """The text was built, but something in it is doubtful."""

    __module__ = "domc"


def build(
    text: str,
    scheme: Literal["recursive", "runs", "cones"] | None = None,
    epsilon: float | None = None,
    max_stretch: float | None = None,
    *,
    params: Mapping[str, float | str] | None = None,
    threads: int | None = None,
    memory: int | None = None,
) -> Bundle:
    """Check the text of a domain, and make its tables. Other threads run meanwhile, and Ctrl-C stops it.

    Args:
        text: What a `.domain` file holds, or what `domc.site` returns.
        scheme: Takes the place of the text's `param scheme`, as the next two do of theirs.
        epsilon: A smaller one gives shorter routes and larger tables.
        max_stretch: No route is longer than this times the shortest path.
        params: Values in the place of any other params, such as `{"clearance": 0.4}`.
        threads: How many to use; by default, one a core.
        memory: The bytes that the build may hold; by default, 2 GiB.

    Raises:
        DomainError: The text has errors, or one of its `expect`s is false.
    """
    if not isinstance(text, str) or (text.endswith(".domain") and not {"\n", "#"} & set(text)):
        kind = ValueError if isinstance(text, str) else TypeError
        raise kind("`build` takes text; for a file, call `build_file` or its `read_text`")
    return _build(text, None, (scheme, epsilon, max_stretch), params, threads, memory)


def build_file(
    path: str | os.PathLike[str],
    scheme: Literal["recursive", "runs", "cones"] | None = None,
    epsilon: float | None = None,
    max_stretch: float | None = None,
    *,
    params: Mapping[str, float | str] | None = None,
    threads: int | None = None,
    memory: int | None = None,
) -> Bundle:
    """The same as `build`, for a `.domain` file. Its linked maps are read from its folder.

    Raises:
        OSError: The file cannot be read.
        DomainError: It has errors, or one of its maps has, or one of its `expect`s is false.
    """
    file = Path(path)
    with file.open("rb") as stream:
        # In any encoding this is over the limit on a source, so no more is needed to refuse it.
        contents = stream.read(2 * _MOST_SOURCE_BYTES + 4)
    try:
        text = _native.decode(contents)
    except ValueError as error:
        raise DomainError(f"{file} {error}") from None
    return _build(text, str(file), (scheme, epsilon, max_stretch), params, threads, memory)


def _build(
    text: str,
    path: str | None,
    settings: tuple[str | None, float | None, float | None],
    params: Mapping[str, float | str] | None,
    threads: int | None,
    memory: int | None,
) -> Bundle:
    if threads is not None and not 1 <= threads <= 1024:
        raise ValueError(f"`threads` must be from 1 to 1024, not {threads}")
    if memory is not None and not 0 < memory < 2**63:
        raise ValueError(f"`memory` must be a number of bytes above 0, not {memory}")
    budget = None if memory is None else int(memory)
    values = [(name, str(value)) for name, value in (params or {}).items()]
    native, report = _native.build(text, path, settings, values, threads or 0, budget)
    if native is None:
        raise DomainError(f"the domain cannot be built\n{report}")
    if report:
        warnings.warn(f"the domain has warnings\n{report}", DomainWarning, stacklevel=3)
    return Bundle(native)
