"""A PNG encoder for live frames. Pillow tries filters on every row, which is slow."""

import struct

import numpy as np

try:
    from isal.isal_zlib import compress, crc32
except ImportError:  # There is no ISA-L for some processors; zlib takes ten times as long.
    from zlib import compress, crc32


def _chunk(kind: bytes, content: bytes) -> bytes:
    checksum = crc32(content, crc32(kind))
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", checksum)


def encode(rgba: np.ndarray) -> bytes:
    height, width, _ = rgba.shape
    # Each row starts with its filter type, which is 0 for none.
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = rgba.reshape(height, -1)
    header = _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
    pixels = _chunk(b"IDAT", compress(rows.data, 1))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + _chunk(b"IEND", b"")
