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
