"""python3 -m vfdemu [options] SCRIPT [ARG...]"""
from __future__ import annotations

import atexit
import contextlib
import gc
import io
import os
import queue
import re
import signal
import sys
import threading
import traceback
from types import FrameType
from typing import NoReturn

from . import _core, script
from .clock import real
from .host import NEVER, Host, Stop
from .libraries import installed
from .module import SECOND

EXIT_TROUBLE = 2
RUNNING, BLOCKED, ENDED, FAILED = range(4)  # as in app/live/runner.h
TURN = 0.005  # real seconds between two looks at the user, at most
DRAIN_TIME = SECOND // 4  # for the bytes sent just before a stop
FOR_EVER = 100 * 365 * 86400 * SECOND
INTERRUPT = signal.SIGURG  # harmless, and no script has a use for it

# A script that calls no stand-in for this many real seconds is blocked, as on input().
BLOCKED_AFTER, BLOCKED_AFTER_IF_WATCHED = 2.0, 0.1
EXIT_TIMEOUT = 1.0  # for a stopped script to end by itself
ENDLESS_AFTER, ENDLESS_TIME = 2.0, 10 * SECOND  # real and emulated time that suggest no end
KEYBOARD = re.compile(r"(?<![\w.])input\(|\b(stdin|getpass|breakpoint|pdb|curses|fileinput)\b")


def log(message: object) -> None:
    print(f"vfdemu: {message}", file=sys.stderr)


class Wakeup:
    """An Event that clears itself. It has no lock, so a signal handler may interrupt its user."""

    def __init__(self) -> None:
        self.tokens: queue.SimpleQueue[bool] = queue.SimpleQueue()

    def set(self) -> None:
        if self.tokens.empty():
            self.tokens.put(True)

    def wait(self, seconds: float | None) -> bool:
        try:
            return self.tokens.get(timeout=seconds)
        except queue.Empty:
            return False


