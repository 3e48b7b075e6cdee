"""examples/embed.c, as C and as C++."""
import os
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("BUILD", "build"))


@pytest.mark.parametrize("name", ["embed", "embed-cpp"])
def test_it_prints_the_dots_of_its_greeting(name):
    program = BUILD / "examples" / name
    if name == "embed-cpp" and not program.exists():
        pytest.skip("there is no C++ compiler")
    rows = subprocess.run([program], capture_output=True, text=True, check=True).stdout.split()
    assert [len(row) for row in rows] == [112] * 16
    letter_h = ["#...#"] * 3 + ["#####"] + ["#...#"] * 3
    assert [row[1:6] for row in rows[:7]] == letter_h
    reversed_blank = "#" * 7
    assert [row[:7] for row in rows[8:]] == [reversed_blank] * 8
