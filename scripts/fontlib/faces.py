"""Puts each face together from its art, the aliases and the 5x7 face, and checks it."""
from pathlib import Path
from typing import Dict, Iterator

from .art import FontError, Glyph, Size, character_named, describe, read_glyphs, read_lines
from .enlarge import GRIDS, enlarge
from .tables import BASE, GU7000_CHARACTERS, MAIN_SETS, characters_of

Face = Dict[str, Glyph]


def read_aliases(folder: Path) -> Dict[str, str]:
    return {character_named(alias, place): character_named(words[0], place)
            for place, words in read_lines(folder / "aliases.txt") for alias in words[1:]}


def read_widths(folder: Path) -> Dict[str, int]:
    widths = {}
    for place, (width, *names) in read_lines(folder / "widths.txt"):
        if not width.isdecimal():
            raise FontError(f"{place}: the line must start with a width")
        widths.update({character_named(name, place): int(width) for name in names})
    return widths


def read_art(folder: Path, size: Size) -> Face:
    art: Face = {}
    needed = characters_of(size)
    for path in sorted(folder.glob(f"{size}/*.txt")):
        for place, character, glyph in read_glyphs(path, size):
            if character in art:
                raise FontError(f"{place}: {describe(character)} is drawn twice")
            if character not in needed:
                raise FontError(f"{place}: no table of this face has {describe(character)}")
            art[character] = glyph
    return art


def complete(art: Face, size: Size, aliases: Dict[str, str], base: Face) -> Face:
    def glyph_of(character: str) -> Glyph:
        for name in character, aliases.get(character, character):
            if name in art:
                return art[name]
        if size in GRIDS:
            return enlarge(base[character], size)
        raise FontError(f"{size}: {describe(character)} has no glyph; draw it, or make it an alias")

    return {character: glyph_of(character) for character in characters_of(size)}


def undeclared_twins(face: Face, size: Size, aliases: Dict[str, str]) -> Iterator[str]:
    owners: Dict[Glyph, str] = {}
    for character, glyph in face.items():
        owner = owners.setdefault(glyph, character)
        if aliases.get(owner, owner) != aliases.get(character, character):
            yield (f"{size}: {describe(owner)} and {describe(character)} have the same dots; "
                   "redraw one, or list them in aliases.txt")


def wrong_widths(face: Face, widths: Dict[str, int]) -> Iterator[str]:
    for character in sorted(GU7000_CHARACTERS):
        columns = [x for x, _ in face[character]]
        width = max(columns) - min(columns) + 1 if columns else 0
        wanted = widths.get(character, BASE.width)
        if width != wanted:
            yield f"{BASE}: {describe(character)} is {width} wide, and must be {wanted}"


def load_faces(folder: Path) -> Dict[Size, Face]:
    aliases = read_aliases(folder)
    base = complete(read_art(folder, BASE), BASE, aliases, {})
    faces = {size: complete(read_art(folder, size), size, aliases, base) for size in MAIN_SETS}
    faults = list(wrong_widths(base, read_widths(folder)))
    for size, face in faces.items():
        faults += undeclared_twins(face, size, aliases)
    if faults:
        raise FontError("\n".join(faults))
    return faces
