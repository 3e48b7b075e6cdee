"""`vfdemu demo`."""
import json
import subprocess
import time
from pathlib import Path

import pytest

MODELS = ["nagp1250ab", "nagp1250aa1", "gp1209a04a", "gu256x64d-7000bx", "gu128x32f-7806a",
          "gu128x32f-7806ac", "gu140x32f-7003b", "gu140x16j-7003", "gu280x16g-7000"]
PNG = b"\x89PNG"


def state(vfdemu, *options):
    return json.loads(vfdemu("demo", "--print", "state", *options).stdout)


@pytest.mark.parametrize("model", MODELS)
def test_a_tour_is_free_of_mistakes_and_ends_with_a_prompt(vfdemu, model):
    found = state(vfdemu, "-m", model)
    assert (found["diagnostics"], found["hints"], found["brightness"]) == ([], [], 100)
    assert 10e6 < found["time_us"] < 25e6
    assert "turn" in vfdemu("demo", "-m", model, "--print", "text").stdout


@pytest.mark.parametrize("model", ["nagp1250aa1", "gu128x32f-7806a"])
@pytest.mark.parametrize("link", ["sync", "parallel"])
def test_a_tour_ends_alike_on_every_link(vfdemu, model, link):
    usual = vfdemu("demo", "-m", model, "--print", "dots")
    other = vfdemu("demo", "-m", model, "--print", "dots", "--link", link)
    assert (other.stdout, other.stderr) == (usual.stdout, "")


@pytest.mark.parametrize("model", MODELS[:5])
def test_a_tour_keeps_changing(vfdemu, model):
    pictures = [vfdemu("demo", "-m", model, "--print", "dots", "--at", f"{seconds}s").stdout
                for seconds in range(1, 14, 2)]
    assert len(set(pictures)) == len(pictures)


def test_with_no_view_it_prints_a_screen_and_saves_a_picture(vfdemu):
    done = vfdemu("demo")
    assert len(done.stdout.splitlines()) >= 8 and "vfdemu-demo.png" in done.stderr
    assert Path("vfdemu-demo.png").read_bytes().startswith(PNG)
    vfdemu("demo")
    assert [path.name for path in Path().iterdir()] == ["vfdemu-demo.png"]


@pytest.mark.parametrize("model", ["nagp1250ab", "gu256x64d-7000bx"])
def test_in_one_file_the_message_follows_the_whole_picture(vfdemu, model):
    apart = vfdemu("demo", "-m", model)
    with open("log", "wb") as log:
        subprocess.run([vfdemu.path, "demo", "-m", model], stdin=subprocess.DEVNULL, stdout=log,
                       stderr=log, timeout=120, check=True)
    assert Path("log").read_text() == apart.stdout + apart.stderr


def test_it_overwrites_no_picture_but_its_own(vfdemu):
    vfdemu("replay", "-", "--format", "raw", "-o", "vfdemu-demo.png", stdin=b"a screenshot")
    Path("vfdemu-demo-2.png").write_text("precious")
    Path("vfdemu-demo-3.png").symlink_to("nowhere")
    screenshot = Path("vfdemu-demo.png").read_bytes()
    assert "vfdemu-demo-4.png" in vfdemu("demo").stderr
    assert Path("vfdemu-demo.png").read_bytes() == screenshot
    assert Path("vfdemu-demo-2.png").read_text() == "precious"
    assert not Path("nowhere").exists()
    assert Path("vfdemu-demo-4.png").read_bytes().startswith(PNG)


def test_asked_for_an_output_it_leaves_only_that(vfdemu):
    assert vfdemu("demo", "--at", "1s", "-o", "tour.gif").stdout == ""
    assert [path.name for path in Path().iterdir()] == ["tour.gif"]


def test_a_client_takes_over_from_the_tour(vfdemu):
    command = [vfdemu.path, "demo", "--port", "port", "--control", "control", "--print", "text"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL) as demo:
        try:
            while not (Path("port").exists() and Path("control").exists()):
                assert demo.poll() is None
                time.sleep(0.02)
            Path("port").write_bytes(b"mine")
            vfdemu("ctl", "--control", "control", "wait-text", "mine", "--timeout", "60s")
        finally:
            demo.terminate()
        assert demo.stdout.read().split() == [b"mine"]
