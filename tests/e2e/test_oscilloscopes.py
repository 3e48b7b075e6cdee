"""Tables of voltages, laid out as oscilloscopes and simulators save them."""
import math
import random
from pathlib import Path

import pytest

from test_analyser_samples import MESSAGE, bytes_of, refusal, rows, samples
from waveform import MS, US, Host

STEP = 2e-6


def probe(levels, low=0.0, high=3.3, noise=0.02, lag=0.0, ring=0.0, seed=1):
    """Through a filter that lags by so many samples, with edges that overshoot by `ring`."""
    chance, level, last, age = random.Random(seed), levels[0], levels[0], 99
    for target in levels:
        age, last = age + 1 if target == last else 0, target
        level += (target - level) / (1 + lag)
        overshoot = ring * (2 * target - 1) * math.cos(age * 2.5) * 0.6 ** age
        yield low + (high - low) * (level + overshoot + chance.gauss(0, noise))


def uart(idle=MS, **how):
    host = Host(SIN=1).wait(idle).uart(MESSAGE).wait(MS)
    return list(probe([level for level, in samples(host, 2 * US)], **how))


def save(head, row, *columns):
    lines = [row(n, n * STEP - 0.001, *values) for n, values in enumerate(zip(*columns))]
    Path("in.csv").write_text("\n".join([head] * bool(head) + lines) + "\n", encoding="utf-8")
    return "in.csv"


def plain(*columns, names="CH1"):
    return save(f"Time (s),{names}", lambda n, t, *v: ",".join(f"{x:.6f}" for x in (t, *v)),
                *columns)


BESIDE = ["Record Length,2.500000e+03", "Sample Interval,2.000000e-06", "Trigger Point,1.25e+03",
          ",", ",", ",", "Source,CH1", "Vertical Units,V", "Vertical Scale,1.0"]
