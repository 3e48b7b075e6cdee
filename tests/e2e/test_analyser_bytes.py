"""An analyser's decoded bytes are played on their own link, at their own times."""
import json
from pathlib import Path

import pytest

I2C_MODEL = ("-m", "gu140x32f-7003b")
LCD = ("-m", "gu128x32f-7806a")
BUS = [(0x50, False, b"Ok"), (0x3C, False, b"no"), (0x50, True, b"\xff"), (0x50, False, b"!")]


def logic1(form=hex, shift=0):
    return ["Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK"] + [
        f"@,0,{form(address << shift)},{form(byte)},{'Read' if read else 'Write'},ACK"
        for address, read, data in BUS for byte in data] + [f"@,,{form(0x22)},,Write,NAK"]


def transfers(title, call, value):
    return [title] + [row for address, read, data in BUS
                      for row in [call(address, read)] + [value(byte, read) for byte in data]]


def sigrok(title, before):
    way = ["write", "read"]
    return transfers(title, lambda address, read: f"{before}Address {way[read]}: {address:02X}",
                     lambda byte, read: f"{before}Data {way[read]}: {byte:02X}") + [before + "Stop"]


I2C_EXPORTS = {
    "logic1": logic1(), "logic1-decimal": logic1(str), "logic1-8-bit": logic1(shift=1),
    "logic1-search": transfers(
        "Time [s], Analyzer Name, Decoded Protocol Result",
        lambda address, read:
            f"@,I2C,Setup {'Read' if read else 'Write'} to [{address * 2:#x}] + ACK",
        lambda byte, read: f"@,I2C,{byte:#x} + ACK"),
    "logic2": transfers(
        "name,type,start_time,duration,ack,address,read,data",
        lambda address, read: f"I2C,address,@,0,true,{address:#x},{str(read).lower()},",
        lambda byte, read: f"I2C,data,@,0,true,,,{byte:#x}"),
    "dsview": sigrok("Id,Time[s],0:I²C: Address/Data", "1,@,"),
    "sigrok-cli": sigrok("i2c-1: Start", "i2c-1: "),
    "pulseview": sigrok("1-1 I²C: Address/data: Start", "5-9 I²C: Address/data: "),
}


def save(rows, step=1e-3):
    Path("t.txt").write_text("".join(row.replace("@", f"{i * step:.9f}") + "\n"
                                     for i, row in enumerate(rows)), encoding="utf-8")
    return "t.txt"


@pytest.mark.parametrize("tool", I2C_EXPORTS)
def test_only_what_is_written_to_the_module_s_address_is_played(vfdemu, tool):
    path = save(I2C_EXPORTS[tool])
    assert "3Ch" in vfdemu("convert", *I2C_MODEL, path, "-o", "out.bin").stderr
    assert Path("out.bin").read_bytes() == b"Ok!"
    assert "link i2c" in vfdemu("decode", *I2C_MODEL, path).stdout
    assert not any(vfdemu.show("text", path, *I2C_MODEL, "--address", "51"))
    assert "backpack" in vfdemu("check", *LCD, path, status=2).stderr


def test_an_hd44780_export_keeps_rs(vfdemu):
    path = save(["Time [s],Value", "@,Write,Command,0x0C,On", "@,Read,Command,0x80,Busy",
                 "@,Write,Command,0xC0,Address", "@,Write,Data,0x48,'H'", "@,Write,Data,0x2C,','"])
    assert vfdemu.show("text", path, *LCD)[:2] == ["", "H,"]
    assert "gu128x32f-7806a" in vfdemu("check", path, status=2).stderr


@pytest.mark.parametrize("model, link", [("nagp1250ab", "sync"), ("gu140x32f-7003b", "spi")])
def test_an_spi_transfer_goes_to_the_model_s_clocked_link(vfdemu, model, link):
    path = save(["Id,Time[s],0:SPI: MOSI transfer", "0,@,0C 4F", "1,@,6B"])
    assert f"link {link}" in vfdemu("decode", "-m", model, path).stdout
    assert vfdemu.show("text", path, "-m", model)[0] == "Ok"


def test_fast_bytes_keep_their_times_through_a_conversion_and_a_listing(vfdemu):
    path = save(["Time [s],Packet ID,MOSI,MISO"] + ["@,0,0x0C,0x00"] * 300, step=10e-6)
    vfdemu("convert", "--flow", "none", path, "-o", "copy.vfd")
    listing = vfdemu("decode", "--flow", "none", path).stdout
    Path("listing.vfd").write_text(listing, encoding="utf-8")
    for trace in path, "copy.vfd", "listing.vfd":
        listed = vfdemu("decode", "--json", "--flow", "none", trace).stdout.splitlines()
        entries = [json.loads(line) for line in listed]
        assert all(e["time_us"] == 10 * (e["offset"] + 1) for e in entries if e["bytes"])
        assert "overrun" in vfdemu("check", "--flow", "none", trace, status=1).stdout


def test_a_fast_transfer_keeps_its_pace_through_a_conversion(vfdemu):
    path = save(["Id,Time[s],0:SPI: MOSI transfer"] + ["0,@,0C 0C 0C 0C"] * 20, step=40e-6)
    vfdemu("convert", "--flow", "none", path, "-o", "copy.vfd")
    assert "@0.00004s 0C\n@0.00005s 0C\n" in Path("copy.vfd").read_text(encoding="utf-8")
    listings = [vfdemu("decode", "--flow", "none", trace).stdout for trace in (path, "copy.vfd")]
    assert listings[0] == listings[1]
