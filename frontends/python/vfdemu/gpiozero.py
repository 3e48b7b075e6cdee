"""Stands in for `gpiozero`'s digital pins. Its PWM devices are accepted, and do nothing."""
from __future__ import annotations

import contextlib
import inspect
import itertools
from typing import Any

from . import host as wires
from .host import Closing, EdgeWatch, Idle, Line, host
from .raspberry_pi import BCM_OF_HEADER, bcm_line


class GPIOZeroError(Exception):
    pass


class GPIODeviceClosed(GPIOZeroError):
    pass


class GPIOPinInUse(GPIOZeroError):
    pass


class PinInvalidPin(GPIOZeroError, ValueError):
    pass


class PinInvalidState(GPIOZeroError, ValueError):
    pass


def _bcm_number(spec: object) -> int:
    names = {f"{prefix}{place}": number for place, number in BCM_OF_HEADER.items()
             for prefix in ("BOARD", "J8:")}
    names.update((f"{prefix}{number}", number) for number in range(28)
                 for prefix in ("", "GPIO", "BCM"))
    if str(spec).upper() not in names:
        raise PinInvalidPin(f"{spec} is not a valid pin name")
    return names[str(spec).upper()]


class Device(Closing):
    pin_factory: object = None
    closed = False

    def close(self) -> None:
        self.closed = True


class GPIODevice(Device):
    _active_level = True

    def __init__(self, pin: object = None, *, pin_factory: object = None) -> None:
        number, as_spelled = _bcm_number(pin), Line(pin)
        self._line = as_spelled if as_spelled.pin else bcm_line(number)
        self._key = GPIODevice, number
        if self._key in host().shared:
            raise GPIOPinInUse(f"pin GPIO{number} is already in use")
        host().shared[self._key] = True

    @property
    def line(self) -> Line:
        if self.closed:
            raise GPIODeviceClosed(f"{type(self).__name__} is closed or uninitialized")
        return self._line

    def close(self) -> None:
        if not self.closed and "_key" in vars(self):
            self._line.host.shared.pop(self._key, None)
            self._line.drive(wires.FLOATING)
        super().close()

    @property
    def is_active(self) -> bool:
        return self.line.read() == self._active_level

    value = property(lambda self: int(self.is_active))

    def __del__(self) -> None:
        """A device that is dropped frees its pin's number, but moves no wire at such a time."""
        with contextlib.suppress(AttributeError):
            if not self.closed:
                self._line.host.shared.pop(self._key, None)


class OutputDevice(GPIODevice):
    def __init__(self, pin: object = None, active_high: bool = True,
                 initial_value: bool | None = False, pin_factory: object = None) -> None:
        super().__init__(pin)
        self._active_level = bool(active_high)
        level = initial_value is not None and bool(initial_value) == self._active_level
        self.line.drive(level, is_default=not initial_value)
        host().act()

    def _write(self, value: object) -> None:
        self.line.drive(bool(value) == self._active_level)
        host().act()

    def _set_value(self, value: object) -> None:
        host().alarms.pop(self._blink_once, None)
        self._write(value)

    value = property(lambda self: int(self.is_active), _set_value)
    active_high = property(lambda self: self._active_level,
                           lambda self, high: setattr(self, "_active_level", bool(high)))

    def on(self) -> None:
        self._set_value(True)

    def off(self) -> None:
        self._set_value(False)

    def toggle(self) -> None:
        self._set_value(not self.is_active)

    def blink(self, on_time: float = 1, off_time: float = 1, n: int | None = None,
              background: bool = True) -> None:
        steps = itertools.cycle([(True, on_time), (False, off_time)])
        self._steps = itertools.islice(steps, None if n is None else 2 * n)
        self._blink_once()
        while not background and (due := host().alarms.get(self._blink_once)):
            host().sleep(due - host().core.now())

    def _blink_once(self) -> None:
        if not self.closed and (step := next(self._steps, None)):
            host().alarms[self._blink_once] = host().core.now() + round(step[1] * 1e9)
            self._write(step[0])


class DigitalOutputDevice(OutputDevice):
    pass


