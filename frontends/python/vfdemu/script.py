"""Runs a script as its own platform would."""
from __future__ import annotations

import dis
import functools
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, FrameType, ModuleType
from typing import Any, NoReturn

from .language import compiled, may_be_our_difference

IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+([\w., \t]*)", re.MULTILINE)
PLATFORMS = {**dict.fromkeys(["machine", "umachine", "utime", "network", "ntptime", "urequests",
                              "usocket"], "micropython"),
             **dict.fromkeys(["board", "busio", "digitalio"], "circuitpython"),
             **dict.fromkeys(["serial", "spidev", "smbus", "smbus2", "RPi", "gpiozero", "lgpio"],
                             "")}
YIELDING = "network", "ntptime", "urequests", "requests", "gpiozero", "lgpio"  # see is_shadowed()


def printable(text: str) -> str:
    """As utf8_printable() does it: nothing in a name can control the terminal."""
    return "".join(each if each.isprintable() else
                   "".join(map("\\x{:02X}".format, os.fsencode(each))) for each in text)


def read(path: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise ValueError(f"cannot read {printable(path)}: {error.strerror}") from None


def folders(path: str) -> list[Path]:
    """A board imports from beside the script, and from lib/ there."""
    return [Path(path).resolve().parent, Path(path).resolve().parent / "lib"]


def sources(path: str, roots: list[Path]) -> Iterator[tuple[Path, str, list[str]]]:
    """The script and the files that it imports from, each with its text and the names imported."""
    files = [Path(path).resolve()]
    for file in files:
        text = file.read_text(errors="replace")
        names = [f"{parent}.{name.split()[0]}" if parent else name.split()[0]
                 for parent, listed in IMPORT.findall(text)
                 for name in (listed.strip() or "*").split(",") if name.strip()]
        yield file, text, names
        for name in names:
            parts = name.strip(".").split(".")
            stems = [folder.joinpath(*parts[:count]) for folder in [file.parent, *roots]
                     for count in range(1, len(parts) + 1)]
            files += [each for stem in stems for each in (Path(f"{stem}.py"), stem / "__init__.py")
                      if each.is_file() and each not in files]


def dialect(path: str, more_folders: Iterable[Path] = ()) -> str | None:
    """The platform that the script's imports show, or else those of the files that it imports."""
    roots = [*folders(path), *more_folders]
    for _, _, names in sources(path, roots):
        found = {PLATFORMS[top] for name in names if (top := name.split(".")[0]) in PLATFORMS
                 and not is_shadowed(top, roots)}
        if found:
            return (found.pop() or None) if len(found) == 1 else None
    return None


def is_shadowed(name: str, roots: Iterable[Path]) -> bool:
    """Names as common as `network` are the user's own, if the user has such a module."""
    return name in YIELDING and any(
        (root / file).is_file() for root in roots for file in (f"{name}.py", f"{name}/__init__.py"))


class BoardLoader(SourceFileLoader):
    dialect: str | None = None

    def get_code(self, fullname: str) -> CodeType:
        return compiled(self.get_data(self.path), self.path, self.dialect)


class BoardFinder:
    """Compiles the user's modules in this dialect, or else in the one that their imports show."""

    def __init__(self, dialect: str | None) -> None:
        self.dialect = dialect

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path)
        if not spec or type(spec.loader) is not SourceFileLoader or not is_users(spec.loader.path):
            return None
        loader = spec.loader = BoardLoader(name, spec.loader.path)
        loader.dialect = self.dialect or dialect(loader.path, users_folders())
        return spec if loader.dialect else None


class ImportWatcher:
    """Reports each file of the user's that is imported, and leaves the importing to others."""

    def __init__(self, report: Callable[[bytes], None]) -> None:
        self.report = report
        self.names: set[str] = set()

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> None:
        spec = PathFinder.find_spec(name, path)
        if spec and type(spec.loader) is SourceFileLoader and is_users(spec.loader.path):
            self.names.add(name)
            self.report(os.fsencode(spec.loader.path))

    def forget_modules(self) -> None:
        while self.names:
            sys.modules.pop(self.names.pop(), None)
        PathFinder.invalidate_caches()


