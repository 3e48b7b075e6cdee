"""Each library, driven as its documentation has it."""
import sys
import time

import pytest
import serial as real_serial

from vfdemu import Module, stand_ins

I2C_MODEL = "gu140x32f-7003b"
SLOW = b"\x1f(a\x01\x01" + b"." * 300 + b"\x0cEnd"  # a wait, then more than the buffer holds


def flip(data):
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in data)


def codes(diagnostics):
    return {each.code for each in diagnostics}


def test_everything_is_put_back():
    before = dict(vars(time)), dict(vars(real_serial)), sys.implementation
    with stand_ins(Module(), dialect="micropython") as module:
        real_serial.Serial("/dev/ttyUSB0", 38400).write(b"Hi")
        time.sleep(60)
        assert module.text == "Hi" and module.now > 60
    assert (vars(time), vars(real_serial), sys.implementation) == before
    assert "machine" not in sys.modules


def test_advancing_the_module_does_not_cut_off_bytes_under_way():
    with stand_ins(Module()) as module:
        real_serial.Serial("/dev/ttyUSB0", 38400).write(b"Whole")
        module.advance(1)
    assert (module.text, module.mistakes) == ("Whole", [])


def test_at_leaves_the_block():
    with stand_ins(Module(), at="1min") as module:
        while True:
            time.sleep(7)
    assert module.now == 60


@pytest.mark.parametrize("data, firstbit, is_right", [
    (flip(b"Hello there"), "MSB", True), (b"Hello there", "LSB", True),
    (b"\x1b@Hello there, and good day to you", "MSB", False)])
def test_spi_has_the_scripts_bit_order(data, firstbit, is_right):
    with stand_ins(Module(link="sync")) as module:
        from machine import Pin, SoftSPI
        SoftSPI(50_000, polarity=1, phase=1, firstbit=getattr(SoftSPI, firstbit),
                sck=Pin(2), mosi=Pin(3), miso=Pin(4)).write(data)
    assert (module.text == "Hello there") == is_right
    assert ("bit-reversed" in codes(module.hints)) != is_right


@pytest.mark.parametrize("polls", [True, False])
def test_a_driver_that_ignores_busy_loses_bytes(polls):
    with stand_ins(Module(link="sync"), pins={"SBUSY": "GP4"}) as module:
        import board
        import busio
        import digitalio
        busy = digitalio.DigitalInOut(board.GP4)
        with busio.SPI(board.GP2, MOSI=board.GP3) as spi:
            with pytest.raises(RuntimeError, match="lock"):
                spi.write(b"x")
            assert spi.try_lock() and not spi.try_lock()
            spi.configure(baudrate=100_000, polarity=1, phase=1)
            for i in range(len(data := flip(SLOW))):
                while polls and busy.value:
                    pass
                spi.write(data, start=i, end=i + 1)
                time.sleep(30e-6)
    assert (module.text == "End") == polls
    assert codes(module.mistakes) == (set() if polls else {"overrun"})


@pytest.mark.parametrize("rtscts", [True, False])
def test_pyserial_has_busy_as_cts(rtscts):
    with stand_ins(Module()) as module:
        import serial
        with serial.Serial("/dev/serial0", 38400, rtscts=rtscts) as port:
            port.write(SLOW)
    assert codes(module.mistakes) == (set() if rtscts else {"overrun"})


def test_rts_resets_only_when_wired():
    for reset_on, text in (None, "OldNew"), ("rts", "New"):
        with stand_ins(Module(), reset_on=reset_on) as module:
            import serial
            port = serial.Serial()
            port.port, port.baudrate = "COM3", 38400
            port.open()
            port.write(b"Old")
            port.setRTS(False)
            port.rts = True
            while not port.cts:
                pass
            port.write(b"New")
        assert module.text == text


def test_a_wrong_baud_rate_is_garbage():
    with stand_ins(Module()) as module:
        import machine
        machine.UART(0, 9600).write("Hello there")
    assert "Hello" not in module.text and module.mistakes


def test_replies_are_read_and_a_read_times_out():
    with stand_ins(Module("gu128x32f-7806a")) as module:
        import serial
        port = serial.Serial("COM1", 9600, timeout=5)
        port.write(b"\x0f\xff")
        assert len(port.read()) == 1 and module.now < 1
        assert port.read() == b"" and module.now > 5


def test_only_the_modules_i2c_address_answers():
    with stand_ins(Module(I2C_MODEL, link="i2c", address=0x51)) as module:
        from machine import I2C, Pin
        i2c = I2C(0, scl=Pin(1), sda=Pin(0), freq=100_000)
        assert i2c.scan() == [0x51]
        with pytest.raises(OSError):
            i2c.writeto(0x50, b"No")
        assert i2c.writeto(0x51, b"One") == 3
        i2c.writeto_mem(0x51, ord(" "), b"two")
    assert (module.text, module.mistakes) == ("One two", [])


def test_smbus2_and_busio_reach_an_i2c_module():
    with stand_ins(Module(I2C_MODEL, link="i2c")) as module:
        from smbus2 import SMBus, i2c_msg
        with SMBus(1) as bus:
            bus.write_byte(0x50, ord("a"))
            bus.write_word_data(0x50, ord("b"), 0x6463)
            bus.i2c_rdwr(i2c_msg.write(0x50, "ef"))
    with stand_ins(module):
        import board
        assert board.I2C().try_lock()
        board.I2C().writeto(0x50, b"-gh-", start=1, end=3)
    assert module.text == "abcdefgh"


def test_spidev_moves_its_own_chip_select():
    with stand_ins(Module(I2C_MODEL, link="spi")) as module:
        import spidev
        spi = spidev.SpiDev(0, 0)
        spi.max_speed_hz, spi.mode = 50_000, 3
        spi.writebytes2(b"Hi")
    assert (module.text, module.mistakes) == ("Hi", [])


