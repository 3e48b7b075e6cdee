"""Stands in for `spidev`, `smbus` and `smbus2`."""
from __future__ import annotations

import errno
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from . import host as wires
from .host import Closing, I2c, Line, Spi, host

# MOSI, SCLK, MISO and the chip selects, as BCM numbers.
SPI_PINS = {0: (10, 11, 9, 8, 7), 1: (20, 21, 19, 18, 17, 16)}
SPIDEV_LIMIT = 4096
SMBUS_LIMIT = 32


def low_bytes(values: Iterable[int]) -> bytes:
    return bytes(value & 0xFF for value in values)


class SpiDev(Closing):
    library = "spidev"
    max_speed_hz, mode, bits_per_word = 125_000_000, 0, 8
    lsbfirst = cshigh = no_cs = threewire = loop = read0 = False
    _spi: Spi | None = None

    def __init__(self, bus: int | None = None, device: int = 0) -> None:
        if bus is not None:
            self.open(bus, device)

    def open(self, bus: int, device: int) -> None:
        mosi, clock, miso, *selects = SPI_PINS.get(bus, (None, None, None))
        select = selects[device] if 0 <= device < len(selects) else f"CE{bus}.{device}"
        self._spi, self._select = Spi(f"spidev{bus}", mosi, clock, miso, select), Line(select)
        self._configure(self._spi, 0, 0)

    def open_path(self, path: str) -> None:
        self.open(*map(int, path.rpartition("spidev")[2].split(".")))

    def close(self) -> None:
        self._spi = None

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if self._spi and name in ("mode", "cshigh"):  # these move the lines at once
            self._configure(self._spi, 0, 0)

    def _set_select(self, active: bool) -> None:
        if not self.no_cs:
            self._select.drive(active == bool(self.cshigh))

    def _configure(self, spi: Spi, speed_hz: int, bits: int) -> None:
        self._set_select(False)
        spi.configure(speed_hz or self.max_speed_hz, self.mode, self.lsbfirst,
                      bits or self.bits_per_word)

    def xfer3(self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0,
              bits_per_word: int = 0) -> list[int]:
        if not self._spi:
            raise OSError(errno.EBADF, "Bad file descriptor")
        data = low_bytes(values)
        self._configure(self._spi, speed_hz, bits_per_word)
        self._set_select(True)
        received = self._spi.transfer(data)
        host().sleep(delay_usecs * 1000)
        self._set_select(False)
        host().act()
        return list(received)

    def xfer2(self, values: Sequence[int], *args: int, **keywords: int) -> list[int]:
        if len(values) > SPIDEV_LIMIT:
            raise OverflowError(f"Argument list size exceeds {SPIDEV_LIMIT} bytes.")
        return self.xfer3(values, *args, **keywords)

    xfer = xfer2

    def writebytes(self, values: Sequence[int]) -> None:
        self.xfer2(values)

    def writebytes2(self, values: Iterable[int]) -> None:
        self.xfer3(values)

    def readbytes(self, length: int) -> list[int]:
        return self.xfer2(bytes(length))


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
    _i2c: I2c | None = None

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        if bus is not None:
            self.open(bus)

    def open(self, bus: int | str) -> None:
        number = str(bus).rpartition("-")[2]
        self._i2c = I2c(f"i2c-{number}", *((2, 3) if number == "1" else ()))
        self._i2c.configure(100_000)

    def close(self) -> None:
        self._i2c = None

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        if not self._i2c:
            raise OSError(errno.EBADF, "Bad file descriptor")
        absent = OSError(121, "Remote I/O error")
        for message in i2c_msgs:
            if message.flags & 1:
                message.buf = self._i2c.read(message.addr, message.len, absent, stop=False)
            else:
                self._i2c.write(message.addr, message.buf, absent, stop=False)
        self._i2c.signal(wires.I2C_STOP)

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
