"""Puts the stand-ins where a script's imports find them, and takes them away again."""
from __future__ import annotations

import builtins
import contextlib
import functools
import gc
import importlib
import os
import queue  # noqa: F401 (with subprocess: they keep the real clock if they are imported first)
import selectors
import subprocess  # noqa: F401
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from types import ModuleType, SimpleNamespace
from typing import Any

from . import GPIO, _core, circuitpython, clock, framebuf, machine, raspberry_pi, serial
from .circuitpython import board_bus
from .host import NEVER, Host, Idle, Stop, host, not_stood_in
from .module import Module, flags

U_ALIASES = ("array asyncio binascii collections errno hashlib heapq io json os platform random re "
             "select socket struct sys zlib").split()
HEAP_SIZE = 200_000


class Library(ModuleType):
    """A module of the given members. `others` makes any other name that is asked for."""

    def __init__(self, name: str, source: object = None,
                 others: Callable[[str], object] | None = None, /, **members: object) -> None:
        super().__init__(name)
        self._others = others
        self.__path__ = []  # so that it can have submodules
        self.__spec__ = importlib.machinery.ModuleSpec(name, None)
        vars(self).update(public(source) if source else {}, **members)

    def __getattr__(self, name: str) -> Any:
        if self._others and not name.startswith("_"):
            return vars(self).setdefault(name, self._others(name))
        raise AttributeError(not_stood_in(f"{self.__name__}.{name}"))


def public(source: object) -> dict[str, object]:
    """Leaves out what the source imported, so that `from machine import *` hides nothing."""
    def is_own(value: object) -> bool:
        home = getattr(value, "__module__", "vfdemu")
        return not isinstance(value, ModuleType) and (
            home.startswith("vfdemu") and home != "vfdemu.host" or value is machine.PWM)

    return {name: value for name, value in vars(source).items()
            if (name == "__version__" or name[0] != "_") and is_own(value)}


def unchanged(value: object) -> object:
    return value


def nothing(*args: object, **keywords: object) -> None:
    return None


def pointer(code: Any) -> Callable[[Any], Any]:
    return lambda buffer: Pointer(memoryview(buffer).cast("B").cast(code))


class Pointer:
    """Viper's ptr8 and its like, which keep the low bits of what is stored."""

    def __init__(self, items: memoryview) -> None:
        self.items = items

    def __getitem__(self, index: int) -> int:
        return self.items[index]

    def __setitem__(self, index: int, value: int) -> None:
        self.items[index] = value % (1 << 8 * self.items.itemsize)


micropython = Library(
    "micropython", const=unchanged, native=unchanged, viper=unchanged, bytecode=unchanged,
    schedule=lambda function, argument: function(argument), opt_level=lambda level=None: 0,
    **dict.fromkeys(["alloc_emergency_exception_buf", "mem_info", "qstr_info", "heap_lock",
                     "heap_unlock", "kbd_intr"], nothing))
smbus = {"SMBus": raspberry_pi.SMBus, "i2c_msg": raspberry_pi.i2c_msg}
buses = {"SPI": circuitpython.SPI, "I2C": circuitpython.I2C, "UART": circuitpython.UART}
gpio = Library("RPi.GPIO", GPIO)
list_ports = Library("serial.tools.list_ports", comports=lambda include_links=False: [
    SimpleNamespace(device="/dev/ttyUSB0", name="ttyUSB0", description="vfdemu", hwid="n/a",
                    vid=None, pid=None, serial_number=None, manufacturer=None, product=None)])
serial_tools = Library("serial.tools", list_ports=list_ports)
serialutil = Library("serial.serialutil", serial)
chip_pins = Library("microcontroller.pin", None, circuitpython.Pin)
usual_pins = {name: circuitpython.Pin(name) for name in [  # for `from board import *`
    *"SCK MOSI MISO SCL SDA TX RX LED".split(),
    *(f"{prefix}{number}" for prefix in ("A", "D", "GP") for number in range(30))]}
spi_device = Library("adafruit_bus_device.spi_device", SPIDevice=circuitpython.SPIDevice)
i2c_device = Library("adafruit_bus_device.i2c_device", I2CDevice=circuitpython.I2CDevice)

LIBRARIES = {library.__name__: library for library in [
    Library("machine", machine), micropython, Library("utime", **clock.MICROPYTHON),
    Library("framebuf", framebuf),
    Library("board", None, circuitpython.Pin, **usual_pins, board_id="vfdemu",
            SPI=functools.partial(board_bus, circuitpython.SPI, "SCK", "MOSI", "MISO"),
            I2C=functools.partial(board_bus, circuitpython.I2C, "SCL", "SDA"),
            STEMMA_I2C=functools.partial(board_bus, circuitpython.I2C, "SCL", "SDA"),
            UART=functools.partial(board_bus, circuitpython.UART, "TX", "RX")),
    Library("busio", **buses), Library("bitbangio", **buses),
    Library("adafruit_bus_device", spi_device=spi_device, i2c_device=i2c_device), spi_device,
    i2c_device,
    Library("digitalio", DigitalInOut=circuitpython.DigitalInOut, Pull=circuitpython.Pull,
            Direction=circuitpython.Direction, DriveMode=circuitpython.DriveMode),
    Library("pwmio", PWMOut=circuitpython.PWMOut),
    Library("analogio", AnalogIn=circuitpython.AnalogIn, AnalogOut=Idle),
    Library("supervisor", ticks_ms=lambda: clock.ticks_ms() % 2**29),
    Library("microcontroller", Pin=circuitpython.Pin, pin=chip_pins, delay_us=clock.sleep_us,
            disable_interrupts=nothing, enable_interrupts=nothing, nvm=bytearray(4096),
            cpu=SimpleNamespace(frequency=125_000_000, temperature=25.0, voltage=3.3,
                                uid=bytearray(b"vfdemu"))), chip_pins,
    Library("serial", serial, tools=serial_tools, serialutil=serialutil), serialutil, serial_tools,
    list_ports, Library("spidev", SpiDev=raspberry_pi.SpiDev),
    Library("smbus", **smbus), Library("smbus2", **smbus), Library("RPi", GPIO=gpio), gpio,
]}


