"""What a real board accepts, and what it refuses, as its library's source has it."""
import errno
import socket
import time

import pytest

from vfdemu import Module, stand_ins

PANEL, CLASSIC, LCD = "gu140x32f-7003b", "gp1209a04a", "gu128x32f-7806a"
WAIT = b"\x1f(a\x01\x02"  # about a second
BLINK = b"\x1f(a\x11\x01\x0a\x0a\x02"  # lit for 140 ms, then dark for as long, twice


def codes(module):
    return {each.code for each in module.mistakes}


# ---- No mistake rests on the cost of a call ----

@pytest.mark.parametrize("setup", [
    "from machine import Pin; reset = Pin(5, Pin.OUT); Pin(6, Pin.OUT); reset(1)",
    "import board, digitalio; reset = digitalio.DigitalInOut(board.D5)\n"
    "reset.direction = digitalio.Direction.OUTPUT; reset.value = True",
    "import RPi.GPIO as G; G.setmode(G.BCM); G.setup(5, G.OUT); G.output(5, 1)",
    "import gpiozero; reset = gpiozero.OutputDevice(5); reset.on()",
    "import lgpio; h = lgpio.gpiochip_open(0); lgpio.gpio_claim_output(h, 5)\n"
    "lgpio.gpio_write(h, 5, 1)"])
def test_making_reset_an_output_is_no_pulse(setup):
    with stand_ins(Module(PANEL), pins={"RESET_N": 5}) as module:
        exec(f"{setup}\nimport serial; serial.Serial('COM1', 38400).write(b'Hi')")
    assert (module.text, codes(module)) == ("Hi", set())


@pytest.mark.parametrize("then, text, is_right", [
    ("time.sleep_ms(2); reset(1); time.sleep_ms(200)", "New", True),
    ("reset(1); time.sleep_ms(200)", "OldNew", True),
    ("reset(1); reset(0); reset(1); time.sleep_ms(200)", None, False),
    ("pass", "", False)])
def test_a_reset_that_the_script_holds_is_real(then, text, is_right):
    with stand_ins(Module(PANEL), pins={"RESET_N": 5}) as module:
        from machine import UART, Pin
        (uart := UART(0, 38400)).write("Old")
        time.sleep(0.1)
        exec(then, {"time": time, "reset": Pin(5, Pin.OUT)})
        uart.write("New")
    assert text in (None, module.text) and (not codes(module)) == is_right


def test_busy_has_risen_by_the_next_call():
    with stand_ins(Module(CLASSIC, link="sync"), pins={"SBUSY": 4}) as module:
        from machine import Pin, SoftSPI
        busy, spi = Pin(4, Pin.IN), SoftSPI(1_000_000, polarity=1, phase=1, firstbit=SoftSPI.LSB)
        for byte in b"Hello":
            spi.write(bytes([byte]))
            while busy():
                pass
    assert (module.text, codes(module)) == ("Hello", set())


def test_a_strobe_does_not_follow_a_read_at_once():
    pins = {"WR_N": 20, "PBUSY": 21, **{f"D{bit}": bit for bit in range(8)}}
    with stand_ins(Module("gu140x32f-7000b", link="parallel"), pins=pins) as module:
        from machine import Pin
        strobe, busy = Pin(20, Pin.OUT, value=1), Pin(21, Pin.IN)
        for bit in range(8):
            Pin(bit, Pin.OUT, value=ord("x") >> bit & 1)
        for _ in range(10):
            while busy():
                pass
            strobe(0), strobe(1)
    assert (module.text, codes(module)) == ("x" * 10, set())


def test_i2c_made_pin_by_pin_rests_between_transfers():
    with stand_ins(Module(PANEL, link="i2c"), pins={"SDA": 0, "SCL": 1}) as module:
        from machine import Pin
        sda, scl = (Pin(number, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1) for number in (0, 1))
        for byte in b"Hi":
            sda(0)
            for bit in f"{0x50 << 1:08b}1{byte:08b}10":
                scl(0), sda(int(bit)), scl(1)
                while not scl():
                    pass
            sda(1)
    assert (module.text, codes(module)) == ("Hi", set())


# ---- MicroPython ----

@pytest.mark.parametrize("call", [
    "time.sleep_ms(1.5)", "time.sleep_us(1.0)", "time.ticks_add(1, 0.5)", "SPI(0, 1e6)",
    "I2C(0, freq=4e5)", "UART(0, 9600, timeout=0.5)", "Timer(period=0.5)", "lightsleep(1.0)"])
def test_a_float_is_no_integer(call):
    with stand_ins(Module()), pytest.raises(TypeError, match="can't convert float to int"):
        exec(f"import time\nfrom machine import *\n{call}")


