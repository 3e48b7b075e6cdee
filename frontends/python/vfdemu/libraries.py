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
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

from . import (GPIO, _core, circuitpython, clock, framebuf, gpiozero, lgpio, machine, network,
               raspberry_pi, script, serial)
from .circuitpython import board_bus
from .host import NEVER, Host, Idle, Stop, host, integer, not_stood_in
from .language import Wrapping
from .module import Module, flags

U_ALIASES = ("array asyncio binascii collections errno hashlib heapq io json os platform random re "
             "select socket ssl struct sys zlib").split()
HEAP_SIZE = 200_000


class Library(ModuleType):
    """A module of the given members. `others` makes any other name that is asked for."""

    def __init__(self, name: str, source: object = None,
                 others: Callable[[str], object] | None = None, /, **members: object) -> None:
        super().__init__(name)
        self._others = others
        self.__path__ = []  # so that it can have submodules
        self.__spec__ = ModuleSpec(name, None)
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
            home.startswith("vfdemu") and home not in ("vfdemu.host", "vfdemu.peripherals")
            or value is machine.PWM)

    return {name: value for name, value in vars(source).items()
            if (name == "__version__" or name[0] != "_") and is_own(value)}


def unchanged(value: object) -> object:
    return value


def nothing(*args: object, **keywords: object) -> None:
    return None


def pointer(code: Any) -> Callable[[Any], Any]:
    return lambda buffer: Wrapping(memoryview(buffer).cast("B").cast(code))


micropython = Library(
    "micropython", const=unchanged, native=unchanged, viper=unchanged, bytecode=unchanged,
    schedule=lambda function, argument: function(argument), opt_level=lambda level=None: 0,
    **dict.fromkeys(["alloc_emergency_exception_buf", "mem_info", "qstr_info", "heap_lock",
                     "heap_unlock", "kbd_intr"], nothing))
smbus = {"SMBus": raspberry_pi.SMBus, "i2c_msg": raspberry_pi.i2c_msg}
buses = {"SPI": circuitpython.SPI, "I2C": circuitpython.I2C, "UART": circuitpython.UART}
gpio = Library("RPi.GPIO", GPIO)
list_ports = Library("serial.tools.list_ports", comports=serial.comports, grep=serial.grep)
serial_tools = Library("serial.tools", list_ports=list_ports)
serialutil = Library("serial.serialutil", serial)
chip_pins = Library("microcontroller.pin", None, circuitpython.Pin)
usual_pins = {name: circuitpython.Pin(name) for name in [  # for `from board import *`
    *"SCK MOSI MISO SCL SDA TX RX LED".split(),
    *(f"{prefix}{number}" for prefix in ("A", "D", "GP") for number in range(30))]}
spi_device = Library("adafruit_bus_device.spi_device", SPIDevice=circuitpython.SPIDevice)
i2c_device = Library("adafruit_bus_device.i2c_device", I2CDevice=circuitpython.I2CDevice)
pin_factories = [Library(f"gpiozero.pins.{name.lower()}", **{f"{name}Factory": Idle})
                 for name in ("LGPIO", "RPiGPIO", "PiGPIO", "Native")]
gpiozero_pins, gpiozero_errors = Library("gpiozero.pins"), Library("gpiozero.exc", gpiozero)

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
    Library("gpiozero", gpiozero, pins=gpiozero_pins, exc=gpiozero_errors), gpiozero_pins,
    gpiozero_errors, *pin_factories, Library("lgpio", lgpio),
    Library("network", network), Library("ntptime", **network.NTPTIME),
    Library("urequests", **network.REQUESTS), Library("requests", **network.REQUESTS),
]}


