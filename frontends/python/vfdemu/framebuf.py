"""Stands in for MicroPython's `framebuf`, in the formats that have one bit for each dot."""
from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from typing import Any

from .host import StandIn, not_stood_in
from .module import Module

MONO_VLSB = MVLSB = 0
MONO_HLSB, MONO_HMSB = 3, 4
CELL = 8  # the width and the height of a character

Dots = Iterable[tuple[int, int]]


@functools.cache
def _glyph(code: int) -> Dots:
    """MicroPython's own font is not here, so the module's 5x7 one takes its place."""
    module = Module()
    module.write([code if 0x20 <= code < 0x7F else ord("?")])
    return [(x, y) for y, row in enumerate(module.dots.split()[:CELL])
            for x, dot in enumerate(row[:CELL]) if dot == "#"]


class _Bitmap:
    """FrameBuffer's state, kept apart so that a subclass's attributes cannot overwrite it."""

    def __init__(self, buffer: Any, width: int, height: int, format: int,
                 stride: int | None = None) -> None:
        if format not in (MONO_VLSB, MONO_HLSB, MONO_HMSB):
            raise NotImplementedError(not_stood_in(f"framebuf's format {format}"))
        self.bytes = memoryview(buffer).cast("B")
        self.width, self.height, self.format = width, height, format
        self.stride = width if stride is None else stride
        if min(width, height) < 1 or self.stride < width or \
                self.locate(width - 1, height - 1)[0] >= len(self.bytes):
            raise ValueError(f"{width}x{height} dots do not fit in this buffer")

    def locate(self, x: int, y: int) -> tuple[int, int]:
        """The dot's byte, and its bit there."""
        if self.format == MONO_VLSB:
            return y // 8 * self.stride + x, y % 8
        index = y * ((self.stride + 7) // 8) + x // 8
        return index, x % 8 if self.format == MONO_HMSB else 7 - x % 8

    def has(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def get(self, x: int, y: int) -> int:
        index, bit = self.locate(x, y)
        return self.bytes[index] >> bit & 1

    def paint(self, dots: Dots, colour: int) -> None:
        for x, y in dots:
            if self.has(x, y):
                index, bit = self.locate(x, y)
                self.bytes[index] = self.bytes[index] & ~(1 << bit) | bool(colour) << bit

    def area(self, x: int, y: int, width: int, height: int) -> Dots:
        return itertools.product(range(max(x, 0), min(x + width, self.width)),
                                 range(max(y, 0), min(y + height, self.height)))

    def copy(self, source: _Bitmap, left: int, top: int, key: int = -1,
             palette: _Bitmap | None = None) -> None:
        """Reads all before it writes, since the source may be this bitmap."""
        dots = {(x, y): source.get(x - left, y - top)
                for x, y in self.area(left, top, source.width, source.height)}
        for value in 0, 1:
            if (colour := palette.get(value, 0) if palette else value) != key:
                self.paint((dot for dot in dots if dots[dot] == value), colour)


class FrameBuffer(StandIn):
    def __init__(self, buffer: Any, width: int, height: int, format: int,
                 stride: int | None = None, /) -> None:
        self.__bitmap = _Bitmap(buffer, width, height, format, stride)

    def __fill(self, x: int, y: int, w: int, h: int, c: int, /) -> None:
        self.__bitmap.paint(self.__bitmap.area(x, y, w, h), c)

    fill_rect = __fill

    def fill(self, c: int, /) -> None:
        self.__fill(0, 0, self.__bitmap.width, self.__bitmap.height, c)

    def pixel(self, x: int, y: int, c: int | None = None, /) -> int | None:
        if c is None:
            return self.__bitmap.get(x, y) if self.__bitmap.has(x, y) else None
        self.__bitmap.paint([(x, y)], c)
        return None

    def hline(self, x: int, y: int, w: int, c: int, /) -> None:
        self.__fill(x, y, w, 1, c)

    def vline(self, x: int, y: int, h: int, c: int, /) -> None:
        self.__fill(x, y, 1, h, c)

    def rect(self, x: int, y: int, w: int, h: int, c: int, f: bool = False, /) -> None:
        sides = (x, y, w, 1), (x, y + h - 1, w, 1), (x, y, 1, h), (x + w - 1, y, 1, h)
        for part in [(x, y, w, h)] if f else sides:
            self.__fill(*part, c)

    def line(self, x1: int, y1: int, x2: int, y2: int, c: int, /) -> None:
        steps = max(abs(x2 - x1), abs(y2 - y1), 1)

        def along(start: int, end: int) -> Iterable[int]:
            moves = ((2 * abs(end - start) * i + steps) // (2 * steps) for i in range(steps + 1))
            return (start + move if end > start else start - move for move in moves)

        self.__bitmap.paint(zip(along(x1, x2), along(y1, y2)), c)

    def text(self, s: str | bytes, x: int, y: int, c: int = 1, /) -> None:
        for i, code in enumerate(s.encode() if isinstance(s, str) else s):
            self.__bitmap.paint(((x + i * CELL + dx, y + dy) for dx, dy in _glyph(code)), c)

    def scroll(self, xstep: int, ystep: int, /) -> None:
        self.__bitmap.copy(self.__bitmap, xstep, ystep)

    def blit(self, fbuf: Any, x: int, y: int, key: int = -1, palette: Any = None, /) -> None:
        def bitmap(source: Any) -> _Bitmap:
            return source.__bitmap if isinstance(source, FrameBuffer) else _Bitmap(*source)

        self.__bitmap.copy(bitmap(fbuf), x, y, key, palette and bitmap(palette))
