"""scripts/compile-fonts refuses faulty art, and scripts/font-specimen draws it."""
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def script(name, *arguments):
    return subprocess.run([sys.executable, "-B", ROOT / "scripts" / name, *arguments],
                          capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("file, old, new, message", [
    ("aliases.txt", "A А\n", "", "(U+0410) has no glyph"),
    ("aliases.txt", "A А\n", "A А\nА A\n", "(U+0410) is listed twice"),
    ("aliases.txt", "A А\n", "A Ax\n", "'Ax' is no character"),
    ("aliases.txt", "A А\n", "U+2603 А\n", "(U+2603) has no glyph"),
    ("widths.txt", "1 ! i", "1 !", "(U+0069) is 1 wide, and must be 5"),
    ("5x5/more.txt", "", "A\n" + "#####\n" * 5, "more.txt:1: A (U+0041) is drawn twice"),
    ("5x5/more.txt", "", "a\n" + "#####\n" * 5, "more.txt:1: no table of this face has a"),
    ("7x15/more.txt", "", "B\n#######\n", "more.txt:1: this strip has 1 rows, not 15"),
    ("7x15/more.txt", "", "B\n######\n", "more.txt:2: expected a row of 1 glyphs, each 7"),
    ("7x15/more.txt", "", "B C\n" + "#.....# #.....#\n" * 15, "C (U+0043) have the same dots"),
])
def test_faulty_art_fails_the_build(tmp_path, file, old, new, message):
    art = shutil.copytree(ROOT / "fonts", tmp_path / "fonts")
    (art / file).touch()
    (art / file).write_text((art / file).read_text("utf-8").replace(old, new, 1), "utf-8")
    done = script("compile-fonts", art, tmp_path / "out.c")
    assert done.returncode == 1
    assert message in done.stderr
    assert not (tmp_path / "out.c").exists()


def test_the_build_watches_every_file_of_art():
    listed = (ROOT / "fonts" / "meson.build").read_text()
    files = [path.relative_to(ROOT / "fonts") for path in ROOT.glob("fonts/**/*.txt")]
    assert files and [path for path in files if f"'{path}'" not in listed] == []


def test_a_specimen_has_a_cell_for_each_code(tmp_path):
    assert script("font-specimen", tmp_path, "--scale", "1").returncode == 0
    header, *rows = (tmp_path / "5x7-pc437.pbm").read_text().splitlines()
    assert header == f"P1 {2 + 32 * 7} {2 + 4 * 9}"
    row, column = divmod(0xDB - 0x80, 32)  # the full block
    assert {line[1 + column * 7:][:7] for line in rows[2 + row * 9:][:7]} == {"0111110"}
