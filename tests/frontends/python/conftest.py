import subprocess
import sys
import textwrap

import pytest

pytest_plugins = ["pytester"]

FLIP = "flip = lambda data: bytes(int(f'{byte:08b}'[::-1], 2) for byte in data)"


@pytest.fixture
def run(tmp_path):
    """Runs a script, in which flip() reverses each byte's bits."""
    def run_script(source, *options, status=0, shows=None, arguments=()):
        (tmp_path / "main.py").write_text(f"{FLIP}\n{textwrap.dedent(source)}")
        done = subprocess.run(
            [sys.executable, "-m", "vfdemu", "--print", "text", *options, "main.py", *arguments],
            cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stderr
        assert shows is None or done.stdout.strip() == shows, done.stderr
        return done

    return run_script
