import json
import re
from pathlib import Path

import pytest

DOT = "1F 28 66 11 01 00 01 00 01 80"


def check(vfdemu, text, *options, status=0):
    Path("t.vfd").write_text(text)
    return vfdemu("check", *options, "t.vfd", status=status).stdout


def test_the_position_is_the_line_where_the_command_began(vfdemu):
    out = check(vfdemu, '1F 28 61 01 02\n# waiting\n"ok"\n1F\n58 09\n"more"\n1F 24\n', status=1)
    assert re.findall(r"^t\.vfd:(\d+): ([a-z-]+): ", out, re.M) == [
        ("4", "bad-parameter"), ("7", "unfinished-command")]


def test_the_position_in_raw_bytes_is_the_offset(vfdemu):
    Path("t.bin").write_bytes(b"abc\x1fX\x09")
    assert vfdemu("check", "t.bin", status=1).stdout.startswith("t.bin:3: bad-parameter: ")


def test_the_summary(vfdemu):
    out = check(vfdemu, '1F 28 61 01 04 "A"', "-m", "nagp1250aa1")
    assert "no mistakes" in out and re.search(r"6 bytes in 2\.00\ds", out)
    assert re.search(r"peak buffer use \d of 1\n  the host waited 2(\.00\d)?s for BUSY", out)


def test_whether_the_busy_wire_can_be_left_out(vfdemu):
    options = ["-m", "nagp1250aa1", "--flow", "none", "--baud"]
    assert "can do without the wire at 9600" in check(vfdemu, '"Hello"', *options, 9600)
    assert "needs the wire at 115200" in check(vfdemu, '"Hello, world"', *options, 115200, status=1)


def test_a_hint_does_not_fail_it(vfdemu):
    assert "t.vfd:1: hint: " in check(vfdemu, '"21" C2 B0 "C"')


def test_many_mistakes_are_counted(vfdemu):
    out = check(vfdemu, "".join(f'1F 58 {9 + i:02X} "separate"\n' for i in range(100)), status=1)
    assert "36 more" in out and "100 mistakes" in out


@pytest.mark.parametrize("picture", ["a.txt", "a.pbm", "a.png"])
def test_expect_compares_dots_and_shows_where_they_differ(vfdemu, picture):
    check(vfdemu, "1F 58 01 1F 24 14 00 01 00 " + DOT, "-o", picture, "--filter", "amber")
    assert "matches" in check(vfdemu, "1F 24 14 00 01 00 " + DOT, "--expect", picture)
    out = check(vfdemu, "1F 24 16 00 01 00 " + DOT, "--expect", picture, status=1)
    assert "2 dots differ, within x 20..22, y 8..8" in out
    assert "\n  8 ........-.+........\n" in out


def test_a_picture_of_another_model_fails_and_a_missing_one_exits_2(vfdemu):
    check(vfdemu, "0C", "-o", "a.txt", "-m", "gp1209a04a")
    assert "112x16" in check(vfdemu, "", "--expect", "a.txt", status=1)
    check(vfdemu, "", "--expect", "none.txt", status=2)


def test_json(vfdemu):
    check(vfdemu, "0C", "-o", "blank.txt")
    out = check(vfdemu, DOT + "\n1F 58 09", "--json", "--expect", "blank.txt", status=1)
    result = json.loads(out)
    assert (result["passed"], result["differing_dots"]) == (False, 1)
    assert [(d["line"], d["offset"]) for d in result["diagnostics"]] == [(2, 10)]
