"""From a file of any kind to bytes, text or JSON."""

import codecs
import json
import os
import re
from typing import Any

from ..errors import InputError
from ..scenario.limits import MAX_FILE_BYTES
from ..text import at, msg, shown, system_cause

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


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, refused if it cannot be read or is past the size limit."""
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        cause = msg("cannot be read: {cause}.", cause=system_cause(error))
        raise InputError(at(os.fspath(path), cause)) from None
    check_size(content, os.fspath(path))
    return content


def check_size(content: bytes, name: str) -> None:
    """Refuse a file that is past the size limit."""
    if len(content) > MAX_FILE_BYTES:
        cause = msg("the file is larger than {size} MB.", size=MAX_FILE_BYTES // 2**20)
        raise InputError(at(name, cause))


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
                msg(
                    "{name}, line {line}: this is not UTF-8, and as Windows-1252 it reads {text}. "
                    "Save it as UTF-8.",
                    name=name,
                    line=line,
                    text=shown(odd[0].decode("cp1252")),
                )
            )
        if "\0" in text:
            break
        return text.lstrip("\ufeff"), encoding
    raise UnknownEncoding(
        at(name, msg("this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."))
    )


def _is_utf8(content: bytes) -> bool:
    return b"\0" not in content and content.decode(errors="replace").encode() == content


def parse_json(content: bytes, name: str) -> Any:
    """The value in a JSON file, however an editor encoded it."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                cause = (
                    msg(
                        "the key {key} of {owner} is given twice.",
                        key=shown(key),
                        owner=shown(found["id"]),
                    )
                    if "id" in found
                    else msg("the key {key} is given twice.", key=shown(key))
                )
                raise InputError(at(name, cause))
            found[key] = value
        return found

    text, _ = decode(content, name)
    if not text.strip():
        raise InputError(at(name, msg("the file is empty.")))
    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(
            msg(
                "{name}, line {line}, column {column}: this is not valid JSON ({cause}).",
                name=name,
                line=error.lineno,
                column=error.colno,
                cause=error.msg[0].lower() + error.msg[1:],
            )
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(
            at(name, msg("the JSON is nested too deep or holds a huge number."))
        ) from None
