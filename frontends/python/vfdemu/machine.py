"""Stands in for MicroPython's `machine`."""
from __future__ import annotations

import errno
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from . import clock, peripherals
from . import host as wires
from .host import NEVER, EdgeWatch, Idle, Line, StandIn, host, integer
from .peripherals import I2c, Spi, Uart, as_bytes, fill

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = range(1, 6)
UNCHANGED = -1


@dataclass
class PinState:
    mode: int = 0
    pull: int | None = None
    value: int = 0
    is_set: bool = False  # whether the script has chosen the value
    irq: EdgeWatch | None = None


class PinNames:
    def __getattr__(self, name: str) -> Pin:
        if name.startswith("__"):
            raise AttributeError(name)
        return Pin(name)


class Pin(StandIn):
    IN, OUT, OPEN_DRAIN, ALT, ALT_OPEN_DRAIN, ANALOG = range(6)
    PULL_UP, PULL_DOWN, PULL_HOLD = 1, 2, 4
    IRQ_LOW_LEVEL, IRQ_HIGH_LEVEL, IRQ_FALLING, IRQ_RISING = 1, 2, 4, 8
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)
    board = cpu = PinNames()

    def __init__(self, id: object, *args: Any, **keywords: Any) -> None:
        if id is None:
            raise ValueError("invalid pin")
        self.line = Line(id)
        self._state: PinState = host().shared.setdefault((Pin, self.line.number), PinState())
        self.init(*args, **keywords)

    def __repr__(self) -> str:
        return f"Pin({self.line.name})"

    def init(self, mode: int | None = UNCHANGED, pull: int | None = UNCHANGED, *,
             value: object = None, drive: int = 0, alt: int = -1, hold: bool = False) -> None:
        state = self._state
        state.mode = state.mode if mode is None or mode == UNCHANGED else mode
        state.pull = state.pull if pull == UNCHANGED else pull
        state.value = state.value if value is None else int(bool(value))
        state.is_set |= value is not None
        if state.mode == Pin.OUT or (state.mode == Pin.OPEN_DRAIN and not state.value):
            self.line.drive(state.value, is_default=not state.is_set)
        else:
            pulls = {Pin.PULL_UP: wires.PULLED_UP, Pin.PULL_DOWN: wires.PULLED_DOWN}
            self.line.drive(pulls.get(state.pull or 0, wires.FLOATING))
        self.line.host.act()

    def value(self, x: object = ..., /) -> int | None:
        if x is ...:
            return self.line.read()
        self.init(value=bool(x))
        return None

    __call__ = value

    def on(self) -> None:
        self.init(value=1)

    def off(self) -> None:
        self.init(value=0)

    high, low = on, off

    def toggle(self) -> None:
        self.init(value=not self._state.value)

    def mode(self, mode: int = UNCHANGED, /) -> int | None:
        self.init(mode)
        return self._state.mode if mode == UNCHANGED else None

    def pull(self, pull: int | None = UNCHANGED, /) -> int | None:
        self.init(pull=pull)
        return self._state.pull if pull == UNCHANGED else None

    def irq(self, handler: Callable[[Pin], object] | None = None,
            trigger: int = IRQ_FALLING | IRQ_RISING, **keywords: object) -> Idle:
        """A level's interrupt comes once, as that level begins."""
        def on_edge(level: int) -> None:
            if handler and trigger & (Pin.IRQ_RISING | Pin.IRQ_HIGH_LEVEL if level else
                                      Pin.IRQ_FALLING | Pin.IRQ_LOW_LEVEL):
                handler(self)

        if self._state.irq:
            self._state.irq.cancel()
        self._state.irq = EdgeWatch(self.line, "machine.Pin.irq", on_edge) if handler else None
        return Idle()


class Signal(StandIn):
    def __init__(self, pin: object, *args: Any, invert: bool = False, **keywords: Any) -> None:
        self._pin, self._invert = Pin(pin, *args, **keywords), bool(invert)

    def value(self, x: object = ..., /) -> int | None:
        level = self._pin.value(x if x is ... else bool(x) ^ self._invert)
        return None if level is None else level ^ self._invert

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