def test_a_four_bit_bus_is_driven_pin_by_pin():
    pins = {"RS": 25, "E": 24, "D4": 4, "D5": 5, "D6": 6, "D7": 7}
    with stand_ins(Module("gu128x32f-7806a", link="parallel"), pins=pins) as module:
        import RPi.GPIO as GPIO
        GPIO.setmode(GPIO.BCM)
        GPIO.setup(list(pins.values()), GPIO.OUT, initial=GPIO.LOW)
        for rs, nibbles in (0, [3, 3, 3, 2, 2, 8, 0, 12]), (1, [4, 8, 6, 9]):
            GPIO.output(25, rs)
            for nibble in nibbles:
                GPIO.output((4, 5, 6, 7), [nibble >> bit & 1 for bit in range(4)])
                GPIO.output(24, True)
                GPIO.output(24, False)
                time.sleep(0.005)
        GPIO.cleanup()
    assert (module.text, module.mistakes) == ("Hi", [])


def test_other_pins_and_devices_are_idle():
    with stand_ins(Module(), pins={"SBUSY": 4}) as module:
        from machine import ADC, PWM, UART, Pin
        led, button = Pin("LED", Pin.OUT), Pin(9, Pin.IN, Pin.PULL_UP)
        led.toggle()
        button.irq(print)
        PWM(Pin(8), freq=1000).duty_u16(100)
        assert (led(), button.value(), ADC(26).read_u16()) == (1, 1, 0)
        with pytest.raises(NotImplementedError, match="machine.Pin.irq"):
            Pin(4, Pin.IN).irq(print)
        UART(0, 38400).write("Glass")
        UART(1, 38400).write("Debug")
    assert module.text == "Glass"


def test_a_pc_port_has_the_modules_polarity():
    with stand_ins(Module(level="rs232")) as module:
        import serial
        serial.serial_for_url("COM1", 38400).write(b"Hi")
    assert module.text == "Hi"


def test_bus_devices_lock_and_select():
    with stand_ins(Module(I2C_MODEL, link="spi"), pins={"SS_N": "D5"}) as module:
        import board
        from adafruit_bus_device.spi_device import SPIDevice
        from digitalio import DigitalInOut
        for pin, text in (board.D5, b"Ours"), (board.D6, b"Theirs"):
            with SPIDevice(board.SPI(), DigitalInOut(pin), polarity=1, phase=1) as spi:
                spi.write(text)
    assert module.text == "Ours"
    with stand_ins(Module(I2C_MODEL, link="i2c")) as module:
        from adafruit_bus_device.i2c_device import I2CDevice
        with pytest.raises(ValueError, match="0x3c"):
            I2CDevice(board.I2C(), 0x3C)
        with I2CDevice(board.I2C(), 0x50) as device:
            device.write(b"Hi")
    assert module.text == "Hi"


def test_pyserial_keeps_its_old_names():
    with stand_ins(Module()):
        port = real_serial.Serial("COM3", writeTimeout=2)
        assert port.writeTimeout == 2
        port.writeTimeout = 3
        assert (port.write_timeout, port.getCD(), port.getRI()) == (3, True, False)
        with pytest.raises(NotImplementedError, match="break_condition"):
            port.break_condition = True


def test_circuitpythons_other_devices_are_idle():
    with stand_ins(Module()):
        import analogio
        import board
        import pwmio
        import supervisor
        with pwmio.PWMOut(board.LED) as led:
            led.duty_cycle += analogio.AnalogIn(board.A0).value + 1
        time.sleep(2)
        assert (led.duty_cycle, supervisor.ticks_ms()) == (1, 2000)


@pytest.mark.parametrize("layout, index, byte", [
    ("MONO_VLSB", 19, 0x04), ("MONO_HLSB", 21, 0x40), ("MONO_HMSB", 21, 0x02)])
def test_framebuf_lays_out_its_dots(layout, index, byte):
    with stand_ins(Module()):
        import framebuf
        frame = framebuf.FrameBuffer(buffer := bytearray(32), 10, 16, getattr(framebuf, layout))
        for x in -1, 9, 10:
            frame.pixel(x, 10, 1)
        assert {i: value for i, value in enumerate(buffer) if value} == {index: byte}
        with pytest.raises(ValueError, match="do not fit"):
            framebuf.FrameBuffer(bytearray(19), 10, 16, getattr(framebuf, layout))


@pytest.mark.parametrize("draw, rows", [
    (lambda f: f.rect(0, 0, 4, 3, 1), "####. #..#. ####."),
    (lambda f: f.rect(3, 1, 9, 9, 1, True), "..... ...## ...##"),
    (lambda f: (f.fill(1), f.hline(1, 0, 2, 0), f.vline(4, 1, 5, 0)), "#..## ####. ####."),
    (lambda f: f.line(4, 2, 0, 0, 1), "##... ..##. ....#"),
    (lambda f: (f.pixel(0, 0, 1), f.scroll(2, 1)), "#.... ..#.. ....."),
    (lambda f: (f.fill(1), f.blit((b"\1\0", 2, 1, 0), 1, 1)), "##### ##.## #####"),
    (lambda f: (f.fill(1), f.blit((b"\1\0", 2, 1, 0), 1, 1, 0)), "##### ##### #####"),
    (lambda f: f.text(" T", -9, 0), "##### ..#.. ..#..")])
def test_framebuf_draws(draw, rows):
    with stand_ins(Module()):
        import framebuf
        draw(frame := framebuf.FrameBuffer(bytearray(5), 5, 3, framebuf.MONO_VLSB))
    assert ["".join(".#"[frame.pixel(x, y)] for x in range(5)) for y in range(3)] == rows.split()
