"""From the text of a domain to a bundle."""

import warnings
from typing import Literal

from domc import _native
from domc._bundle import Bundle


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
    threads: int | None = None,
    memory: int | None = None,
) -> Bundle:
    """Check the text of a domain, and make its tables. Other threads run meanwhile, and Ctrl-C stops it.

    Args:
        text: What a `.domain` file holds, or what `domc.site` returns.
        scheme: Takes the place of the text's `param scheme`, as the next two do of theirs.
        epsilon: A smaller one gives shorter routes and larger tables.
        max_stretch: No route is longer than this times the shortest path.
        threads: How many to use; by default, one a core.
        memory: The bytes that the build may hold; by default, 2 GiB.

    Raises:
        DomainError: The text has errors, or one of its `expect`s is false.
    """
    if not isinstance(text, str) or (text.endswith(".domain") and not {"\n", "#"} & set(text)):
        kind = ValueError if isinstance(text, str) else TypeError
        raise kind("`build` takes text; for a file, pass `Path(name).read_text(encoding='utf-8')`")
    if threads is not None and not 1 <= threads <= 1024:
        raise ValueError(f"`threads` must be from 1 to 1024, not {threads}")
    if memory is not None and not 0 < memory < 2**63:
        raise ValueError(f"`memory` must be a number of bytes above 0, not {memory}")
    budget = None if memory is None else int(memory)
    native, report = _native.build(text, scheme, epsilon, max_stretch, threads or 0, budget)
    if native is None:
        raise DomainError(f"the domain cannot be built\n{report}")
    if report:
        warnings.warn(f"the domain has warnings\n{report}", DomainWarning, stacklevel=2)
    return Bundle(native)