@pytest.mark.parametrize("options, seconds", [({}, 0.05), ({"timeout": 300_000}, 0.3)])
def test_a_long_stretch_times_out(options, seconds):
    with stand_ins(Module(PANEL, link="i2c")) as module:
        from machine import I2C
        i2c = I2C(0, **options)
        with pytest.raises(OSError) as raised:
            i2c.writeto(0x50, WAIT + b"x" * 300)
        assert raised.value.errno == errno.ETIMEDOUT and seconds < module.now < seconds + 0.01
        time.sleep(2)
        i2c.writeto(0x50, b"\x0cHi")
    assert module.text == "Hi"


def test_a_stretch_within_the_timeout_is_waited_for():
    with stand_ins(Module(PANEL, link="i2c")) as module:
        from machine import I2C
        assert I2C(0, timeout=2_000_000).writeto(0x50, WAIT + b"x" * 300) == 305
    assert not module.mistakes


def test_a_uarts_timeout_is_for_the_first_byte_alone():
    with stand_ins(Module(LCD)) as module:
        from machine import UART
        uart = UART(0, 9600, timeout=1000, timeout_char=100)
        uart.write(b"\x0f\xff")
        assert len(uart.read(5)) == 1 and 0.1 < module.now < 0.11
        assert uart.read() is None and 1.1 < module.now < 1.11
        uart.init(timeout=3, timeout_char=0)
        uart.write(b"\x0f\xff" * 4)  # a reply every 2 ms
        uart.flush()
        time.sleep(0.1)
        assert len(uart.read(4)) == 4


def test_lsb_first_gets_a_note_where_hardware_refuses_it(capsys):
    with stand_ins(Module()):
        import machine
        import spidev
        machine.SoftSPI(firstbit=machine.SPI.LSB)
        assert not capsys.readouterr().err
        for _ in range(2):
            machine.SPI(0, firstbit=machine.SPI.LSB)
        assert capsys.readouterr().err.count("Pico's") == 1
        spidev.SpiDev(0, 0).lsbfirst = True
        assert "Raspberry Pi's" in capsys.readouterr().err


def test_a_board_joins_a_network_and_sets_its_clock():
    real_time = time.time()
    with stand_ins(Module(), dialect="micropython"):
        import machine
        import network
        import ntptime
        wlan = network.WLAN(network.STA_IF)
        assert not wlan.isconnected()
        with pytest.raises(OSError):
            wlan.connect("home", "secret")
        wlan.active(True)
        wlan.connect("home", "secret")
        assert (wlan.status(), wlan.config("essid")) == (network.STAT_GOT_IP, "home")
        assert network.WLAN().isconnected() and len(wlan.ifconfig()) == 4
        machine.RTC().datetime((2001, 1, 1, 0, 0, 0, 0, 0))
        ntptime.settime()
        assert abs(time.time() - real_time) < 60


@pytest.mark.parametrize("request_", [
    "import urequests; urequests.get(url='https://vfd.invalid/x')",
    "import requests; requests.request('POST', 'http://vfd.invalid', json=1)",
    "import usocket; usocket.getaddrinfo('vfd.invalid', 80)",
    "import socket\nwith socket.socket() as s: s.connect(('vfd.invalid', 80))",
    "import socket\nwith socket.socket(type=socket.SOCK_DGRAM) as s:\n"
    "    s.sendto(b'', ('vfd.invalid', 123))"])
def test_a_request_has_no_route(request_, monkeypatch, capsys):
    """The real calls are replaced, so that a gap in the guard sends nothing either."""
    monkeypatch.setattr(socket, "getaddrinfo", pytest.fail)
    for name in "connect", "sendto":
        monkeypatch.setattr(socket.socket, name, lambda *args: pytest.fail("not guarded"))
    with stand_ins(Module(), dialect="micropython"), pytest.raises(OSError) as raised:
        exec(request_)
    assert raised.value.errno == errno.EHOSTUNREACH and "vfd.invalid" in capsys.readouterr().err


def test_a_server_on_this_computer_is_reached():
    with socket.create_server(("127.0.0.1", 0)) as server:
        with stand_ins(Module(), dialect="micropython"):
            with socket.create_connection(server.getsockname()) as client:
                assert client.getpeername() == server.getsockname()


