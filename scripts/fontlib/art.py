"""Reads the text files of fonts/."""
import re
from pathlib import Path
from typing import FrozenSet, Iterator, List, NamedTuple, Tuple

Dot = Tuple[int, int]  # x and y, from the top left
Glyph = FrozenSet[Dot]


class FontError(Exception):
    """A fault in the art, in words for whoever is editing it."""


class Size(NamedTuple):
    width: int
    height: int

    def __str__(self) -> str:
        return f"{self.width}x{self.height}"


class Line(NamedTuple):
    place: str  # file:line
    words: List[str]


def describe(character: str) -> str:
    return f"{character} (U+{ord(character):04X})"


def character_named(word: str, place: str) -> str:
    if len(word) == 1:
        return word
    if re.fullmatch(r"U\+(10|[0-9A-F])?[0-9A-F]{4}", word):
        return chr(int(word[2:], 16))
    raise FontError(f"{place}: '{word}' is no character; write a single one, or U+ and its code")


def read_lines(path: Path) -> List[Line]:
    """All but blank lines and comments."""
    lines = enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    return [Line(f"{path}:{number}", text.split()) for number, text in lines
            if text.strip() and not text.startswith("//")]


def check_row(row: Line, count: int, width: int) -> None:
    if len(row.words) != count or not all(re.fullmatch("[.#]" * width, w) for w in row.words):
        raise FontError(f"{row.place}: expected a row of {count} glyphs, each {width} of . and #")


def read_glyphs(path: Path, size: Size) -> Iterator[Tuple[str, str, Glyph]]:
    """The place, character and dots of each glyph. A strip is a line of names, then the rows."""
    lines = read_lines(path)
    for start in range(0, len(lines), size.height + 1):
        names, *rows = lines[start:start + size.height + 1]
        for row in rows:
            check_row(row, len(names.words), size.width)
        if len(rows) < size.height:
            raise FontError(f"{names.place}: this strip has {len(rows)} rows, not {size.height}")
        for index, name in enumerate(names.words):
            dots = frozenset((x, y) for y, row in enumerate(rows)
                             for x, mark in enumerate(row.words[index]) if mark == "#")
            yield names.place, character_named(name, names.place), dots
