"""--as, on paths in the test's own directory."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from live_module import host, pyserial

C_PROGRAM = r"""
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
#define IS_PORT(call, mode) mode = 0; assert(call == 0 && S_ISCHR(mode))
int __ioctl_time64(int, unsigned long, ...) __attribute__((weak));
int main(int argc, char **argv)
{
    const char *path = argv[1];
    struct stat s;
    struct statx x;
    char real[PATH_MAX];
    IS_PORT(stat(path, &s), s.st_mode);
    IS_PORT(lstat(path, &s), s.st_mode);
    IS_PORT(fstatat(open("..", O_RDONLY), argv[2], &s, 0), s.st_mode);
    IS_PORT(statx(AT_FDCWD, path, 0, STATX_MODE, &x), x.stx_mode);
    IS_PORT(syscall(SYS_statx, AT_FDCWD, path, 0, STATX_MODE, &x), x.stx_mode);
#ifdef __x86_64__
    int old_stat(int, const char *, struct stat *);
    __asm__(".symver old_stat, __xstat@GLIBC_2.2.5");
    IS_PORT(old_stat(1, path, &s), s.st_mode);
#endif
    assert(access(path, W_OK) == 0 && faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0);
    assert(realpath(path, real) && strcmp(real, getenv("VFDEMU_PORT")) == 0);
    assert(strcmp(realpath(path, NULL), real) == 0);
    assert(readlink(path, real, (size_t)argc) < 0 && errno == EINVAL); /* it is no link */
    assert(readlinkat(AT_FDCWD, path, real, (size_t)argc) < 0 && errno == EINVAL);
    int port = open(path, argc == 3 ? O_RDWR : argc), lines = 0;
    assert(__ioctl_time64(port, TIOCMGET, &lines) == 0 && lines & TIOCM_RTS);
    assert(write(port, "a", 1) + write(openat(AT_FDCWD, path, O_WRONLY), "b", 1) == 2);
    assert(write(creat(path, 0600), "c", 1) == 1);
    return fputs("d", fopen(path, "w")) < 0;
}
"""


def shown(vfdemu, program, path):
    text = host(vfdemu, program, "--as", path, what="text")[0]
    assert not os.path.lexists(path)
    return text


@pytest.mark.parametrize("flags", ["-O0", "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64"])
def test_a_c_program_opens_and_examines_it_in_every_way(vfdemu, flags):
    subprocess.run(["cc", *flags.split(), "-fPIE", "-pie", "-xc", "-", "-o", "app"],
                   input=C_PROGRAM, text=True, check=True)
    path = Path.cwd() / "ttyUSB0"
    assert shown(vfdemu, ["./app", path, f"{Path.cwd().name}/ttyUSB0"], path) == "abcd"


def test_realpath_allocates_where_the_next_one_cannot(vfdemu):
    """The library stands in for a glibc before 2.36, as dlsym() finds it."""
    old = """char *strcpy(char *, const char *);
        char *realpath(const char *path, char *out) { return out ? strcpy(out, path) : 0; }"""
    program = """#include <stdio.h>
        #include <stdlib.h>
        int main(void) { return fputs("a", fopen(realpath("ttyS1", NULL), "w")) < 0; }"""
    for source, flags in (old, "-shared -fPIC -o old.so"), (program, "-xnone ./old.so -o app"):
        subprocess.run(["cc", "-U_FORTIFY_SOURCE", "-xc", "-", *flags.split()], input=source,
                       text=True, check=True)
    assert shown(vfdemu, ["./app"], "ttyS1") == "a"


def test_pyserial_gets_it_with_modem_lines_in_a_directory_that_is_not_there(vfdemu):
    path = Path.cwd() / "serial/by-id/usb-FTDI"
    body = f"assert os.path.exists('{path}'); until(lambda: port.cts); port.write(b'Hi')"
    assert shown(vfdemu, pyserial(body, url=f"'{path}'"), path) == "Hi"
    assert os.listdir() == []


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
def test_node_gets_it(vfdemu):
    script = """const fs = require('fs'), assert = require('assert'), path = 'serial0';
        assert(fs.existsSync(path) && fs.statSync(path).isCharacterDevice());
        assert(fs.lstatSync(fs.realpathSync.native(path)).isCharacterDevice());
        fs.writeFileSync(fs.realpathSync(path), 'a');
        require('child_process').execSync('printf b > serial0');
        fs.promises.stat(path).then(() => fs.promises.writeFile(path, 'c'));"""
    assert shown(vfdemu, ["node", "-e", script], "serial0") == "abc"


def test_children_get_it_however_they_spell_it(vfdemu):
    script = """test -c ttyS1; ls -l ttyS1 > listing; stty -F ttyS1 38400; printf a > $PWD//./ttyS1
                ln -s . here; sh -c 'printf b > here/ttyS1'
                mkdir sub; cd sub; printf c > ../ttyS1"""
    assert shown(vfdemu, script, "ttyS1") == "abc"


def test_no_other_path_is_touched_and_a_file_at_the_path_is_kept(vfdemu):
    Path("ttyS1").write_text("kept")
    script = "umask 22; mkdir sub; for f in ttyS1 sub/ttyS1 ttyS10 xttyS1; do printf a > $f; done"
    assert host(vfdemu, script, "--as", "ttyS1", what="text")[0] == "a"
    assert Path("ttyS1").read_text() == "kept"
    for other in map(Path, ["sub/ttyS1", "ttyS10", "xttyS1"]):
        assert (other.read_text(), other.stat().st_mode & 0o777) == ("a", 0o644)


@pytest.mark.parametrize("options", [("--as", "serial0"), ()])
def test_silence_is_reported_with_the_ports_that_failed_to_open(vfdemu, options):
    script = "import os\nfor p in 'notes', 'ttyACM1', 'ttyACM1': os.path.exists(p)\nopen('serial1')"
    said = vfdemu("run", "--view", "none", *options, "--", sys.executable, "-c", script,
                  status=1).stderr
    assert "ended without sending a byte" in said
    assert [line.split("--as ")[1] for line in said.splitlines() if "--as " in line] == [
        "ttyACM1", "serial1"]


def test_only_silence_is_reported(vfdemu):
    def said(script):
        return vfdemu("run", "--view", "none", "--as", "serial0", "--", "sh", "-c", script).stderr

    assert "without sending a byte to serial0" in said(":")
    assert "--as" not in said("test -e ttyUSB0 || printf a > serial0")


@pytest.mark.parametrize("args, cure", [(["--as", "serial0"], "needs a PROGRAM"),
                                        (["--as", ".", "--", "true"], "the path of the port")])
def test_misuse_is_refused(vfdemu, args, cure):
    assert cure in vfdemu("run", "--view", "none", *args, status=2).stderr
