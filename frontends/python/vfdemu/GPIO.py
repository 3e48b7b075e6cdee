"""Stands in for `RPi.GPIO`. A pin is named by the number that the script uses, in either mode."""
from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Union

from . import host as wires
from .host import NEVER, EdgeWatch, Idle, Line, host
from .raspberry_pi import BCM_OF_HEADER

Channels = Union[int, Sequence[int]]

VERSION, RPI_REVISION = "0.7.1", 3
RPI_INFO = {"P1_REVISION": RPI_REVISION, "TYPE": "vfdemu"}
LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM, UNKNOWN = 10, 11, -1
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
SERIAL, SPI, I2C, HARD_PWM = 40, 41, 42, 43
PWM = Idle

_PULLS = {PUD_OFF: wires.FLOATING, PUD_DOWN: wires.PULLED_DOWN, PUD_UP: wires.PULLED_UP}


def _directions() -> dict[int, int]:
    directions: dict[int, int] = host().shared.setdefault("GPIO directions", {})
    return directions


def _listed(channels: Any) -> list[int]:
    return [channels] if isinstance(channels, int) else list(channels)


def _line(channel: int) -> Line:
    if channel not in _directions():
        raise RuntimeError("You must setup() the GPIO channel first")
    return Line(channel)


def setmode(mode: int) -> None:
    if getmode() not in (None, mode):
        raise ValueError("A different mode has already been set!")
    if mode not in (BOARD, BCM):
        raise ValueError("An invalid mode was passed to setmode()")
    host().shared["GPIO mode"] = mode
    host().shared["pins are header places"] = mode == BOARD


def getmode() -> int | None:
    return host().shared.get("GPIO mode")


def setwarnings(state: bool) -> None:
    """Does nothing, since this stand-in gives no warnings."""


def setup(channel: Channels, direction: int, pull_up_down: int = PUD_OFF,
          initial: int = -1) -> None:
    if getmode() is None:
        raise RuntimeError("Please set pin numbering mode using GPIO.setmode(GPIO.BOARD) or "
                           "GPIO.setmode(GPIO.BCM)")
    if direction not in (IN, OUT):
        raise ValueError("An invalid direction was passed to setup()")
    if direction == OUT and pull_up_down != PUD_OFF:
        raise ValueError("pull_up_down parameter is not valid for outputs")
    if direction == IN and initial != -1:
        raise ValueError("initial parameter is not valid for inputs")
    for each in _listed(channel):
        if each not in (BCM_OF_HEADER if getmode() == BOARD else range(54)):
            raise ValueError("The channel sent is invalid on a Raspberry Pi")
        if direction == IN:
            Line(each).drive(_PULLS[pull_up_down])
        else:
            latch = host().shared.get(("GPIO latch", each), LOW)
            _drive(each, latch if initial == -1 else initial, is_default=initial == -1)
        _directions()[each] = direction
    host().act()


def _drive(channel: int, value: object, is_default: bool = False) -> None:
    host().shared["GPIO latch", channel] = bool(value)
    Line(channel).drive(bool(value), is_default)


def output(channel: Channels, value: Channels) -> None:
    channels = _listed(channel)
    values = list(value) if isinstance(value, (list, tuple)) else [value] * len(channels)
    if len(values) != len(channels):
        raise RuntimeError("Number of channels != number of values")
    for each, level in zip(channels, values):
        if _directions().get(each) != OUT:
            raise RuntimeError("The GPIO channel has not been set up as an OUTPUT")
        _drive(each, level)
    host().act()


def input(channel: int) -> int:
    return _line(channel).read()


def gpio_function(channel: int) -> int:
    return _directions().get(channel, IN)


def cleanup(channel: Channels | None = None) -> None:
    for each in list(_directions()) if channel is None else _listed(channel):
        remove_event_detect(each)
        if _directions().pop(each, None) is not None:
            Line(each).drive(wires.FLOATING)
    if channel is None:
        host().shared.pop("GPIO mode", None)


def wait_for_edge(channel: int, edge: int, bouncetime: int = 0,
                  timeout: int | None = None) -> int | None:
    line = _line(channel)
    last = line.read()

    def has_come() -> bool:
        nonlocal last
        before, last = last, line.host.core.read(line.number)
        return last != before and edge in (BOTH, RISING if last else FALLING)

    seconds = None if timeout is None or timeout < 0 else timeout / 1000
    return channel if host().wait_until(has_come, seconds, rings=True) else None


class _Detector:
    def __init__(self, channel: int, edge: int, bouncetime: int) -> None:
        self.channel, self.edge, self.bouncetime = channel, edge, bouncetime
        self.callbacks: list[Callable[[int], object]] = []
        self.has_detected, self.detected_at = False, -NEVER
        self.watch = EdgeWatch(_line(channel), "RPi.GPIO.add_event_detect", self.on_edge)

    def on_edge(self, level: int) -> None:
        now = host().core.now()
        if self.edge in (BOTH, RISING if level else FALLING) and \
                now - self.detected_at >= self.bouncetime * 1_000_000:
            self.has_detected, self.detected_at = True, now
            for callback in self.callbacks:
                callback(self.channel)


def _detectors() -> dict[int, _Detector]:
    detectors: dict[int, _Detector] = host().shared.setdefault("GPIO detectors", {})
    return detectors


def add_event_detect(channel: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int = 0) -> None:
    if channel in _detectors():
        raise RuntimeError("Conflicting edge detection already enabled for this GPIO channel")
    _detectors()[channel] = _Detector(channel, edge, bouncetime)
    if callback:
        add_event_callback(channel, callback)


def add_event_callback(channel: int, callback: Callable[[int], object]) -> None:
    if channel not in _detectors():
        raise RuntimeError("Add event detection using add_event_detect first before adding a "
                           "callback")
    _detectors()[channel].callbacks.append(callback)


def remove_event_detect(channel: int) -> None:
    if detector := _detectors().pop(channel, None):
        detector.watch.cancel()


def event_detected(channel: int) -> bool:
    host().poll()
    if not (detector := _detectors().get(channel)):
        return False
    has_detected, detector.has_detected = detector.has_detected, False
    return has_detected
