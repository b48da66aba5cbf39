"""`.Z` files, as Unix `compress` writes them. Damaged data raises `ValueError`."""

import builtins
import io
from collections.abc import Iterator
from os import PathLike
from typing import IO, Any

from oneprobe._native import Coder

__all__ = ["compress", "decompress", "open"]

_READ_BYTES = 1 << 16


def _pieces(coder: Coder, data: bytes, is_last: bool) -> Iterator[bytes]:
    start = 0
    while True:
        end, piece = coder.step(data, start, is_last)
        if piece:
            yield piece
        elif end == start:
            return
        start = end


def _as_bytes(data: Any) -> bytes:
    return data if isinstance(data, bytes) else memoryview(data).tobytes()


def compress(data: bytes | bytearray | memoryview, bits: int = 16) -> bytes:
    """Compresses with codes of up to `bits`, from 9 to 16."""
    return b"".join(_pieces(Coder(bits), _as_bytes(data), True))


def decompress(data: bytes | bytearray | memoryview, max_length: int | None = None) -> bytes:
    """A short input can expand enormously, so give an untrusted one a `max_length`."""
    output = io.BytesIO()
    for piece in _pieces(Coder(None), _as_bytes(data), True):
        output.write(piece)
        if max_length is not None and output.tell() > max_length:
            raise ValueError(f"the data expands to more than {max_length} bytes")
    return output.getvalue()


class _Stream(io.RawIOBase):
    def __init__(self, file: IO[bytes], owns_file: bool, coder: Coder) -> None:
        self._file = file
        self._owns_file = owns_file
        self._coder = coder

    def _finish(self) -> None:
        pass

    def close(self) -> None:
        if self.closed:
            return
        try:
            self._finish()
        finally:
            super().close()
            if self._owns_file:
                self._file.close()


class _Reader(_Stream):
    _data = b""
    _start = 0
    _is_last = False
    _unread = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._unread:
            self._start, piece = self._coder.step(self._data, self._start, self._is_last)
            self._unread = memoryview(piece)
            if piece:
                break
            if self._is_last:
                return 0
            if self._start == len(self._data):
                self._data, self._start = self._file.read(_READ_BYTES), 0
                self._is_last = not self._data
        count = min(len(buffer), len(self._unread))
        buffer[:count] = self._unread[:count]
        self._unread = self._unread[count:]
        return count


class _Writer(_Stream):
    def writable(self) -> bool:
        return True

    def write(self, buffer: Any) -> int:
        data = _as_bytes(buffer)
        self._send(data, False)
        return len(data)

    def _finish(self) -> None:
        self._send(b"", True)

    def _send(self, data: bytes, is_last: bool) -> None:
        for piece in _pieces(self._coder, data, is_last):
            self._file.write(piece)


def open(
    file: str | PathLike[str] | IO[bytes],
    mode: str = "rb",
    *,
    bits: int = 16,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> IO[Any]:
    """Streams a `.Z` file, as `gzip.open` does. It cannot seek or append.

    `mode` is `r`, `w` or `x`, with `b`, the default, or `t`. A file object is left open.
    """
    action, form = mode[:1], mode[1:]
    if action not in ("r", "w", "x") or form not in ("", "b", "t"):
        raise ValueError(f"the mode is {mode!r}, not r, w or x with b or t")
    if form != "t" and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline need a mode with t")
    coder = Coder(None if action == "r" else bits)
    if isinstance(file, str | PathLike):
        inner, owns_file = builtins.open(file, action + "b"), True  # noqa: SIM115
    else:
        inner, owns_file = file, False
    binary: IO[bytes]
    if action == "r":
        binary = io.BufferedReader(_Reader(inner, owns_file, coder), _READ_BYTES)
    else:
        binary = io.BufferedWriter(_Writer(inner, owns_file, coder), _READ_BYTES)
    return io.TextIOWrapper(binary, encoding, errors, newline) if form == "t" else binary
