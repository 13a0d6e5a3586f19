"""Zip archives, and the guard around a library that reads a damaged file."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from ...errors import InputError
from ...scenario.limits import MAX_ARCHIVE_MEMBERS, MAX_UNPACKED_BYTES
from ...text import at, msg


@contextmanager
def reading(name: str, kind: str) -> Iterator[None]:
    """A damaged file fails with almost any exception, from zlib up to the format's library."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception:
        cause = msg("this {kind} is damaged or cut short. Save or copy it again.", kind=kind)
        raise InputError(at(name, cause)) from None


class Archive:
    """`members` leaves out folders, and the hidden files that macOS adds."""

    def __init__(self, content: bytes, name: str) -> None:
        self.name = name
        with reading(name, msg("workbook or zip archive")):
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        parts = self._zip.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            cause = msg(
                "the file unpacks to over {size} MB. Save only the sheet or layer that you need.",
                size=MAX_UNPACKED_BYTES // 2**20,
            )
            raise InputError(at(name, cause))
        if len(parts) > MAX_ARCHIVE_MEMBERS:
            cause = msg("the archive holds over {most:,} files.", most=MAX_ARCHIVE_MEMBERS)
            raise InputError(at(name, cause))
        # Only with these two methods does zipfile stop at a part's stated size.
        usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if any(part.flag_bits & 1 or part.compress_type not in usual for part in parts):
            cause = msg("the archive has a password or an unusual compression. Unpack it first.")
            raise InputError(at(name, cause))
        paths = (part.filename for part in parts if not part.filename.endswith("/"))
        self.members = [
            path for path in dict.fromkeys(paths) if not PurePosixPath(path).name.startswith(".")
        ]

    def size(self, member: str) -> int:
        return self._zip.getinfo(member).file_size

    def read(self, member: str) -> bytes:
        with reading(self.name, msg("workbook or zip archive")), self._zip.open(member) as part:
            return part.read(self.size(member) + 1)
