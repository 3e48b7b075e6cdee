/* Checks whether the first bytes make sense only bit-reversed, inverted, or in another protocol. */
#include <string.h>

#include "emu/hints/hints.h"
#include "util/minmax.h"

/* How much of some bytes a firmware would understand. */
struct parse_score {
    size_t bytes, commands;
    bool prose;
};

static const struct distortion {
    bool reversed, inverted;
    const char *code, *what, *remedy;
} distortions[] = {
    {true, false, "bit-reversed", "bit-reversed", NULL},
    {false, true, "inverted", "inverted", "look for an inverting buffer on the data line"},
    {true, true, "bit-reversed", "bit-reversed and inverted",
     "check the bit order, and look for an inverting buffer on the data line"},
};

#define ANY ""
#define DIGIT "0123456789"

#define FE_BACKPACK                                                                                \
    "the protocol of serial LCD backpacks (FE and an HD44780 instruction, where the "              \
    "gu128x32f-7806a wants 0F and the instruction)"

/* Where a protocol's pattern is looked for, when the sample also has the module's own commands. */
enum search { NOT_SEARCHED, BEFORE_FIRST_COMMAND, OUTSIDE_COMMANDS };

/* The bytes that identify a protocol. Each string of a pattern lists what one byte may be. */
static const struct protocol {
    const char *name;
    const char *pattern[6];
    enum search search;
    const char *not_on; /* a command set in which the bytes make sense */
    bool is_emulated;   /* its name already says which model to try */
} protocols[] = {
    {.name = "the Matrix Orbital protocol (FE and a letter), which many serial LCDs speak",
     .pattern = {"\xFE", "XGHBFJKSTQRCDNPYLM\x91\x98\x99"}},
    {.name = FE_BACKPACK,
     .pattern = {"\xFE", "\x01\x02\x06\x0E\x80\xC0\x94\xD4"},
     .search = BEFORE_FIRST_COMMAND},
    {.name = FE_BACKPACK,
     .pattern = {"\xFE", "\x04\x08\x0C\x10\x14\x18\x1C\x28\x38\x40"},
     .search = BEFORE_FIRST_COMMAND,
     .not_on = "gu7000"},
    {.name = "Noritake's CU-U serial protocol (F8 before a command, FA before a character)",
     .pattern = {"\xF8", "\x01\x02\x06\x08\x0C\x0E\x0F\x28\x30\x38\x80\xC0\x94\xD4", "\xF8\xFA",
                 ANY, "\xF8\xFA"},
     .search = BEFORE_FIRST_COMMAND},
    {.name = "Noritake's CU-T command set (ESC H, L, C and I)", .pattern = {"\x1B", "HLCI"}},
    {.name = "the DMA mode of Noritake's GU-3000 series (02 44)",
     .pattern = {"\x02", "D", ANY, "BFSWX"},
     .search = BEFORE_FIRST_COMMAND},
    {.name = "the commands of Noritake's GU-800 series (62, a number and FF)",
     .pattern = {"b", ANY, "\xFF", "b", ANY, "\xFF"},
     .search = BEFORE_FIRST_COMMAND},
    {.name = "a point-of-sale display's protocol (1F 24 and four digits)",
     .pattern = {"\x1F", "$", DIGIT, DIGIT, DIGIT, DIGIT},
     .search = OUTSIDE_COMMANDS},
    {.name = "ANSI terminal codes (ESC [)", .pattern = {"\x1B", "["}},
    {.name = "the CD5220 pole display protocol (ESC Q)", .pattern = {"\x1B", "Q"}},
    {.name = "the GU128x32F-7806's protocol (0F and an instruction); try the model gu128x32f-7806a",
     .pattern = {"\x0F", "\x01\x02\x06\x0C\x20\x28\x30\x38\x80\xC0\xF0\xF1\xF2"},
     .not_on = "gu7806",
     .is_emulated = true},
    {.name = "the GU-7000 command set (ESC and US); try a model such as nagp1250ab",
     .pattern = {"\x1B\x1F", "@($"},
     .not_on = "gu7000",
     .is_emulated = true},
};

static bool is_text(uint8_t byte)
{
    return (byte >= 0x20 && byte < 0x7F) || byte == 0 || (byte >= 0x08 && byte <= 0x0D);
}

