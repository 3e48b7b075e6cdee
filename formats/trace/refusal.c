#include "formats/trace/refusal.h"

#include "util/minmax.h"

static const char
    archive[] = "an archive; unpack it, and give the capture that is inside",
    compressed[] = "a compressed file; unpack it, or pipe it in, as with `zcat FILE | vfdemu "
                   "check -`",
    analyser_session[] = "a logic analyser's saved session; open it in the analyser's program, "
                         "and export the levels or the decoded bytes as CSV",
    waveform[] = "a simulator's packed waveform; write a VCD instead, or convert it with fst2vcd",
    packets[] = "a packet capture; take the host's bytes out of it, as with `tshark -r FILE -T "
                "fields -e usb.capdata`, and give those",
    picture[] = "a picture of a kind that is not read; save it as a PNG, and give that",
    document[] = "a document; save the bytes in it as plain text, in hex, and give that",
    font[] = "a font; load it with --font",
    executable[] = "an executable; start it with `vfdemu run -- PROGRAM`",
    elf[] = "an ELF executable; `vfdemu avr` runs an Arduino's firmware, and `vfdemu run -- "
            "PROGRAM` a program for this computer",
    intel_hex[] = "firmware in Intel HEX; run it with `vfdemu avr`",
    firmware[] = "firmware; `vfdemu avr` runs an Arduino's .elf or .hex, and for another board "
                 "give a capture of what it sends",
    sketch[] = "an Arduino sketch; run it with `vfdemu sketch`",
    script[] = "a Python script; run it with `python3 -m vfdemu`",
    program[] = "a program; start it with `vfdemu run -- PROGRAM`, or if it is for an Arduino, "
                "with `vfdemu sketch`",
    table[] = "a table whose columns are not known from its first 64 KiB; export it as the "
              "analyser does, with a "
              "column such as Time [s], or give the bytes alone, in hex",
    drawn_levels[] =
        "sigrok's drawing or list of levels; give the .sr file itself, or use -O csv or -O vcd",
    i2c_console[] = "a Bus Pirate's I2C session, whose addresses look like data; give the bytes "
                    "alone, in hex",
    data_file[] = "another program's data; export the levels or the bytes from it as CSV";

/* ---- Marks. Each is long or odd enough that no text for a display begins with it ---- */

#define MARK(offset, bytes, refusal)                                                               \
    {                                                                                              \
        offset, bytes, sizeof(bytes) - 1, refusal                                                  \
    }

