/* Checks whether the first edges on an async line fit only another baud rate, polarity or format.
 */
#include "emu/hints/hints.h"
#include "util/baud_rates.h"

static bool rises(const struct edge_log *log, int edge)
{
    return log->first_rises == (edge % 2 == 0);
}

static bool is_on_bit_boundary(vfd_time since_start, vfd_time bit)
{
    vfd_time slack = bit / 4 + since_start / 50;
    return since_start > bit / 2 && (since_start + slack) % bit <= 2 * slack;
}

/* Whether the edges are valid frames: each on a bit boundary, with a stop bit at the end. */
static bool fits(const struct edge_log *log, uint32_t baud, bool idles_high, bool needs_stop_bit)
{
    vfd_time bit = half_bits(baud, 2), to_stop = half_bits(baud, 19);
    int edge = rises(log, 0) == idles_high;
    int frames = 0;
    for (; edge < log->count; frames++) {
        vfd_time start = log->times[edge++];
        for (; edge < log->count && log->times[edge] - start <= to_stop; edge++)
            if (!is_on_bit_boundary(log->times[edge] - start, bit))
                return false;
        bool cut_short = edge == EDGE_LOG_SIZE;
        if (cut_short || rises(log, edge - 1) == idles_high)
            continue;
        if (needs_stop_bit)
            return false;
        edge++; /* a parity bit has ended */
    }
    return frames > 0;
}

static void hint(const struct edge_log *log, struct firmware_base *base, uint32_t baud,
                 bool inverted)
{
    const vfd_info *info = &config_of(base)->info;
    struct strbuf message = {0};
    if (baud != info->baud)
        vfd_strbuf_add(&message,
                       "SIN makes sense only at %u baud, but the module is set to %u; change the "
                       "host's rate or the jumpers%s",
                       baud, info->baud, inverted ? ". Also, " : "");
    if (inverted && info->level == VFD_LEVEL_CMOS)
        vfd_strbuf_add(
            &message, "SIN is inverted: it idles low, as at RS-232 level, but the module is set to "
                      "cmos and needs it to idle high; use the rs232 level, or a level shifter");
    else if (inverted)
        vfd_strbuf_add(&message,
                       "SIN is inverted: it idles high, as at CMOS level, but the module takes "
                       "rs232 and needs it to idle low; invert the line, as a level shifter does");
    vfd_diag_hint(base, baud != info->baud ? "wrong-baud" : "inverted", log->offset, NULL, "%s",
                  message.text);
}

enum { STOP_BIT = 9, FRAME_BITS = 10, MAX_FRAMES = EDGE_LOG_SIZE / 2 };

/* Samples the frames as the module does. Each has the start bit as bit 0, and the stop bit as
 * bit 9. The last is left out if the log may end inside it. */
static int sample_frames(const struct edge_log *log, const vfd_info *info, int frames[MAX_FRAMES])
{
    bool idles_high = info->level == VFD_LEVEL_CMOS;
    int count = 0;
    for (int edge = rises(log, 0) == idles_high; edge < log->count; count++) {
        vfd_time start = log->times[edge];
        frames[count] = 0;
        for (int bit = 0; bit < FRAME_BITS; bit++) {
            while (edge < log->count &&
                   log->times[edge] - start <= half_bits(info->baud, 2 * bit + 1))
                edge++;
            frames[count] |= (rises(log, edge - 1) == idles_high) << bit;
        }
        edge += edge < log->count && rises(log, edge) == idles_high;
    }
    return count - (count > 0 && log->count == EDGE_LOG_SIZE);
}

static bool is_first_of_its_kind(const int *frames, int index)
{
    int first = 0;
    while (frames[first] != frames[index])
        first++;
    return first == index;
}

/* The parity that all frames have over their data bits and the next one: 0, 1, or -1 for none. */
static int common_parity(const int *frames, int count, int data_bits)
{
    int parities = 0;
    for (int i = 0; i < count; i++) {
        int parity = 0;
        for (int bit = 1; bit <= data_bits + 1; bit++)
            parity ^= frames[i] >> bit & 1;
        parities |= 1 << parity;
    }
    return parities == 1 || parities == 2 ? parities - 1 : -1;
}

