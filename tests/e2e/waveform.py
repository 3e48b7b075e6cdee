"""Waveforms for tests: a host that writes a VCD, and a reader for ours. Times are in ns."""
from pathlib import Path

US, MS = 1000, 1000_000
DATA = [f"D{bit}" for bit in range(8)]


class Host:
    """Starts with the given levels, and keeps its own clock."""

    def __init__(self, **levels):
        self.now, self.changes = 0, []
        self.set(**levels).wait(100 * US)

    def set(self, **levels):
        self.changes += [(round(self.now), pin, level) for pin, level in levels.items()]
        return self

    def wait(self, time):
        self.now += time
        return self

    def pulse(self, pin, level, width):
        return self.set(**{pin: level}).wait(width).set(**{pin: 1 - level})

    def data(self, byte):
        return self.set(**{pin: byte >> bit & 1 for bit, pin in enumerate(DATA)})

    def uart(self, data, baud=38400, inverted=False, gap=0):
        for byte in data:
            for bit in [0, *(byte >> n & 1 for n in range(8)), 1]:
                self.set(SIN=bit ^ inverted).wait(1e9 / baud)
            self.wait(gap)
        return self

    def sync(self, data, low=2 * US, high=2 * US, setup=None, idle=1, msb_first=False, gap=MS):
        """Each bit is on SIN from `setup` before its rising edge."""
        setup = low if setup is None else setup
        for byte in data:
            for n in range(7, -1, -1) if msb_first else range(8):
                self.set(SCK=0).wait(low - setup).set(SIN=byte >> n & 1).wait(setup)
                self.set(SCK=1).wait(high)
            self.set(SCK=idle).wait(gap)
        return self

    def write(self, data, low=US, setup=2 * US, hold=US, gap=MS):
        """/WR cycles. The data lines are wrong before `setup` and after `hold`."""
        for byte in data:
            edge = self.data(~byte).now + 5 * US
            self.at(edge - setup).data(byte).at(edge - low).pulse("WR_N", 0, low)
            self.wait(hold).data(~byte).wait(gap)
        return self

    def enable(self, rs, data, nibbles=False, gap=MS):
        """M68 write cycles."""
        for byte in data:
            for lines in (byte & 0xF0, byte << 4) if nibbles else (byte,):
                self.set(RS=rs, RW=0).data(lines).wait(US).pulse("E", 1, US).wait(US)
            self.wait(gap)
        return self

    def at(self, time):
        self.now = time
        return self

    def save(self, name="in.vcd"):
        codes = {pin: chr(ord("!") + n)
                 for n, pin in enumerate(dict.fromkeys(pin for _, pin, _ in self.changes))}
        lines = ["$timescale 1ns $end"]
        lines += [f"$var wire 1 {code} {pin} $end" for pin, code in codes.items()]
        lines += ["$enddefinitions $end"]
        lines += [f"#{time} {level}{codes[pin]}"
                  for time, pin, level in sorted(self.changes, key=lambda change: change[0])]
        Path(name).write_text("\n".join([*lines, f"#{round(self.now)}", ""]))
        return Path(name)


def edges(path):
    """For each signal of a VCD that vfdemu wrote, its (time, level) pairs from time 0 on."""
    names, found, now = {}, {}, 0
    for line in Path(path).read_text().splitlines():
        if line.startswith("$var"):
            code, name = line.split()[3:5]
            names[code], found[name] = name, []
        elif line.startswith("#"):
            now = int(line[1:])
        elif line[0] in "01":
            found[names[line[1:]]].append((now, int(line[0])))
    return found


def level_at(changes, time):
    return [level for when, level in changes if when <= time][-1]