class LED(DigitalOutputDevice):
    is_lit = GPIODevice.is_active


class Buzzer(DigitalOutputDevice):
    beep = OutputDevice.blink


class InputDevice(GPIODevice):
    def __init__(self, pin: object = None, pull_up: bool | None = False,
                 active_state: bool | None = None, pin_factory: object = None) -> None:
        if (pull_up is None) == (active_state is None):
            raise PinInvalidState(f"Pin {pin}: give active_state if, and only if, pull_up is None")
        super().__init__(pin)
        self.pull_up = pull_up
        self._active_level = bool(active_state) if pull_up is None else not pull_up
        self.line.drive(wires.FLOATING if pull_up is None else
                        wires.PULLED_UP if pull_up else wires.PULLED_DOWN)
        host().act()


class DigitalInputDevice(InputDevice):
    when_activated: Any = None
    when_deactivated: Any = None
    _watch: EdgeWatch | None = None

    def __init__(self, pin: object = None, pull_up: bool | None = False,
                 active_state: bool | None = None, bounce_time: float | None = None,
                 pin_factory: object = None) -> None:
        super().__init__(pin, pull_up, active_state)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("when_") and value and not self._watch:
            self._watch = EdgeWatch(self.line, f"gpiozero's {name}", self._on_edge)
        super().__setattr__(name, value)

    def _on_edge(self, level: int) -> None:
        self._call(self.when_activated if level == self._active_level else self.when_deactivated)

    def _call(self, handler: Any) -> None:
        """A handler is given the device only if it cannot do without an argument."""
        if not handler:
            return
        arguments = []
        try:
            inspect.signature(handler).bind()
        except TypeError:
            arguments = [self]
        except ValueError:  # a built-in, which has no signature
            pass
        handler(*arguments)

    def close(self) -> None:
        if self._watch:
            self._watch.cancel()
        super().close()

    def _wait_for(self, active: bool, timeout: float | None) -> bool:
        line, level = self.line, active == self._active_level
        return line.read() == level or host().wait_until(
            lambda: line.host.core.read(line.number) == level, timeout, rings=True)

    def wait_for_active(self, timeout: float | None = None) -> bool:
        return self._wait_for(True, timeout)

    def wait_for_inactive(self, timeout: float | None = None) -> bool:
        return self._wait_for(False, timeout)


class Button(DigitalInputDevice):
    when_held: Any = None
    when_pressed = property(lambda self: self.when_activated,
                            lambda self, handler: setattr(self, "when_activated", handler))
    when_released = property(lambda self: self.when_deactivated,
                             lambda self, handler: setattr(self, "when_deactivated", handler))
    is_held, is_pressed = False, GPIODevice.is_active
    wait_for_press = DigitalInputDevice.wait_for_active
    wait_for_release = DigitalInputDevice.wait_for_inactive

    def __init__(self, pin: object = None, pull_up: bool | None = True,
                 active_state: bool | None = None, bounce_time: float | None = None,
                 hold_time: float = 1, hold_repeat: bool = False,
                 pin_factory: object = None) -> None:
        super().__init__(pin, pull_up, active_state)
        self.hold_time, self.hold_repeat = hold_time, hold_repeat
        if not host().core.module_drives(self.line.number):  # for is_held
            self._watch = EdgeWatch(self.line, "gpiozero's Button", self._on_edge)

    def _on_edge(self, level: int) -> None:
        self.is_held = False
        host().alarms.pop(self._on_hold, None)
        if level == self._active_level:
            self._await_hold()
        super()._on_edge(level)

    def _await_hold(self) -> None:
        host().alarms[self._on_hold] = host().core.now() + max(round(self.hold_time * 1e9), 1)

    def _on_hold(self) -> None:
        if not self.closed:
            self.is_held = True
            if self.hold_repeat:
                self._await_hold()
            self._call(self.when_held)


class PWMOutputDevice(Idle):
    value, frequency = 0, 100


PWMLED = RGBLED = PWMOutputDevice


class RotaryEncoder(Idle):
    value = steps = 0


class CPUTemperature(Idle):
    value, temperature = 0.4, 40.0
