"""The character tables, and --font."""
from pathlib import Path

import pytest

CODE_PAGES = {0: "cp437", 2: "cp850", 3: "cp860", 4: "cp863", 5: "cp865", 16: "cp1252",
              17: "cp866", 18: "cp852", 19: "cp858"}
GRAPHIC = b"\x0f\xf0\x00\x1e"
BLOCK_A = ("STARTFONT 2.1\nFONTBOUNDINGBOX 5 7 0 0\nCHARS 1\nSTARTCHAR A\nENCODING 65\n"
           "BBX 5 7 0 0\nBITMAP\nF8\nF8\nF8\nF8\nF8\nF8\n80\nENDCHAR\nENDFONT\n")


@pytest.mark.parametrize("number, codec", CODE_PAGES.items())
def test_a_code_page_has_the_letters_of_its_standard(vfdemu, number, codec):
    upper_half = bytes(range(0x80, 0x100)).decode(codec, "ignore")
    letters = "".join(c for c in upper_half if c.isalpha() and c not in "АВЕКМНОРСТХаеорсух")
    lines = vfdemu.show("text", b"\x1bt" + bytes([number]) + letters.encode(codec),
                        "--model", "gu256x64d-7000bx")
    assert "".join(lines) == letters


@pytest.mark.parametrize("number, shown", [
    (0, "#$@[\\]^`{|}~"), (1, "#$à°ç§^`éùè¨"), (2, "#$§ÄÖÜ^`äöüß"), (7, "₧$@¡Ñ¿^`¨ñ}~"),
    (9, "#¤ÉÆØÅÜéæøåü"), (13, "#$@[₩]^`{|}~"),
])
def test_an_international_set_replaces_twelve_codes(vfdemu, number, shown):
    assert vfdemu.show("text", b"\x1bR" + bytes([number]) + b"#$@[\\]^`{|}~")[0] == shown


@pytest.mark.parametrize("model, font, codes, shown", [
    ("gu128x32f-7806a", b"D", b"\xb1\xdd\xe4\xf4\\~", "ｱﾝμΩ¥→"),
    ("gu128x32f-7806a", b"e", "Größe".encode("latin-1"), "Größe"),
    ("gu128x32f-7806ac", b"c", "Жизнь".encode("cp1251"), "Жизнь"),
    ("gu128x32f-7806a", b"A", b"Mini", "MINI"),
])
def test_the_tables_of_the_7806(vfdemu, model, font, codes, shown):
    lines = vfdemu.show("text", GRAPHIC + b"\x0f\xf2" + font + codes, "--model", model)
    assert "".join(lines) == shown


def test_a_font_replaces_only_its_own_glyphs(vfdemu):
    Path("a.bdf").write_text(BLOCK_A)
    dots = vfdemu.show("dots", b"AB", "--font", "a.bdf")
    assert [row[:7] for row in dots[:8]] == [".#####."] * 6 + [".#.....", "......."]
    assert [row[7:] for row in dots] == [row[7:] for row in vfdemu.show("dots", b"AB")]
    assert vfdemu.show("text", b"AB", "--font", "a.bdf")[0] == "AB"


def test_an_export_holds_the_replaced_glyphs(vfdemu):
    Path("a.bdf").write_text(BLOCK_A)
    vfdemu("font", "--font", "a.bdf", "-o", "all.bdf")
    assert (vfdemu.show("dots", b"AB\x82", "--font", "all.bdf")
            == vfdemu.show("dots", b"AB\x82", "--font", "a.bdf"))


def test_a_bad_font_is_refused_by_its_line(vfdemu):
    Path("a.bdf").write_text(BLOCK_A.replace("80", "8G"))
    assert "a.bdf:14: expected row 7" in vfdemu("font", "--font", "a.bdf", status=2).stderr


def lit_columns(dots):
    return [x for x in range(len(dots[0])) if any(row[x] == "#" for row in dots)]


# Noritake's font specification DS-898-0002: the table, the code, its first column and its width.
@pytest.mark.parametrize("table, code, first, width", [
    (b"R\x02", 0x7E, None, 4), (b"t\x00", 0xE1, 0, 5), (b"t\x10", 0xDF, None, 4),
    (b"t\x12", 0xE1, None, 4), (b"t\x10", 0xAF, None, 3), (b"t\x02", 0xEE, 0, 5),
    *((b"t\x01", code, None, 3) for code in (0xE2, 0xE7, 0xE8, 0xE9)),
    *((b"t\x01", code, 0, 5) for code in (0x9C, 0x9E, 0x9F, 0xE1)), (b"t\x00", 0xF6, None, 4),
    (b"R\x00", ord("k"), 1, 4), (b"R\x00", ord("}"), 1, 4), (b"R\x00", ord("{"), 0, 4),
    (b"t\x01", 0xA2, 1, 3), (b"t\x01", 0xC4, 1, 4), (b"t\x10", 0x96, 1, 4), (b"t\x10", 0xB9, 0, 3),
    (b"t\x11", 0xA3, 1, 4), (b"t\x11", 0xAA, 1, 4), (b"t\x12", 0x96, 1, 3),
    *((b"t\x12", code, 1, 4) for code in (0x9C, 0xEA, 0xEE, 0xFD)),
    *((b"t\x10", code, 2, 2) for code in (0x82, 0x91, 0x92)),
])
def test_a_glyph_has_the_makers_width_and_place(vfdemu, table, code, first, width):
    no_spacing_before = b"\x1f(g\x03\x00"
    columns = lit_columns(vfdemu.show("dots", no_spacing_before + b"\x1b" + table + bytes([code])))
    assert columns[-1] - columns[0] + 1 == width
    assert first in (None, columns[0])


@pytest.mark.parametrize("codes, width", [
    ("!.:", 1), (",;()[]\"&", 2), ("GQ", 4), ("@MNW", 5),
    ("#$%'*+-/0123456789<=>?", 3), ("ABCDEFHIJKLOPRSTUVXYZ\\^_", 3),
])
def test_the_5x5_font_has_the_k610s_widths(vfdemu, codes, width):
    proportional = GRAPHIC + b"\x0f\xf2A\x0f\xf2P"
    dots = vfdemu.show("dots", proportional + codes.encode() + b"!", "--model", "gu128x32f-7806a")
    assert lit_columns(dots)[-1] == len(codes) * (width + 1)


def test_a_second_glyph_survives_an_export_and_follows_a_replacement(vfdemu):
    both = b"\xe1\x1bR\x02~"
    vfdemu("font", "-o", "all.bdf")
    assert vfdemu.show("text", both)[0] == "ßß"
    assert vfdemu.show("dots", both, "--font", "all.bdf") == vfdemu.show("dots", both)
    Path("a.bdf").write_text(BLOCK_A.replace("65", "223").replace("CHAR A", "CHAR uni00DF"))
    assert vfdemu.show("dots", both, "--font", "a.bdf")[0].startswith(".#####..#####.")
