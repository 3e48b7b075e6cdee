"""MicroPython's language. Each expected value is what its Unix port gives."""
import pytest

from vfdemu.language import compiled


def value_of(source, dialect="micropython"):
    names = {}
    exec(compiled(f"import array, struct\n{source}".encode(), "main.py", dialect), names)
    return names["x"]


@pytest.mark.parametrize("source, value", [
    ('x = f"{", ".join("ab")}"', "a, b"),
    ('x = f"{"a"}{{{"b":>3}}}{1!=2}{"x"!r}"', "a{  b}True'x'"),
    ('''x = f"{'\\n'.join("ab")}"''', "a\nb"),
    ('d = {"k": 7}  # it\'s "so\nx = "<" f"{d["k"]:02d}" \'>"\'', '<07>"'),
    ("x = f'{ {'a': '}'}['a'] }#' if'y'else 0", "}#"),
    ('x = f"""{"é"}\n"{b"a"[0]}" """ + f"{""}"', 'é\n"97" '),
    ('x = f"\\"{"#"}\\\\" + "{"', '"#\\{'),
    ('def f(a):\n    return f"{"on" if a else "off"}"\nx = f(0)', "off")])
@pytest.mark.parametrize("dialect", ["micropython", "circuitpython"])
def test_an_f_string_may_hold_any_string(source, value, dialect):
    assert value_of(source, dialect) == value


def test_a_real_syntax_error_is_found_on_its_own_line():
    with pytest.raises(SyntaxError) as raised:
        value_of('x = f"{"a"}"\n\nx = = 1')
    assert raised.value.lineno == 4


@pytest.mark.parametrize("source, value", [
    ("x = bytearray([256, -1])", b"\0\xff"),
    ("x = bytearray(n for n in [300])", b","),
    ("x = bytearray(2); x[0], x[1] = 300, ~1; x[1] <<= 4", b",\xe0"),
    ("x = bytearray(); x.append(-1); x.extend([1, 300]); x.extend('ab')", b"\xff\1,ab"),
    ("x = bytearray(2); memoryview(x)[0] = 300", b",\0"),
    ("a = array.array('b', [200]); a.append(-129); x = list(a)", [-56, 127]),
    ("x = struct.pack('<bHl2s', 200, -1, 2**32 + 1, 'abc')", b"\xc8\xff\xff\1\0\0\0ab"),
    ("from struct import pack_into; x = bytearray(2); pack_into('2B', x, 0, 511, 1)", b"\xff\1"),
    ("x = struct.unpack('B', b'ab')", (97,)),
    ("x = b'a' + 'é'; x += 'c'", b"a\xc3\xa9c"),
    ("x = y = bytearray(b'a'); y += 'b'; y + 'c'", b"ab"),
    ("x = [0]; x[0] = 300; x.append(-1); x += 'a'; x += [type('' + 'b')]", [300, -1, "a", str]),
    ("bytearray = list; x = bytearray([300])", [300])])
def test_buffers_keep_low_bits_and_take_text(source, value):
    assert value_of(source) == value


@pytest.mark.parametrize("source, error", [
    ("bytes([256])", ValueError), ("'a' + b'b'", TypeError), ("bytearray('ab')", TypeError),
    ("bytearray(1)[0] = 1.5", TypeError), ("bytearray(1)[1] = 300", IndexError)])
def test_what_micropython_refuses_is_refused(source, error):
    with pytest.raises(error):
        value_of(source)


@pytest.mark.parametrize("dialect", [None, "circuitpython"])
def test_no_other_python_wraps(dialect):
    with pytest.raises(ValueError):
        value_of("bytearray(1)[0] = 256", dialect)


def test_an_imported_driver_has_the_language_too(run, tmp_path):
    (tmp_path / "driver.py").write_text(
        '"""Doc."""\nfrom __future__ import annotations\ntext = b"<" + f"{"-".join(__doc__)}"')
    run("import machine, driver; machine.UART(0, 38400).write(driver.text)", shows="<D-o-c-.")


def test_a_difference_that_remains_is_called_ours(run):
    assert "our difference" in run("import machine; 'a' in b'a'", status=1).stderr
    assert "our difference" not in run("import serial; 'a' in b'a'", status=1).stderr
