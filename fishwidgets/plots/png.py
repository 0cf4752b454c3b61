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


def _image(pixels: np.ndarray, colour_type: int, palette: bytes = b"") -> bytes:
    height, width = pixels.shape[:2]
    # Each row starts with its filter type, which is 0 for none.
    rows = np.zeros((height, 1 + pixels[0].size), np.uint8)
    rows[:, 1:] = pixels.reshape(height, -1)
    header = _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, colour_type, 0, 0, 0))
    content = _chunk(b"IDAT", compress(rows.data, 1))
    return b"\x89PNG\r\n\x1a\n" + header + palette + content + _chunk(b"IEND", b"")


def encode(rgba: np.ndarray) -> bytes:
    return _image(rgba, 6)


def encode_indexed(indices: np.ndarray, palette: np.ndarray) -> bytes:
    """`palette` has a row of RGBA for each index. Only the first may be clear."""
    colours = _chunk(b"PLTE", palette[:, :3].tobytes())
    return _image(indices, 3, colours + _chunk(b"tRNS", palette[0, 3:].tobytes()))
