"""The `time` module in emulated time, with the calls that MicroPython adds to it.

A driver may keep these after its stand-ins have gone, so with no host they are the real ones.
"""
from __future__ import annotations

import selectors
import time as module
from threading import get_ident
from types import SimpleNamespace
from typing import Any

from .host import NEVER, Host, host, integer
from .module import SECOND

real = SimpleNamespace(**vars(module))
TICKS_PERIOD = 1 << 30


def emulating() -> Host | None:
    """Threads that were there before the stand-ins keep the real clock."""
    return Host.current if Host.current and get_ident() not in Host.current.bystanders else None


def sleep(seconds: float, /) -> None:
    if not emulating():
        real.sleep(seconds)
    elif seconds < 0 and not host().shared.get("is_micropython"):
        raise ValueError("sleep length must be non-negative")
    else:
        host().sleep(seconds * SECOND)


def sleep_ms(ms: int, /) -> None:
    host().sleep(integer(ms) * 1_000_000)


def sleep_us(us: int, /) -> None:
    host().sleep(integer(us) * 1000)


def monotonic_ns() -> int:
    return host().poll() if emulating() else int(real.monotonic_ns())


def monotonic() -> float:
    return monotonic_ns() / SECOND


def time_ns() -> int:
    return host().epoch + host().poll() if emulating() else int(real.time_ns())


def time() -> float:
    return time_ns() / SECOND


def localtime(seconds: float | None = None, /) -> Any:
    return real.localtime(time() if seconds is None else seconds)


def gmtime(seconds: float | None = None, /) -> Any:
    return real.gmtime(time() if seconds is None else seconds)


def mktime(moment: tuple[int, ...], /) -> Any:
    return real.mktime(moment) if len(moment) != 8 else int(real.mktime((*moment, -1)))


def strftime(format: str, moment: tuple[int, ...] | None = None, /) -> Any:
    return real.strftime(format, localtime() if moment is None else moment)


def ctime(seconds: float | None = None, /) -> Any:
    return real.ctime(time() if seconds is None else seconds)


def ticks_ms() -> int:
    return host().poll() // 1_000_000 % TICKS_PERIOD


def ticks_us() -> int:
    return host().poll() // 1000 % TICKS_PERIOD


def ticks_add(ticks: int, delta: int, /) -> int:
    return int(integer(ticks + delta)) % TICKS_PERIOD


def ticks_diff(ticks1: int, ticks2: int, /) -> int:
    return (ticks1 - ticks2 + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


REPLACEMENTS: dict[str, object] = {
    "perf_counter": monotonic, "perf_counter_ns": monotonic_ns, "ticks_cpu": ticks_us,
    **{call.__name__: call for call in (
        sleep, sleep_ms, sleep_us, monotonic_ns, monotonic, time_ns, time, localtime, gmtime,
        mktime, strftime, ctime, ticks_ms, ticks_us, ticks_add, ticks_diff)}}

# MicroPython has whole seconds, and no field for summer time.
MICROPYTHON: dict[str, object] = {
    **REPLACEMENTS, "time": lambda: int(time()),
    "localtime": lambda seconds=None: localtime(seconds)[:8],
    "gmtime": lambda seconds=None: gmtime(seconds)[:8]}


class Selector(selectors.SelectSelector):
    """Makes asyncio wait in emulated time."""

    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        if timeout is None or not emulating():
            return super().select(timeout)
        if not (ready := super().select(0)):
            host().sleep(min(timeout * SECOND, NEVER))
        return ready
