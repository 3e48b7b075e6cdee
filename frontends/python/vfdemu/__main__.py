"""python3 -m vfdemu [options] SCRIPT [ARG...]"""
from __future__ import annotations

import atexit
import contextlib
import gc
import io
import os
import signal
import sys
import threading
from collections import Counter
from typing import NoReturn

from . import _core, script
from .clock import real
from .host import CALL_TIME, HIGH, LOW, NEVER, Host, Line, Stop
from .libraries import installed
from .module import SECOND

EXIT_FAILED, EXIT_TROUBLE = 1, 2
FRAME = 0.005  # real seconds between two looks at the view and the script
LEAD = 2_000_000  # how far emulated time may run ahead of the real one, with a view
DRAIN_TIME = SECOND // 4  # for the bytes sent just before a stop
FOR_EVER = 100 * 365 * 86400 * SECOND
NUDGE = signal.SIGURG  # harmless, and no script has a use for it

# A script that calls no stand-in for this long, waiting for input say, no longer holds time back.
PATIENCE, PATIENCE_WITH_A_VIEW = 2.0, 0.1
GRACE = 1.0  # for a stopped script to end by itself
STUCK = 10_000  # reads of an unwired pin, with nothing else done, that suggest a wait for BUSY


def complain(message: object) -> None:
    print(f"vfdemu: {message}", file=sys.stderr)