def test_a_network_module_of_the_users_own_comes_first(run, tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/network.py").write_text("NAME = 'Mine'")
    run("import machine, network; machine.UART(0, 38400).write(network.NAME)", shows="Mine")


# ---- CircuitPython ----

@pytest.mark.parametrize("bus, link, send", [
    ("I2C", "i2c", lambda bus, data: (bus.try_lock(), bus.writeto(0x50, data))),
    ("UART", "async", lambda bus, data: (setattr(bus, "baudrate", 38400), bus.write(data))),
    ("SPI", "spi", lambda bus, data: (bus.try_lock(), bus.configure(polarity=1, phase=1),
                                      bus.write(data)))])
def test_a_released_bus_is_dead_and_the_board_makes_another(bus, link, send):
    with stand_ins(Module(PANEL, link=link), pins={"SS_N": 5} if bus == "SPI" else {}) as module:
        import board
        import digitalio
        select = digitalio.DigitalInOut(board.D5)
        for data in b"H", b"i":
            select.switch_to_output(True)
            with getattr(board, bus)() as opened:
                assert opened is getattr(board, bus)()
                send(opened, b"")
                select.value = False
                send(opened, data)
                select.value = True
        with pytest.raises(ValueError, match="deinitialized"):
            send(opened, b"!")
    assert (module.text, codes(module)) == ("Hi", set())


# ---- pyserial ----

def test_ports_are_listed_and_unpacked():
    with stand_ins(Module()):
        from serial.tools import list_ports
        [(device, _, _)] = list_ports.comports()
        assert [port.device for port in list_ports.grep("usb")] == [device]


@pytest.mark.parametrize("setting", [{"timeout": -1}, {"parity": "X"}, {"bytesize": 9},
                                     {"stopbits": 3}, {"write_timeout": "1"}, {"port": 0}])
def test_a_bad_setting_is_refused(setting):
    with stand_ins(Module()), pytest.raises(ValueError):
        import serial
        serial.Serial(**setting)


@pytest.mark.parametrize("rtscts, data", [(True, WAIT + b"." * 600), (False, bytes(2000))])
def test_a_write_times_out_and_the_kernel_still_sends_it(rtscts, data):
    with stand_ins(Module()) as module:
        import serial
        port = serial.Serial("COM1", 38400, rtscts=rtscts, write_timeout=0.2)
        with pytest.raises(serial.SerialTimeoutException):
            port.write(data)
        assert module.now == pytest.approx(0.2, abs=0.001) and port.out_waiting > 256
        time.sleep(2)
        assert port.out_waiting == 0
    assert (module.state["bytes"]["received"], codes(module)) == (len(data), set())


def test_a_short_write_times_out_only_once_the_kernel_holds_256_bytes():
    with stand_ins(Module(CLASSIC)) as module:
        import serial
        port = serial.Serial("COM1", 38400, rtscts=True, write_timeout=0.01)
        port.write(WAIT)
        assert [port.write(b"." * 100) for _ in range(2)] == [100, 100]
        with pytest.raises(serial.SerialTimeoutException):
            port.write(b"." * 100)
        port.write_timeout = 0
        assert port.write(b"." * 5000) == 4096 - 300
        port.reset_output_buffer()
    assert module.state["bytes"]["received"] == len(WAIT)


# ---- Raspberry Pi ----

def test_spidev_overwrites_a_list_with_what_it_reads():
    with stand_ins(Module(PANEL, link="spi")):
        import spidev
        spi = spidev.SpiDev(0, 0)
        spi.max_speed_hz = 50_000
        for transfer in spi.xfer, spi.xfer2:
            assert transfer(data := [65, 66]) is data and data == [0, 0]
        assert (spi.xfer2((65,)), spi.xfer2(b"A")) == ((0,), [0])
        assert spi.xfer3(data := [65]) == (0,) and data == [65]


@pytest.mark.parametrize("call, error", [
    ("spi.xfer([])", TypeError), ("spi.writebytes([])", TypeError), ("spi.xfer2([1.0])", TypeError),
    ("spi.xfer2([1], speed_hz=9)", TypeError), ("spi.xfer2(values=[1])", TypeError),
    ("spi.xfer2([0] * 4097)", OverflowError), ("spi.max_speed_hz = 1e5", TypeError),
    ("spi.mode = 4", TypeError), ("spi.cshigh = 1", TypeError), ("spi.speed = 1", AttributeError),
    ("spi.close(); spi.mode = 3", OSError), ("G.setmode(G.BCM)", ValueError),
    ("G.setup(6, G.IN)", ValueError), ("G.setup(7, G.OUT, G.PUD_UP)", ValueError),
    ("G.setup(7, G.IN, initial=1)", ValueError)])
def test_a_raspberry_pi_refuses(call, error):
    with stand_ins(Module()), pytest.raises(error):
        exec(f"import spidev, RPi.GPIO as G; spi = spidev.SpiDev(0, 0); G.setmode(G.BOARD); {call}")


@pytest.mark.parametrize("opens_first", [True, False])
@pytest.mark.parametrize("pins", [{}, {"SIN": 19, "SCK": 23, "SS_N": 24}])
def test_header_places_are_not_bcm_numbers(opens_first, pins):
    with stand_ins(Module(PANEL, link="spi"), pins={"SBUSY": 11, "RESET_N": 10, **pins}) as module:
        import RPi.GPIO as GPIO
        import spidev
        if not opens_first:
            GPIO.setmode(GPIO.BOARD)
        spi = spidev.SpiDev(0, 0)
        spi.max_speed_hz, spi.mode = 100_000, 3
        GPIO.setmode(GPIO.BOARD)
        GPIO.setup(11, GPIO.IN)
        for byte in WAIT + b"." * 100 + b"\x0cHi":
            while GPIO.input(11):
                pass
            spi.writebytes([byte])
    assert (module.text, codes(module)) == ("Hi", set())


@pytest.mark.parametrize("name", [17, "GPIO17", "BOARD11", "J8:11"])
def test_gpiozero_waits_for_busy(name):
    with stand_ins(Module(CLASSIC), pins={"SBUSY": 17}) as module:
        import gpiozero
        import serial
        busy, port = gpiozero.DigitalInputDevice(name), serial.Serial("/dev/ttyAMA0", 38400)
        for byte in WAIT:
            assert busy.wait_for_inactive()
            port.write([byte])
            port.flush()
        assert busy.value == 1 and not busy.wait_for_inactive(0.1) and busy.wait_for_inactive()
        with pytest.raises(gpiozero.GPIOPinInUse):
            gpiozero.LED(17)
        with pytest.raises(NotImplementedError, match="when_activated"):
            busy.when_activated = print
    assert not module.mistakes


def test_gpiozeros_other_devices():
    with stand_ins(Module()):
        import gpiozero
        led, button = gpiozero.LED(4, active_high=False), gpiozero.Button(2)
        led.blink(1, 2, n=2)
        time.sleep(0.5)
        assert [(led.value, time.sleep(1))[0] for _ in range(7)] == [1, 0, 0, 1, 0, 0, 0]
        assert not button.is_pressed and not button.wait_for_press(1)
        led.close()
        with pytest.raises(gpiozero.GPIODeviceClosed):
            led.on()


def test_lgpio_drives_a_bus_as_a_group():
    pins = {"WR_N": 20, "PBUSY": 21, **{f"D{bit}": 4 + bit for bit in range(8)}}
    with stand_ins(Module(link="parallel"), pins=pins) as module:
        import lgpio
        chip = lgpio.gpiochip_open(4)
        lgpio.gpio_claim_output(chip, 20, 0, lgpio.SET_ACTIVE_LOW)
        lgpio.group_claim_output(chip, list(range(4, 12)))
        for byte in b"Hi":
            while lgpio.gpio_read(chip, 21):
                pass
            lgpio.group_write(chip, 4, byte)
            lgpio.gpio_write(chip, 20, 1)
            lgpio.gpio_write(chip, 20, 0)
        assert lgpio.group_read(chip, 4) == [8, ord("i")]
        with pytest.raises(lgpio.error, match="busy"):
            lgpio.gpio_claim_input(lgpio.gpiochip_open(4), 20)
        lgpio.gpiochip_close(chip)
        with pytest.raises(lgpio.error, match="handle"):
            lgpio.gpio_read(chip, 21)
    assert (module.text, codes(module)) == ("Hi", set())


@pytest.mark.parametrize("link, call", [
    ("spi", "spi_write(spi_open(0, 0, 50000, 3), 'Hi')"),
    ("i2c", "i2c_write_device(i2c_open(1, 0x50), [72, 105])"),
    ("async", "serial_write(serial_open('/dev/serial0', 38400), b'Hi')")])
def test_lgpio_has_the_serial_links(link, call):
    with stand_ins(Module(PANEL, link=link)) as module:
        exec(f"from lgpio import *\n{call}", {})
    assert (module.text, codes(module)) == ("Hi", set())


# ---- Looking midway ----

def test_a_blink_is_watched_after_a_write_that_does_not_wait():
    module = Module()
    module.write(b"Hi" + BLINK, wait=False)
    assert [(module.advance(0.14), module.text)[1] for _ in range(5)] == ["", "Hi", "", "Hi", "Hi"]


@pytest.mark.parametrize("pause", [lambda module: module.advance(0.2), lambda _: time.sleep(0.2)])
def test_a_drivers_blink_is_seen_midway_once_time_has_passed(pause):
    with stand_ins(Module()) as module:
        import machine
        machine.UART(0, 38400).write(b"Hi" + BLINK + b"!")
        pause(module)
        assert "#" not in module.dots and module.now < 0.21
        machine.UART(0, 38400).write(b"?")
        assert module.text == "Hi!?"
