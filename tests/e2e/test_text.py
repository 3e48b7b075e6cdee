"""--print text, where the dots could be read in more than one way."""
import pytest

REVERSE, NORMAL = b"\x1fr\x01", b"\x1fr\x00"
CURSOR_ON = b"\x1fC\x01"


def width(mode):
    return b"\x1f(g\x03" + bytes([mode])


def magnify(x, y):
    return b"\x1f(g@" + bytes([x, y])


def at(x, row):
    return b"\x1f$" + bytes([x, 0, row, 0])


def image(columns):
    return b"\x1f(f\x11" + bytes([len(columns), 0, 1, 0, 1]) + columns


def dot_text(x, y, text):
    return b"\x1f(d0" + bytes([x, 0, y, 0, 0, len(text)]) + text


def graphic(x, y, font, text):
    return b"\x0f\xf0" + bytes([x, y]) + b"\x0f\xf2" + font + text


def user(columns):
    return b"\x1b&\x01@@" + bytes([len(columns)]) + columns + b"\x1b%\x01"


FACE, BATTERY = user(b"\x48\x04\x04\x04\x48"), user(b"\x7f\xcf\xcf\xcf\x7f")

GU7000 = {
    "a user character among letters": (FACE + b"A@B @ 5", ["A\ufffdB \ufffd 5"]),
    "user characters alone": (BATTERY + b" @@@", [" \ufffd\ufffd\ufffd"]),
    "and in narrow cells": (width(0) + FACE + b"@@ok@", ["\ufffd\ufffdok\ufffd"]),
    "one that is two bars": (user(b"\x7c\x7c\0\x7c\x7c") + b"@ 1:05", ["\ufffd 1:05"]),
    "one of seven columns": (user(b"\x18\x24\x42\x99\x42\x24\x18") + b"a@b", ["a\ufffdb"]),
    "a word beside a picture": (image(b"\xa5\x5a\x3c" * 8) + at(26, 0) + b"OK", ["    OK"]),
    "nothing": (b"", []),
    "leading and inner blanks": (b"  a   b ", ["  a   b"]),
    "marks that differ only in height": (b"-\r\n_\r\n.\r\n, '", ["-", "_", ".", ", '"]),
    "a rule over a rule": (b"____\r\n----\r\n====", ["____", "----", "===="]),
    "dots that could be one big ellipsis": (width(3) + b"Wait...", ["Wait..."]),
    "narrow letters": (width(2) + b"ill i!i", ["ill i!i"]),
    "a width mode that has since changed": (width(2) + b"a  b c" + width(1), ["a  b c"]),
    "two width modes in a row": (b"fix it " + width(2) + b"will it fit", ["fix it will it fit"]),
    "a word at an odd x": (b"a" + at(52, 0) + b"ll", ["a      ll"]),
    "a reversed minus": (width(0) + at(6, 0) + REVERSE + b"-5", [" -5"]),
    "specks": (image(b"\x80\0\0\0" * 9), []),
    "reversed blanks": (REVERSE + b" a  b " + NORMAL + b"c", [" a  b c"]),
    "a row under a reversed one": (REVERSE + b"Menu" + NORMAL + b"\r\nit! Hi", ["Menu", "it! Hi"]),
    "a hyphen against reverse": (width(0) + REVERSE + b"a" + NORMAL + b"-b", ["a-b"]),
    "small text beside big": (magnify(2, 2) + b"21" + magnify(1, 1) + b" C" + at(35, 1) + b"ok",
                              ["21 C", "     ok"]),
    "a big clock": (magnify(4, 4) + b"1:05", ["1:05"]),
    "an overwritten letter": (b"cat\rb", ["bat"]),
    "a cursor after the text": (CURSOR_ON + b"ab", ["ab"]),
    "a cursor on the text": (CURSOR_ON + width(0) + b"Hi\r", ["Hi"]),
    "the power off": (b".\x1f(a@\x00", []),
    "all dots on": (b"a\x1f(a@\x03", []),
    "a letter half scrolled away": (b"Hello\x1f(a\x10\x14\x00\x01\x00\x00", ["ello"]),
    "a frame": (image(b"\xff" + b"\x81" * 30 + b"\xff"), []),
    "an underline that touches": (b"Title\x1fw\x01\r" + image(b"\x01" * 35), ["Title"]),
    "ascii before the code page": (b"\x1bt\x11\x80\x81", ["AБ"]),
    "the selected page before others": (b"\x1bt\x12\xd1", ["Đ"]),
    "and another selected page": (b"\x1bt\x02\xd1", ["Ð"]),
    "a page no longer selected": (b"\x1bt\x11\x86\x1bt\x00", ["Ж"]),
    "a bar graph": (b"\x1bt\x01\x81\x82\x83\x84\x85\x94", ["▂▃▄▆▇█"]),
    "bars that differ only in their place": (b"\x1bt\x01\x94\x8e\x92\x8c\x90", ["█▌\U0001FB89▏▕"]),
    "line drawing": (b"\xda\xc2\xbf\r\n\xc0\xc1\xd9", ["┌┬┐", "└┴┘"]),
}

GU7806 = {
    "a face is not two full stops": (b"\x0f\x40\0\x11\0\0\x11\x0e\0\0\x0f\x80A\0B", ["A\ufffdB"]),
    "the cursor is no character": (b"ab", ["ab"]),
    "nor does it hide one": (b"ab\x0f\x80", ["ab"]),
    "four lines": (b"\x0f\xf24a\x0f\xc1b\x0f\x96c\x0f\xd7d", ["a", " b", "  c", "   d"]),
    "more lines than rows": (b"".join(graphic(0, 5 + 6 * n, b"A", b"LINE %d" % n)
                                      for n in range(5)), [f"LINE {n}" for n in range(5)]),
    "lines that touch": (graphic(0, 7, b"B", b"HELLO") + graphic(0, 14, b"B", b"THERE"),
                         ["HELLO", "THERE"]),
    "fonts on one baseline": (graphic(0, 29, b"F", b"42") + b"\x0f\xf2Bkg", ["42kg"]),
    "small capitals that are also small letters": (graphic(0, 5, b"A", b"VOW 1"), ["VOW 1"]),
}


def read(vfdemu, trace, model):
    return "\n".join(vfdemu.show("text", trace, "--model", model)).rstrip("\n").splitlines()


@pytest.mark.parametrize("trace, lines", GU7000.values(), ids=GU7000)
def test_gu7000(vfdemu, trace, lines):
    assert read(vfdemu, trace, "nagp1250ab") == lines


@pytest.mark.parametrize("trace, lines", GU7806.values(), ids=GU7806)
def test_gu7806(vfdemu, trace, lines):
    assert read(vfdemu, trace, "gu128x32f-7806a") == lines


def test_there_is_a_line_for_each_row(vfdemu):
    assert vfdemu.show("text", b"\na") == ["", "a", "", ""]


def test_text_between_rows_goes_to_the_nearest(vfdemu):
    trace = dot_text(0, 3, b"x-ray_1") + dot_text(14, 21, b"--:--")
    assert read(vfdemu, trace, "gu256x64d-7000bx") == ["x-ray_1", "", "", "  --:--"]
