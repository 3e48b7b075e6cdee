"""Stands in for pyserial. Any path opens, and the module is on the first port written to."""
from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from . import host as wires
from .host import Closing, host
from .peripherals import EVEN, NO_PARITY, ODD, Uart, fill

VERSION = __version__ = "3.5"
PARITY_NONE, PARITY_EVEN, PARITY_ODD, PARITY_MARK, PARITY_SPACE = "N", "E", "O", "M", "S"
STOPBITS_ONE, STOPBITS_ONE_POINT_FIVE, STOPBITS_TWO = 1, 1.5, 2
FIVEBITS, SIXBITS, SEVENBITS, EIGHTBITS = range(5, 9)
XON, XOFF, CR, LF = b"\x11", b"\x13", b"\r", b"\n"
PARITIES = {PARITY_NONE: NO_PARITY, PARITY_EVEN: EVEN, PARITY_ODD: ODD}
SETTINGS = ("baudrate bytesize parity stopbits xonxoff dsrdtr rtscts timeout write_timeout "
            "inter_byte_timeout").split()
OLD_NAMES = {"writeTimeout": "write_timeout", "interCharTimeout": "inter_byte_timeout"}
CHOICES = {"bytesize": range(5, 9), "parity": tuple("NEOMS"), "stopbits": (1, 1.5, 2)}
KERNEL_BUFFER, WAKE_UP_LEVEL = 4096, 256  # Linux calls a port writable only below that level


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


def _check(name: str, value: Any) -> None:
    if name == "port" and not isinstance(value, (str, type(None))):
        raise ValueError(f'"port" must be None or a string, not {type(value)}')
    is_time = name in ("timeout", "write_timeout", "inter_byte_timeout") and value is not None
    if (not isinstance(value, (int, float)) or value < 0) if is_time else \
            name in CHOICES and value not in CHOICES[name]:
        raise ValueError(f"Not a valid {name}: {value!r}")


class ListPortInfo:
    vid = pid = serial_number = location = manufacturer = product = interface = None

    def __init__(self, device: str) -> None:
        self.device, self.name = device, device.rpartition("/")[2]
        self.description, self.hwid = "vfdemu", "n/a"

    def __getitem__(self, index: int) -> str:
        return (self.device, self.description, self.hwid)[index]

    def __str__(self) -> str:
        return f"{self.device} - {self.description}"


def comports(include_links: bool = False) -> list[ListPortInfo]:
    return [ListPortInfo("/dev/ttyUSB0")]


def grep(regexp: str, include_links: bool = False) -> Iterator[ListPortInfo]:
    return (port for port in comports()
            if any(re.search(regexp, port[index], re.IGNORECASE) for index in range(3)))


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
        self.write_timeout, self.dsrdtr = write_timeout, dsrdtr
        self.inter_byte_timeout, self.exclusive = inter_byte_timeout or interCharTimeout, exclusive
        if writeTimeout is not None:
            self.write_timeout = writeTimeout
        if port is not None:
            self.open()

    def __getattr__(self, name: str) -> Any:
        return getattr(self, OLD_NAMES[name]) if name in OLD_NAMES else super().__getattr__(name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "break_condition" and value:
            raise NotImplementedError(wires.not_stood_in("serial.Serial.break_condition"))
        _check(OLD_NAMES.get(name, name), value)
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
        uart, sent = self._uart, to_bytes(data)
        if self.write_timeout == 0:
            return uart.write(sent[:max(KERNEL_BUFFER - uart.pending(), 0)], 0)
        uart.write(sent, self.write_timeout)
        if uart.unsent and uart.pending() >= WAKE_UP_LEVEL:
            while uart.pending() > KERNEL_BUFFER:
                uart.unsent.pop()
            raise SerialTimeoutException("Write timeout")
        return len(sent)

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
        self._uart.unsent.clear()
        self._uart.core.turn_off(self._uart.number)
        self._configure()

    @property
    def in_waiting(self) -> int:
        return self._uart.waiting()

    @property
    def out_waiting(self) -> int:
        self._uart.host.poll()
        return self._uart.pending()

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

    def seekable(self) -> bool:
        return False

    # The names of pyserial 2, which it still has.
    flushInput, flushOutput = reset_input_buffer, reset_output_buffer
    getSettingsDict, applySettingsDict = get_settings, apply_settings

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