class Aliases:
    """Imports ustruct as struct, and so on."""

    def find_spec(self, name: str, *where: object) -> ModuleSpec | None:
        is_alias = name == "umachine" or name[0] == "u" and name[1:] in U_ALIASES
        return ModuleSpec(name, self) if is_alias else None  # type: ignore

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
    yield asyncio, {"sleep_ms": lambda ms: asyncio.sleep(integer(ms) / 1000),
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
    for name in "serial", "spidev", "smbus", "smbus2", "RPi.GPIO", "serial.tools.list_ports":
        if name in sys.modules:  # a driver may have imported the real one already
            yield sys.modules[name], public(LIBRARIES[name])
    if dialect:
        yield gc, {"collect": nothing}  # drivers call it in loops, and here it takes milliseconds
        yield sys, {"implementation": SimpleNamespace(
            **{**vars(sys.implementation), "name": dialect, "_machine": "vfdemu"})}


def provide_imports(stack: contextlib.ExitStack, dialect: str | None, folders: Iterable[Path],
                    kept: Iterable[str] = ()) -> None:
    """The packages that are `kept` stay the real ones, as `requests` does off a board."""
    roots = list(folders)
    left_out = {*kept, *(name for name in script.YIELDING if script.is_shadowed(name, roots))}
    if dialect != "micropython":
        left_out.add("requests")
    stack.enter_context(replaced(sys.modules, **{
        name: each for name, each in LIBRARIES.items() if name.split(".")[0] not in left_out}))
    finders: list[Any] = [script.BoardFinder(dialect), Aliases()]
    sys.meta_path.insert(sys.meta_path.index(PathFinder), finders[0])
    sys.meta_path.append(finders[1])
    for finder in finders:
        stack.callback(sys.meta_path.remove, finder)


@contextlib.contextmanager
def importable() -> Iterator[None]:
    """Lets a driver be imported while there is no module. This only adds names that Python lacks,
    and an installed pyserial stays, since it has its uses on a PC."""
    kept = {name for name in LIBRARIES if name in sys.modules}
    if PathFinder.find_spec("serial"):
        kept.add("serial")
    with contextlib.ExitStack() as stack:
        for module, members in list(additions(None)):
            stack.enter_context(replaced(vars(module), **{
                name: value for name, value in members.items() if name not in vars(module)}))
        provide_imports(stack, None, script.users_folders(), kept)
        yield


def rebind_early_imports(stack: contextlib.ExitStack, successors: dict[int, object]) -> None:
    """After `from time import sleep`, a module has the real function under a name of its own."""
    for module in list(sys.modules.values()):
        table = vars(module) if type(module) is ModuleType else {}  # a lazy one would load
        if isinstance(path := table.get("__file__"), str) and script.is_users(path):
            stack.enter_context(replaced(table, **{
                name: successors[id(value)] for name, value in table.items()
                if id(value) in successors}))


@contextlib.contextmanager
def installed(new_host: Host, dialect: str | None, folders: Iterable[Path]) -> Iterator[None]:
    if Host.current:
        raise RuntimeError("stand-ins are already in use, and cannot be nested")
    if dialect not in (None, "micropython", "circuitpython"):
        raise ValueError(f"dialect {dialect}: choose micropython or circuitpython")
    new_host.is_offline = new_host.shared["is_micropython"] = dialect == "micropython"
    changes = list(additions(dialect))
    with contextlib.ExitStack() as stack:
        rebind_early_imports(stack, {
            id(usual): value for module, members in changes for name, value in members.items()
            if callable(usual := vars(module).get(name)) and usual is not value})
        for module, members in changes:
            stack.enter_context(replaced(vars(module), **members))
        if dialect == "micropython":
            keep_one_event_loop(stack)
        stack.enter_context(network.guarded_sockets())
        provide_imports(stack, dialect, folders)
        Host.current = new_host
        stack.callback(setattr, Host, "current", None)
        yield


@contextlib.contextmanager
def hosting(module: Module, *, pins: dict[str, object] | None = None,
            at: float | str | None = None, reset_on: str | None = None,
            dialect: str | None = None) -> Iterator[Host]:
    if reset_on not in (None, "rts", "dtr"):
        raise ValueError(f"reset_on {reset_on}: choose rts or dtr")
    new_host = Host(_core.Host(flags(pin=pins, at=at), module._core))
    new_host.reset_on = reset_on
    with installed(new_host, dialect, script.users_folders()), \
            replaced(vars(module), _host=new_host):
        yield new_host


@contextlib.contextmanager
def stand_ins(module: Module, *, pins: dict[str, object] | None = None,
              at: float | str | None = None, reset_on: str | None = None,
              dialect: str | None = None) -> Iterator[Module]:
    """Inside it, `machine`, `busio`, `serial` and the rest reach `module`, and time is emulated.

    `pins` is as --pin: {"SBUSY": 35}. When the module's time reaches `at`, the block is left.
    """
    if not isinstance(module, Module):
        raise TypeError(f"stand_ins() takes a vfdemu.Module, not {type(module).__name__}")
    given = {"pins": pins, "at": at, "reset_on": reset_on, "dialect": dialect}
    options: dict[str, Any] = module._stand_in_options() | {
        name: value for name, value in given.items() if value is not None}
    with hosting(module, **options) as new_host:
        try:
            yield module
        except Stop:
            new_host.core.cut_short()
        else:
            new_host.end()
