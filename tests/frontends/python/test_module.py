import copy
import itertools
import pickle
import threading

import pytest

from vfdemu import Module, _core, stand_ins

BYTE_TIME = 10 / 38400
BAD_BRIGHTNESS = b"\x1fX\x09"


def test_a_write_returns_when_its_bytes_are_executed():
    module = Module()
    module.write(b"One\r\nTwo  ")
    assert module.text == "One\nTwo"
    assert module.state["idle"] and module.now == pytest.approx(10 * BYTE_TIME, rel=0.2)


def test_a_command_may_be_split_between_writes_but_not_left_unfinished():
    module = Module()
    for byte in b"\x1f$\x0e\x00\x00\x00A\x1f$":
        module.write([byte])
        assert module.mistakes == module.hints == []
    assert module.state["cursor"]["x"] == 21
    module.finish()
    assert len(module.mistakes) == 1


def test_mistakes_and_hints_say_where():
    module = Module("gp1209a04a")
    module.write(b"Hi" + BAD_BRIGHTNESS + "café".encode())
    assert [(each.code, each.offset, each.count) for each in module.mistakes] == [
        ("bad-parameter", 2, 1)]
    assert [each.code for each in module.hints] == ["utf-8"]


def test_time_passes_and_a_reset_clears_the_glass():
    module = Module()
    module.advance(1.5)
    module.advance("500ms")
    assert module.now == 2
    module.write(b"Gone")
    module.reset()
    assert (module.text, module.state["busy"]) == ("", False)


def test_a_byte_can_be_strobed_in_by_the_pins():
    module = Module(link="parallel")
    for levels in {"D": ord("A")}, {"WR_N": 0}, {"WR_N": 1}:
        module.advance("1us")
        module.set_pins(**levels)
    module.advance("1us")
    assert (module.pin("PBUSY"), module.pin("D")) == (1, ord("A"))
    module.advance("1ms")
    assert (module.pin("PBUSY"), module.text) == (0, "A")


def test_replies_are_read_once():
    module = Module("gu128x32f-7806a")
    module.write(b"\x0f\xff")
    module.advance("10ms")
    assert (len(module.read()), module.read()) == (1, b"")


def test_a_capture_plays_from_a_path_or_from_bytes(tmp_path):
    (path := tmp_path / "a.vfd").write_text('"One"\n')
    module = Module()
    module.play(path)
    module.play(b"20 54 77 6F\n", format="hex")
    assert module.text == "One Two"
    assert Module.from_capture(path, model="gp1209a04a").width == 112


def test_pictures_are_saved_compared_and_shown(tmp_path):
    module = Module()
    module.write(b"Hi")
    for name in "a.png", "a.pbm", "a.txt":
        module.save(tmp_path / name)
        assert module.difference(tmp_path / name) == ""
        assert "differ" in Module().difference(tmp_path / name)
    assert (tmp_path / "a.txt").read_text() == module.dots
    assert (tmp_path / "a.png").read_bytes() == module._repr_png_()


@pytest.mark.parametrize("call, error, words", [
    (lambda: Module("nagp1250ax"), ValueError, "nagp1250a"),
    (lambda: Module(lnk="sync"), ValueError, "did you mean --link"),
    (lambda: Module(baud=-1), ValueError, "whole number"),
    (lambda: Module(baud=object()), TypeError, "baud"),
    (lambda: Module().write("text"), TypeError, "bytes"),
    (lambda: Module().write(5), TypeError, "bytes"),
    (lambda: Module().advance(-1), ValueError, "-1"),
    (lambda: Module().set_pins(SBUSY=1), ValueError, "choose from .*SIN"),
    (lambda: Module().set_pins(SIN=2), ValueError, "0 to 1"),
    (lambda: Module().save("a.jpg"), ValueError, ".png"),
    (lambda: Module().save("/nonexistent/a.png"), OSError, "nonexistent"),
    (lambda: Module().play("/nonexistent.vfd"), FileNotFoundError, "nonexistent"),
    (lambda: Module().play(b'"open', format="vfd"), ValueError, "<bytes>:1"),
    (lambda: copy.copy(Module()), TypeError, "copied"),
    (lambda: pickle.dumps(Module()), TypeError, "pickled"),
    (lambda: stand_ins(Module(), pins={"BUSSY": 3}).__enter__(), ValueError, "BUSSY"),
])
def test_bad_arguments_raise_ordinary_exceptions(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_no_argument_crashes_the_extension(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = [None, -1, 0, 1, 300, 2**31 - 1, 2**64, float("nan"), "", "dots", b"\0", b"x", (),
              ((b"at",),), (1,)]
    core = _core.Module(())
    host = _core.Host((), core)
    host.add(0, "uart", host.line("1"), -1, -1, -1)
    calls = [getattr(each, name) for each in (core, host) for name in dir(each) if name[0] != "_"]
    for call, count in itertools.product([*calls, _core.Module, _core.Host], range(3)):
        for arguments in itertools.product(values, repeat=count):
            try:
                call(*arguments)
            except (TypeError, ValueError, OverflowError, OSError):
                pass
    assert core.info()[1:] == (140, 32)


def test_the_end_of_time_is_an_error():
    module = Module()
    module.advance("2190000h")
    with pytest.raises(OverflowError):
        module.write(b"Late")


def test_threads_may_share_a_module():
    module = Module()
    threads = [threading.Thread(target=lambda: [(module.write(b"ab"), module.text)
                                                for _ in range(50)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert module.state["bytes"]["received"] == 400
