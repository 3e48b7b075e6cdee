"""A refusal at a limit of docs/limits.md names that limit."""
from pathlib import Path

import pytest


def vcd(declarations):
    return f"$timescale 1ns $end\n{declarations}$enddefinitions $end\n#0\n"


def model(key, value):
    return f'{{"base": "nagp1250ab", "{key}": {value}}}'


# What is too large: the arguments of `check`, the contents of "file", and the limit.
CASES = {
    "time": ("--format vfd file", "@3000000h 41\n", "250 years"),
    "glass": ("-m ./file -", model("width", 4104), "4096"),
    "buffer": ("-m ./file -", model("buffer_size", 65536), "65535"),
    "font line": ("--font file -", "STARTFONT 2.1\nCOMMENT " + "x" * 17000, "16384"),
    "dump line": ("--format dump file", "00000000: 4142" + " " * 9000 + "AB\n", "8191"),
    "dump row": ("--format dump file", "0000000 " + "41 " * 1025 + "\n0002001\n", "1024"),
    "export columns": ("file", "Time [s]," + "note," * 256 + "Value\n0.1," + "x," * 256 + "0x41\n",
                       "256"),
    "level columns": ("file", "Time [s]" + ",line" * 257 + "\n0.1" + ",1" * 257 + "\n", "256"),
    "scopes": ("file", vcd("$scope module a $end\n" * 257), "256 deep"),
    "signal name": ("file", vcd(f"$var wire 1 ! {'x' * 4097} $end\n"), "4096"),
    "signal code": ("file", vcd(f"$var wire 1 {'!' * 65} SIN $end\n"), "64 bytes"),
    "vector bit": ("--pin SIN=v[1024] file", vcd("$var wire 2000 ! v [1999:0] $end\n"),
                   "rightmost 1024"),
    "scale": ("--scale 33 -o a.png -", "", "to 32"),
    "expected picture": ("--expect file -", "." * 4097 + "\n", "4096"),
    "repeats": ("--print text " * 33 + "-", "", "32 times"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_refusal_names_the_limit(vfdemu, case):
    arguments, contents, limit = CASES[case]
    Path("file").write_text(contents)
    assert limit in vfdemu("check", *arguments.split(), stdin=b"41", status=2).stderr
