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
