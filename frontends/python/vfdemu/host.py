"""The machine that a script believes it runs on: its clock and its pins.

The wires themselves are C (app/host/wiring.h). This adds the one thing that a script needs and a
simulated chip does not: calls that block, while emulated time moves.
"""
from __future__ import annotations

import _thread
import sys
import threading
from collections.abc import Callable
from time import time_ns
from typing import Any, ClassVar, TypeVar

from . import _core
from .module import SECOND

# As in app/host/wiring.h.
LOW, HIGH, FLOATING, PULLED_DOWN, PULLED_UP = range(5)
NO_LINE = -1

NEVER = 1 << 63
CALL_TIME = 5_000  # about what a call costs in MicroPython on a fast board
SLOW_CALL_TIME = 25_000  # and on a slow one, which is taken where speed alone would be a mistake
MIDWAY_TIME = 10_000_000  # a pause after which a look at the glass does not wait for the module
LONGEST_POLL = 500_000
THREAD_TIMEOUT = 0.02  # real seconds that a sleeper waits for the other threads to sleep too

Self = TypeVar("Self")


class Stop(BaseException):
    """Time is up. As with KeyboardInterrupt, `except Exception` lets it pass."""


class Host:
    current: ClassVar[Host | None] = None
    on_demand: ClassVar[Callable[[], None] | None] = None  # makes a host current

    def __init__(self, core: _core.Host) -> None:
        self.core = core
        self.stop_at, self.waits_for_busy, self.reset_on, _, self.is_quiet = core.options()
        self.epoch = self.true_epoch = time_ns() - core.now()
        self.stopped = self.is_offline = self.has_wires = False
        self.signalled_at = core.now()  # when the script last did something to the module
        self._acted_at = core.now()
        self._notes: set[str] = set()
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
        self.feeders: set[Callable[[], object]] = set()  # each has bytes for a UART's queue
        self.default_reset: Line | None = None  # see Line.drive()

    def note(self, message: str) -> None:
        if not self.is_quiet and message not in self._notes:
            print(f"vfdemu: note: {message}", file=sys.stderr)
        self._notes.add(message)

    def stop(self) -> None:
        self.stopped = True
        raise Stop

    def advance(self, to: int) -> None:
        self.core.advance(to)

    def _feed_until(self, time: int) -> None:
        while self.feeders and not self.stopped:
            for feed in list(self.feeders):
                feed()
            if (change := max(self.core.next_change(), self.core.now() + 1)) >= time:
                break
            self.advance(change)

    def apply_default_reset(self) -> None:
        if self.default_reset:
            self.default_reset.drive(LOW)

    def move_to(self, time: int, rings: bool = True) -> None:
        self.calls += 1
        while rings and self.alarms and not self._in_alarm and not self.stopped:
            alarm, due = min(self.alarms.items(), key=lambda item: item[1])
            if due > min(time, self.stop_at):
                break
            self._feed_until(due)
            self.advance(due)
            self._ring(alarm)
        if self.feeders:
            self._feed_until(min(time, self.stop_at))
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
        self._acted_at = self.core.now()

    def begin_change(self) -> None:
        """No wire moves at the very time that a read or a transfer ends."""
        if self._acted_at != self.core.now():
            self.act()

    def poll(self) -> int:
        """Pays for a call that only looks, and gives the time. In a long run of them each costs
        a hundredth of the run so far, so that a loop which waits for seconds ends soon."""
        cost = min(max(CALL_TIME, self._polls // 100), LONGEST_POLL)
        self._polls += cost
        self.apply_default_reset()
        self.move_to(self.core.now() + cost)
        return self.core.now()

    def read(self, line: Line) -> int:
        """SBUSY follows a byte by up to 20 us, which a fast board's next call could beat."""
        if line.pin == "SBUSY" and self.core.now() < self.signalled_at + SLOW_CALL_TIME:
            self.move_to(self.signalled_at + SLOW_CALL_TIME - CALL_TIME)
        self.poll()
        return self.core.read(line.number)

    def wait_until(self, condition: Callable[[], object], seconds: float | None = None,
                   rings: bool = False) -> bool:
        """For a condition that only the wires can change. No timer breaks into a transfer."""
        deadline = NEVER if seconds is None else self.core.now() + int(seconds * SECOND)
        while not condition():
            if self.core.now() >= deadline:
                return False
            step = min(self.core.next_change(), self.core.next_input(), deadline)
            if rings:
                step = min([step, *self.alarms.values()])
            self.move_to(max(step, self.core.now() + 1), rings)
        return True

    def sleep(self, nanoseconds: float) -> None:
        self._polls = 0
        self.apply_default_reset()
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
        while self.core.now() < until and not self.stopped:
            for feed in list(self.feeders):
                feed()
            if self.core.is_idle() and not self.feeders or \
                    (change := self.core.next_change()) >= NEVER:
                break
            self.advance(min(max(change, self.core.now() + 1), until))

    def end(self) -> None:
        if self.feeders:
            self.settle()
        self.core.end(self.stop_at)

    def settle_for_a_look(self) -> None:
        """Whoever has let time pass wants the glass as it is now, perhaps in mid-scroll."""
        if self.core.now() < self.signalled_at + MIDWAY_TIME or self.core.is_sending():
            self.settle()


def host() -> Host:
    if not Host.current and Host.on_demand:
        Host.on_demand()
    if not Host.current:
        raise RuntimeError("this stand-in works only in a test that has the vfd fixture, or inside "
                           "`with vfdemu.stand_ins(...)`")
    return Host.current


def integer(value: Any) -> Any:
    """MicroPython refuses a float where it wants an integer, even a whole one."""
    if isinstance(value, float):
        raise TypeError("can't convert float to int")
    return value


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
        self.host.has_wires = True
        self.name: str = name.line.name if hasattr(name, "line") else str(name)
        self.number = self.host.core.line(self.name)
        self.pin = self.host.core.pin_of(self.number)  # the module's, if it is wired to one

    def drive(self, level: int, is_default: bool = False) -> None:
        """The change reaches the module with the call that pays for it, so several can coincide.

        `is_default` is for the level that a new output happens to have. How long /RESET stays low
        that way depends on the board's speed alone, so it falls only when the script next waits
        or sends.
        """
        host = self.host
        if self.pin == "RESET_N":
            waits = is_default and level == LOW and host.levels.get(self.number) not in (LOW, HIGH)
            host.default_reset = self if waits else None
            if waits:
                return
        if not host.stopped:
            if self.pin == "SDA" and host.levels.get(self.number) != level:
                host.act(SLOW_CALL_TIME)  # I2C must rest for 20 us between a stop and a start
            elif self.pin:
                host.begin_change()
            host.levels[self.number] = level
            host.core.drive(self.number, level)
            if self.pin:
                host.signalled_at = host.core.now()

    def read(self) -> int:
        return self.host.read(self)

    def read_analog(self, full_scale: int) -> int:
        self.host.poll()
        return self.host.core.read_analog(self.number, full_scale)

    def has_input(self) -> bool:
        return self.host.core.has_input(self.number)


class EdgeWatch:
    """Calls `on_edge` with each new level of an input, when a timer could ring. `call` is what the
    script asked for, which is refused for a pin whose edges are the module's."""

    def __init__(self, line: Line, call: str, on_edge: Callable[[int], object]) -> None:
        if line.host.core.module_drives(line.number):
            raise NotImplementedError(not_stood_in(f"{call} on a pin of the module; poll it"))
        self._line, self._on_edge = line, on_edge
        self._level = line.host.core.read(line.number)
        self._look()

    def _look(self) -> None:
        host = self._line.host
        if (due := host.core.next_input()) < NEVER:
            host.alarms[self._look] = due
        before, self._level = self._level, host.core.read(self._line.number)
        if self._level != before:
            self._on_edge(self._level)

    def cancel(self) -> None:
        self._line.host.alarms.pop(self._look, None)
