import pytest


@pytest.fixture
def run_tests(pytester):
    def run(source, *options):
        pytester.makepyfile(test_it=f"import pytest\n{source}")
        return pytester.runpytest("-p", "vfdemu.pytest_plugin", *options)

    return run


def test_a_mistake_fails_the_test_that_made_it(run_tests):
    result = run_tests(r"""
def test_good(vfd): vfd.write(b"Hi")
def test_bad(vfd): vfd.write(b"\x1fX\x09")
def test_unfinished(vfd): vfd.write(b"\x1fX")
def test_allowed(vfd): vfd.allow("bad-parameter"); vfd.write(b"\x1fX\x09")
""")
    result.assert_outcomes(passed=2, failed=2)
    result.stdout.fnmatch_lines(["*byte 0: bad-parameter: brightness*"])


def test_a_mistake_in_a_teardown_is_not_missed(run_tests):
    run_tests(r"""
@pytest.fixture
def driver(vfd):
    yield
    vfd.write(b"\x1fX\x09")
def test_it(driver): pass
""").assert_outcomes(passed=1, errors=1)


def test_the_nearest_marker_chooses_the_module(run_tests):
    run_tests("""
pytestmark = pytest.mark.vfd("gp1209a04a")
def test_outer(vfd): assert vfd.width == 112
@pytest.mark.vfd("gu128x32f-7806a")
def test_inner(vfd): assert vfd.width == 128
""").assert_outcomes(passed=2)


def test_golden_files_are_written_only_on_request(run_tests):
    source = "def test_it(vfd): vfd.write(b'%s'); vfd.assert_matches('golden/a.png')"
    run_tests(source % "Hi").stdout.fnmatch_lines(["*does not exist*--vfd-update*"])
    run_tests(source % "Hi", "--vfd-update").assert_outcomes(passed=1)
    changed = run_tests(source % "Hoo")
    changed.assert_outcomes(failed=1)
    changed.stdout.fnmatch_lines(["*differ*", "*#*"])
    run_tests(source % "Hi").assert_outcomes(passed=1)


def test_a_mask_hides_what_changes_and_survives_an_update(run_tests, tmp_path):
    golden = tmp_path / "masked.txt"
    golden.write_text(("." * 7 + "?" * 133 + "\n") * 32)
    source = f"def test_it(vfd): vfd.write(b'%s'); vfd.assert_matches({str(golden)!r})"
    run_tests(source % " 12:00").assert_outcomes(passed=1)
    run_tests(source % "A12:00").assert_outcomes(failed=1)
    run_tests(source % "A12:00", "--vfd-update").assert_outcomes(passed=1)
    run_tests(source % "A17:45").assert_outcomes(passed=1)


DRIVER = '''
from machine import Pin, UART
from time import sleep, sleep_ms
RATE = const(38400)

class Display:
    def __init__(self, busy: Pin | Unknown = 4):
        self.busy, self.uart = Pin(busy, Pin.IN), UART(0, RATE)
        sleep(3600)

    def show(self, words):
        for byte in b"\\x0c" + f"{" ".join(words)}":
            while self.busy():
                sleep_ms(1)
            self.uart.write(bytes([byte]))
            self.uart.flush()
'''


def test_a_driver_is_imported_at_the_top_and_wired_by_the_marker(run_tests, pytester):
    pytester.makepyfile(driver=DRIVER)
    result = run_tests("""
import sys, vfdemu
from driver import Display

@pytest.mark.vfd("gp1209a04a", pins={"SBUSY": 4})
def test_marked(vfd):
    Display().show("ab")
    assert vfd.text == "a b" and vfd.now > 3600 and sys.implementation.name == "micropython"

def test_unmarked(vfd):
    Display().show("cd")
    assert vfd.text == "c d"

@pytest.mark.vfd("gp1209a04a", pins={"SBUSY": 4})
def test_in_a_block(vfd):
    with vfdemu.stand_ins(vfd):
        Display().show("ef")
    assert vfd.text == "e f"

@pytest.mark.vfd("gp1209a04a", pins={"SBUSY": 5})
def test_miswired(vfd):
    Display().show("gh")

@pytest.mark.vfd(link="parallel")
def test_on_another_link(vfd):
    Display().show("gh")

def test_nothing_is_left():
    assert "machine" not in sys.modules and sys.implementation.name == "cpython"
""")
    result.assert_outcomes(passed=4, failed=2)
    result.stdout.fnmatch_lines(["*overrun*", "*no-input*"])


def test_a_driver_is_imported_at_the_top_of_conftest(run_tests, pytester):
    pytester.makepyfile(driver=DRIVER, conftest="import pytest, driver\n@pytest.fixture\n"
                                                "def display(vfd): return driver.Display()")
    run_tests("def test_it(display, vfd): display.show('a'); assert vfd.text == 'a'"
              ).assert_outcomes(passed=1)


def test_names_taken_early_from_the_real_pyserial_are_replaced(run_tests, pytester):
    pytester.makepyfile(driver="from serial import Serial\nport = lambda: Serial('COM9', 38400)")
    run_tests("""
import driver, serial
@pytest.mark.vfd(pins={})
def test_it(vfd):
    driver.port().write(b"Hi")
    assert vfd.text == "Hi"
def test_after(): assert driver.Serial is serial.Serial and "vfdemu" not in serial.Serial.__module__
""").assert_outcomes(passed=2)


def test_other_test_files_get_no_stand_ins(run_tests):
    run_tests("import machine").assert_outcomes(errors=1)