class Run(Host):
    """The script has the main thread, and the runner a second one. So the view, the control socket
    and the results never depend on what the script is doing."""

    def __init__(self, core: _core.Host) -> None:
        super().__init__(core)
        *_, operand_count, _ = core.options()
        self.arguments, self.directory = sys.argv[-operand_count:], os.getcwd()
        self.imports = script.ImportWatcher(core.add_input)
        self.load()
        self.watched = self.has_window = self.watches_files = False
        self.limit = core.now()  # how far the runner has let the script go
        self.wake_time = 0  # of the latest sleep, which the runner reads
        self.limit_moved, self.limit_reached = Wakeup(), Wakeup()
        self.may_start, self.written = Wakeup(), threading.Event()
        self.state, self.must_start = ENDED, True
        self.restarts, self.began_at = 0, real.monotonic()
        self.thread = threading.local()  # has `restarts`, as it was at the thread's first call
        self.calls_seen, self.calls_seen_at, self.was_blocked = 0, 0.0, False
        self.status = self.script_status = 0
        self.failure: BaseException | None = None
        self.stop_raised = self.must_quit = False

    def load(self) -> None:
        path = self.arguments[0]
        self.source, self.dialect = script.read(path), script.dialect(path)
        self.has_keyboard = False
        for file, text, _ in script.sources(path, script.folders(path)):
            self.core.add_input(os.fsencode(file))
            self.has_keyboard |= bool(KEYBOARD.search(text))

    # ---- In the script's threads ----

    def advance(self, to: int) -> None:
        self.leave_if_restarted()
        self.wake_time = to
        while to > self.limit and not self.stopped:
            self.core.advance(self.limit)
            self.calls += 1
            self.limit_reached.set()
            self.limit_moved.wait(BLOCKED_AFTER_IF_WATCHED / 2)
            self.leave_if_restarted()
        if not self.stopped:
            self.core.advance(to)

    def leave_if_restarted(self) -> None:
        if vars(self.thread).setdefault("restarts", self.restarts) != self.restarts:
            if threading.current_thread() is not threading.main_thread():
                raise SystemExit
            script.abandon()

    def sleep(self, nanoseconds: float) -> None:
        self.leave_if_restarted()  # a thread may sleep long before it first moves time
        super().sleep(nanoseconds)

    def move_to(self, time: int, rings: bool = True) -> None:
        if min(time, self.stop_at) > FOR_EVER and not self.watched and not (rings and self.alarms):
            self.settle()
            self.stop()  # nothing will ever wake the script
        super().move_to(time, rings)

    def stop(self) -> None:
        """The results are written before the script is told. If it carries on, it is cut off."""
        if self.watches_files and not self.must_quit:
            self.advance(NEVER)  # its time is up, so it waits to be replaced
        self.stopped = self.must_quit = True
        self.limit_reached.set()
        self.written.wait()
        if threading.current_thread() is not threading.main_thread():
            raise SystemExit
        if self.stop_raised:
            self.exit()
        self.stop_raised = True
        raise Stop

    def on_stop_signal(self, number: int, frame: object) -> None:
        self.must_quit = True
        self.core.wake()
        if not self.stopped and self.state == RUNNING:
            self.stop()

    def on_interrupt(self, number: int, frame: FrameType | None) -> None:
        """`while True: pass` is a sleep for ever, in which timers still ring. The signal is sent
        until the script has left, so one may come when nothing would catch the exception."""
        if any(each.f_code is Run.run_once.__code__ for each, _ in traceback.walk_stack(frame)):
            self.leave_if_restarted()
        if script.is_spinning(frame):
            self.sleep(NEVER)

    def run(self) -> NoReturn:
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self.on_stop_signal)
        signal.signal(INTERRUPT, self.on_interrupt)
        runner = threading.Thread(target=self.serve, name="vfdemu", daemon=True)
        runner.start()
        self.bystanders.add(runner.ident or 0)
        stand_ins, folders = contextlib.ExitStack(), script.folders(self.arguments[0])
        with contextlib.suppress(Stop):
            while self.may_start.wait(None) and not self.written.is_set():
                self.thread.restarts = self.restarts
                with contextlib.suppress(script.Abandoned):
                    stand_ins.close()
                    self.power_on()
                    stand_ins.enter_context(installed(self, self.dialect, folders))
                    if self.watches_files:
                        sys.meta_path.insert(0, self.imports)
                        stand_ins.callback(sys.meta_path.remove, self.imports)
                    self.run_once()
                self.state = FAILED if self.failure else ENDED
                self.limit_reached.set()
        self.exit()

    def run_once(self) -> None:
        try:
            self.script_status = script.run(list(self.arguments), self.source, self.dialect)
            self.play_out()
        except (Stop, KeyboardInterrupt):
            self.must_quit = True
        except script.Abandoned:
            raise
        except BaseException as error:
            self.failure = None if self.stopped else error
            self.settle(DRAIN_TIME)

    def play_out(self) -> None:
        """Threads and timers outlive the script, and so does whatever the glass is doing."""
        self.bystanders.add(threading.get_ident())
        try:
            for thread in threading.enumerate():
                if not thread.daemon and thread is not threading.current_thread():
                    thread.join()
        finally:
            self.bystanders.remove(threading.get_ident())
        atexit._run_exitfuncs()
        if self.alarms and self.watched:
            self.move_to(self.stop_at)
        if not self.alarms or self.stop_at > FOR_EVER:
            self.settle()
            self.core.end(self.core.now())
        if self.stop_at <= FOR_EVER:
            self.move_to(self.stop_at)

    def exit(self) -> NoReturn:
        """Ends the process whatever the script's threads are doing, but keeps what they wrote."""
        for each in gc.get_objects():
            if issubclass(type(each), io.IOBase):
                with contextlib.suppress(Exception):
                    each.flush()
        os._exit(self.status or self.script_status & 0xFF)

    # ---- In the runner's thread. runner.c calls these through Host.run(). ----

    def serve(self) -> None:
        self.status = self.core.run(self)
        self.stopped = True
        self.written.set()
        self.may_start.set()
        real.sleep(EXIT_TIMEOUT)
        self.exit()

    def reads_keyboard(self) -> bool:
        return self.has_keyboard

    def describe_run(self, stop_at: int, watched: bool, has_window: bool, watches: bool) -> None:
        self.stop_at, self.watched, self.has_window = stop_at, watched, has_window
        self.watches_files = watches

    def reload_script(self) -> bytes:
        """For a new module, whose time begins again. Returns what is wrong, if anything."""
        self.limit = self.signalled_at = self.acted_at = self.core.now()
        self.epoch = self.true_epoch = real.time_ns() - self.core.now()
        self.calls = 0
        self.imports.forget_modules()
        try:
            self.load()
        except (ValueError, OSError) as error:
            return os.fsencode(str(error))
        return b""

    def restart_script(self) -> None:
        self.restarts += 1
        self.must_start = True
        deadline = real.monotonic() + EXIT_TIMEOUT
        while self.state == RUNNING and real.monotonic() < deadline:
            self.interrupt_script()
            self.limit_moved.set()
            self.limit_reached.wait(BLOCKED_AFTER_IF_WATCHED)
        with contextlib.suppress(OSError):
            os.chdir(self.directory)  # the script may have left it

    def run_script(self, until: int) -> int:
        if self.must_start and self.state != RUNNING:
            self.state, self.must_start, self.failure, self.script_status = RUNNING, False, None, 0
            self.calls_seen_at = real.monotonic()
            self.may_start.set()
        self.limit = until
        self.limit_moved.set()
        if self.state == RUNNING and self.is_blocked():
            if self.was_blocked:  # so the runner has begun to ask for real time
                self.core.advance(until)
            self.was_blocked = True
            return BLOCKED
        self.was_blocked, deadline = False, real.monotonic() + TURN
        while self.core.now() < until and self.state == RUNNING and not self.stopped and \
                (left := deadline - real.monotonic()) > 0:
            self.limit_reached.wait(left)
        return RUNNING if self.must_start else self.state

    def is_blocked(self) -> bool:
        if self.calls != self.calls_seen:
            self.calls_seen, self.calls_seen_at = self.calls, real.monotonic()
        elif script.is_spinning(sys._current_frames()[threading.main_thread().ident or 0]):
            self.interrupt_script()
        timeout = BLOCKED_AFTER_IF_WATCHED if self.watched else BLOCKED_AFTER
        return bool(real.monotonic() - self.calls_seen_at > timeout)

    def interrupt_script(self) -> None:
        signal.pthread_kill(threading.main_thread().ident or 0, INTERRUPT)

    def is_at_rest(self) -> bool:
        """Whether nothing of the script is left to run, and nothing is left to say of it."""
        return self.state != RUNNING and self._thread_count() <= 1 and \
            not (self.must_start or self.must_quit or self.failure)

    def idle(self, nanoseconds: int) -> bool:
        """Returns whether the run must end. A window stays open after a failure."""
        if (self.has_window or self.watches_files) and self.state == FAILED:
            self.show_failure()
        if not self.watched and self.stop_at > FOR_EVER and self.core.now() > ENDLESS_TIME and \
                real.monotonic() > self.began_at + ENDLESS_AFTER and self.state == RUNNING:
            self.note("the script is still running, with no view, and its results come at its end; "
                      "if it has none, press Ctrl-C or give a time, such as --at 10s")
        if nanoseconds and not self.must_quit:
            real.sleep(min(nanoseconds / SECOND, TURN))
        return self.must_quit

    def stop_script(self) -> None:
        self.stopped |= not self.watches_files
        with contextlib.suppress(OSError, ValueError):
            sys.stdout.flush()
        if not self.core.is_idle():
            self.core.advance(min(self.core.now() + DRAIN_TIME, self.stop_at))
        if self.calls or self.state != FAILED:  # else the module has nothing to add to a traceback
            self.core.cut_short()

    def describe_failure(self) -> bytes:
        return script.summarise(self.failure).encode(errors="replace") if self.failure else b""

    def show_failure(self) -> bool:
        """Returns whether the glass should be printed after the traceback."""
        if failure := self.failure:
            self.failure = None
            script.print_traceback(failure)
        return self.state == FAILED and self.calls > 0


def main() -> int:
    try:
        run = Run(_core.Host(tuple(map(os.fsencode, sys.argv))))
    except ValueError as error:
        log(error)
        return EXIT_TROUBLE
    run.run()


if __name__ == "__main__":
    sys.exit(main())
