"""A Raspberry Pi's header, and the stand-ins for `spidev`, `smbus` and `smbus2`."""
from __future__ import annotations

import errno
import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from .host import FLOATING, Closing, Line, host
from .peripherals import I2C_STOP, I2c, Spi

BCM_OF_HEADER = {3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24,
                 19: 10, 21: 9, 22: 25, 23: 11, 24: 8, 26: 7, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19,
                 36: 16, 37: 26, 38: 20, 40: 21}
HEADER_OF_BCM = {number: place for place, number in BCM_OF_HEADER.items()}

# MOSI, SCLK, MISO and the chip selects, as BCM numbers.
SPI_PINS = {0: (10, 11, 9, 8, 7), 1: (20, 21, 19, 18, 17, 16)}
SPIDEV_LIMIT = 4096
SMBUS_LIMIT = 32


def bcm_line(number: int) -> Line:
    """Under RPi.GPIO's BOARD mode, every library's pins go by their places on the header."""
    if host().shared.get("pins are header places"):
        return Line(HEADER_OF_BCM.get(number, f"BCM{number}"))
    return Line(number)


def low_bytes(values: Iterable[int]) -> bytes:
    return bytes(value & 0xFF for value in values)


def bad_descriptor() -> OSError:
    return OSError(errno.EBADF, "Bad file descriptor")


class SpiDev(Closing):
    """A script may choose its pin numbering after it opens the bus. So unless SCK is wired by name,
    the lines are taken only at the first transfer."""

    library = "spidev"
    max_speed_hz, mode, bits_per_word = 125_000_000, 0, 8
    lsbfirst = cshigh = no_cs = threewire = loop = read0 = False
    _path: tuple[int, int] | None = None
    _spi: Spi | None = None

    def __init__(self, bus: int | None = None, client: int = 0) -> None:
        if bus is not None:
            self.open(bus, client)

    def open(self, bus: int, device: int) -> None:
        self._path, self._spi = (bus, device), None
        if bus in SPI_PINS and bcm_line(SPI_PINS[bus][1]).pin == "SCK":
            self._configure()

    def open_path(self, path: str) -> None:
        self.open(*map(int, path.rpartition("spidev")[2].split(".")))

    def close(self) -> None:
        self._path = self._spi = None

    def __setattr__(self, name: str, value: Any) -> None:
        usual = vars(SpiDev).get(name)
        if usual is None and type(self) is SpiDev and not name.startswith("_"):
            raise AttributeError(f"'SpiDev' object has no attribute '{name}'")
        if isinstance(usual, int):
            self._check_setting(name, value, type(usual))
        super().__setattr__(name, value)
        if self._spi and name in ("mode", "cshigh"):  # these move the lines at once
            self._configure()

    def _check_setting(self, name: str, value: Any, kind: type) -> None:
        if not isinstance(value, kind) or name == "mode" and value not in range(4):
            wanted = "boolean" if kind is bool else "0 to 3" if name == "mode" else "an integer"
            raise TypeError(f"The {name} attribute must be {wanted}")
        if not self._path:
            raise bad_descriptor()
        if name == "lsbfirst" and value:
            host().note("a Raspberry Pi's SPI refuses lsbfirst; there, reverse each byte's bits")

    def _set_select(self, active: bool) -> None:
        self._select.drive(FLOATING if self.no_cs else active == self.cshigh)

    def _configure(self, speed_hz: int = 0, bits: int = 0) -> Spi:
        if not self._path:
            raise bad_descriptor()
        if not self._spi:
            bus, device = self._path
            names = [bcm_line(number).name for number in SPI_PINS.get(bus, ())]
            self._select = Line(dict(enumerate(names[3:])).get(device, f"CE{bus}.{device}"))
            mosi, clock, miso = names[:3] if names else (None, None, None)
            self._spi = Spi(f"spidev{bus}", mosi, clock, miso, self._select.name)
        self._set_select(False)
        self._spi.configure(speed_hz or self.max_speed_hz, self.mode, self.lsbfirst,
                            bits or self.bits_per_word)
        return self._spi

    def _transfer(self, data: bytes, speed_hz: int = 0, delay_usecs: int = 0,
                  bits_per_word: int = 0) -> bytes:
        spi = self._configure(operator.index(speed_hz), bits_per_word)
        self._set_select(True)
        received = spi.transfer(data)
        host().sleep(operator.index(delay_usecs) * 1000)
        self._set_select(False)
        host().act()
        return received

    def xfer2(self, values: Iterable[int], /, *settings: int) -> Sequence[int]:
        """What is read replaces the contents of the caller's list."""
        received = self._transfer(spi_bytes(values, SPIDEV_LIMIT), *settings)
        if isinstance(values, list):
            values[:] = received
            return values
        return tuple(received) if isinstance(values, tuple) else list(received)

    xfer = xfer2

    def xfer3(self, values: Iterable[int], /, *settings: int) -> tuple[int, ...]:
        return tuple(self._transfer(spi_bytes(values), *settings))

    def writebytes(self, values: Iterable[int], /) -> None:
        self._transfer(spi_bytes(values, SPIDEV_LIMIT))

    def writebytes2(self, values: Any, /) -> None:
        try:
            data = bytes(memoryview(values))
        except TypeError:
            data = spi_bytes(values)
        self._transfer(data)

    def readbytes(self, length: int, /) -> list[int]:
        return list(self._transfer(bytes(min(max(length, 1), SPIDEV_LIMIT))))