/* A parity bit after 8 data bits is taken for the stop bit, and shows when it is low. */
static bool suggests_8_bits(const int *frames, int count)
{
    int different = 0;
    bool has_low_stop = false;
    for (int i = 0; i < count; i++) {
        different += is_first_of_its_kind(frames, i);
        has_low_stop |= !(frames[i] >> STOP_BIT & 1);
    }
    return has_low_stop && different >= 2;
}

/* A parity bit after 7 data bits is taken for bit 7. A few bytes may share a parity by chance, so
 * many are needed; fewer if they begin with ESC @, or look like small letters with bit 7 set. */
static bool suggests_7_bits(const int *frames, int count, bool has_cyrillic)
{
    enum { ENOUGH = 9 };
    if (count >= 2 && (frames[0] >> 1 & 0x7F) == 0x1B && (frames[1] >> 1 & 0x7F) == '@')
        return true;
    int different = 0, high = 0, letters = 0;
    for (int i = 0; i < count; i++) {
        int byte = frames[i] >> 1 & 0xFF;
        if (!is_first_of_its_kind(frames, i))
            continue;
        different++;
        high += byte >> 7;
        letters += !has_cyrillic && byte >= (0x80 | 'a') && byte <= (0x80 | 'z');
    }
    return high && (high < different || letters) && different + 2 * letters >= ENOUGH;
}

/* Whether any pulse is one bit long. A host at a half or a quarter of the rate sends none, and its
 * frames can look as if they had parity. */
static bool has_single_bit(const struct edge_log *log, uint32_t baud)
{
    for (int edge = 1; edge < log->count; edge++)
        if (log->times[edge] - log->times[edge - 1] < half_bits(baud, 3))
            return true;
    return false;
}

static bool detect_parity(const struct edge_log *log, struct firmware_base *base)
{
    if (!has_single_bit(log, config_of(base)->info.baud))
        return false;
    int frames[MAX_FRAMES], count = sample_frames(log, &config_of(base)->info, frames);
    for (int data_bits = 8; data_bits >= 7; data_bits--) {
        int parity = common_parity(frames, count, data_bits);
        if (parity < 0 ||
            !(data_bits == 8 ? suggests_8_bits(frames, count)
                             : suggests_7_bits(frames, count, model_of(base)->cyrillic)))
            continue;
        vfd_diag_hint(base, "parity", log->offset, NULL,
                      "the line carries %d data bits and %s parity (%d%c1), but the module takes "
                      "8N1; set the host to 8 data bits and no parity",
                      data_bits, parity ? "odd" : "even", data_bits, parity ? 'O' : 'E');
        return true;
    }
    return false;
}

bool vfd_hint_detect_baud(struct edge_log *log, struct firmware_base *base)
{
    const vfd_info *info = &config_of(base)->info;
    bool idles_high = info->level == VFD_LEVEL_CMOS;
    if (log->closed || log->count < 4)
        return false;
    log->closed = fits(log, info->baud, idles_high, false) && detect_parity(log, base);
    if (log->closed || fits(log, info->baud, idles_high, true))
        return log->closed;

    /* Slowest first, since a multiple of the true rate may fit too. */
    for (size_t i = 0; i < COUNT(BAUD_RATES); i++) {
        for (int inverted = 0; inverted <= 1; inverted++) {
            if (fits(log, BAUD_RATES[i].baud, idles_high != inverted, true)) {
                hint(log, base, BAUD_RATES[i].baud, inverted);
                log->closed = true;
                return true;
            }
        }
    }
    return false;
}

bool vfd_hint_log_edge(struct edge_log *log, struct firmware_base *base, struct edge edge)
{
    if (log->closed)
        return false;
    if (!log->count)
        *log = (struct edge_log){.first_rises = edge.rises, .offset = edge.offset};
    log->times[log->count++] = edge.time;
    if (log->count < EDGE_LOG_SIZE)
        return false;
    bool hinted = vfd_hint_detect_baud(log, base);
    log->closed = true;
    return hinted;
}
