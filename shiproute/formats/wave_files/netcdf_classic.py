"""How long a NetCDF 3 file should be. The library reads what is missing from one as zeros, and says nothing."""

import math
from typing import BinaryIO

_TYPE_BYTES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 6: 8, 7: 1, 8: 2, 9: 4, 10: 8, 11: 8}


class _Header:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        version = file.read(4)[3]
        self.count_bytes, self.offset_bytes = 8 if version == 5 else 4, 4 if version == 1 else 8

    def number(self, size: int = 0) -> int:
        content = self._file.read(size or self.count_bytes)
        if not content:
            raise EOFError
        return int.from_bytes(content, "big")

    def skip(self, item_bytes: int = 1) -> None:
        self._file.seek(-(-self.number() * item_bytes // 4) * 4, 1)

    def entries(self) -> range:
        self.number(4)
        return range(self.number())

    def skip_attributes(self) -> None:
        for _ in self.entries():
            self.skip()
            self.skip(_TYPE_BYTES[self.number(4)])


def expected_bytes(file: BinaryIO) -> int:
    """Return where the last value ends, according to the header."""
    header = _Header(file)
    records, lengths = header.number(), []
    if records == 256**header.count_bytes - 1:  # Still being written, so the length is what tells.
        records = 0
    for _ in header.entries():
        header.skip()
        lengths.append(header.number())
    header.skip_attributes()
    ends, in_records = [0], []
    for _ in header.entries():
        header.skip()
        shape = [lengths[header.number()] for _ in range(header.number())]
        header.skip_attributes()
        size = _TYPE_BYTES[header.number(4)] * math.prod(length or 1 for length in shape)
        header.number()
        end = header.number(header.offset_bytes) + size
        if shape and not shape[0]:
            in_records.append((end, size))
        else:
            ends.append(end)
    record_bytes = sum(size if len(in_records) == 1 else -(-size // 4) * 4 for _, size in in_records)
    return max(ends + [end + (records - 1) * record_bytes for end, _ in in_records if records])