class Bus(StandIn):
    """A peripheral whose init() keeps the settings that it is not given again."""

    _defaults: ClassVar[dict[str, Any]]
    _positional: ClassVar[int]  # how many of the settings need no keyword
    _port: peripherals.Peripheral

    def __init__(self, id: object = -1, *args: Any, **keywords: Any) -> None:
        self._id, self._settings = id, dict(self._defaults)
        self.init(*args, **keywords)

    def init(self, *args: Any, **keywords: Any) -> None:
        call = f"machine.{type(self).__name__}"
        if len(args) > self._positional:
            raise TypeError(f"{call}: extra positional arguments given")
        if unknown := keywords.keys() - self._settings.keys():
            raise TypeError(wires.not_stood_in(f"the argument {min(unknown)} of {call}"))
        self._settings.update(zip(self._defaults, map(integer, args)),
                              **{name: integer(value) for name, value in keywords.items()})
        self._open(self._settings)

    def _name(self, clock: object = None) -> str:
        """A software bus has no number, so its clock pin identifies it."""
        which = Line(clock).name if self._id == -1 and clock is not None else self._id
        return f"{type(self).__name__}({which})"

    def deinit(self) -> None:
        self._port.close()


class SPI(Bus):
    MSB, LSB = 0, 1
    CONTROLLER = MASTER = 0
    _defaults = dict(baudrate=None, polarity=0, phase=0, bits=8, firstbit=MSB, sck=None, mosi=None,
                     miso=None, pins=None)
    _positional = 5
    _port: Spi

    def _open(self, now: dict[str, Any]) -> None:
        sck, mosi, miso = now["pins"] or (now["sck"], now["mosi"], now["miso"])
        usual = 500_000 if self._id == -1 else 1_000_000
        if now["firstbit"] == SPI.LSB and self._id != -1:
            host().note("a Pico's machine.SPI refuses firstbit=LSB, though an ESP32's takes it; "
                        "on a Pico, use SoftSPI or reverse each byte's bits")
        self._port = Spi(self._name(sck), mosi, sck, miso)
        self._port.configure(usual if now["baudrate"] is None else now["baudrate"],
                             2 * now["polarity"] + now["phase"], now["firstbit"] == SPI.LSB,
                             now["bits"])

    def write(self, buf: Any) -> None:
        self._port.transfer(as_bytes(buf))

    def read(self, nbytes: int, write: int = 0) -> bytes:
        return self._port.transfer([write & 0xFF] * nbytes)

    def readinto(self, buf: Any, write: int = 0) -> None:
        fill(buf, self.read(len(as_bytes(buf)), write))

    def write_readinto(self, write_buf: Any, read_buf: Any) -> None:
        if len(as_bytes(write_buf)) != len(as_bytes(read_buf)):
            raise ValueError("buffers must be the same length")
        fill(read_buf, self._port.transfer(as_bytes(write_buf)))


class SoftSPI(SPI):
    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(-1, *args, **keywords)


def no_device() -> OSError:
    return OSError(errno.ENODEV, "ENODEV")


