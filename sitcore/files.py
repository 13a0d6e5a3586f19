"""Scenario files: bytes to a Scenario, and back."""

import codecs
import json
import os
import re
from pathlib import Path
from typing import Any

from .errors import InputError
from .limits import MAX_FILE_BYTES
from .phrases import shown
from .scenario import Scenario

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# A run of accents that no Western word has, or a UTF-8 letter in a file that is otherwise not.
_NOT_WESTERN = re.compile(rb"[\x80-\x9f\xa1-\xff]{4,}|\xc3[\x80-\xbf]")


class UnknownEncoding(InputError):
    """The bytes are not text in any encoding that can be told from them."""


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file. Raises InputError, naming the file, the place and the cause."""
    return loads(read_bytes(path), os.fspath(path))


def loads(content: bytes, name: str) -> Scenario:
    """Read the bytes of the scenario file called `name`."""
    data = parse_json(content, name)
    try:
        return Scenario.from_json(data)
    except InputError as error:
        raise InputError(f"{name}: {error}", error.place) from None


def save(scenario: Scenario, path: str | os.PathLike[str]) -> None:
    """Write a scenario file."""
    Path(path).write_bytes(dumps(scenario).encode())


def dumps(scenario: Scenario) -> str:
    """The text of a scenario file, with one patch or link a line."""

    def text(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(text, value)) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    entries = (f'  "{key}": {text(value)}' for key, value in scenario.to_json().items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, refused if it cannot be read or is past the size limit."""
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be read: {error.strerror}.") from None
    check_size(content, os.fspath(path))
    return content


def check_size(content: bytes, name: str) -> None:
    """Refuse a file that is past the size limit."""
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name}: the file is larger than {MAX_FILE_BYTES // 2**20} MB.")


def decode(content: bytes, name: str, stated: str | None = None) -> tuple[str, str]:
    """A text file's text and its encoding: as marked, else UTF-16, UTF-8 or Windows-1252."""
    check_size(content, name)
    candidates = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not candidates and stated and not _is_utf8(content):
        candidates = [stated]
    # Unmarked UTF-16 shows by the zero in every other byte.
    zeros = [content[start:200:2].count(0) for start in (0, 1)]
    if not candidates and 4 * max(zeros) > len(content[:200]):
        candidates = ["utf-16-be" if zeros[0] > zeros[1] else "utf-16-le"]
    for encoding in candidates or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except ValueError:
            continue
        if not candidates and encoding == "cp1252" and (odd := _NOT_WESTERN.search(content)):
            line = content.count(b"\n", 0, odd.start()) + 1
            raise UnknownEncoding(
                f"{name}, line {line}: this is not UTF-8, and as Windows-1252 it reads "
                f"{shown(odd[0].decode('cp1252'))}. Save it as UTF-8."
            )
        if "\0" in text:
            break
        return text.lstrip("\ufeff"), encoding
    raise UnknownEncoding(
        f"{name}: this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
    )


def _is_utf8(content: bytes) -> bool:
    return b"\0" not in content and content.decode(errors="replace").encode() == content


def parse_json(content: bytes, name: str) -> Any:
    """The value in a JSON file, however an editor encoded it."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                owner = f" of {shown(found['id'])}" if "id" in found else ""
                raise InputError(f"{name}: the key {shown(key)}{owner} is given twice.")
            found[key] = value
        return found

    text, _ = decode(content, name)
    if not text.strip():
        raise InputError(f"{name}: the file is empty.")
    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg[0].lower()}{error.msg[1:]})."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{name}: the JSON is nested too deep or holds a huge number.") from None
