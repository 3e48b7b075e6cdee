"""The `vfd` fixture: a fresh module that fails its test on any mistake."""
from __future__ import annotations

import contextlib
import functools
import pathlib
import re
from collections.abc import Callable, Generator, Iterable, Iterator
from typing import Any, TypeVar

import pytest

from . import libraries, script
from .host import Host
from .module import Module, Path

STAND_IN_OPTIONS = "pins", "reset_on", "dialect"


class ModuleUnderTest(Module):
    def __init__(self, test_file: pathlib.Path, update: bool, /, **options: Any) -> None:
        self._marked = {name: options.pop(name) for name in STAND_IN_OPTIONS if name in options}
        super().__init__(**options)
        self._test_file, self._update = test_file, update
        self._allowed: set[str] = set()
        self._judged = 0
        self._stand_ins = contextlib.ExitStack()

    def _start_stand_ins(self) -> None:
        options: dict[str, Any] = {"dialect": dialect_of(self._test_file), **self._marked}
        self._stand_ins.enter_context(libraries.hosting(self, **options))

    def _stand_in_options(self) -> dict[str, Any]:
        """A `with stand_ins(vfd)` in the test takes over from the fixture's own."""
        self._settle()
        self._stand_ins.close()
        return self._marked

    @contextlib.contextmanager
    def _offering_stand_ins(self) -> Iterator[None]:
        """They start at once if the marker speaks of them, and otherwise at their first use."""
        Host.on_demand = self._start_stand_ins
        try:
            with libraries.importable(), self._stand_ins:
                if self._marked:
                    self._start_stand_ins()
                yield
        finally:
            Host.on_demand = None

    def assert_matches(self, golden: Path) -> None:
        """Compares the glass with a .txt, .pbm or .png file, named from the test's own folder."""
        __tracebackhide__ = True
        path = self._test_file.parent / golden
        if self._update and not self._already_matches(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            self.save(path)
        if not path.exists():
            raise AssertionError(f"{path} does not exist; `pytest --vfd-update` writes it")
        if difference := self.difference(path):
            raise AssertionError(f"{difference}If the glass is right, run `pytest --vfd-update`.")

    def _already_matches(self, path: pathlib.Path) -> bool:
        try:
            return not self.difference(path)
        except (OSError, ValueError):
            return False

    def allow(self, *codes: str) -> None:
        """Mistakes with these codes do not fail the test."""
        self._allowed.update(codes)

    def _judge(self) -> None:
        """Fails for the mistakes made since the last call."""
        __tracebackhide__ = True
        if self._host and self._host.has_wires:
            self._host.end()
        self.finish()
        mistakes = self.mistakes
        new = [str(each) for each in mistakes[self._judged:] if each.code not in self._allowed]
        if not self._judged and (omitted := self.state["diagnostics_omitted"]):
            new.append(f"{omitted} more, too many to keep")
        self._judged = len(mistakes)
        if new:
            hints = [f"hint: {hint}" for hint in self.hints]
            pytest.fail("\n  ".join([f"mistakes on {self.model}:", *new, *hints]), pytrace=False)


@functools.cache
def dialect_of(test_file: pathlib.Path) -> str | None:
    return script.dialect(str(test_file), script.users_folders()) if test_file.is_file() else None


modules: dict[object, ModuleUnderTest] = {}  # of the tests that are running
Hook = TypeVar("Hook", bound=Callable[..., object])


def wraps_the_hook(function: Hook) -> Hook:
    """Not every version of pytest gives its decorator a type."""
    pytest.hookimpl(hookwrapper=True)(function)
    return function


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("vfdemu").addoption(
        "--vfd-update", action="store_true", help="rewrite the golden files that the glass differs "
        "from, in vfd.assert_matches()")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "vfd(model, pins, **options): the vfd fixture's module")


def importable_for(files: Iterable[pathlib.Path]) -> contextlib.AbstractContextManager[None]:
    """A file that speaks of the fixture or the package may import a driver at its top."""
    for file in files:
        with contextlib.suppress(OSError):
            if re.search(rb"\bvfd(emu)?\b", file.read_bytes()):
                return libraries.importable()
    return contextlib.nullcontext()


@wraps_the_hook
def pytest_load_initial_conftests(early_config: pytest.Config) -> Generator[None, Any, None]:
    """These are the places where pytest looks for a conftest.py before it collects."""
    starts = [pathlib.Path(name.partition("::")[0]).absolute()
              for name in early_config.known_args_namespace.file_or_dir or ["."]]
    with importable_for(folder / "conftest.py" for start in starts
                        for folder in (start, *start.parents, *start.glob("test*"))):
        yield


@wraps_the_hook
def pytest_make_collect_report(collector: pytest.Collector) -> Generator[None, Any, None]:
    with importable_for([collector.path] if isinstance(collector, pytest.Module) else []):
        yield


@pytest.fixture
def vfd(request: pytest.FixtureRequest) -> Iterator[ModuleUnderTest]:
    """A fresh vfdemu.Module, chosen by @pytest.mark.vfd(...). Any mistake fails the test."""
    options: dict[str, Any] = {}
    for mark in reversed(list(request.node.iter_markers("vfd"))):
        options.update(zip(["model"], mark.args), **mark.kwargs)
    test_file = request.config.rootpath / request.node.location[0]
    module = ModuleUnderTest(test_file, request.config.option.vfd_update, **options)
    with module._offering_stand_ins():
        modules[request.node] = module
        yield module
        modules.pop(request.node)._judge()  # for what other fixtures did as they ended


@wraps_the_hook
def pytest_runtest_makereport(item: pytest.Item,
                              call: pytest.CallInfo[None]) -> Generator[None, Any, None]:
    """Judges the module as part of the test, so that a mistake is a failure and not an error."""
    module = modules.get(item)
    if module and call.when == "call":
        verdict = call.from_call(module._judge, "call").excinfo
        if verdict and call.excinfo:
            item.add_report_section("call", "vfd", str(verdict.value))
        call.excinfo = call.excinfo or verdict
    yield
