"""A module as an object."""
from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn, Union

from . import _core

if TYPE_CHECKING:
    from .host import Host

Path = Union[str, "os.PathLike[str]"]
Data = Union[bytes, bytearray, memoryview, Iterable[int]]
SECOND = 1_000_000_000


def flags(**keywords: object) -> _core.Options:
    """Keywords as the flags of the same names. A list or a dict repeats its flag."""
    def texts(name: str, value: object) -> Iterator[str]:
        if isinstance(value, Mapping):
            yield from (f"{key}={item}" for key, item in value.items())
        elif isinstance(value, (list, tuple)):
            yield from (text for item in value for text in texts(name, item))
        elif isinstance(value, bool):
            yield str(value).lower()
        elif isinstance(value, (int, float)) and name == "at":
            yield f"{value:.9f}s"
        elif isinstance(value, int) and name == "address":
            yield f"{value:x}"
        elif isinstance(value, (int, float)):
            yield str(value)
        elif isinstance(value, (str, os.PathLike)):
            yield os.fsdecode(value)
        elif value is not None:
            raise TypeError(f"{name} cannot be a {type(value).__name__}")

    return tuple((name.replace("_", "-").encode(), os.fsencode(text))
                 for name, value in keywords.items() for text in texts(name, value))


def read_capture(capture: Path | bytes) -> tuple[bytes, bytes]:
    if isinstance(capture, (bytes, bytearray, memoryview)):
        return b"<bytes>", bytes(capture)
    name = os.fsencode(capture)
    with open(capture, "rb") as file:
        return name, file.read()


@dataclass(frozen=True)
class Diagnostic:
    """A mistake or a hint. Repeats of one fault are one diagnostic, with a count."""
    code: str
    message: str
    offset: int
    time: float
    count: int

    def __str__(self) -> str:
        return f"byte {self.offset}: {self.code}: {self.message}"


class Module:
    """An emulated module. The keywords are the program's flags: link="sync", baud=9600, cold=True.

    Its time stands still between calls. Times are seconds, or text such as "20ms".
    """

    def __init__(self, model: Path | None = None, **options: object) -> None:
        self._start(_core.Module(flags(model=model, **options)))

    @classmethod
    def from_capture(cls, capture: Path | bytes, **options: object) -> Module:
        """The module that `vfdemu replay` would leave: the capture may choose its model."""
        module = cls.__new__(cls)
        module._start(_core.Module(flags(**options), *read_capture(capture)))
        return module

    def _start(self, core: _core.Module) -> None:
        self._core = core
        self._host: Host | None = None  # of the stand-ins, which may have bytes under way
        self.model, self.width, self.height = core.info()

    def _settle(self) -> None:
        if self._host:
            self._host.settle()

    def _settle_for_a_look(self) -> None:
        if self._host:
            self._host.settle_for_a_look()

    def _stand_in_options(self) -> dict[str, Any]:
        """The defaults for stand_ins(), which is about to take the module."""
        return {}

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Module cannot be copied or pickled")

    def __repr__(self) -> str:
        text = self._core.export("text").decode().rstrip(" \n")  # a debugger must not move time
        return f"<vfdemu.Module {self.model} showing {text!r}>"

    def _repr_png_(self) -> bytes:
        self._settle_for_a_look()
        return self._core.export("screen.png")

    # ---- Driving it ----

    def write(self, data: Data, *, wait: bool = True) -> None:
        """Sends bytes at the link's rate, and returns when they have been executed. Without `wait`
        it returns when they have arrived, so that a blink or a scroll can be watched."""
        if isinstance(data, (str, int)):
            raise TypeError(f"write() takes bytes, not {type(data).__name__}")
        self._settle_for_a_look()
        self._core.write(bytes(data), wait)

    def play(self, capture: Path | bytes, **options: object) -> None:
        """Plays a file, or a file's contents, in any format that the program reads."""
        self._settle()
        self._core.play(flags(**options), *read_capture(capture))

    def advance(self, time: float | str) -> None:
        """Lets this much time pass."""
        text = time if isinstance(time, str) else f"{time + 0:.9f}s"
        until = self._core.now() + (length := _core.parse_time(text))
        if self._host:
            self._host.apply_default_reset()
            self._host.settle(length)
        self._core.advance(until)

    def reset(self) -> None:
        """Pulses /RESET, and waits until the module is ready."""
        self._settle()
        self._core.reset()

    def finish(self) -> None:
        """Ends the input, so that a command left unfinished is reported. More may still follow."""
        self._settle()
        self._core.finish()

    def set_pins(self, **levels: int) -> None:
        """Changes inputs together, now: set_pins(D=0x41, WR_N=0)."""
        mask = high = 0
        for name, level in levels.items():
            pins = self._core.find_pin(name, True)
            lowest = pins & -pins
            if not 0 <= level <= pins // lowest:
                raise ValueError(f"{name} must be from 0 to {pins // lowest}, not {level}")
            mask, high = mask | pins, high | level * lowest
        self._core.set_pins(mask, high)

    # ---- Looking at it ----

    def pin(self, name: str) -> int:
        """The level of a pin, or for "D" the byte on the bus."""
        pins = self._core.find_pin(name, False)
        return (self._core.get_pins() & pins) // (pins & -pins)

    def read(self) -> bytes:
        """The replies that have come since the last call."""
        self._settle_for_a_look()
        return self._core.take_replies()

    def _export(self, name: str) -> str:
        self._settle_for_a_look()
        return self._core.export(name).decode()

    @property
    def now(self) -> float:
        """Seconds since it was made."""
        return self._core.now() / SECOND

    @property
    def text(self) -> str:
        """The characters on the glass: rows joined by newlines, with trailing blanks cut."""
        return self._export("text").rstrip(" \n")

    @property
    def dots(self) -> str:
        """The glass as a golden .txt file has it: a line for each row, # lit and . dark."""
        return self._export("dots")

    @property
    def memory(self) -> str:
        """Display memory, in the same form."""
        return self._export("memory")

    @property
    def state(self) -> dict[str, Any]:
        """What `--print state` gives."""
        return dict(json.loads(self._export("state")))

    @property
    def mistakes(self) -> list[Diagnostic]:
        return diagnostics(self.state["diagnostics"])

    @property
    def hints(self) -> list[Diagnostic]:
        """What is legal, but probably not meant."""
        self._settle_for_a_look()
        return diagnostics(json.loads(self._core.export_ended("state"))["hints"])

    def save(self, path: Path, **look: object) -> None:
        """Writes a .png, .pbm, .txt (dots) or .json (state). A PNG takes style, filter, scale."""
        self._settle_for_a_look()
        self._core.save(flags(**look), os.fsencode(path))

    def difference(self, path: Path) -> str:
        """How the glass differs from a .txt, .pbm or .png file, drawn; "" if it does not."""
        self._settle_for_a_look()
        return self._core.difference(os.fsencode(path)).decode(errors="replace")


def diagnostics(items: list[dict[str, Any]]) -> list[Diagnostic]:
    return [Diagnostic(item["code"], item["message"], item["offset"], item["time_us"] / 1e6,
                       item["count"]) for item in items]
