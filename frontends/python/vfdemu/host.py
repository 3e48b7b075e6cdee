"""The machine that a script believes it runs on: its clock, its pins and its peripherals.

The wires themselves are C (app/host/wiring.h). This adds the one thing that a script needs and a
simulated chip does not: calls that block, while emulated time moves.
"""
from __future__ import annotations

import _thread
import sys
import threading
from collections.abc import Callable, Iterable
from time import time_ns
from typing import Any, ClassVar, TypeVar

from . import _core
from .module import SECOND

# As in app/host/wiring.h.
LOW, HIGH, FLOATING, PULLED_DOWN, PULLED_UP = range(5)
NO_PARITY, EVEN, ODD = range(3)
I2C_START, I2C_STOP, I2C_READ_ACK, I2C_READ_NACK = range(0x200, 0x204)
NO_LINE = NO_PERIPHERAL = -1

NEVER = 1 << 63
CALL_TIME = 5_000  # about what a call costs in MicroPython on a fast board
I2C_CALL_TIME = 50_000  # a driver takes longer to start a transfer
LONGEST_POLL = 500_000
THREAD_TIMEOUT = 0.02  # real seconds that a sleeper waits for the other threads to sleep too

Self = TypeVar("Self")


class Stop(BaseException):
    """Time is up. As with KeyboardInterrupt, `except Exception` lets it pass."""