static const struct mark {
    size_t offset;
    const char *bytes; /* _ is any byte, and # any hex digit */
    size_t length;
    const char *refusal;
} marks[] = {
    MARK(0, "PK\3\4__________________________meta.json", analyser_session),
    MARK(0, "PK\3\4__________________________digital-", analyser_session),
    MARK(0, "PK\3\4__________________________[Content", document),
    MARK(0, "PK\3\4__________________________mimetype", document),
    MARK(0, "PK\3\4", archive),
    MARK(0, "PK\5\6\0\0", archive),
    MARK(0, "7z\xBC\xAF\x27\x1C", archive),
    MARK(0, "Rar!\x1A\7", archive),
    MARK(0, "MSCF\0\0\0\0", archive),
    MARK(0, "!<arch>\n", archive),
    MARK(257, "ustar\0", archive),
    MARK(257, "ustar  \0", archive),
    MARK(0, "\x1F\x8B\x08", compressed),
    MARK(0, "\x1F\x9D\x90", compressed),
    MARK(0, "BZh_1AY&SY", compressed),
    MARK(0, "\3757zXZ\0", compressed),
    MARK(0, "]\0\0_\0\xFF\xFF\xFF\xFF", compressed),
    MARK(0, "\x28\xB5\x2F\xFD", compressed),
    MARK(0, "\x04\x22\x4D\x18", compressed),
    MARK(0, "LZIP\1", compressed),
    MARK(0, "GHDLwave\n", waveform),
    MARK(0, "\0\0\0\0\0\0\0\1\x49", waveform),
    MARK(0, "\xD4\xC3\xB2\xA1", packets),
    MARK(0, "\xA1\xB2\xC3\xD4", packets),
    MARK(0, "\x4D\x3C\xB2\xA1", packets),
    MARK(0, "\xA1\xB2\x3C\x4D", packets),
    MARK(0, "\n\r\r\n____\x4D\x3C\x2B\x1A", packets),
    MARK(0, "\n\r\r\n____\x1A\x2B\x3C\x4D", packets),
    MARK(0, "btsnoop\0", packets),
    MARK(0, "\x1B\0______\xFF\xFF\0\0\0\0_\0", packets), /* USBPcap's header */
    MARK(0, "\x1C\0______\xFF\xFF\0\0\0\0_\0", packets),
    MARK(0, "______\xFF\xFFS\3_____\0", packets), /* usbmon's */
    MARK(0, "\xFF\xD8\xFF_\0", picture),
    MARK(0, "\xFF\xD8\xFF\xE1", picture),
    MARK(0, "\xFF\xD8\xFF\xE2", picture),
    MARK(0, "GIF8_a______\0", picture),
    MARK(0, "GIF8_a______\x31", picture),
    MARK(0, "BM____\0\0\0\0__\0\0_\0\0\0", picture),
    MARK(0, "II*\0___\0", picture),
    MARK(0, "MM\0*\0", picture),
    MARK(0, "RIFF____WEBP", picture),
    MARK(0, "\0\0\0_ftyp", picture),
    MARK(0, "/* XPM */", picture),
    MARK(0, "<svg ", picture),
    MARK(0, "%PDF-", document),
    MARK(0, "%!PS", document),
    MARK(0, "{\\rtf", document),
    MARK(0, "\xD0\xCF\x11\xE0", document),
    MARK(0, "SQLite format 3\0", document),
    MARK(0, "<?xml ", document),
    MARK(0, "<!DOCTYPE ", document),
    MARK(0, "<!doctype ", document),
    MARK(0, "<html", document),
    MARK(0, "<HTML", document),
    MARK(0, "RIFF____WAVE", data_file),
    MARK(0, "RIFF____AVI ", picture),
    MARK(0, "\x93NUMPY", data_file),
    MARK(0, "MATLAB 5.0 MAT", data_file),
    MARK(0, "\x89HDF\r\n", data_file),
    MARK(0, "I2C>", i2c_console),
    MARK(0, "libsigrok _._._\nAcquisition", drawn_levels),
    MARK(0, ";Rate: ", drawn_levels),
    MARK(0, "\0\1\0\0\0_\0\x80\0\3", font),
    MARK(0, "\0\1\0\0\0_\1\0\0\4", font),
    MARK(0, "OTTO\0", font),
    MARK(0, "\1fcp", font),
    MARK(0, "STARTFONT 2", font),
    MARK(0, "\177ELF", elf),
    MARK(0, "MZ_\0_\0\0\0_\0", executable),
    MARK(78, "This program cannot be run in DOS", executable),
    MARK(0, "\xCF\xFA\xED\xFE", executable),
    MARK(0, "\xCA\xFE\xBA\xBE\0\0\0", executable),
    MARK(0, "\0asm\1\0\0\0", executable),
    MARK(0, ":######0###", intel_hex),
    MARK(0, "S0__0000", firmware),
    MARK(0, "UF2\nWQ]\x9E", firmware),
    MARK(0, "\x0C\x94__\x0C\x94__\x0C\x94__\x0C\x94", firmware), /* an AVR's table of jumps */
    MARK(0, "\0__\x20___\x08___\x08___\x08", firmware),          /* an STM32's vectors */
    MARK(32, "\x32\x54\xCD\xAB", firmware),                      /* an ESP32's */
};

static const struct {
    const char *extensions, *refusal;
    bool is_certain; /* even if a format claims the file */
} names[] = {
    {".sal .dsl .logicdata .kvdat", analyser_session, true},
    {".ico .jpg .jpeg .tga .pcx .svg", picture, true},
    {".exe", executable, true},
    {".pyc", script, true},
    {".py", script, false},
    {".ino", sketch, false},
    {".c .cpp .h .sh .ps1 .bat .bas .asm .js .lua .rb .pl .v .vhd", program, false},
    {".csv .tsv", table, false},
    {".json .yaml .yml .xml .html", document, false},
};

const char *refusal_of_name(const char *path, bool is_claimed)
{
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < COUNT(names); i++)
        if ((names[i].is_certain || !is_claimed) &&
            span_is_listed((struct span){extension, strlen(extension)}, names[i].extensions))
            return names[i].refusal;
    return NULL;
}

static bool has_mark(struct span head, const struct mark *mark)
{
    if (head.length < mark->offset + mark->length)
        return false;
    for (size_t i = 0; i < mark->length; i++) {
        char wanted = mark->bytes[i], found = head.start[mark->offset + i];
        if (wanted != '_' && wanted != found && !(wanted == '#' && digit_value(found) < 16))
            return false;
    }
    return true;
}

const char *refusal_of_bytes(struct span head)
{
    for (size_t i = 0; i < COUNT(marks); i++)
        if (has_mark(head, &marks[i]))
            return marks[i].refusal;
    return NULL;
}
