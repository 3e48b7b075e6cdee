"""--listen and --rfc2217, on loopback."""
import select
import socket
import struct

import pytest

from live_module import codes, host, pyserial, running, wait

RFC2217 = "'rfc2217://' + os.environ['VFDEMU_RFC2217']"
BOTH = pytest.mark.parametrize("option, scheme",
                               [("--listen", "socket"), ("--rfc2217", "rfc2217")])


def test_raw_bytes_are_not_telnet_and_none_is_lost_when_the_program_ends(vfdemu):
    state = host(vfdemu, pyserial("port.write(bytes(300000) + b'\\xff\\xffA'); os._exit(0)",
                                  url="'socket://' + os.environ['VFDEMU_LISTEN']"), "--listen", 0)
    assert (state["bytes"]["received"], state["cursor"]["x"]) == (300003, 21)


def test_pyserial_gets_busy_as_cts_and_resets_by_rts(vfdemu):
    state = host(vfdemu, pyserial(f"""
until(lambda: port.cts)
port.write(b'gone' + {wait(255)})
until(lambda: not port.cts)
port.rts = False
until(lambda: port.cts)
port.write(b'\\xffA')
""", url=RFC2217), "-m", "nagp1250aa1", "--rfc2217", 0, "--reset-on", "rts")
    assert (state["cursor"]["x"], codes(state)) == (14, [])


def test_a_wrong_baud_rate_is_reported_and_replies_come_back(vfdemu):
    read_back = "port.write(b'Q\\x0f\\x80\\x0f\\xfe'); assert port.read() == b'Q'"
    state = host(vfdemu, pyserial(read_back, url=RFC2217), "-m", "gu128x32f-7806a", "--rfc2217", 0)
    assert codes(state) == ["baud-mismatch"]


def test_a_client_that_has_finished_sending_still_gets_its_reply(vfdemu):
    with running(vfdemu, "-m", "gu128x32f-7806a", "--listen", 0) as live, live.open_tcp() as client:
        client.sendall(b"Q\x0f\x80\x0f\xfe")
        client.shutdown(socket.SHUT_WR)
        assert client.makefile("rb").read() == b"Q"


@BOTH
def test_a_second_client_is_disconnected(vfdemu, option, scheme):
    with running(vfdemu, option, 0) as live, live.open_tcp(scheme) as first:
        with live.open_tcp(scheme) as second:
            second.sendall(b"intruder")
            assert second.recv(1) == b""
        first.sendall(b"first")
        live.shows("first")
        assert live.ask("state")["bytes"]["received"] == 5


def test_clients_that_follow_each_other_closely_are_all_served(vfdemu):
    with running(vfdemu, "--listen", 0) as live:
        for letter in "abcdefghij":
            with live.open_tcp() as client:
                client.sendall(letter.encode())
        live.shows("abcdefghij")


@BOTH
def test_a_client_that_disconnects_in_mid_command_frees_the_port(vfdemu, option, scheme):
    with running(vfdemu, option, 0) as live:
        with live.open_tcp(scheme) as client:
            client.sendall(b"\xff\xfa\x2c")
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        live.await_idle()
        with live.open_tcp(scheme) as client:
            client.sendall(b"next")
            live.shows("next")


@BOTH
def test_a_flood_is_held_back_and_takes_no_memory(vfdemu, option, scheme):
    with running(vfdemu, option, 0) as live, live.open_tcp(scheme) as client:
        before = live.proc_status("VmRSS")
        sent = client.send(wait(254))
        client.setblocking(False)
        while select.select([], [client], [], 0.3)[1]:
            sent += client.send(bytes(1 << 16))
            assert sent < 100e6
        live.await_idle()
        assert live.proc_status("VmRSS") - before < 2048
        assert live.ask("state")["bytes"]["lost"] == 0


def test_a_client_that_asks_and_never_reads_stalls_nothing(vfdemu):
    with running(vfdemu, "--rfc2217", 0) as live, live.open_tcp("rfc2217") as client:
        client.sendall(b"\xff\xfa\x2c\x00\xff\xf0" * 1_000_000 + b"alive")
        live.shows("alive")


def test_the_host_may_be_named(vfdemu):
    done = vfdemu("run", "--view", "none", "--listen", "127.0.0.2:0", "--rfc2217", "localhost:0",
                  "--", "true")
    assert "socket://127.0.0.2:" in done.stderr and "rfc2217://127.0.0.1:" in done.stderr


@pytest.mark.parametrize("address", ["65536", "-1", "http", "127.0.0.1:", "9" * 30])
def test_a_bad_address_is_refused(vfdemu, address):
    assert "HOST:PORT" in vfdemu("run", f"--listen={address}", "--", "true", status=2).stderr


def test_a_port_in_use_is_refused(vfdemu):
    with socket.create_server(("127.0.0.1", 0)) as server:
        done = vfdemu("run", "--listen", server.getsockname()[1], "--", "true", status=2)
    assert "in use" in done.stderr


def test_a_large_write_over_rfc2217_arrives_whole_though_the_client_closes(vfdemu):
    program = pyserial("port.write(bytes(1000000) + b'A'); port.close()", url=RFC2217)
    assert host(vfdemu, program, "--rfc2217", 0)["bytes"]["received"] == 1000001


def test_a_reply_does_not_cut_short_a_large_write(vfdemu):
    program = pyserial("port.write(b'\\x0f\\xff' + b'A' * 400000); os._exit(0)",
                       url="'socket://' + os.environ['VFDEMU_LISTEN']")
    state = host(vfdemu, program, "-m", "gu128x32f-7806a", "--listen", 0)
    assert state["bytes"]["received"] == 400002


def test_a_break_over_rfc2217_is_reported(vfdemu):
    state = host(vfdemu, pyserial("port.send_break(0.01)", url=RFC2217), "--rfc2217", 0)
    assert codes(state) == ["framing-error"]
