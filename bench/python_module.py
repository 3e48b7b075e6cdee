"""Prints the milliseconds that a test's use of the vfd fixture costs: a fresh module, a screen of
text, a comparison with a golden file, and the search for mistakes."""
import tempfile
import timeit
from pathlib import Path

import vfdemu

SCREEN = b"\x1b@" + bytes(range(0x21, 0x21 + 80))
CALLS = 200


def filled() -> vfdemu.Module:
    module = vfdemu.Module("nagp1250ab")
    module.write(SCREEN)
    return module


def one_test(golden: Path) -> None:
    module = filled()
    assert not module.difference(golden) and not module.mistakes


with tempfile.TemporaryDirectory() as folder:
    golden = Path(folder, "screen.txt")
    filled().save(golden)
    print(f"{min(timeit.repeat(lambda: one_test(golden), number=CALLS)) / CALLS * 1000:.2f}")
