"""--input and --rtc, as each library's scripts see them."""
import pytest

PRESSES = [f"--input=5={level}@{at}" for level, at in
           [(0, "1s"), (1, "1.1s"), (0, "1.2s"), ("none", "2.7s")]]
MICROPYTHON = "from machine import *\nshow = UART(0, 38400).write\n"
PI = """import serial, signal
port = serial.Serial("/dev/ttyAMA0", 38400)
def show(text): port.write(text.encode())
"""


@pytest.mark.parametrize("source, text", [
    (MICROPYTHON + "Pin(5, Pin.IN, Pin.PULL_UP).irq(lambda pin: show(str(pin())))", "0101"),
    (MICROPYTHON + "Pin(5, Pin.IN, Pin.PULL_UP).irq(lambda pin: show('r'), Pin.IRQ_RISING)", "rr"),
    (PI + """import RPi.GPIO as GPIO
GPIO.setmode(GPIO.BCM); GPIO.setup(5, GPIO.IN, GPIO.PUD_UP)
GPIO.add_event_detect(5, GPIO.FALLING, lambda pin: show(str(pin)), bouncetime=300)
GPIO.wait_for_edge(5, GPIO.RISING); show(f"{GPIO.event_detected(5):d}{GPIO.event_detected(5):d}")
signal.pause()""", "510"),
    (PI + """import gpiozero
button = gpiozero.Button(5)
button.when_pressed, button.when_released = lambda: show("p"), lambda: show("r")
button.when_held = lambda device: show(str(device.is_held))
signal.pause()""", "prpTruer"),
    (PI + """import lgpio
chip = lgpio.gpiochip_open(0); lgpio.gpio_claim_alert(chip, 5, 3, lgpio.SET_PULL_UP)
lgpio.callback(chip, 5, lgpio.BOTH_EDGES, lambda chip, pin, level, tick: show(str(level)))
signal.pause()""", "0101"),
])
def test_handlers_follow_an_input(run, source, text):
    run(source, *PRESSES, "--at", "3s", shows=text)


def test_adcs_give_their_values_and_name_the_one_that_has_none(run):
    done = run(MICROPYTHON + """import analogio, board
show(f"{ADC(0).read_u16()} {ADC(Pin(26)).read()} {analogio.AnalogIn(board.A1).value} ")
show(str(ADC(2).read_u16() + ADC(2).read_u16()))
""", "--input", "26=40000", "--input", "A1=7", shows="40000 4095 7 0")
    assert done.stderr.count("--input") == done.stderr.count("--input A2=65535") == 1


def test_the_clock_answers_or_is_named(run):
    source = MICROPYTHON + """import time; time.sleep(61)
show(I2C(0).readfrom_mem(0x68, 0, 3).hex())"""
    run(source, "--rtc", "2026-01-02 12:34:56", shows="573512")
    assert "68h; for a DS1307" in run(source, status=1).stderr