class Run(Host):
    """The script has the main thread. A second, the watcher, draws the view and writes the results,
    so that neither depends on what the script is doing."""

    def __init__(self, core: _core.Host) -> None:
        super().__init__(core)
        _, self.speed, _, _, self.watched, self.operand_count, self.quiet = core.options()
        self.began = 0.0  # the real time that matches emulated time 0
        self.status = self.script_status = 0
        self.failure: BaseException | None = None
        self.was_told = False
        self.unwired_reads: Counter[str] = Counter()
        self.reads_in_a_row = 0
        self.may_lack_busy = not self.quiet
        self.lingers = False  # a window stays open after a script that has ended by itself
        self.script_ended, self.written = threading.Event(), threading.Event()
        self.watcher = threading.Thread(target=self.watch, name="vfdemu", daemon=True)

    def real_time(self) -> int:
        return max(int((real.monotonic() - self.began) * self.speed * SECOND), 0)

    # ---- In the script's threads ----

    def advance(self, to: int) -> None:
        while self.watched and not self.stopped and (ahead := to - self.real_time()) > LEAD:
            self.core.advance(to - ahead)
            self.calls += 1
            real.sleep(min(ahead / self.speed / SECOND, FRAME))
        if not self.stopped:
            self.core.advance(to)

    def act(self, cost: int = CALL_TIME) -> None:
        self.reads_in_a_row = 0
        super().act(cost)

    def read(self, line: Line) -> int:
        level = super().read(line)
        if self.core.is_wired(line.number):
            self.may_lack_busy = False
        elif self.levels.get(line.number) not in (LOW, HIGH):
            self.unwired_reads[line.name] += 1
            self.reads_in_a_row += level
            if self.reads_in_a_row == STUCK:
                self.suggest_busy()
        return level

    def suggest_busy(self) -> None:
        """Without its wire, a driver that heeds BUSY either waits for ever or loses bytes."""
        if self.may_lack_busy and self.unwired_reads:
            self.may_lack_busy = False
            name = self.unwired_reads.most_common(1)[0][0]
            complain(f"note: the script reads pin {name}, which is wired to nothing; "
                     f"if that is BUSY, give --pin BUSY={name}")

    def move_to(self, time: int, rings: bool = True) -> None:
        if min(time, self.stop_at) > FOR_EVER and not self.watched and not (rings and self.alarms):
            self.settle()
            self.stop()  # nothing will ever wake the script
        super().move_to(time, rings)

    def stop(self) -> None:
        """The results are written before the script is told. If it carries on, it is cut off."""
        self.stopped = True
        self.written.wait()
        if threading.current_thread() is not threading.main_thread():
            raise SystemExit
        if self.was_told:
            self.exit()
        self.was_told = True
        raise Stop

    def on_stop_signal(self, number: int, frame: object) -> None:
        self.lingers = False
        if not self.stopped and not self.script_ended.is_set():
            self.stop()

    def on_nudge(self, number: int, frame: object) -> None:
        """`while True: pass` is a sleep for ever, in which timers still ring."""
        if script.is_spinning(frame):
            self.sleep(NEVER)

    def run(self, arguments: list[str], source: bytes) -> NoReturn:
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self.on_stop_signal)
        signal.signal(NUDGE, self.on_nudge)
        dialect = script.dialect(arguments[0])
        with installed(self, dialect):
            self.began = real.monotonic() - self.core.now() / SECOND / self.speed
            self.watcher.start()
            self.bystanders.add(self.watcher.ident or 0)
            try:
                self.script_status = script.run(arguments, source, lazy_annotations=bool(dialect))
                self.play_out()
            except (Stop, KeyboardInterrupt):
                pass
            except BaseException as error:
                self.failure = None if self.stopped else error
                self.lingers = not self.stopped
            self.script_ended.set()
            self.written.wait()
            self.exit()

    def play_out(self) -> None:
        """Threads and timers outlive the script, and so does whatever the glass is doing."""
        self.bystanders.add(threading.get_ident())
        for thread in threading.enumerate():
            if not thread.daemon and thread is not threading.current_thread():
                thread.join()
        self.bystanders.remove(threading.get_ident())
        atexit._run_exitfuncs()
        if self.alarms and self.watched:
            self.move_to(self.stop_at)
        if not self.alarms or self.stop_at > FOR_EVER:
            self.settle()
            self.core.end(self.core.now())
        if self.stop_at <= FOR_EVER:
            self.move_to(self.stop_at)
        self.lingers = not self.stopped

    # ---- In the watcher's thread ----

    def watch(self) -> None:
        try:
            self.follow_script()
            self.stopped = True
            self.write_results()
        except OSError as error:
            complain(error)
            self.status = EXIT_TROUBLE
        finally:
            self.stopped = True
            self.core.close_view()
            self.written.set()
        if not self.script_ended.wait(GRACE):
            self.exit()

    def follow_script(self) -> None:
        main = threading.main_thread().ident or 0
        calls, quiet_since, quiet_from = -1, 0.0, 0
        patience = PATIENCE_WITH_A_VIEW if self.watched else PATIENCE
        while not self.stopped and not self.script_ended.wait(FRAME):
            if self.watched and not self.core.link_is_open() and not self.core.show():
                return
            if calls != self.calls:
                calls, quiet_since, quiet_from = self.calls, real.monotonic(), self.core.now()
            elif script.is_spinning(sys._current_frames()[main]):
                signal.pthread_kill(main, NUDGE)
            elif (quiet := real.monotonic() - quiet_since) > patience:
                self.core.advance(min(quiet_from + int(quiet * self.speed * SECOND), self.stop_at))
                if self.core.now() >= self.stop_at:
                    return

    def write_results(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            sys.stdout.flush()
        if not self.core.is_idle():
            self.core.advance(min(self.core.now() + DRAIN_TIME, self.stop_at))
        if self.failure and not self.calls:  # it never began, so the module has nothing to add
            script.print_traceback(self.failure)
            self.status = self.core.commit(False) or EXIT_FAILED
            return
        self.core.cut_short()
        self.lingers &= self.core.show() and self.core.has_window()
        if not self.lingers:
            self.core.close_view()
        if self.failure:
            script.print_traceback(self.failure)
        self.status = self.core.commit(bool(self.failure)) or EXIT_FAILED * bool(self.failure)
        if self.status == EXIT_FAILED:
            self.suggest_busy()
        while self.lingers and self.core.show():
            real.sleep(FRAME)
            self.core.advance(min(self.real_time(), self.stop_at))

    def exit(self) -> NoReturn:
        """Ends the process whatever the script's threads are doing, but keeps what they wrote."""
        for each in gc.get_objects():
            if issubclass(type(each), io.IOBase):
                with contextlib.suppress(Exception):
                    each.flush()
        os._exit(self.status or self.script_status & 0xFF)


def main() -> int:
    try:
        run = Run(_core.Host(tuple(map(os.fsencode, sys.argv))))
        arguments = sys.argv[-run.operand_count:]
        source = script.read(arguments[0])
    except ValueError as error:
        complain(error)
        return EXIT_TROUBLE
    run.run(arguments, source)


if __name__ == "__main__":
    sys.exit(main())
