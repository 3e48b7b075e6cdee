"""Stands in for pyserial. Any path opens, and the module is on the first port written to."""
from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import host as wires
from .host import Closing, Uart, fill, host

VERSION = __version__ = "3.5"
PARITY_NONE, PARITY_EVEN, PARITY_ODD, PARITY_MARK, PARITY_SPACE = "N", "E", "O", "M", "S"
STOPBITS_ONE, STOPBITS_ONE_POINT_FIVE, STOPBITS_TWO = 1, 1.5, 2
FIVEBITS, SIXBITS, SEVENBITS, EIGHTBITS = range(5, 9)
XON, XOFF, CR, LF = b"\x11", b"\x13", b"\r", b"\n"
PARITIES = {PARITY_NONE: wires.NO_PARITY, PARITY_EVEN: wires.EVEN, PARITY_ODD: wires.ODD}
SETTINGS = ("baudrate bytesize parity stopbits xonxoff dsrdtr rtscts timeout write_timeout "
            "inter_byte_timeout").split()
OLD_NAMES = {"writeTimeout": "write_timeout", "interCharTimeout": "inter_byte_timeout"}


class SerialException(OSError):
    pass


class SerialTimeoutException(SerialException):
    pass


class PortNotOpenError(SerialException):
    def __init__(self) -> None:
        super().__init__("Attempting to use a port that is not open")


def to_bytes(seq: Any) -> bytes:
    if isinstance(seq, str):
        raise TypeError(f"unicode strings are not supported, please encode to bytes: {seq!r}")
    return bytes(bytearray(seq))


class Serial(Closing):
    BAUDRATES = (300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400)
    is_open = False
    rts = dtr = dsr = cd = True
    ri = break_condition = False

    def __init__(self, port: str | None = None, baudrate: int = 9600, bytesize: int = EIGHTBITS,
                 parity: str = PARITY_NONE, stopbits: float = STOPBITS_ONE,
                 timeout: float | None = None, xonxoff: bool = False, rtscts: bool = False,
                 write_timeout: float | None = None, dsrdtr: bool = False,
                 inter_byte_timeout: float | None = None, exclusive: bool | None = None, *,
                 writeTimeout: float | None = None, interCharTimeout: float | None = None) -> None:
        self.port, self.baudrate, self.bytesize, self.parity = port, baudrate, bytesize, parity
        self.stopbits, self.timeout, self.xonxoff, self.rtscts = stopbits, timeout, xonxoff, rtscts
        self.write_timeout, self.dsrdtr = write_timeout or writeTimeout, dsrdtr
        self.inter_byte_timeout, self.exclusive = inter_byte_timeout or interCharTimeout, exclusive
        if port is not None:
            self.open()

    def __getattr__(self, name: str) -> Any:
        return getattr(self, OLD_NAMES[name]) if name in OLD_NAMES else super().__getattr__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "break_condition" and value:
            raise NotImplementedError(wires.not_stood_in("serial.Serial.break_condition"))
        falls = name in ("rts", "dtr") and getattr(self, name) and not value
        super().__setattr__(OLD_NAMES.get(name, name), value)
        if self.is_open and name in ("baudrate", "bytesize", "parity", "stopbits", "rtscts"):
            self._configure()
        elif self.is_open and name in ("rts", "dtr"):
            if falls and name == host().reset_on:
                self.flush()
                host().core.reset()
            host().act()

    def _configure(self) -> None:
        if self.parity not in PARITIES:
            raise NotImplementedError(wires.not_stood_in(f"serial's parity {self.parity!r}"))
        self._port.configure(int(self.baudrate), self.bytesize, PARITIES[self.parity],
                             self.stopbits, inverted=host().core.is_rs232(), handshake=self.rtscts)

    @property
    def _uart(self) -> Uart:
        if not self.is_open:
            raise PortNotOpenError
        return self._port

    def open(self) -> None:
        if self.port is None:
            raise SerialException("Port must be configured before it can be used.")
        if self.is_open:
            raise SerialException("Port is already open.")
        self.name = self.portstr = self.port
        self._port = Uart(str(self.port))
        self._configure()
        self._port.discard_input()
        self.is_open = True

    def close(self) -> None:
        """The line stays at rest, since another object may have the same port open."""
        if self.is_open and not self._port.host.stopped and wires.Host.current is self._port.host:
            self._port.flush()
        self.is_open = False

    def __enter__(self) -> Serial:
        if self.port is not None and not self.is_open:
            self.open()
        return self

    def write(self, data: Any) -> int:
        return self._uart.write(to_bytes(data))

    def writelines(self, lines: Any) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        self._uart.flush()

    def read(self, size: int = 1) -> bytes:
        return self._uart.read(size, self.timeout)

    def read_all(self) -> bytes:
        return self.read(self.in_waiting)

    def read_until(self, expected: bytes = LF, size: int | None = None) -> bytes:
        return self._uart.read(size, self.timeout, expected)

    def readline(self, size: int = -1) -> bytes:
        return self.read_until(LF, size if size >= 0 else None)

    def __iter__(self) -> Iterator[bytes]:
        return iter(self.readline, b"")

    def readlines(self) -> list[bytes]:
        return list(self)

    def readinto(self, b: Any) -> int:
        return fill(b, self.read(len(b)))

    def reset_input_buffer(self) -> None:
        self._uart.discard_input()

    def reset_output_buffer(self) -> None:
        self._uart.core.turn_off(self._uart.number)
        self._configure()

    @property
    def in_waiting(self) -> int:
        return self._uart.waiting()

    @property
    def out_waiting(self) -> int:
        self._uart.host.poll()
        return self._uart.core.pending(self._uart.number)

    @property
    def cts(self) -> bool:
        self._uart.host.poll()
        return not self._uart.core.is_busy()

    @property
    def closed(self) -> bool:
        return not self.is_open

    def get_settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in SETTINGS}

    def apply_settings(self, d: dict[str, Any]) -> None:
        for name in d.keys() & SETTINGS:
            setattr(self, name, d[name])

    def readable(self) -> bool:
        return True

    writable = readable

    # The names of pyserial 2, which it still has.
    flushInput, flushOutput = reset_input_buffer, reset_output_buffer

    def isOpen(self) -> bool:
        return self.is_open

    def inWaiting(self) -> int:
        return self.in_waiting

    def getCTS(self) -> bool:
        return self.cts

    def getDSR(self) -> bool:
        return self.dsr

    def getCD(self) -> bool:
        return self.cd

    def getRI(self) -> bool:
        return self.ri

    def setRTS(self, value: bool = True) -> None:
        self.rts = value

    def setDTR(self, value: bool = True) -> None:
        self.dtr = value

    def setPort(self, port: str) -> None:
        self.port = port


SerialBase = Serial


def serial_for_url(url: str, *args: Any, do_not_open: bool = False, **keywords: Any) -> Serial:
    port = Serial(None, *args, **keywords)
    port.port = url
    if not do_not_open:
        port.open()
    return port
