"""Stands in for `lgpio`. Every chip's number gives the Raspberry Pi's header."""
from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import host as wires
from .host import EdgeWatch, Line, host
from .raspberry_pi import SMBus, SpiDev, bcm_line, i2c_msg
from .serial import Serial

OFF = LOW = CLEAR = 0
ON = HIGH = SET = 1
SET_ACTIVE_LOW, SET_OPEN_DRAIN, SET_OPEN_SOURCE = 4, 8, 16
SET_PULL_UP, SET_PULL_DOWN, SET_PULL_NONE = 32, 64, 128
RISING_EDGE, FALLING_EDGE, BOTH_EDGES = 1, 2, 3
SPI_MODE_0, SPI_MODE_1, SPI_MODE_2, SPI_MODE_3 = range(4)
GROUP_ALL = 2**64 - 1
_LINES = 54


class error(Exception):
    def __init__(self, value: str) -> None:
        self.value = value

    def __str__(self) -> str:
        return repr(self.value)


def _handles() -> list[Any]:
    handles: list[Any] = host().shared.setdefault("lgpio handles", [])
    return handles


def _open(device: object) -> int:
    _handles().append(device)
    return len(_handles()) - 1


def _device(handle: int, kind: type) -> Any:
    if not 0 <= handle < len(_handles()) or not isinstance(_handles()[handle], kind):
        raise error("unknown handle")
    return _handles()[handle]


def _close(handle: int, kind: type) -> int:
    _device(handle, kind).close()
    _handles()[handle] = None
    return 0


def _bytes(data: Any) -> bytes:
    if not isinstance(data, (bytes, bytearray, str, list, tuple)):
        raise error("can't convert to bytes")
    return data.encode("latin-1") if isinstance(data, str) else bytes(data)


# ---- Pins. One that is claimed alone is a group of one. ----

@dataclass
class _Claim:
    line: Line
    group: Sequence[int]
    flags: int
    is_output: bool

    def drive(self, value: object, is_default: bool = False) -> None:
        level = bool(value) != bool(self.flags & SET_ACTIVE_LOW)
        if self.is_output and not self.flags & (SET_OPEN_DRAIN if level else SET_OPEN_SOURCE):
            self.line.drive(level, is_default)
        else:
            self.line.drive(wires.PULLED_UP if self.flags & SET_PULL_UP else
                            wires.PULLED_DOWN if self.flags & SET_PULL_DOWN else wires.FLOATING)

    def read(self) -> int:
        return self.line.read() ^ bool(self.flags & SET_ACTIVE_LOW)


class _Chip(dict[int, _Claim]):
    def claim(self, group: Sequence[int], flags: int, levels: Sequence[int] | None) -> int:
        others = [chip for chip in _handles() if isinstance(chip, _Chip) and chip is not self]
        for index, gpio in enumerate(group):
            if not 0 <= gpio < _LINES:
                raise error("bad GPIO number")
            if any(gpio in chip for chip in others):
                raise error("GPIO busy")
            self[gpio] = _Claim(bcm_line(gpio), list(group), flags, levels is not None)
            self[gpio].drive(levels and index < len(levels) and levels[index], is_default=True)
        host().act()
        return 0

    def group(self, leader: int) -> list[_Claim]:
        if leader not in self:
            raise error("GPIO not allocated")
        if self[leader].group[0] != leader:
            raise error("GPIO is not a group leader")
        return [self[gpio] for gpio in self[leader].group]

    def close(self) -> None:
        """A Raspberry Pi's pins keep their levels when they are freed."""
        self.clear()


def gpiochip_open(gpiochip: int) -> int:
    return _open(_Chip())


def gpiochip_close(handle: int) -> int:
    return _close(handle, _Chip)


def _chip(handle: int) -> _Chip:
    chip: _Chip = _device(handle, _Chip)
    return chip


def gpio_get_chip_info(handle: int) -> list[object]:
    _chip(handle)
    return [0, _LINES, "gpiochip0", "pinctrl-rp1"]


def group_claim_input(handle: int, gpio: Sequence[int], lFlags: int = 0) -> int:
    return _chip(handle).claim(gpio, lFlags, None)


def group_claim_output(handle: int, gpio: Sequence[int], levels: Sequence[int] = (),
                       lFlags: int = 0) -> int:
    return _chip(handle).claim(gpio, lFlags, levels)


def gpio_claim_input(handle: int, gpio: int, lFlags: int = 0) -> int:
    return group_claim_input(handle, [gpio], lFlags)


def gpio_claim_output(handle: int, gpio: int, level: int = 0, lFlags: int = 0) -> int:
    return group_claim_output(handle, [gpio], [level], lFlags)


def gpio_claim_alert(handle: int, gpio: int, eFlags: int, lFlags: int = 0,
                     notify_handle: int | None = None) -> int:
    return gpio_claim_input(handle, gpio, lFlags)


class callback(EdgeWatch):
    def __init__(self, handle: int, gpio: int, edge: int = RISING_EDGE,
                 func: Callable[[int, int, int, int], object] | None = None) -> None:
        def on_edge(level: int) -> None:
            if edge & (RISING_EDGE if level else FALLING_EDGE):
                self._count += 1
                if func:
                    func(handle, gpio, level, host().core.now())

        self.reset_tally()
        super().__init__(bcm_line(gpio), "lgpio.callback", on_edge)

    def tally(self) -> int:
        return self._count

    def reset_tally(self) -> None:
        self._count = 0


