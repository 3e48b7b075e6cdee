/* Checks whether the first edges on an async line fit only another baud rate or polarity. */
#include "emu/hints/hints.h"

static const uint32_t usual_bauds[] = {300,    1200,   2400,   4800,   9600,   14400,
                                       19200,  28800,  38400,  57600,  76800,  115200,
                                       230400, 250000, 460800, 500000, 921600, 1000000};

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
static bool fits(const struct edge_log *log, uint32_t baud, bool idles_high)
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
        if (!cut_short && rises(log, edge - 1) != idles_high)
            return false;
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

bool vfd_hint_detect_baud(struct edge_log *log, struct firmware_base *base)
{
    const vfd_info *info = &config_of(base)->info;
    bool idles_high = info->level == VFD_LEVEL_CMOS;
    if (log->closed || log->count < 4 || fits(log, info->baud, idles_high))
        return false;

    /* Slowest first, since a multiple of the true rate may fit too. */
    for (size_t i = 0; i < COUNT(usual_bauds); i++) {
        for (int inverted = 0; inverted <= 1; inverted++) {
            if (fits(log, usual_bauds[i], idles_high != inverted)) {
                hint(log, base, usual_bauds[i], inverted);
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