class Host:
    current: ClassVar[Host | None] = None

    def __init__(self, core: _core.Host) -> None:
        self.core = core
        self.stop_at, self.waits_for_busy, self.reset_on, *_ = core.options()
        self.epoch = time_ns() - core.now()
        self.stopped = False
        self.calls = 0
        self.power_on()
        self._polls = 0
        self._in_alarm = False
        self._sleepers: dict[int, int] = {}
        self._turn = threading.Condition()
        self._all_slept = True
        self.bystanders = set(sys._current_frames()) - {threading.get_ident()}  # other threads

    def power_on(self) -> None:
        self.shared: dict[object, Any] = {}  # what the libraries remember, such as pins' modes
        self.alarms: dict[Callable[[], None], int] = {}
        self.levels: dict[int, int] = {}  # what the script does to each line

    def stop(self) -> None:
        self.stopped = True
        raise Stop

    def advance(self, to: int) -> None:
        self.core.advance(to)

    def move_to(self, time: int, rings: bool = True) -> None:
        self.calls += 1
        while rings and self.alarms and not self._in_alarm and not self.stopped:
            alarm, due = min(self.alarms.items(), key=lambda item: item[1])
            if due > min(time, self.stop_at):
                break
            self.advance(due)
            self._ring(alarm)
        if not self.stopped:
            self.advance(min(time, self.stop_at))
        if self.stopped or time >= self.stop_at:
            self.stop()

    def _ring(self, alarm: Callable[[], None]) -> None:
        self.alarms.pop(alarm, None)
        self._in_alarm = True
        try:
            alarm()
        finally:
            self._in_alarm = False

    def act(self, cost: int = CALL_TIME) -> None:
        """Pays for a call that changes something."""
        self._polls = 0
        self.move_to(self.core.now() + cost)

    def poll(self) -> int:
        """Pays for a call that only looks, and gives the time. In a long run of them each costs
        a hundredth of the run so far, so that a loop which waits for seconds ends soon."""
        cost = min(max(CALL_TIME, self._polls // 100), LONGEST_POLL)
        self._polls += cost
        self.move_to(self.core.now() + cost)
        return self.core.now()

    def read(self, line: Line) -> int:
        self.poll()
        return self.core.read(line.number)

    def wait_until(self, condition: Callable[[], object], seconds: float | None = None) -> bool:
        """For a condition that only the wires can change. No timer breaks into a transfer."""
        deadline = NEVER if seconds is None else self.core.now() + int(seconds * SECOND)
        while not condition():
            if self.core.now() >= deadline:
                return False
            self.move_to(max(min(self.core.next_change(), deadline), self.core.now() + 1), False)
        return True

    def sleep(self, nanoseconds: float) -> None:
        self._polls = 0
        due = self.core.now() + max(round(min(nanoseconds, NEVER)), CALL_TIME)
        if self._thread_count() > 1 and not self._in_alarm:
            self._sleep_in_turn(due)
        else:
            self.move_to(due)

    def _thread_count(self) -> int:
        """Of the script's own. `threading` does not know of those that `_thread` starts."""
        return _thread._count() + 1 - len(self.bystanders)

    def _sleep_in_turn(self, due: int) -> None:
        """Threads share one clock, so the sleeper that is due first is the one to move it. A thread
        that does not come to sleep is taken to be blocked, and is then hardly waited for."""
        with self._turn:
            self._sleepers[threading.get_ident()] = due
            try:
                while True:
                    self._turn.notify_all()
                    self._all_slept = self._turn.wait_for(
                        lambda: len(self._sleepers) >= self._thread_count(),
                        THREAD_TIMEOUT if self._all_slept else THREAD_TIMEOUT / 200)
                    if due <= min(self._sleepers.values()) or self.stopped:
                        break
                    self._turn.wait_for(lambda: due <= min(self._sleepers.values()), 1)
                self.move_to(due)
            finally:
                del self._sleepers[threading.get_ident()]
                self._turn.notify_all()

    def settle(self, limit: int = NEVER) -> None:
        """Lets the bytes under way arrive and be executed, unless time is up first."""
        until = min(self.core.now() + limit, self.stop_at)
        while not self.core.is_idle() and self.core.now() < until and not self.stopped:
            if (change := self.core.next_change()) >= NEVER:
                break
            self.advance(min(max(change, self.core.now() + 1), until))


def host() -> Host:
    if not Host.current:
        raise RuntimeError("this stand-in works only inside `with vfdemu.stand_ins(...)`")
    return Host.current


def not_stood_in(name: str) -> str:
    return f"vfdemu has no stand-in for {name}"


class StandIn:
    """Says by name what it lacks."""

    library: ClassVar[str] = ""  # if it is not named as the file is

    def __getattr__(self, name: str) -> Any:
        kind = type(self)
        if not kind.__module__.startswith("vfdemu.") or hasattr(kind, name):
            return object.__getattribute__(self, name)  # the script's own fault, in the usual words
        library = kind.library or kind.__module__.removeprefix("vfdemu.")
        raise AttributeError(not_stood_in(f"{library}.{kind.__name__}.{name}"))


class Closing(StandIn):
    """A `with` block closes it."""

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Idle(Closing):
    """A device that has nothing to do with the module. Every call is accepted, and gives 0."""

    def __init__(self, *args: object, **keywords: object) -> None:
        host().act()

    def __getattr__(self, name: str) -> Callable[..., int]:
        if name.startswith("_"):
            raise AttributeError(name)
        return lambda *args, **keywords: host().poll() * 0


class Line:
    """One of the host's pins. `name` is a number, a name, or an object that has a `line`."""

    def __init__(self, name: object) -> None:
        self.host = host()
        self.name: str = name.line.name if hasattr(name, "line") else str(name)
        self.number = self.host.core.line(self.name)

    def drive(self, level: int) -> None:
        """The change reaches the module with the call that pays for it, so several can coincide."""
        if not self.host.stopped:
            self.host.levels[self.number] = level
            self.host.core.drive(self.number, level)

    def read(self) -> int:
        return self.host.read(self)

    def refuse_interrupt(self, call: str) -> None:
        """No edge ever comes on a pin that is not the module's, so its handler is never due."""
        if self.host.core.module_drives(self.number):
            raise NotImplementedError(not_stood_in(f"{call} on a pin of the module; poll it"))


class Peripheral:
    kind: ClassVar[int]

    def __init__(self, name: str, data: object = None, clock: object = None,
                 receive: object = None, select: object = None) -> None:
        self.host, self.core = host(), host().core
        lines = [NO_LINE if pin is None else Line(pin).number
                 for pin in (data, clock, receive, select)]
        # Set up again, it may move to other pins, but not once the module is on it.
        self.number: int = self.host.shared.get((Peripheral, name), NO_PERIPHERAL)
        if not self.core.is_attached(self.number):
            label = name if data is None else f"{name} on {Line(data).name}"
            self.number = self.core.add(self.kind, label[-31:], *lines)
            self.host.shared[Peripheral, name] = self.number

    def close(self) -> None:
        if not self.host.stopped and Host.current is self.host:
            self.flush()
            self.core.turn_off(self.number)

    def flush(self) -> None:
        self.host.wait_until(lambda: not self.core.pending(self.number))

    def _queue(self, value: int) -> None:
        while not self.core.send(self.number, value):
            if not (pending := self.core.pending(self.number)):
                raise OSError("the peripheral has been closed")
            self.host.wait_until(lambda: self.core.pending(self.number) < pending)

    def _await_ready(self, seconds: float | None = None) -> bool:
        self.flush()
        return not self.core.is_attached(self.number) or \
            self.host.wait_until(lambda: not self.core.is_busy(), seconds)

    def _transfer(self, value: int) -> int:
        if self.host.waits_for_busy:
            self._await_ready()
        self._queue(value)
        self.flush()
        return max(self.core.receive(self.number), 0)


class Uart(Peripheral):
    kind = 0

    def configure(self, baud: float, bits: int, parity: int, stop_bits: float, *,
                  inverted: bool = False, handshake: bool = False) -> None:
        self.flush()
        self.core.set_uart(self.number, baud, bits, parity, int(stop_bits + 0.5), inverted)
        self.handshake = handshake or self.host.waits_for_busy
        self.received = self.host.shared.setdefault((Uart, self.number), bytearray())
        self.host.act()

    def write(self, data: bytes) -> int:
        """Returns with the last bytes still queued, as a real port does."""
        self.host.act()
        for byte in data:
            if self.handshake:
                self._await_ready()
            self._queue(byte)
        return len(data)

    def _collect(self) -> bytearray:
        while (byte := self.core.receive(self.number)) >= 0:
            self.received.append(byte & 0xFF)
        return bytearray(self.received)

    def waiting(self) -> int:
        self.host.poll()
        return len(self._collect())

    def read(self, count: int | None, timeout: float | None, end: bytes | None = None) -> bytes:
        """Waits for `count` bytes, or `end`, or the timeout; None is no limit."""
        def length() -> int | None:
            data = self._collect()[:count]
            if end and end in data:
                return data.index(end) + len(end)
            return count if len(data) == count else None

        self.host.poll()
        self.host.wait_until(lambda: length() is not None, timeout)
        data = bytes(self.received[:length()])
        del self.received[:len(data)]
        return data

    def discard_input(self) -> None:
        self.read(None, 0)


class Spi(Peripheral):
    kind = 1

    def configure(self, hertz: float, mode: int, lsb_first: bool = False, bits: int = 8) -> None:
        if bits != 8:
            raise NotImplementedError(not_stood_in(f"SPI words of {bits} bits"))
        self.core.set_spi(self.number, hertz, mode, lsb_first)
        self.host.act()

    def transfer(self, data: Iterable[int]) -> bytes:
        self.host.act()
        return bytes(self._transfer(byte) for byte in data)


class I2c(Peripheral):
    kind = 2

    def configure(self, hertz: float) -> None:
        self.core.set_i2c(self.number, hertz)
        self.host.act()

    def signal(self, condition: int) -> None:
        self._queue(condition)
        self.flush()

    def _call(self, address: int, reading: bool) -> bool:
        if not 0 <= address < 128:
            raise ValueError(f"an I2C address must be from 0 to 0x7f, not {address:#x}")
        self.host.act(I2C_CALL_TIME)
        self.signal(I2C_START)
        if not (answered := self.send([address << 1 | reading])):
            self.signal(I2C_STOP)
        return bool(answered)

    def send(self, data: Iterable[int]) -> int:
        """Returns how many were acknowledged, and stops at the first that is not."""
        count = 0
        for byte in data:
            if not self._transfer(byte):
                break
            count += 1
        return count

    def receive(self, count: int, nack: bool = True) -> bytes:
        return bytes(self._transfer(I2C_READ_NACK if nack and i == count - 1 else I2C_READ_ACK)
                     for i in range(count))

    def write(self, address: int, data: bytes, absent: OSError, stop: bool = True) -> int:
        """`absent` is raised if nothing answers."""
        if not self._call(address, False):
            raise absent
        count = self.send(data)
        if stop:
            self.signal(I2C_STOP)
        return count

    def read(self, address: int, count: int, absent: OSError, stop: bool = True) -> bytes:
        if not self._call(address, True):
            raise absent
        data = self.receive(count)
        if stop:
            self.signal(I2C_STOP)
        return data

    def probe(self, address: int) -> bool:
        if answered := self._call(address, False):
            self.signal(I2C_STOP)
        return answered

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self.probe(address)]


def as_bytes(buffer: Any) -> bytes:
    """The small Pythons take a str wherever they take a buffer."""
    return buffer.encode() if isinstance(buffer, str) else bytes(memoryview(buffer))


def fill(buffer: Any, data: bytes, start: int = 0) -> int:
    memoryview(buffer).cast("B")[start:start + len(data)] = data
    return len(data)
