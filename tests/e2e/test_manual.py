"""The manual: each guide's opening example prints what the page shows, and every link resolves.

An opening example is what comes before a page's first `##` heading. A block that follows "as
`NAME`:" is saved under that name, and the commands of the `console` blocks are run in one shell.
A last line of `...` stands for the rest of the output. The browser's guide is tested with its page.
"""
import os
import re
import shutil
import subprocess
import sys
import threading
import tty
from pathlib import Path

import pytest

from conftest import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"^```.*?^```$", re.M | re.S)


def opening(guide):
    return (DOCS / f"{guide}.md").read_text().split("\n## ")[0]


def save_files(text):
    for name, contents in re.findall(r"as\s+`([^`]+)`:\n\n```\w*\n(.*?)^```", text, re.M | re.S):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(contents)


def comparable(lines):
    """Without blank lines, or the number that the kernel gave a pseudo-terminal."""
    return [re.sub(r"/dev/pts/\d+", "/dev/pts/N", line) for line in lines if line.strip()]


def follow(text, vfdemu, status=0, **environment):
    save_files(text)
    lines = "".join(re.findall(r"^```console\n(.*?)^```", text, re.M | re.S)).splitlines()
    commands = [line[2:] for line in lines if line.startswith("$ ")]
    shown = [line for line in lines if not line.startswith("$ ")]
    assert commands and shown

    path = [Path(vfdemu.path).parent, Path(sys.executable).parent, os.environ["PATH"]]
    done = subprocess.run(["bash", "-c", "\n".join(commands)], text=True, timeout=120,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT,
                          env={**os.environ, "PATH": ":".join(map(str, path)), **environment})
    printed = comparable(done.stdout.splitlines())
    shown = comparable(shown)
    if "..." in shown:
        first = shown.index("...")
        printed[first:len(printed) - len(shown[first + 1:])] = ["..."]
    assert printed == shown
    assert done.returncode == status


def built(vfdemu, name):
    path = Path(vfdemu.path).parent / name
    if not path.exists():
        pytest.skip(f"{name} is not built")
    return str(path)


def sanitizer(vfdemu):
    """What a program built without ASan needs, to load a library that was built with it."""
    libraries = subprocess.check_output(["ldd", vfdemu.path], text=True)
    found = re.search(r"/\S*libasan\S*", libraries)
    return {"LD_PRELOAD": found[0], "ASAN_OPTIONS": "detect_leaks=0"} if found else {}


@pytest.mark.parametrize("guide", [
    pytest.param("live", marks=pytest.mark.linux_only), "checking", "testing"])
def test_guide(vfdemu, guide):
    follow(opening(guide), vfdemu)


def test_readme(vfdemu):
    Path("examples").symlink_to(ROOT / "examples")
    follow((ROOT / "README.md").read_text(), vfdemu, status=1)


def test_arduino_guide(vfdemu):
    follow(opening("arduino"), vfdemu, XDG_CACHE_HOME=str(Path.cwd()))


def test_pictures_guide(vfdemu):
    shutil.copy(DOCS / "images" / "logo.png", ".")
    follow(opening("pictures"), vfdemu)


def test_python_guide(vfdemu):
    package = Path(built(vfdemu, "frontends/python/vfdemu"))
    follow(opening("python"), vfdemu, PYTHONPATH=str(package.parent), **sanitizer(vfdemu))


def test_library_guide(vfdemu):
    text = opening("library")
    if sanitizer(vfdemu):
        text = text.replace("$ cc ", "$ cc -fsanitize=address ")
    follow(text, vfdemu, PKG_CONFIG_PATH=built(vfdemu, "meson-uninstalled"),
           CPATH=str(ROOT / "emu" / "include"), LD_LIBRARY_PATH=built(vfdemu, "emu"))


@pytest.mark.skipif(not shutil.which("avr-g++") or not Path("/usr/share/arduino").exists(),
                    reason="needs gcc-avr and arduino-core-avr")
def test_avr_guide(vfdemu):
    """scripts/build-sketch does what Export Compiled Binary does in the IDE."""
    built(vfdemu, "vfdemu-avr")
    save_files(opening("arduino"))
    text = (DOCS / "arduino.md").read_text().split("\n## Compiled AVR firmware")[1]
    subprocess.run([ROOT / "scripts" / "build-sketch", "uno", "Hello/Hello.ino",
                    "Hello/build/arduino.avr.uno"], check=True)
    leaks = ROOT / "tests" / "support" / "simavr.supp"
    follow(text, vfdemu, LSAN_OPTIONS=f"suppressions={leaks}:print_suppressions=0")


def test_board_guide(vfdemu):
    """A pseudo-terminal is the adapter, and a thread prints the sketch's string in its loop."""
    text = opening("board")
    printed = re.search(r'Serial\.print\("(.*)"\)', text)[1].encode().decode("unicode_escape")
    board, adapter = os.openpty()
    tty.setraw(adapter)
    os.symlink(os.ttyname(adapter), "adapter")
    stop = threading.Event()

    def loop():
        while not stop.wait(0.1):
            os.write(board, printed.encode())

    thread = threading.Thread(target=loop)
    thread.start()
    try:
        follow(text.replace("/dev/ttyUSB0", "adapter"), vfdemu)
    finally:
        stop.set()
        thread.join()
        os.close(board), os.close(adapter)


def links(page):
    prose = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text()))
    return [link for link in re.findall(r"\]\(([^)]+)\)", prose) if "://" not in link]


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_resolve(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("index", ["README.md", "docs/README.md"])
def test_every_page_is_in_the_index(index):
    page = ROOT / index
    listed = {(page.parent / link.partition("#")[0]).resolve() for link in links(page)}
    assert set(PAGES) - listed == {page}
