"""`replay --watch`, with files saved as editors and builds save them; and recordings kept safe."""
import contextlib
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from conftest import expect_no_crash
from live_module import TIMEOUT, Live, eventually, running


@contextlib.contextmanager
def watching(vfdemu, *arguments, status=0):
    """Gives the process, whose shows() waits for its picture file to have these bytes' dots."""
    with open("vfd.log", "w") as log:
        process = subprocess.Popen(
            [vfdemu.path, "replay", "--watch", "-o", "glass.txt", *arguments], stderr=log)
    live, glass = Live(process, "vfd"), Path("glass.txt")
    live.shows = lambda text, *options: eventually(
        lambda: glass.exists() and glass.read_text().split() == vfdemu.show("dots", text, *options))
    try:
        eventually(glass.exists)
        live.await_idle()
        yield live
        process.terminate()
        assert process.wait(TIMEOUT) == status
        expect_no_crash(process.returncode, live.log.read_text())
    finally:
        process.kill()
        process.wait()


def in_place(path, text):
    path.write_text(text)


def by_renaming(path, text):
    Path("new").write_text(text)
    os.replace("new", path)


def after_a_backup(path, text):
    os.rename(path, f"{path}~")
    path.write_text(text)


def after_a_clean(path, text):
    shutil.rmtree("build")
    time.sleep(0.3)
    path.parent.mkdir(parents=True)
    time.sleep(0.3)
    path.write_text(text)


def in_a_new_folder(path, text):
    os.rename(path.parent, f"old {text}")
    path.parent.mkdir()
    path.write_text(text)


@pytest.mark.parametrize("save", [in_place, by_renaming, after_a_backup, after_a_clean,
                                  in_a_new_folder])
def test_each_way_of_saving_is_seen_again_and_again(vfdemu, save):
    trace = Path("build/out/trace.vfd")
    trace.parent.mkdir(parents=True)
    trace.write_text('"one"')
    with watching(vfdemu, trace) as live:
        for word in "two", "six":
            save(trace, f'"{word}"')
            live.shows(word.encode())
        live.await_idle()


def test_a_link_is_followed_wherever_it_leads(vfdemu):
    os.mkdir("far")
    Path("far/a.vfd").write_text('"A"')
    Path("far/b.vfd").write_text('"B"')
    os.symlink("far/a.vfd", "trace.vfd")
    with watching(vfdemu, "trace.vfd") as live:
        by_renaming("far/a.vfd", '"a"')
        live.shows(b"a")
        os.symlink("far/b.vfd", "link")
        os.replace("link", "trace.vfd")
        live.shows(b"B")
        Path("far/b.vfd").write_text('"b"')
        live.shows(b"b")


def test_an_error_is_told_and_the_picture_stays_until_it_is_mended(vfdemu):
    trace = Path("trace.vfd")
    trace.write_text('"good"')
    with watching(vfdemu, trace, status=2) as live:
        trace.write_text('"bad"\n1B 4G\n')
        eventually(lambda: "trace.vfd:2" in live.log.read_text())
        live.shows(b"good")
        trace.write_text('"mended"')
        live.shows(b"mended")
        trace.unlink()
        eventually(lambda: "cannot read trace.vfd" in live.log.read_text())


def test_the_model_file_that_a_trace_names_is_watched_and_its_neighbours_are_not(vfdemu):
    Path("mine.json").write_text('{"base": "nagp1250ab"}')
    Path("trace.vfd").write_text('model mine.json\n"Hi"')
    with watching(vfdemu, "trace.vfd") as live:
        Path("notes.txt").write_text("unrelated")
        live.await_idle()
        assert "has changed" not in live.log.read_text()
        Path("mine.json").write_text('{"base": "gp1209a04a"}')
        live.shows(b"Hi", "-m", "gp1209a04a")


def test_a_pipe_cannot_be_watched(vfdemu):
    assert "--watch needs a file" in vfdemu("replay", "--watch", "-", status=2).stderr


def test_hold_waits_for_the_user_and_keeps_the_status(vfdemu):
    command = ["run", "--hold", "--view", "none", "--control", "vfd.ctl", "--",
               "sh", "-c", 'printf Hi > "$VFDEMU_PORT"; exit 3']
    with subprocess.Popen([vfdemu.path, *command]) as process:
        live = Live(process, "vfd")
        live.shows("Hi")
        live.await_idle()
        live.ask("quit")
        assert process.wait(TIMEOUT) == 3


@pytest.mark.parametrize("command", [
    ["run", "--view", "none", "--record", "./run.vfd", "--", "true"],
    ["convert", "--format", "raw", "-o", "run.vfd", "-"],
])
def test_a_recording_under_way_is_not_replaced(vfdemu, command):
    with running(vfdemu, "--record", "run.vfd") as live:
        live.port.write_bytes(b"Kept")
        live.shows("Kept")
        assert "is recording to" in vfdemu(*command, stdin=b"Other", status=2).stderr
        assert vfdemu.show("text", "run.vfd")[0] == "Kept"
    vfdemu(*command, stdin=b"Other")


@pytest.mark.parametrize("options, cure", [
    (["--record", "both.txt", "-o", "sub/../both.txt"], "a file of its own"),
    (["--record", "old.txt", "-o", "alias.txt"], "a file of its own"),
    (["--record", "host.sh"], "another name"),
    (["-o", "logo.pbm"], "another name"),
    (["--record", "wave.VCD"], "give -o wave.VCD"),
])
def test_a_run_that_would_lose_a_file_is_refused(vfdemu, options, cure):
    os.mkdir("sub")
    os.symlink("old.txt", "alias.txt")
    for name in "old.txt", "host.sh", "logo.pbm":
        Path(name).write_text("true\n")
    before = {path: path.read_text() for path in Path().glob("*.*")}
    assert cure in vfdemu("run", *options, "--", "sh", "./host.sh", "logo.pbm", status=2).stderr
    assert {path: path.read_text() for path in Path().glob("*.*")} == before