static bool has_small_letter(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (bytes[i] >= 'a' && bytes[i] <= 'z')
            return true;
    return false;
}

/* Whether the bytes look like words, and are too many to do so by chance. */
static bool is_prose(const uint8_t *bytes, size_t count)
{
    bool vowel = false;
    for (size_t i = 0; i < count; i++) {
        if (!is_letter(bytes[i]) && !is_among(bytes[i], "0123456789 .,:!?-'%/=\f\r\n"))
            return false;
        vowel |= is_among(bytes[i], "aeiouAEIOU");
    }
    return vowel && count >= 5 && memcmp(bytes, bytes + 2, count - 2) != 0;
}

static struct parse_score score_stream(const struct firmware_ops *firmware, const uint8_t *bytes,
                                       size_t count)
{
    struct parse_score score = {.prose = is_prose(bytes, count)};
    for (size_t i = 0; i < count;) {
        size_t length = firmware->command_length(bytes + i, count - i);
        score.commands += length > 0;
        score.bytes += length ? length : is_text(bytes[i]);
        i += length ? length : 1;
    }
    return score;
}

static uint8_t reverse_bits(uint8_t byte)
{
    int reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        reversed = reversed << 1 | (byte >> bit & 1);
    return (uint8_t)reversed;
}

static void distort(const struct stream_sample *sample, const struct distortion *how,
                    uint8_t *bytes)
{
    for (size_t i = 0; i < sample->count; i++) {
        uint8_t byte = how->reversed ? reverse_bits(sample->bytes[i]) : sample->bytes[i];
        bytes[i] = how->inverted ? (uint8_t)~byte : byte;
    }
}

static void hint_distortion(const struct stream_sample *sample, struct firmware_base *base,
                            const struct distortion *how)
{
    uint8_t bytes[SAMPLE_SIZE];
    size_t shown = sample->count < 8 ? sample->count : 8;
    const char *bit_order =
        config_of(base)->info.msb_first
            ? "send SPI MSB first, and on a bus check the order of D0 to D7"
            : "send SPI LSB first, not MSB first, and on a bus check the order of D0 to D7";
    distort(sample, how, bytes);
    vfd_diag_hint(base, how->code, sample->offset, NULL,
                  "the stream makes sense only %s: %s is then %s; %s", how->what,
                  vfd_strbuf_hex(sample->bytes, shown).text, vfd_strbuf_hex(bytes, shown).text,
                  how->remedy ? how->remedy : bit_order);
}

static bool detect_distortion(const struct stream_sample *sample, struct firmware_base *base,
                              size_t best_score)
{
    const struct distortion *best = NULL;
    for (size_t i = 0; i < COUNT(distortions); i++) {
        uint8_t bytes[SAMPLE_SIZE];
        distort(sample, &distortions[i], bytes);
        struct parse_score score = score_stream(model_of(base)->firmware, bytes, sample->count);
        /* Katakana, inverted, reads as capitals, so inverted text must have a small letter. */
        bool prose =
            score.prose && (distortions[i].reversed || has_small_letter(bytes, sample->count));
        bool convincing = (score.commands || prose) && score.bytes * 10 >= sample->count * 9;
        if (convincing && score.bytes > best_score) {
            best = &distortions[i];
            best_score = score.bytes;
        }
    }
    if (best)
        hint_distortion(sample, base, best);
    return best;
}

/* FE also draws a square, so before letters it may be a bullet. FE X always counts as "clear". */
static bool is_bullet(const uint8_t *bytes, size_t count)
{
    return count > 2 && bytes[0] == 0xFE && is_letter(bytes[1]) && bytes[1] != 'X' &&
           is_letter(bytes[2]);
}

/* A row of one character, such as a rule of degree signs, is not a protocol. */
static bool has_pattern(const struct protocol *protocol, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < COUNT(protocol->pattern) && protocol->pattern[i]; i++) {
        const char *set = protocol->pattern[i];
        if (i == count || (*set ? !is_among(bytes[i], set) : bytes[i] == bytes[0]))
            return false;
    }
    return !is_bullet(bytes, count);
}

