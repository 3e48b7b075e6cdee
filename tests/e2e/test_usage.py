"""Help, the man page, completion, and what a wrong command line gets."""
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from conftest import ROOT

COMMANDS = ["run", "sketch", "avr", "replay", "decode", "check", "convert", "ctl", "demo",
            "models", "font"]


def flags_of(vfdemu, command):
    return set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", vfdemu(command, "--help").stdout, re.M))


def generated(vfdemu, name):
    return Path(vfdemu.path).parent / "frontends" / "cli" / name


def complete(vfdemu, *words):
    script = (f"source {shlex.quote(str(generated(vfdemu, 'vfdemu')))}; COMP_WORDS=(\"$@\");"
              "COMP_CWORD=$(($# - 1)); _vfdemu; echo ${COMPREPLY[*]}")
    done = subprocess.run(["bash", "-c", script, "bash", vfdemu.path, *words], text=True,
                          capture_output=True)
    assert done.stderr == ""
    return set(done.stdout.split())


def test_the_version_is_the_projects(vfdemu):
    version = re.search(r" version: '(.*)'", (ROOT / "meson.build").read_text())[1]
    assert vfdemu("--version").stdout == f"vfdemu {version}\n"


def test_general_help_has_each_command_with_an_example(vfdemu):
    done = vfdemu("--help")
    assert re.findall(r"^  (\w+)  ", done.stdout, re.M) == COMMANDS
    assert set(re.findall(r"vfdemu (\w+)", done.stdout)) >= set(COMMANDS)
    assert done.stderr == ""


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_help_fits_a_terminal(vfdemu, command):
    text = vfdemu(command, "--help").stdout
    assert text.startswith(f"Usage: vfdemu {command} ") and "Examples:" in text
    assert max(map(len, text.splitlines())) <= 80
    assert vfdemu("help", command).stdout == text


def test_bad_usage_is_a_message_and_status_2(vfdemu):
    done = vfdemu("replay", "--flow", "\x1b[2Jrts", "-", status=2)
    assert done.stderr == "vfdemu: --flow \\x1B[2Jrts: choose wait or none\n"
    assert done.stdout == ""


def test_the_manuals_have_every_flag(vfdemu):
    flags = set().union(*(flags_of(vfdemu, command) for command in COMMANDS))
    assert {"--model", "--rfc2217", "--expect"} <= flags
    man_page = generated(vfdemu, "vfdemu.1").read_text().replace("\\-", "-")
    assert set(re.findall(r"^\.B (?:-\w, )?(--[\w-]+)", man_page, re.M)) == flags
    usage = (ROOT / "docs" / "usage.md").read_text()
    assert set(re.findall(r"^\| `(?:-\w, )?(--[\w-]+)", usage, re.M)) == flags


@pytest.mark.parametrize("command", COMMANDS)
def test_completion_offers_a_commands_own_flags(vfdemu, command):
    assert complete(vfdemu, command, "--") == flags_of(vfdemu, command) >= {"--help"}


@pytest.mark.parametrize("words, offered", [
    (["c"], {"check", "convert", "ctl"}),
    (["replay", "--flow", ""], {"wait", "none"}),
    (["replay", "--flow", "="], {"wait", "none"}),
    (["replay", "--link", "=", "p"], {"parallel"}),
    (["run", "-m", "gp12"], {"gp1209a04a"}),
    (["models", "gp12"], {"gp1209a04a"}),
    (["ctl", "--control", "socket", "s"], {"state", "screenshot"}),
    (["replay", "--baud", ""], set()),
    (["run", "--", "python3", "--"], set()),
    (["nonsense", ""], set()),
])
def test_completion_of_values(vfdemu, words, offered):
    assert complete(vfdemu, *words) == offered
