"""Bundles on disk."""

import os
import secrets
import shutil
from pathlib import Path

_MAGIC = b"\x89DOMC"


def read(path: str | os.PathLike[str]) -> bytes:
    """Read a file that domc wrote; of any other, which may be enormous, only enough to refuse it."""
    with Path(path).open("rb") as file:
        start = file.read(len(_MAGIC))
        return start + file.read() if start == _MAGIC else start


def write(path: str | os.PathLike[str], contents: bytes) -> None:
    """Write so that the name leads to the old contents or the new, whatever happens."""
    target = Path(os.path.realpath(path))
    exists = target.exists()
    if exists and target.suffix.lower() == ".domain":
        raise ValueError(f"saving to {os.fspath(path)} would overwrite a domain")
    if exists and not target.is_file():
        # A device or a pipe is written to, never replaced; a folder raises the usual error.
        Path(path).write_bytes(contents)
        return
    temporary = target.with_name(f".domc-{secrets.token_hex(8)}.tmp")
    try:
        if exists:
            # A rename would replace even a file that is read-only.
            target.open("r+b").close()
        with temporary.open("xb") as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        if exists:
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.lexists(temporary):
            temporary.unlink()
