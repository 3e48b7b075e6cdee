"""A host's UART, SPI and I2C (app/host/peripherals.c), with calls that block."""
from __future__ import annotations

import errno
from collections import deque
from collections.abc import Iterable
from typing import Any, ClassVar

from .host import NO_LINE, Host, Line, host, not_stood_in

# As in app/host/wiring.h.
NO_PARITY, EVEN, ODD = range(3)
I2C_START, I2C_STOP, I2C_READ_ACK, I2C_READ_NACK = range(0x200, 0x204)
NO_PERIPHERAL = -1

I2C_CALL_TIME = 50_000  # a driver takes longer to start a transfer


class Peripheral:
    kind: ClassVar[int]

    def __init__(self, name: str, data: object = None, clock: object = None,
                 receive: object = None, select: object = None) -> None:
        self.host, self.core = host(), host().core
        self.host.has_wires = True
        lines = [NO_LINE if pin is None else Line(pin).number
                 for pin in (data, clock, receive, select)]
        # Set up again, it may move to other pins, but not once the module is on it.
        self.number: int = self.host.shared.get((Peripheral, name), NO_PERIPHERAL)
        if not self.core.is_attached(self.number):
            label = name if data is None else f"{name} on {Line(data).name}"
            self.number = self.core.add(self.kind, label[-31:], *lines)
            self.host.shared[Peripheral, name] = self.number

    def close(self) -> None:
        if not self.host.stopped and Host.current is self.host:
            self.flush()
            self.host.begin_change()
            self.core.turn_off(self.number)

    def flush(self) -> None:
        if self.pending():
            self.host.wait_until(lambda: not self.pending())
            self._note_signal()

    def pending(self) -> int:
        return self.core.pending(self.number)

    def _note_signal(self) -> None:
        if self.core.is_attached(self.number):
            self.host.signalled_at = self.core.now()

    def _queue(self, value: int) -> bool:
        """Returns whether there was room."""
        if not (queued := self.core.send(self.number, value)) and \
                not self.core.pending(self.number):
            raise OSError("the peripheral has been closed")
        return queued

    def _is_held_back(self) -> bool:
        return self.core.is_attached(self.number) and self.core.is_busy()

    def _transfer(self, value: int) -> int:
        self.host.apply_default_reset()
        if self.host.waits_for_busy:
            self.host.wait_until(lambda: not self._is_held_back())
        self._queue(value)
        self.flush()
        return max(self.core.receive(self.number), 0)


class Uart(Peripheral):
    kind = 0

    def __init__(self, name: str, data: object = None, receive: object = None) -> None:
        super().__init__(name, data, receive=receive)
        self.received, self.unsent = self.host.shared.setdefault(
            (Uart, self.number), (bytearray(), deque()))

    def configure(self, baud: float, bits: int, parity: int, stop_bits: float, *,
                  inverted: bool = False, handshake: bool = False) -> None:
        self.flush()
        self.core.set_uart(self.number, baud, bits, parity, int(stop_bits + 0.5), inverted)
        self.handshake = handshake or self.host.waits_for_busy
        self.host.act()

    def pending(self) -> int:
        return super().pending() + len(self.unsent)

    def write(self, data: bytes, timeout: float | None = None) -> int:
        """Returns with the last bytes still queued, as a real port does. Those that have found no
        room in the queue by the timeout stay in `unsent`, and follow as time passes."""
        self.host.act()
        self.host.apply_default_reset()
        self.host.feeders.discard(self._feed)
        self.unsent.extend(data)
        if not self.host.wait_until(self._fill_queue, timeout):
            self.host.feeders.add(self._feed)
        self._note_signal()
        return len(data)

    def _feed(self) -> None:
        if self._fill_queue():
            self.host.feeders.discard(self._feed)

    def _fill_queue(self) -> bool:
        """Returns whether every byte has found room."""
        while self.unsent:
            if self.handshake and (self.core.pending(self.number) or self._is_held_back()) or \
                    not self._queue(self.unsent[0]):
                return False
            self.unsent.popleft()
        return True

    def _collect(self) -> bytearray:
        while (byte := self.core.receive(self.number)) >= 0:
            self.received.append(byte & 0xFF)
        return bytearray(self.received)

    def waiting(self) -> int:
        self.host.poll()
        return len(self._collect())

    def read(self, count: int | None, timeout: float | None, end: bytes | None = None,
             gap: float | None = None) -> bytes:
        """Waits for `count` bytes, or `end`, or the timeout; None is no limit. With a `gap`, the
        timeout is for the first byte alone, and that for each of the rest."""
        def length() -> int | None:
            data = self._collect()[:count]
            if end and end in data:
                return data.index(end) + len(end)
            return count if len(data) == count else None

        self.host.poll()
        if gap is None:
            self.host.wait_until(lambda: length() is not None, timeout)
        seen = 0
        while gap is not None and length() is None and self.host.wait_until(
                lambda: len(self._collect()) > seen, gap if seen else timeout):
            seen = len(self.received)
        data = bytes(self.received[:length()])
        del self.received[:len(data)]
        return data

    def discard_input(self) -> None:
        self.read(None, 0)


