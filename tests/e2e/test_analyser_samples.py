"""What logic analysers save: sigrok sessions, tables of levels and Saleae's binary export."""
import struct
import subprocess
import zipfile
from pathlib import Path

import pytest

from waveform import MS, US, Host

LCD = ["-m", "gu128x32f-7806a"]
MESSAGE = b"\x1b@Rye 2.80"


def serial():
    return Host(SIN=1).uart(MESSAGE).wait(MS)


def rows(host):
    """The pins, and their levels after each time at which any is set."""
    levels, found = {}, {}
    for time, pin, level in sorted(host.changes, key=lambda change: change[0]):
        levels[pin] = level
        found[time] = dict(levels)
    found[round(host.now)] = levels
    return list(levels), [(time, [now.get(pin, 0) for pin in levels])
                          for time, now in found.items()]


def samples(host, period=US):
    changes = rows(host)[1]
    for (time, levels), (end, _) in zip(changes, changes[1:]):
        yield from [levels] * (-(-end // period) - -(-time // period))


def metadata(names, unit=1, rate="1 MHz"):
    probes = "".join(f"probe{bit + 1}={name}\n" for bit, name in names.items())
    return (f"[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
            f"samplerate={rate}\n{probes}unitsize={unit}\n")


def archive(members, name="in.sr"):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as file:
        for member, contents in {"version": "2", **members}.items():
            file.writestr(member, contents)
    return Path(name)


def session(host, rate="1 MHz", period=US):
    data = bytes(sum(level << bit for bit, level in enumerate(levels))
                 for levels in samples(host, period))
    return archive({"metadata": metadata(dict(enumerate(rows(host)[0])), rate=rate),
                    "logic-1": data})


def bytes_of(vfdemu, path, *options, **how):
    vfdemu("convert", path, "-o", "out.bin", *options, **how)
    return Path("out.bin").read_bytes()


def refusal(vfdemu, path, *options):
    return vfdemu("check", path, *options, status=2).stderr


# ---- sigrok sessions ----

@pytest.mark.parametrize("unit, bit", [(1, 0), (2, 9), (3, 23), (8, 40), (13, 100)])
def test_a_session_may_have_any_unit_size_and_noise_on_other_channels(vfdemu, unit, bit):
    data = b"".join((level << bit | n % 2 << (bit ^ 1)).to_bytes(unit, "little")
                    for n, (level,) in enumerate(samples(serial())))
    size = len(data) // 12 + 1  # which cuts samples in two, and sorts chunk 10 before chunk 2
    chunks = {f"logic-1-{n + 1}": data[n * size:][:size] for n in range(12)}
    names = {bit: "TX", bit ^ 1: "noise"}
    path = archive({**dict(sorted(chunks.items())), "metadata": metadata(names, unit)})
    assert bytes_of(vfdemu, path) == MESSAGE


def test_a_session_is_known_by_its_contents_also_from_a_pipe(vfdemu):
    data = session(serial(), "0.5 MHz", 2 * US).read_bytes()
    assert bytes_of(vfdemu, "-", stdin=data) == MESSAGE
    assert bytes_of(vfdemu, "-", "--format", "raw", stdin=data) == data


@pytest.mark.parametrize("output", [
    "srzip", "vcd", "csv", "csv:time=true", "csv:time=true:label=channel:dedup=true"])
def test_what_sigrok_writes_is_read_at_a_rate_that_is_no_whole_nanoseconds(vfdemu, output):
    Path("samples").write_bytes(bytes(level for level, in samples(serial(), 125) for _ in range(3)))
    subprocess.run(["sigrok-cli", "-I", "binary:numchannels=1:samplerate=24000000", "-i", "samples",
                    "-o", "first.sr"], check=True)
    subprocess.run(["sigrok-cli", "-i", "first.sr", "-O", output, "-o", "saved"], check=True)
    assert bytes_of(vfdemu, "saved") == MESSAGE


@pytest.mark.parametrize("members, says", [
    ({"logic-1": b"\1"}, "no stored or deflated member metadata"),
    ({"metadata": metadata({0: "TX"}), "logic-1-1": b"\1", "logic-1-3": b"\1"}, "logic-1-2"),
    ({"metadata": metadata({0: "TX"}, rate="0 Hz"), "logic-1": b"\1"}, "--sample-rate"),
    ({"metadata": metadata({8: "TX"}), "logic-1": b"\1"}, "no bit for"),
    ({"metadata": metadata({0: "TX"}, unit=2000)}, "limit of 1024"),
    ({"metadata": metadata({})}, "no logic channels"),
    ({"metadata": "\n" * (2 << 20)}, "limit of 1 MiB"),
])
def test_a_faulty_session_is_refused_with_the_reason(vfdemu, members, says):
    assert says in refusal(vfdemu, archive(members))


def test_a_session_that_is_cut_short_is_refused(vfdemu):
    path = session(serial())
    path.write_bytes(path.read_bytes()[:-30])
    assert "cut short" in refusal(vfdemu, path)


@pytest.mark.parametrize("stated, says", [(1 << 40, "limit of 8 GiB"), (1000, "stated size")])
def test_a_session_that_unpacks_without_end_is_refused(vfdemu, stated, says):
    with zipfile.ZipFile("in.sr", "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("metadata", metadata({0: "TX"}))
        file.writestr("logic-1", bytes(1 << 20))
        file.getinfo("logic-1").file_size = stated
    assert says in refusal(vfdemu, "in.sr")


def dsview(host, probes, block=100):
    """Each channel has members of its own, with eight samples to a byte."""
    lines = list(zip(*samples(host)))
    header = ("[version]\nversion = 3\n[header]\ndevice mode = 0\nsamplerate = 1 MHz\n"
              + "".join(f"probe{n} = {name}\n" for n, name in zip(probes, rows(host)[0])))
    members = {"header": header}
    for probe, line in zip(probes, lines):
        packed = bytes(sum(level << bit for bit, level in enumerate(line[at:at + 8]))
                       for at in range(0, len(line) - 7, 8))
        members.update({f"L-{probe}/{at // block}": packed[at:at + block]
                        for at in range(0, len(packed), block)})
    return members


def test_a_dsview_session_has_a_plane_for_each_channel(vfdemu):
    host = Host(spare=0, SIN=1, SCK=1).wait(MS).sync(MESSAGE).wait(MS)
    members = dsview(host, [2, 9, 10])
    assert bytes_of(vfdemu, archive(members, "in.dsl")) == MESSAGE
    assert "differ in length" in refusal(vfdemu, archive({**members, "L-9/1": b"1"}, "in.dsl"))
    members = {name: data for name, data in members.items() if not name.startswith("L-2/")}
    assert "names other channels" in refusal(vfdemu, archive(members, "in.dsl"))


# ---- Tables of levels ----

@pytest.mark.parametrize("head, row", [
    ("Time [s],Channel 0", lambda t, v: f"{t / 1e9 - 0.5:.9f},{v}"),
    ("Time[s], CH0", lambda t, v: f"{t / 1e9:e}, {v}"),
    ("My bench\n\nTime (ms);TX", lambda t, v: f"{t / 1e6:.6f};{v}".replace(".", ",")),
    ("time_us\tline", lambda t, v: f"{t / 1e3}\t{v}"),
    ('"Timestamp","rx"', lambda t, v: f'"{t} ns","{v}"'),
    ("Time [s],Channel 0", lambda t, v: f"2024-05-06T07:08:09.{t:09d}+00:00,{v}"),
    ("# Sample rate: 1 GHz\nSample,TX", lambda t, v: f"{t},{v}"),
    (",Time [ns],TX,Notes", lambda t, v: f"{t // 9},{t},{v},{'start' if t < 9 else ''}"),
])
def test_a_table_may_spell_its_times_in_any_way(vfdemu, head, row):
    changes = rows(serial())[1]
    edges = [now for now, last in zip(changes, [(0, None)] + changes) if now[1] != last[1]]
    lines = [row(time, level) for time, (level,) in edges + changes[-1:]]
    Path("in.csv").write_text("\n".join([head, *lines, ""]))
    assert bytes_of(vfdemu, "in.csv") == MESSAGE


def test_a_table_of_samples_needs_its_rate(vfdemu):
    Path("in.csv").write_text("TX\n" + "".join(f"{level}\n" for level, in samples(serial())))
    assert "--sample-rate" in refusal(vfdemu, "in.csv")
    assert bytes_of(vfdemu, "in.csv", "--sample-rate", "1M") == MESSAGE


@pytest.mark.parametrize("row, says", [
    ("0.5,1", "in.csv:43:1: time runs backwards"), ("41,high", 'in.csv:43:4: "high" is no level'),
    ("#VALUE!,1", "is no time"), ("41", "a row of 2 columns"), ("1e12,1", "250 years")])
def test_a_bad_row_is_refused_with_its_place(vfdemu, row, says):
    Path("in.csv").write_text("Time [s],TX\n" + "".join(f"{n},{n % 2}\n" for n in range(41))
                              + row + "\n")
    assert says in refusal(vfdemu, "in.csv")


# ---- Saleae's binary export ----

def saleae(version=0, kind=0, order=1):
    changes = rows(serial())[1]
    edges = [now[0] / 1e9 - 2 for now, last in zip(changes[1:], changes) if now[1] != last[1]]
    return b"<SALEAE>" + struct.pack(f"<iiIddQ{len(edges)}d", version, kind, 1, -2, -1, len(edges),
                                     *edges[::order])


def test_a_saleae_binary_export_is_a_waveform_whatever_its_name(vfdemu):
    Path("digital_3.bin").write_bytes(saleae())
    assert bytes_of(vfdemu, "digital_3.bin") == MESSAGE
    assert "cut short after" in vfdemu("decode", "-", stdin=saleae()[:-3]).stderr


def test_a_saleae_export_of_version_1_has_chunks_with_gaps_between(vfdemu):
    edges = saleae()[44:]
    times = struct.unpack(f"<{len(edges) // 8}d", edges)
    chunks = [struct.pack(f"<IdddQ{len(times)}d", 1, 1e8, shift - 2, shift - 1, len(times),
                          *[time + shift for time in times]) for shift in (0, 3)]
    Path("in.bin").write_bytes(b"<SALEAE>" + struct.pack("<iiQ", 1, 0, 2) + b"".join(chunks))
    assert bytes_of(vfdemu, "in.bin") == 2 * MESSAGE
    assert "a gap at 3s" in vfdemu("decode", "in.bin").stderr


@pytest.mark.parametrize("data, says", [
    (saleae(version=7), "version 0"), (saleae(kind=1), "analog"), (saleae()[:20], "header"),
    (saleae(order=-1), "edge 2 runs backwards"), (saleae() + bytes(8), "past the edges"),
], ids=range(5))
def test_another_saleae_export_is_refused(vfdemu, data, says):
    assert says in vfdemu("check", "-", stdin=data, status=2).stderr


# ---- The sample period ----

def strobes(width):
    """The 7806 needs E high for 230 ns."""
    host = Host(RS=1, E=0).data(ord("A"))
    for _ in range(20):
        host.wait(MS).pulse("E", 1, width)
    return host.wait(MS)


def as_vcd(host, rate, period):
    path = host.save()
    path.write_text(f"$comment\n Acquisition with 10/16 channels at {rate}\n$end\n"
                    + path.read_text())
    return path


def as_table(host, rate, period):
    pins, changes = rows(host)
    lines = [",".join(map(str, [f"{time / 1e9:.9f}", *levels])) for time, levels in changes]
    Path("in.csv").write_text("\n".join([",".join(["Time [s]", *pins]), *lines, ""]))
    return "in.csv"


def as_session(host, rate, period):
    pins, _ = rows(host)
    words = (sum(level << bit for bit, level in enumerate(now)) for now in samples(host, period))
    return archive({"metadata": metadata(dict(enumerate(pins)), 2, rate),
                    "logic-1": b"".join(word.to_bytes(2, "little") for word in words)})


@pytest.mark.parametrize("save", [as_vcd, as_table, as_session])
def test_a_limit_is_broken_only_by_more_than_a_sample(vfdemu, save):
    assert "a sample is 200ns" in vfdemu("check", *LCD, save(strobes(200), "5 MHz", 200)).stdout
    broken = vfdemu("check", *LCD, save(strobes(100), "10 MHz", 100), status=1)
    assert "timing-violation" in broken.stdout


@pytest.mark.parametrize("save", [as_vcd, as_table, as_session])
def test_no_input_names_the_channel_that_moved_instead(vfdemu, save):
    path = save(Host(RX=1, probe=1, spare=0).pulse("probe", 0, US).wait(MS), "1 MHz", US)
    assert "in the capture, probe changed" in vfdemu("check", path, status=1).stdout


def test_a_simulation_is_exact(vfdemu):
    assert "timing-violation" in vfdemu("check", *LCD, strobes(200).save(), status=1).stdout


def test_a_chip_select_chooses_spi_on_a_model_that_has_it(vfdemu):
    host = Host(SIN=1, SCK=1, nCS=1).set(nCS=0).wait(US).sync(b"Rye", msb_first=True).set(nCS=1)
    assert vfdemu.show("text", host.wait(MS).save(), "-m", "gu140x32f-7003b")[0] == "Rye"