@functools.cache
def is_users(path: str) -> bool:
    """Whether it is the user's own, and no library's."""
    libraries = Path(os.__file__).parent, Path(__file__).parent
    return "-packages" not in path and not any(map(Path(path).is_relative_to, libraries))


def users_folders() -> list[Path]:
    return [Path(folder).resolve() for folder in sys.path if is_users(folder)]


def is_in_project(path: str, home: Path) -> bool:
    return Path(path).is_relative_to(home) and is_users(path)


def run(arguments: list[str], source: bytes, dialect: str | None) -> int:
    """Returns the script's exit status."""
    path, home = arguments[0], folders(arguments[0])[0]
    for name, module in list(sys.modules.items()):  # left by a run that was abandoned
        if is_in_project(getattr(module, "__dict__", {}).get("__file__") or "", home):
            del sys.modules[name]
    sys.argv, sys.dont_write_bytecode = arguments, True
    sys.path[:0] = map(str, folders(path))
    main = ModuleType("__main__")
    main.__file__ = path
    sys.modules.setdefault("vfdemu.__main__", sys.modules.get("__main__", main))
    sys.modules["__main__"] = main
    try:
        exec(compiled(source, path, dialect), vars(main))
    except Abandoned:
        sys.settrace(None)
        raise
    except SystemExit as leaving:
        if leaving.code is None or isinstance(leaving.code, int):
            return leaving.code or 0
        print(leaving.code, file=sys.stderr)
        return 1
    return 0


class Abandoned(BaseException):
    """The board is being reset."""


def abandon() -> NoReturn:
    """Ends this thread's part in the script. A bare `except:` would catch the exception and carry
    on, so the next line that the script begins raises it again."""
    def raise_again(frame: FrameType, event: str, argument: object) -> Any:
        if event == "line":
            raise Abandoned
        return raise_again

    for frame, _ in traceback.walk_stack(sys._getframe()):
        if is_in_project(os.path.abspath(frame.f_code.co_filename), folders(sys.argv[0])[0]):
            frame.f_trace = raise_again
    sys.settrace(lambda *call: None)
    raise Abandoned


def summarise(error: BaseException) -> str:
    """One line for a view: the user's own line that failed, and why."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)
              if is_users(frame.filename) and not frame.filename.startswith("<")]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno))
    place = f"{os.path.basename(places[-1][0])}:{places[-1][1]}: " if places else ""
    kind = type(error).__name__
    lines = traceback.format_exception_only(type(error), error)
    return place + next((line.strip() for line in lines
                         if kind in line.partition(":")[0] and line[0] != " "), kind)


def print_traceback(error: BaseException) -> None:
    """As Python prints it, less the frames of this package."""
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    while link:
        link.stack[:] = [frame for frame in link.stack
                         if Path(frame.filename).parent != Path(__file__).parent]
        link = link.__cause__ or link.__context__
    print(*report.format(), sep="", end="", file=sys.stderr, flush=True)
    if isinstance(error, ImportError) and error.name:
        missing = ".".join([error.name, *re.findall(r"import name '(\w+)'", str(error))])
        print(f"vfdemu: there is no stand-in for {missing}; a module of your own can go beside "
              "the script, or in lib/ there", file=sys.stderr, flush=True)
    elif sys.implementation.name != "cpython" and may_be_our_difference(error):
        print("vfdemu: this is perhaps our difference, and no fault of the script: it runs on "
              "CPython, which is stricter here than a board's Python", file=sys.stderr, flush=True)


def is_spinning(frame: object) -> bool:
    """Whether the frame is in a loop that does nothing, such as `while True: pass`."""
    if not isinstance(frame, FrameType):
        return False
    steps = {step.offset: step for step in dis.get_instructions(frame.f_code)}
    offset = frame.f_lasti
    for _ in range(8):
        step = steps.get(offset)
        if not step or step.opname not in ("NOP", "JUMP_BACKWARD", "JUMP_ABSOLUTE"):
            return False
        offset = offset + 2 if step.opname == "NOP" else step.argval
    return True
