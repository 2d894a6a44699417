"""Sends a display driver's bytes to oledlab. It needs only the standard library. MIT licence.

A Wire serves as a luma.core serial interface:

    device = luma.oled.device.ssd1309(oledlab.Wire("ssd1309-128x64"))

See docs/firmware-in-the-loop.md.
"""

from __future__ import annotations

import os
import socket
import sys
from typing import Iterable, TextIO

_BYTES_PER_LINE = 128


def socket_path() -> str:
    """Where `oledlab --listen` listens: a socket, or on Windows the name of a pipe."""
    if path := os.environ.get("OLEDLAB_SOCKET"):
        return path
    if sys.platform == "win32":
        return "oledlab-" + os.environ.get("USERNAME", "")
    if folder := os.environ.get("XDG_RUNTIME_DIR"):
        return os.path.join(folder, "oledlab.sock")
    return f"/tmp/oledlab-{os.getuid()}.sock"


def _open(path: str) -> TextIO:
    if sys.platform == "win32":
        pipes = "\\\\.\\pipe\\"
        descriptor = os.open(path if path.startswith(pipes) else pipes + path, os.O_WRONLY | os.O_BINARY)
        return open(descriptor, "w", encoding="utf-8", newline="\n")
    if os.stat(path).st_uid != os.getuid():
        raise PermissionError("it belongs to another user")
    with socket.socket(socket.AF_UNIX, socket.SOCK_STREAM) as connection:
        connection.connect(path)
        # The file keeps the connection open.
        return connection.makefile("w", encoding="utf-8", newline="\n")


def _connect(path: str) -> TextIO:
    try:
        return _open(path)
    except OSError as error:
        raise ConnectionError(
            f"oledlab is not listening on {path}: {error.strerror or error}; start 'oledlab --listen'"
        ) from None


class Wire:
    """A simulated panel's pins.

    panel: the id of a built-in panel, which is then powered up and reset. With None, the one on show carries on.
    path: the window's socket, if it is not the usual one.
    file: a text file to write a script to, in place of the window. It is left open.
    """

    def __init__(self, panel: str | None = None, *, path: str | None = None, file: TextIO | None = None) -> None:
        if panel is not None and not panel.isprintable():
            raise ValueError(f"{panel!r} is not the id of a panel")
        self._owns_file = file is None
        self._file = _connect(path or socket_path()) if file is None else file
        if panel is not None:
            self._send(f"panel {panel}\nreset\n")

    def command(self, *values: int) -> None:
        """Bytes with D/C low."""
        self._send_bytes("cmd", values)

    def data(self, values: Iterable[int]) -> None:
        """Bytes with D/C high."""
        self._send_bytes("data", values)

    def i2c(self, address: int, values: Iterable[int]) -> None:
        """One write transaction to a 7-bit address, control bytes and all."""
        if not 0 <= address <= 0x7F:
            raise ValueError(f"{address:#x} is not a 7-bit address")
        self._send(f"i2c {bytes([address, *values]).hex(' ').upper()}\n")

    def reset(self) -> None:
        """A pulse on RES#."""
        self._send("reset\n")

    def wait(self, seconds: float) -> None:
        """Records a delay, and returns at once."""
        if seconds < 0:
            raise ValueError("a delay cannot be negative")
        self._send(f"wait {round(seconds * 1e6)}us\n")

    def cleanup(self) -> None:
        """Closes the connection. The window keeps the picture."""
        if self._owns_file:
            self._file.close()

    def __enter__(self) -> Wire:
        return self

    def __exit__(self, *exception: object) -> None:
        self.cleanup()

    def _send_bytes(self, statement: str, values: Iterable[int]) -> None:
        # By way of iter(), since bytes() would take an array's memory for its values, and a number for a length.
        payload = bytes(iter(values))
        lines = (payload[start:start + _BYTES_PER_LINE] for start in range(0, len(payload), _BYTES_PER_LINE))
        self._send("".join(f"{statement} {line.hex(' ').upper()}\n" for line in lines))

    def _send(self, text: str) -> None:
        self._file.write(text)
        self._file.flush()
