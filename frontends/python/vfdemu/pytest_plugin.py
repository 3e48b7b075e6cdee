"""The `vfd` fixture: a fresh module that fails its test on any mistake."""
from __future__ import annotations

import pathlib
from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeVar

import pytest

from .module import Module, Path


class ModuleUnderTest(Module):
    def __init__(self, folder: pathlib.Path, update: bool, /, **options: Any) -> None:
        super().__init__(**options)
        self._folder, self._update = folder, update
        self._allowed: set[str] = set()
        self._judged = 0

    def assert_matches(self, golden: Path) -> None:
        """Compares the glass with a .txt, .pbm or .png file, named from the test's own folder."""
        __tracebackhide__ = True
        path = self._folder / golden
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
        self.finish()
        mistakes = self.mistakes
        new = [str(each) for each in mistakes[self._judged:] if each.code not in self._allowed]
        if not self._judged and (omitted := self.state["diagnostics_omitted"]):
            new.append(f"{omitted} more, too many to keep")
        self._judged = len(mistakes)
        if new:
            hints = [f"hint: {hint}" for hint in self.hints]
            pytest.fail("\n  ".join([f"mistakes on {self.model}:", *new, *hints]), pytrace=False)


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
    config.addinivalue_line("markers", "vfd(model, **options): the module of the vfd fixture")


@pytest.fixture
def vfd(request: pytest.FixtureRequest) -> Iterator[ModuleUnderTest]:
    """A fresh vfdemu.Module, chosen by @pytest.mark.vfd(...). Any mistake fails the test."""
    options: dict[str, Any] = {}
    for mark in reversed(list(request.node.iter_markers("vfd"))):
        options.update(zip(["model"], mark.args), **mark.kwargs)
    folder = (request.config.rootpath / request.node.location[0]).parent
    modules[request.node] = ModuleUnderTest(folder, request.config.option.vfd_update, **options)
    yield modules[request.node]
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