class I2C(Bus):
    _defaults = dict(scl=None, sda=None, freq=400_000, timeout=50_000)
    _positional = 3
    _port: I2c

    def _open(self, now: dict[str, Any]) -> None:
        self._port = I2c(self._name(now["scl"]), now["sda"], now["scl"])
        self._port.configure(now["freq"], now["timeout"] / 1e6)

    def scan(self) -> list[int]:
        return self._port.scan()

    def start(self) -> None:
        host().act(peripherals.I2C_CALL_TIME)
        self._port.signal(peripherals.I2C_START)

    def stop(self) -> None:
        self._port.signal(peripherals.I2C_STOP)

    def write(self, buf: Any) -> int:
        return self._port.send(as_bytes(buf))

    def readinto(self, buf: Any, nack: bool = True, /) -> None:
        fill(buf, self._port.receive(len(buf), nack))

    def writeto(self, addr: int, buf: Any, stop: bool = True) -> int:
        return self._port.write(addr, as_bytes(buf), no_device(), stop)

    def writevto(self, addr: int, vector: Any, stop: bool = True) -> int:
        return self.writeto(addr, b"".join(map(as_bytes, vector)), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        return self._port.read(addr, nbytes, no_device(), stop)

    def readfrom_into(self, addr: int, buf: Any, stop: bool = True) -> None:
        fill(buf, self.readfrom(addr, len(buf), stop))

    def writeto_mem(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        self.writevto(addr, [memaddr.to_bytes(addrsize // 8, "big"), buf])

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big"), False)
        return self.readfrom(addr, nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: Any, *, addrsize: int = 8) -> None:
        fill(buf, self.readfrom_mem(addr, memaddr, len(buf), addrsize=addrsize))


class SoftI2C(I2C):
    def __init__(self, *args: Any, **keywords: Any) -> None:
        super().__init__(-1, *args, **keywords)


class UART(Bus):
    INV_TX, INV_RX, CTS, RTS = 1, 2, 1, 2
    _defaults = dict(baudrate=115200, bits=8, parity=None, stop=1, tx=None, rx=None, rts=None,
                     cts=None, txbuf=0, rxbuf=0, timeout=0, timeout_char=0, invert=0, flow=0)
    _positional = 4
    _port: Uart

    def _open(self, now: dict[str, Any]) -> None:
        parity = peripherals.NO_PARITY if now["parity"] is None else \
            peripherals.EVEN + now["parity"] % 2
        self._port = Uart(self._name(), now["tx"], receive=now["rx"])
        self._port.configure(now["baudrate"], now["bits"], parity, now["stop"],
                             inverted=now["invert"] & UART.INV_TX, handshake=now["flow"] & UART.CTS)

    def write(self, buf: Any) -> int:
        return self._port.write(as_bytes(buf))

    def flush(self) -> None:
        self._port.flush()

    def txdone(self) -> bool:
        host().poll()
        return not self._port.pending()

    def _read(self, count: int | None, end: bytes | None = None) -> bytes | None:
        """`timeout_char` is raised to the time of 13 bits, in whole milliseconds."""
        now = self._settings
        gap = max(now["timeout_char"], 13_000 // now["baudrate"] + 1)
        return self._port.read(count, now["timeout"] / 1000, end, gap / 1000) or None

    def read(self, nbytes: int | None = None) -> bytes | None:
        return self._read(None if nbytes == -1 else nbytes)

    def readline(self) -> bytes | None:
        return self._read(None, b"\n")

    def readinto(self, buf: Any, nbytes: int | None = None) -> int | None:
        return fill(buf, self.read(len(buf) if nbytes is None else nbytes) or b"") or None

    def any(self) -> int:
        return self._port.waiting()


class Timer(StandIn):
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **keywords: Any) -> None:
        self._host = host()
        if keywords:
            self.init(**keywords)

    def init(self, *, mode: int = PERIODIC, freq: float = -1, period: int = -1,
             callback: Callable[[Timer], object] | None = None, hard: bool = False) -> None:
        self._period = max(round(1e9 / freq if freq > 0 else integer(period) * 1e6),
                           wires.CALL_TIME)
        self._mode, self._callback = mode, callback
        self._due = self._host.alarms[self._ring] = self._host.core.now() + self._period

    def _ring(self) -> None:
        if self._mode == Timer.PERIODIC:  # ticks that a slow callback has missed are dropped
            missed = (self._host.core.now() - self._due) // self._period
            self._due = self._host.alarms[self._ring] = self._due + (missed + 1) * self._period
        if self._callback:
            self._callback(self)

    def deinit(self) -> None:
        self._host.alarms.pop(self._ring, None)


class ADC(Idle):
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB, CORE_TEMP = range(5)
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT = range(9, 13)
    _bits = 12

    def __init__(self, id: object, *args: object, **keywords: object) -> None:
        """A small number is a channel, such as A0, which a Pico has on GP26."""
        super().__init__()
        self._is_thermometer = id == ADC.CORE_TEMP
        self._lines = [Line(f"A{id}"), Line(26 + id)] if isinstance(id, int) and id <= 4 else \
            [Line(id)]

    def _read(self, full_scale: int) -> int:
        line = max(self._lines, key=Line.has_input)
        if self._is_thermometer and not line.has_input():
            host().poll()
            return round(full_scale * 0.706 / 3.3)  # 27 degrees, by the RP2040's datasheet
        return line.read_analog(full_scale)

    def width(self, bits: int) -> None:
        self._bits = bits

    def read(self) -> int:
        return self._read(2**self._bits - 1)

    def read_u16(self) -> int:
        return self._read(0xFFFF)

    def read_uv(self) -> int:
        return self.read_u16() * 3_300_000 // 0xFFFF


class RTC(Idle):
    def datetime(self, datetimetuple: tuple[int, ...] | None = None) -> tuple[int, ...] | None:
        if datetimetuple:
            year, month, day, _, hour, minute, second = datetimetuple[:7]
            seconds = clock.mktime((year, month, day, hour, minute, second, 0, 0))
            host().epoch = int(seconds) * 1_000_000_000 - host().poll()
            return None
        now = clock.localtime()
        return (*now[:3], now[6], *now[3:6], 0)


PWM = DAC = WDT = TouchPad = Idle


def freq(hz: int | None = None) -> int | None:
    return None if hz else 125_000_000


def unique_id() -> bytes:
    return b"vfdemu"


def idle() -> None:
    host().poll()


def lightsleep(time_ms: int | None = None) -> None:
    host().sleep(NEVER if time_ms is None else integer(time_ms) * 1_000_000)


def reset_cause() -> int:
    return PWRON_RESET


def disable_irq() -> int:
    return 0


def enable_irq(state: int = 0) -> None:
    """Nothing interrupts a script but its timers, and those only inside a stand-in."""