static void hint_protocol(const struct stream_sample *sample, struct firmware_base *base,
                          const struct protocol *protocol, size_t first)
{
    struct strbuf message = {0};
    vfd_strbuf_add(&message, "%s does not speak this: %s looks like %s", config_of(base)->info.name,
                   vfd_strbuf_hex(sample->bytes + first, 2).text, protocol->name);
    if (!protocol->is_emulated)
        vfd_strbuf_add(&message, "; give the host software a driver for %s",
                       model_of(base)->firmware->driver_name);
    vfd_diag_hint(base, "foreign-protocol", sample->offset + first, NULL, "%s", message.text);
}

static bool match_protocol(const struct stream_sample *sample, struct firmware_base *base,
                           const struct protocol *protocol)
{
    if (protocol->not_on && strcmp(protocol->not_on, config_of(base)->info.command_set) == 0)
        return false;
    size_t found = 0, first = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const uint8_t *bytes = sample->bytes + i;
        size_t command_size = model_of(base)->firmware->command_length(bytes, sample->count - i);
        if (has_pattern(protocol, bytes, sample->count - i))
            first = found++ ? first : i;
        else if (command_size && protocol->search != OUTSIDE_COMMANDS)
            break;
        else if (command_size)
            i += command_size - 1;
    }

    /* One FE amid text proves nothing. */
    if (!found ||
        (found == 1 && first > 0 && !protocol->pattern[2] && sample->bytes[first] >= 0x20 &&
         (first + 2 >= sample->count || sample->bytes[first + 2] >= 0x20)))
        return false;
    hint_protocol(sample, base, protocol, first);
    return true;
}

/* The length of the GU-600 command that begins with this byte: 1 for text, and 0 for neither. */
static size_t gu600_length(uint8_t byte)
{
    if (byte == 0x10) /* the cursor */
        return 3;
    if (byte >= 0x12 && byte <= 0x15) /* an area */
        return 5;
    if (byte == 0x1A || byte == 0x1B) /* the write mode; brightness and the like */
        return 2;
    return is_text(byte) || is_among(byte, "\x0E\x16\x17\x19\x1C\x1D\x1E");
}

/* Its codes are single bytes, which any garbage has. So all of the sample must parse, up to any
 * image, and hold two commands that a GU-7000 driver has no reason to send. */
static bool match_gu600(const struct stream_sample *sample, struct firmware_base *base)
{
    enum { IMAGE = 0x18, HEIGHT = 64 };
    static const struct protocol gu600 = {
        .name = "the commands of Noritake's GU-600 and K61x series (19, 10 x y, 1A, 1C to 1E)"};
    const uint8_t *bytes = sample->bytes;
    size_t found = 0, first = 0;
    for (size_t i = 0; i < sample->count && bytes[i] != IMAGE; i += gu600_length(bytes[i])) {
        if (!gu600_length(bytes[i]))
            return false;
        bool has_y = gu600_length(bytes[i]) >= 3 && i + 2 < sample->count;
        if (has_y && bytes[i + 2] >= HEIGHT)
            return false;
        if (has_y ? bytes[i + 2] < ' ' : is_among(bytes[i], "\x19\x1A\x1C\x1D\x1E"))
            first = found++ ? first : i;
    }
    /* Where those bytes are characters, as on the 7806, they make no mistake. */
    if (found < 2 || !base->diagnostics[VFD_MISTAKE].total)
        return false;
    hint_protocol(sample, base, &gu600, first);
    return true;
}

void vfd_hint_detect_protocol(struct stream_sample *sample, struct firmware_base *base)
{
    if (sample->closed || !sample->count)
        return;
    struct parse_score as_sent =
        score_stream(model_of(base)->firmware, sample->bytes, sample->count);
    sample->closed = !as_sent.commands && detect_distortion(sample, base, as_sent.bytes);
    for (size_t i = 0; i < COUNT(protocols) && !sample->closed; i++)
        if (protocols[i].search != NOT_SEARCHED || !as_sent.commands)
            sample->closed = match_protocol(sample, base, &protocols[i]);
    sample->closed = sample->closed || as_sent.commands > 0 || match_gu600(sample, base);
}

void vfd_hint_sample_byte(struct stream_sample *sample, struct firmware_base *base,
                          struct host_input input)
{
    if (input.action != VFD_BYTE) {
        sample->closed = true;
        return;
    }
    if (!sample->count)
        sample->offset = input.offset;
    sample->bytes[sample->count++] = input.value;
    if (sample->count == SAMPLE_SIZE) {
        vfd_hint_detect_protocol(sample, base);
        sample->closed = true;
    }
}
