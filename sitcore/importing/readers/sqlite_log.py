"""SQLite's write-ahead log, applied in memory. SQLite itself would need both files on a disk."""

import struct

from ...errors import InputError
from ...text import at, msg

_HEAD, _FRAME_HEAD = 32, 24


def with_log(database: bytes, log: bytes, name: str) -> bytes:
    """With the pages of every transaction that the log holds whole."""
    if len(log) < _HEAD:
        return database
    magic, _, size = struct.unpack_from(">III", log)
    if magic | 1 != 0x377F0683 or size != max(database[16] << 8, database[17] << 16):
        raise InputError(at(name, msg("its .gpkg-wal file is damaged, or is another file's.")))
    pages, pending = bytearray(database), dict[int, bytes]()
    order, sums = ">II" if magic & 1 else "<II", (0, 0)

    def adds_up(content: bytes, stated: bytes) -> bool:
        nonlocal sums
        one, other = sums
        for first, second in struct.iter_unpack(order, content):
            one = (one + first + other) & 0xFFFFFFFF
            other = (other + second + one) & 0xFFFFFFFF
        sums = one, other
        return struct.pack(">II", *sums) == stated

    step = _FRAME_HEAD + size
    for start in range(_HEAD, len(log) - step + 1, step) if adds_up(log[:24], log[24:32]) else ():
        head, page = log[start : start + _FRAME_HEAD], log[start + _FRAME_HEAD : start + step]
        number, count = struct.unpack_from(">II", head)
        # What follows a frame that fails is left from an earlier use of the log.
        if head[8:16] != log[16:24] or not adds_up(head[:8] + page, head[16:]):
            break
        pending[number] = page
        # Only the last frame of a transaction gives the count of pages.
        if 0 < count * size <= len(database) + len(log):
            pages += bytes(max(count * size - len(pages), 0))
            for number, page in pending.items():
                pages[(number - 1) * size : number * size] = page
            del pages[count * size :]
            pending.clear()
    return bytes(pages)