def spi_bytes(values: Iterable[int], limit: int | None = None) -> bytes:
    if not (listed := list(values)):
        raise TypeError("Empty argument list.")
    if limit and len(listed) > limit:
        raise OverflowError(f"Argument list size exceeds {limit} bytes.")
    if not all(isinstance(value, int) for value in listed):
        raise TypeError("Non-Int/Long value in arguments")
    return low_bytes(listed)


class i2c_msg:
    def __init__(self, addr: int, flags: int, buf: bytes) -> None:
        self.addr, self.flags, self.buf, self.len = addr, flags, buf, len(buf)

    @staticmethod
    def read(address: int, length: int) -> i2c_msg:
        return i2c_msg(address, 1, bytes(length))

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> i2c_msg:
        return i2c_msg(address, 0, low_bytes(map(ord, buf) if isinstance(buf, str) else buf))

    def __iter__(self) -> Iterator[int]:
        return iter(self.buf)

    def __len__(self) -> int:
        return self.len

    def __bytes__(self) -> bytes:
        return self.buf


class SMBus(Closing):
    library = "smbus"
    _number: str | None = None
    _i2c: I2c | None = None

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        if bus is not None:
            self.open(bus)

    def open(self, bus: int | str) -> None:
        self._number, self._i2c = str(bus).rpartition("-")[2], None

    def close(self) -> None:
        self._number = None

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        if self._number is None:
            raise bad_descriptor()
        if not self._i2c:  # only now, as for SpiDev
            pins = (bcm_line(2).name, bcm_line(3).name) if self._number == "1" else ()
            self._i2c = I2c(f"i2c-{self._number}", *pins)
            self._i2c.configure(100_000)
        absent = OSError(121, "Remote I/O error")
        for message in i2c_msgs:
            if message.flags & 1:
                message.buf = self._i2c.read(message.addr, message.len, absent, stop=False)
            else:
                self._i2c.write(message.addr, message.buf, absent, stop=False)
        self._i2c.signal(I2C_STOP)

    def _write(self, address: int, *values: int) -> None:
        self.i2c_rdwr(i2c_msg.write(address, values))

    def write_quick(self, i2c_addr: int, force: object = None) -> None:
        self._write(i2c_addr)

    def write_byte(self, i2c_addr: int, value: int, force: object = None) -> None:
        self._write(i2c_addr, value)

    def write_byte_data(self, i2c_addr: int, register: int, value: int,
                        force: object = None) -> None:
        self._write(i2c_addr, register, value)

    def write_word_data(self, i2c_addr: int, register: int, value: int,
                        force: object = None) -> None:
        self._write(i2c_addr, register, value, value >> 8)

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: Sequence[int],
                             force: object = None) -> None:
        self._write(i2c_addr, register, *block(data))

    def write_block_data(self, i2c_addr: int, register: int, data: Sequence[int],
                         force: object = None) -> None:
        self._write(i2c_addr, register, len(data), *block(data))

    def read_byte(self, i2c_addr: int, force: object = None) -> int:
        self.i2c_rdwr(message := i2c_msg.read(i2c_addr, 1))
        return message.buf[0]

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = SMBUS_LIMIT,
                            force: object = None) -> list[int]:
        message = i2c_msg.read(i2c_addr, length)
        self.i2c_rdwr(i2c_msg.write(i2c_addr, [register]), message)
        return list(message)

    def read_byte_data(self, i2c_addr: int, register: int, force: object = None) -> int:
        return self.read_i2c_block_data(i2c_addr, register, 1)[0]

    def read_word_data(self, i2c_addr: int, register: int, force: object = None) -> int:
        return int.from_bytes(self.read_i2c_block_data(i2c_addr, register, 2), "little")


def block(data: Sequence[int]) -> Sequence[int]:
    if len(data) > SMBUS_LIMIT:
        raise ValueError(f"Data length cannot exceed {SMBUS_LIMIT} bytes")
    return data