class Aliases:
    """Imports ustruct as struct, and so on."""

    def find_spec(self, name: str, *where: object) -> importlib.machinery.ModuleSpec | None:
        is_alias = name == "umachine" or name[0] == "u" and name[1:] in U_ALIASES
        return importlib.machinery.ModuleSpec(name, self) if is_alias else None  # type: ignore

    create_module = staticmethod(nothing)

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(module.__name__[1:])


@contextlib.contextmanager
def replaced(table: dict[str, Any], **members: object) -> Iterator[None]:
    before = {name: table[name] for name in members if name in table}
    table.update(members)
    try:
        yield
    finally:
        for name in members:
            table.pop(name, None)
        table.update(before)


def keep_one_event_loop(stack: contextlib.ExitStack) -> None:
    """MicroPython's loop always exists, so scripts make tasks before they run it."""
    import asyncio

    usual_run = asyncio.run
    early: list[asyncio.AbstractEventLoop] = []

    def loop() -> asyncio.AbstractEventLoop:
        with contextlib.suppress(RuntimeError):
            return asyncio.get_running_loop()
        if not early:
            early.append(stack.enter_context(contextlib.closing(asyncio.new_event_loop())))
        return early[0]

    stack.enter_context(replaced(
        vars(asyncio), get_event_loop=loop,
        create_task=lambda task, **options: loop().create_task(task, **options),
        run=lambda task, **options: early[0].run_until_complete(task) if early
        else usual_run(task, **options)))


def additions(dialect: str | None) -> Iterator[tuple[ModuleType, dict[str, Any]]]:
    """The members to replace in CPython's own modules."""
    import asyncio  # here, since it is slow to import and a Module has no need of it

    yield time, clock.MICROPYTHON if dialect == "micropython" else clock.REPLACEMENTS
    yield selectors, {"DefaultSelector": clock.Selector}
    yield asyncio, {"sleep_ms": lambda ms: asyncio.sleep(ms / 1000),
                    "wait_for_ms": lambda task, ms: asyncio.wait_for(task, ms / 1000)}
    yield builtins, {"const": unchanged, "micropython": micropython, "uint": lambda n: n % 2**32,
                     "ptr": pointer("B"), "ptr8": pointer("B"), "ptr16": pointer("H"),
                     "ptr32": pointer("I")}
    yield gc, {"mem_free": lambda: HEAP_SIZE, "mem_alloc": lambda: 0, "threshold": nothing}
    yield sys, {"print_exception": lambda error, file=None: traceback.print_exception(
        error, file=file or sys.stdout)}
    yield os, {"ilistdir": lambda dir=".": (
        (entry.name, 0x4000 if entry.is_dir() else 0x8000, 0) for entry in os.scandir(dir))}
    yield importlib.import_module("signal"), {"pause": lambda: host().sleep(NEVER)}
    for name in "serial", "spidev", "smbus", "smbus2", "RPi.GPIO":
        if name in sys.modules:  # a driver may have imported the real one already
            yield sys.modules[name], public(LIBRARIES[name])
    if dialect:
        yield gc, {"collect": nothing}  # drivers call it in loops, and here it takes milliseconds
        yield sys, {"implementation": SimpleNamespace(
            **{**vars(sys.implementation), "name": dialect, "_machine": "vfdemu"})}


@contextlib.contextmanager
def installed(new_host: Host, dialect: str | None) -> Iterator[None]:
    if Host.current:
        raise RuntimeError("stand-ins are already in use, and cannot be nested")
    if dialect not in (None, "micropython", "circuitpython"):
        raise ValueError(f"dialect {dialect}: choose micropython or circuitpython")
    new_host.shared["is_micropython"] = dialect == "micropython"
    with contextlib.ExitStack() as stack:
        for module, members in list(additions(dialect)):
            stack.enter_context(replaced(vars(module), **members))
        if dialect == "micropython":
            keep_one_event_loop(stack)
        stack.enter_context(replaced(sys.modules, **LIBRARIES))
        sys.meta_path.append(aliases := Aliases())
        stack.callback(sys.meta_path.remove, aliases)
        Host.current = new_host
        stack.callback(setattr, Host, "current", None)
        yield


@contextlib.contextmanager
def stand_ins(module: Module, *, pins: dict[str, object] | None = None,
              at: float | str | None = None, reset_on: str | None = None,
              dialect: str | None = None) -> Iterator[Module]:
    """Inside it, `machine`, `busio`, `serial` and the rest reach `module`, and time is emulated.

    `pins` is as --pin: {"SBUSY": 35}. When the module's time reaches `at`, the block is left.
    """
    if not isinstance(module, Module):
        raise TypeError(f"stand_ins() takes a vfdemu.Module, not {type(module).__name__}")
    if reset_on not in (None, "rts", "dtr"):
        raise ValueError(f"reset_on {reset_on}: choose rts or dtr")
    new_host = Host(_core.Host(flags(pin=pins, at=at), module._core))
    new_host.reset_on = reset_on
    with installed(new_host, dialect), replaced(vars(module), _settle=new_host.settle):
        try:
            yield module
        except Stop:
            new_host.core.cut_short()
        else:
            new_host.core.end(new_host.stop_at)