LAYOUTS = {
    "settings beside the rows": ("", lambda n, t, v: f"{(BESIDE + [','])[min(n, 9)]},,"
                                                     f"  {t:.9f},   {v:.5f},"),
    "settings above": ("Model,MSO2024\nSample Interval,2e-06\nProbe Attenuation,10\n\nLabel,\n"
                       "TIME,CH1", lambda n, t, v: f"{t:.5e},{v:.2f}"),
    "numbered channels": ("x-axis,1\nsecond,Volt",
                          lambda n, t, v: f"{t * 1e3:+.4f}E-03," + (f"{v:+.6E}" if n > 2 else "")),
    "comments alone": ("#timebase=200000000(ps)\n,#voltbase=1000000(uV)\n#size=4064",
                       lambda n, t, v: f"{t + 0.001002:.5E},{v * 1000:.0f}"),
    "an index and an interval": ("Channel :,CH1\nFrequency :,19.2kHz\nPeriod :,52.08uS\n"
                                 "Time interval :,2.00000uS\n\nindex,CH1_Voltage(mV)",
                                 lambda n, t, v: f"{n + 1},{v * 1000:.2f}"),
    "an increment beneath its title": ("X,CH2,Start,Increment,\nSequence,Volt,-1.0e-03,2.0e-06",
                                       lambda n, t, v: f"{n},{v:.2e},"),
    "an increment among the titles": ("CH1V,t0 = -1.000000e-03s, tInc = 2.000000e-06s",
                                      lambda n, t, v: f"{v:+.6E},,"),
    "a rate alone": ("Sample rate: 500 kS/s\nvolts", lambda n, t, v: f"{v:.3f}"),
    "units in words": ("in s,C1 in V", lambda n, t, v: f"{t:.5E},{v:.4E}"),
    "segments": ("SCOPE,1234,Waveform\nSegments,1,SegmentSize,2502\nSegment,TrigTime,Since\n"
                 "#1,01-Jan-2026 10:00:00,0\nTime,Ampl", lambda n, t, v: f"{t:g},{v:g}"),
    "decimal commas": ("Zeit;Kanal A\n(\u00b5s);(mV)\n",
                       lambda n, t, v: f"{t * 1e6:.3f};{v * 1e3:.1f}".replace(".", ",")),
    "decimal commas between blanks": ("", lambda n, t, v: f" {t:.7f}  {v:.3f}".replace(".", ",")),
    "long exponents": ("time\tV(tx)", lambda n, t, v: f"{t + 0.001:.15e}\t{v:e}"
                       .replace("e-", "e-0").replace("e+", "e+0")),
    "units in the cells": ('"No.","Time","CH1"', lambda n, t, v: f'"{n}","{t * 1e3:.3f} ms",'
                                                                 f'"{v * 1e3:.0f}mV"'),
    "two names for the columns": ("Source,CH1\nSecond,Value", lambda n, t, v: f"{t:.9f},{v:.4f}"),
    "a converter's counts": ("nr,time_us,adc", lambda n, t, v: f"{n},{2 * n},{100 + v * 250:.0f}"),
    "a period and signed counts": ("Sampling Period,2.000E-06,\nTime,10:00:00,\nWaveform Data,",
                                   lambda n, t, v: f"{25 * v - 40:.0f},"),
    "settings for each column": ('"Name","CH1","CH2"\n"SampleRate",5e5,5e5\n"Date","1.1.","1.1."\n'
                                 '"Time","10:00:00","10:00:00"\n',
                                 lambda n, t, v: f",{v:.3E},0.01"),
    "units between blanks": ("Time (ms) Voltage (V)", lambda n, t, v: f"{t * 1e3:.3f} {v:.2f}"),
    "whole volts": ("Time [s],Out", lambda n, t, v: f"{t:g},{5 * (v > 1.6)}"),
    "no head at all": ("", lambda n, t, v: f" {t + 0.001:.8e}  {v:.8e} "),
    "units after a slash": ('"t / s","CH1 / V"', lambda n, t, v: f"{t + 0.001:.10f},{v:.10f}"),
    "a long head": ("Note,some setting of the scope\n" * 900 + "Time [s],CH1",
                    lambda n, t, v: f"{t:.6f},{v:.2f}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_is_read(vfdemu, layout):
    assert bytes_of(vfdemu, save(*LAYOUTS[layout], uart())) == MESSAGE


@pytest.mark.parametrize("how", [
    {"noise": 0.09}, {"noise": 0}, {"lag": 5}, {"ring": 0.8}, {"high": 0.18}, {"idle": 300 * MS},
    {"low": -2.5, "high": 2.5}, {"low": 10, "high": 15}], ids=str)
def test_the_threshold_comes_from_the_signal(vfdemu, how):
    assert bytes_of(vfdemu, "-", stdin=Path(plain(uart(**how))).read_bytes()) == MESSAGE


def test_a_spike_or_a_clipped_sample_does_not_move_the_threshold(vfdemu):
    volts = uart()
    volts[20], volts[40], volts[60] = 40, math.inf, 9.9e37
    assert bytes_of(vfdemu, save("t,CH1", lambda n, t, v: f"{t:g},{v:g}", volts)) == MESSAGE


def test_a_simulator_has_rows_only_at_the_edges(vfdemu):
    changes = rows(Host(SIN=1).wait(MS).uart(MESSAGE).wait(MS))[1]
    lines = [f"{(time + 10 * step) / 1e9:e}\t{5 * (old + (new - old) * step / 8):e}\n"
             for (_, (old,)), (time, (new,)) in zip(changes, changes[1:]) for step in range(9)]
    Path("in.txt").write_text("time\tV(n001)\n0.0\t5.0\n" + "".join(lines))
    assert bytes_of(vfdemu, "in.txt") == MESSAGE


def test_rs232_reaches_either_kind_of_input(vfdemu):
    path = plain(uart(low=9, high=-9))
    assert bytes_of(vfdemu, path) == MESSAGE
    assert "RS-232 levels (-9.0 V and 9.0 V)" in vfdemu("check", path).stderr
    direct = vfdemu("replay", "--print", "text", "-m", "gu256x64d-7000bx", path)
    assert "Rye 2.80" in direct.stdout and "RS-232" not in direct.stderr


def test_probes_on_no_logic_line_are_left_out(vfdemu):
    line = uart()
    supply = probe([1] * len(line), high=5, seed=2)
    hum = [2 * math.sin(n / 20) for n in range(len(line))]
    path = plain(supply, hum, [v / 30 for v in line], line, names="CH1,CH2,CH3,CH4")
    assert bytes_of(vfdemu, path) == MESSAGE
    assert "CH2 is left out, as it does not keep to two levels" in vfdemu("check", path).stderr
    assert "no column switches" in refusal(vfdemu, plain(hum))


def test_each_probe_has_its_own_threshold(vfdemu):
    data, clock = zip(*samples(Host(SIN=1, SCK=1).wait(MS).sync(MESSAGE).wait(MS), 250))
    path = save("Time [ns],CH1 [V],CH2 [V]", lambda n, t, a, b: f"{250 * n},{a:.2f},{b:.2f}",
                probe(clock, high=5), probe(data, high=1.8, seed=2))
    assert bytes_of(vfdemu, path, "--pin", "SCK=CH1", "--pin", "SIN=CH2") == MESSAGE


def test_digital_lines_may_be_one_number(vfdemu):
    words = [4 * data + 32 * clock for data, clock in
             samples(Host(SIN=1, SCK=1).wait(MS).sync(MESSAGE).wait(MS), 250)]
    path = save("#Sample rate: 4e+06Hz\n\nTime (s),Data",
                lambda n, t, v: f"{n / 4e6:.9g},{v}", words)
    assert bytes_of(vfdemu, path, "--pin", "SIN=DIO2", "--pin", "SCK=DIO5") == MESSAGE


@pytest.mark.parametrize("number, row, says", [
    (1, ",3.3", 'in.csv:2:1: "" is no time'), (900, "0.000798,open", 'in.csv:901:10: "open" is no'),
    (1, "soon,3.3", 'in.csv:2:1: "soon" is no time'), (900, "0.1,1,2", "in.csv:901:1: expected")])
def test_a_bad_row_is_named(vfdemu, number, row, says):
    lines = Path(plain(uart())).read_text().splitlines()
    lines[number] = row
    Path("in.csv").write_text("\n".join(lines))
    assert says in refusal(vfdemu, "in.csv")


def test_decimal_commas_between_commas_are_refused(vfdemu):
    path = save("Time (s),CH1", lambda n, t, v: f"{t:.6f},{v:.2f}".replace(".", ","), uart())
    assert "in.csv:2:1: the rows have more cells than the titles" in refusal(vfdemu, path)


def test_voltages_without_times_need_a_rate(vfdemu):
    path = save("CH1", lambda n, t, v: f"{v:.2f}", uart())
    assert "--sample-rate" in refusal(vfdemu, path)
    assert bytes_of(vfdemu, path, "--sample-rate", "500k") == MESSAGE


def test_x_is_a_gap(vfdemu):
    Path("in.csv").write_text("Time [s],TX\ns,-\n0,X\n0.1,1\n0.2,X\n0.3,1\n")
    assert "a gap at 200ms" in vfdemu("decode", "in.csv").stderr