class Spi(Peripheral):
    kind = 1

    def configure(self, hertz: float, mode: int, lsb_first: bool = False, bits: int = 8) -> None:
        if bits != 8:
            raise NotImplementedError(not_stood_in(f"SPI words of {bits} bits"))
        self.host.begin_change()
        self.core.set_spi(self.number, hertz, mode, lsb_first)
        self.host.act()

    def transfer(self, data: Iterable[int]) -> bytes:
        self.host.act()
        return bytes(self._transfer(byte) for byte in data)


class I2c(Peripheral):
    kind = 2

    def configure(self, hertz: float, longest_stretch: float | None = None) -> None:
        self._hertz, self._longest_stretch = hertz, longest_stretch
        self.core.set_i2c(self.number, hertz)
        self.host.act()

    def flush(self) -> None:
        """A byte takes nine clocks, and a start may be sent with it. The rest is stretching."""
        if self.pending() and self._longest_stretch is not None and not self.host.wait_until(
                lambda: not self.pending(), 12 / self._hertz + self._longest_stretch):
            self.core.turn_off(self.number)
            self.core.set_i2c(self.number, self._hertz)
            raise OSError(errno.ETIMEDOUT, "ETIMEDOUT")
        super().flush()
        self._note_signal()

    def signal(self, condition: int) -> None:
        self._queue(condition)
        self.flush()

    def _call(self, address: int, reading: bool) -> bool:
        if not 0 <= address < 128:
            raise ValueError(f"an I2C address must be from 0 to 0x7f, not {address:#x}")
        self.host.act(I2C_CALL_TIME)
        self.signal(I2C_START)
        if not (answered := self.send([address << 1 | reading])):
            self.signal(I2C_STOP)
        return bool(answered)

    def send(self, data: Iterable[int]) -> int:
        """Returns how many were acknowledged, and stops at the first that is not."""
        count = 0
        for byte in data:
            if not self._transfer(byte):
                break
            count += 1
        return count

    def receive(self, count: int, nack: bool = True) -> bytes:
        return bytes(self._transfer(I2C_READ_NACK if nack and i == count - 1 else I2C_READ_ACK)
                     for i in range(count))

    def write(self, address: int, data: bytes, absent: OSError, stop: bool = True) -> int:
        """`absent` is raised if nothing answers."""
        if not self._call(address, False):
            raise absent
        count = self.send(data)
        if stop:
            self.signal(I2C_STOP)
        return count

    def read(self, address: int, count: int, absent: OSError, stop: bool = True) -> bytes:
        if not self._call(address, True):
            raise absent
        data = self.receive(count)
        if stop:
            self.signal(I2C_STOP)
        return data

    def probe(self, address: int) -> bool:
        if answered := self._call(address, False):
            self.signal(I2C_STOP)
        return answered

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self.probe(address)]


def as_bytes(buffer: Any) -> bytes:
    """The small Pythons take a str wherever they take a buffer."""
    return buffer.encode() if isinstance(buffer, str) else bytes(memoryview(buffer))


def fill(buffer: Any, data: bytes, start: int = 0) -> int:
    memoryview(buffer).cast("B")[start:start + len(data)] = data
    return len(data)
