"""Which character each code stands for. A table is a string of 128; blank codes are spaces."""
from typing import Dict, List, NamedTuple

from .art import Size


class CodePage(NamedTuple):
    number: int  # the n of ESC t n
    name: str
    characters: str


def upper_half(codec: str) -> str:
    return bytes(range(0x80, 0x100)).decode(codec, "replace").replace("\ufffd", " ")


def replaced(table: str, codes: bytes, characters: str) -> str:
    changes = dict(zip(codes, characters))
    return "".join(changes.get(code, character) for code, character in enumerate(table))


def with_variants(table: str, characters: str) -> str:
    """The table, with these characters drawn as in fonts/5x7/variants.txt."""
    return table.translate({ord(c): ord(c) + VARIANT for c in characters})


def code_point(character: str) -> int:
    """The Unicode of a character, or of the one that it is a variant of."""
    return ord(character) % VARIANT


VARIANT = 0xF0000  # a private-use plane
ASCII = " " * 0x20 + bytes(range(0x20, 0x7F)).decode() + " "
KANA = " " + "".join(map(chr, range(0xFF61, 0xFFA0)))  # A0h to DFh

# ---- GU-7000 ----

NATIONAL_CODES = b"#$@[\\]^`{|}~"
NATIONAL_SETS: List[str] = [replaced(ASCII, NATIONAL_CODES, characters) for characters in (
    "#$@[\\]^`{|}~",  # America
    "#$à°ç§^`éùè¨",  # France
    with_variants("#$§ÄÖÜ^`äöüß", "ß"),  # Germany
    "£$@[\\]^`{|}~",  # England
    "#$@ÆØÅ^`æøå~",  # Denmark I
    "#¤ÉÄÖÅÜéäöåü",  # Sweden
    "#$@°\\é^ùàòèì",  # Italy
    "₧$@¡Ñ¿^`¨ñ}~",  # Spain I
    "#$@[¥]^`{|}~",  # Japan
    "#¤ÉÆØÅÜéæøåü",  # Norway
    "#$ÉÆØÅÜéæøåü",  # Denmark II
    "#$á¡Ñ¿é`íñóú",  # Spain II
    "#$á¡Ñ¿éüíñóú",  # Latin America
    "#$@[₩]^`{|}~",  # Korea
)]

BARS_FROM_BOTTOM = "▁▂▃▄▆▇"
BARS_FROM_TOP = "▔\U0001FB82▀\U0001FB84\U0001FB85\U0001FB86"
BARS_FROM_LEFT = "▏▎▌▊"
BARS_FROM_RIGHT = "▕▐\U0001FB89\U0001FB8A"
KATAKANA = (BARS_FROM_BOTTOM + BARS_FROM_TOP + BARS_FROM_LEFT + BARS_FROM_RIGHT
            + "█▒\U0001FB90→←↑↓×÷±≤≥" + KANA + "□■▪○●◇◆⬩▶◀▲▼«»½¼" + "日月火水木金土年円分人大中小〒 ")

CODE_PAGES: List[CodePage] = [
    CodePage(0, "PC437", upper_half("cp437")),
    CodePage(1, "Katakana", with_variants(KATAKANA, "÷≤≥■")),
    CodePage(2, "PC850", upper_half("cp850")),
    CodePage(3, "PC860", upper_half("cp860")),
    CodePage(4, "PC863", upper_half("cp863")),
    CodePage(5, "PC865", upper_half("cp865")),
    CodePage(16, "WPC1252", with_variants(upper_half("cp1252"), "ß¯")),
    CodePage(17, "PC866", upper_half("cp866")),
    CodePage(18, "PC852", with_variants(upper_half("cp852").replace("¬", " "), "ß")),
    CodePage(19, "PC858", upper_half("cp858")),
]

# ---- 7806 (its datasheet, section 7). docs/fonts.md says which rows are uncertain. ----

MINI, BASE = Size(5, 5), Size(5, 7)
WITH_SIGNS = replaced(ASCII, bytes(range(0x19, 0x20)), "♪℃℉▼▶◀▲")
LCD = replaced(WITH_SIGNS, b"\\~\x7f", "¥→←")

# In the order of enum font_size.
MAIN_SETS: Dict[Size, str] = {
    MINI: replaced(ASCII.upper(), b"\"$&'\\`{|}~", "lbsg£     "),
    BASE: replaced(WITH_SIGNS, b"\x7f", "€"),
    Size(7, 7): replaced(LCD, bytes(range(0x10, 0x19)),
                         BARS_FROM_LEFT + "█" + BARS_FROM_RIGHT[::-1]),
    Size(7, 15): LCD,
    Size(10, 14): LCD,
}

# In the order of enum font_7806_set.
EXTENDED_SETS: Dict[str, str] = {
    "Katakana": ("ÄÅÁáåÈÖöØøÜü\\≠~§" "Ææ£₧●○◆◇¦ÇΔ≤≥↵↑↓" + KANA
                 + "αäβεμσρg√⁻jˣ¢£ñö" "pqθ∞ΩüΣπ𝑥y千万円÷ █"),
    "International": "É‘ƒŀĿαγδεηθλπτφω" "ΣΩ≡×÷°?E≤≥≠√∂∫∞▒" + upper_half("latin-1")[0x20:],
    "Cyrillic": (" ЁЂЃЄЅІЇЈЉЊЋЌ ЎЏ" "№ёђѓєѕіїјљњћќ§ўџ" "ÁÄČĎÉĚĘËÍŇÓŘŠŤÚŮ" "áäčďéěęëíňóřšťúů"
                 + upper_half("cp1251")[0x40:]),
}

GU7000_CHARACTERS = frozenset("".join(NATIONAL_SETS + [page.characters for page in CODE_PAGES]))


def characters_of(size: Size) -> List[str]:
    """All that a face must have."""
    needed = set(MAIN_SETS[size])
    if size != MINI:
        needed.update(*EXTENDED_SETS.values())
    if size == BASE:
        needed.update(GU7000_CHARACTERS)
    return sorted(needed)