def gpio_free(handle: int, gpio: int) -> int:
    for member in _chip(handle).group(gpio)[0].group:
        del _chip(handle)[member]
    return 0


group_free = gpio_free


def gpio_read(handle: int, gpio: int) -> int:
    if gpio not in _chip(handle):
        gpio_claim_input(handle, gpio)
    return _chip(handle)[gpio].read()


def gpio_write(handle: int, gpio: int, level: int) -> int:
    """A pin that is not in a group becomes an output."""
    claim = _chip(handle).get(gpio)
    if not claim or not claim.is_output:
        if claim and len(claim.group) > 1:
            raise error("GPIO not set as an output")
        gpio_claim_output(handle, gpio, level)
    _chip(handle)[gpio].drive(level)
    host().act()
    return 0


def group_read(handle: int, gpio: int) -> list[int]:
    group = _chip(handle).group(gpio)
    return [len(group), sum(claim.read() << bit for bit, claim in enumerate(group))]


def group_write(handle: int, gpio: int, group_bits: int, group_mask: int = GROUP_ALL) -> int:
    for bit, claim in enumerate(_chip(handle).group(gpio)):
        if not claim.is_output:
            raise error("GPIO not set as an output")
        if group_mask >> bit & 1:
            claim.drive(group_bits >> bit & 1)
    host().act()
    return 0


def tx_pwm(handle: int, gpio: int, *args: float, **keywords: float) -> int:
    """Is accepted, and does nothing."""
    _chip(handle)
    host().act()
    return 0


tx_servo = gpio_set_debounce_micros = tx_pwm


# ---- SPI, I2C and serial ports, which are the kernel's devices as for the other libraries ----

def spi_open(spi_device: int, spi_channel: int, baud: int, spi_flags: int = 0) -> int:
    spi = SpiDev(spi_device, spi_channel)
    spi.max_speed_hz, spi.mode = baud, spi_flags & 3
    return _open(spi)


def spi_close(handle: int) -> int:
    return _close(handle, SpiDev)


def spi_xfer(handle: int, data: Any) -> tuple[int, bytearray]:
    if not (sent := _bytes(data)):
        raise error("bad SPI count")
    return len(sent), bytearray(_device(handle, SpiDev).xfer3(sent))


def spi_write(handle: int, data: Any) -> int:
    return spi_xfer(handle, data)[0]


def spi_read(handle: int, count: int) -> tuple[int, bytearray]:
    return spi_xfer(handle, bytes(count))


class _I2cDevice(SMBus):
    address = 0


def i2c_open(i2c_bus: int, i2c_address: int, i2c_flags: int = 0) -> int:
    device = _I2cDevice(i2c_bus)
    device.address = i2c_address
    return _open(device)


def i2c_close(handle: int) -> int:
    return _close(handle, _I2cDevice)


def _on_i2c(call: Callable[..., Any], direction: str) -> Callable[..., Any]:
    def on_device(handle: int, *args: Any) -> Any:
        device = _device(handle, _I2cDevice)
        try:
            return call(device, device.address, *args) or 0
        except OSError:
            raise error(f"I2C {direction} failed") from None

    return on_device


def _read_device(bus: SMBus, address: int, count: int) -> tuple[int, bytearray]:
    bus.i2c_rdwr(message := i2c_msg.read(address, count))
    return count, bytearray(message.buf)


i2c_write_byte = _on_i2c(SMBus.write_byte, "write")
i2c_write_byte_data = _on_i2c(SMBus.write_byte_data, "write")
i2c_write_word_data = _on_i2c(SMBus.write_word_data, "write")
i2c_write_i2c_block_data = _on_i2c(
    lambda bus, address, reg, data: bus.write_i2c_block_data(address, reg, _bytes(data)), "write")
i2c_write_device = _on_i2c(
    lambda bus, address, data: bus.i2c_rdwr(i2c_msg.write(address, _bytes(data))), "write")
i2c_read_byte = _on_i2c(SMBus.read_byte, "read")
i2c_read_byte_data = _on_i2c(SMBus.read_byte_data, "read")
i2c_read_word_data = _on_i2c(SMBus.read_word_data, "read")
i2c_read_device = _on_i2c(_read_device, "read")


def serial_open(tty: str, baud: int, ser_flags: int = 0) -> int:
    return _open(Serial(tty, baud, timeout=0))


def serial_close(handle: int) -> int:
    return _close(handle, Serial)


def serial_write(handle: int, data: Any) -> int:
    _device(handle, Serial).write(_bytes(data))
    return 0


def serial_write_byte(handle: int, byte_val: int) -> int:
    return serial_write(handle, [byte_val])


def serial_data_available(handle: int) -> int:
    return int(_device(handle, Serial).in_waiting)


def serial_read(handle: int, count: int = 1000) -> tuple[int, bytearray]:
    data = bytearray(_device(handle, Serial).read(count))
    return len(data), data
