"""Puts each face together from its art, the aliases and the 5x7 face, and checks it."""
import unicodedata
from pathlib import Path
from typing import Dict, Iterator, NamedTuple, Optional

from .art import FontError, Glyph, Size, character_named, describe, read_glyphs, read_lines
from .enlarge import GRIDS, SHORT_GRIDS, enlarge
from .tables import BASE, GU7000_CHARACTERS, MAIN_SETS, characters_of

Face = Dict[str, Glyph]
ABOVE = 230  # Unicode's combining class of accents over a letter


def read_aliases(root: Path) -> Dict[str, str]:
    aliases: Dict[str, str] = {}
    seen = set()
    for place, names in read_lines(root / "aliases.txt"):
        characters = [character_named(name, place) for name in names]
        for character in characters:
            if character in seen:
                raise FontError(f"{place}: {describe(character)} is listed twice")
            seen.add(character)
        aliases.update(dict.fromkeys(characters[1:], characters[0]))
    return aliases


def read_widths(root: Path) -> Dict[str, int]:
    widths = {}
    for place, (width, *names) in read_lines(root / "widths.txt"):
        if not width.isdecimal():
            raise FontError(f"{place}: the line must start with a width")
        widths.update({character_named(name, place): int(width) for name in names})
    return widths


def read_art(root: Path, size: Size) -> Face:
    art: Face = {}
    needed = characters_of(size)
    for path in sorted(root.glob(f"{size}/*.txt")):
        for place, character, glyph in read_glyphs(path, size):
            if character in art:
                raise FontError(f"{place}: {describe(character)} is drawn twice")
            if character not in needed and not unicodedata.combining(character):
                raise FontError(f"{place}: no table of this face has {describe(character)}")
            art[character] = glyph
    return art


class Sources(NamedTuple):
    """A glyph is drawn, is an alias, is a letter with an accent, or comes from the 5x7 face."""
    size: Size
    art: Face
    aliases: Dict[str, str]
    base: Face

    def face(self) -> Face:
        return {character: self.glyph(character) for character in characters_of(self.size)}

    def glyph(self, character: str) -> Glyph:
        if character in self.art:
            return self.art[character]
        if character in self.aliases:
            return self.glyph(self.aliases[character])
        if self.size in GRIDS:
            return self.accented(character) or enlarge(self.base[character], GRIDS[self.size])
        raise FontError(f"{self.size}: {describe(character)} has no glyph; "
                        "draw it, or make it an alias")

    def accented(self, character: str) -> Optional[Glyph]:
        """None unless the face draws the character's accent, and the letter has room for it."""
        parts = unicodedata.normalize("NFD", character)
        letter, accent = parts[0], parts[1:]
        if accent not in self.art or letter in "dt":
            return None
        if letter.isupper() and unicodedata.combining(accent) == ABOVE:
            raised = {(x, y - 1) for x, y in self.art[accent]}
            return enlarge(self.base[letter], SHORT_GRIDS[self.size]) | raised
        return self.glyph("ı" if letter == "i" else letter) | self.art[accent]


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


def load_faces(root: Path) -> Dict[Size, Face]:
    aliases = read_aliases(root)
    base = Sources(BASE, read_art(root, BASE), aliases, {}).face()
    faces = {size: Sources(size, read_art(root, size), aliases, base).face()
             for size in MAIN_SETS}
    faults = list(wrong_widths(base, read_widths(root)))
    for size, face in faces.items():
        faults += undeclared_twins(face, size, aliases)
    if faults:
        raise FontError("\n".join(faults))
    return faces
