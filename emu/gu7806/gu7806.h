/* The state of the HD44780-compatible firmware. Sections are the GU128x32F-7806A datasheet's. */
#ifndef EMU_GU7806_GU7806_H
#define EMU_GU7806_GU7806_H

#include "emu/board/board.h"
#include "emu/hint/utf8.h"

enum { GLASS_WIDTH = 128, GLASS_HEIGHT = 32 };
enum { LINE_LENGTH = 40, CG_SIZE = 64, SET_RS_LOW = 0x0F };
enum { MAX_OPERANDS = 5, PORT_BUFFER_SIZE = 128, KEPT_REPLIES = 4096 };

struct lcd {
    uint8_t dd_ram[2 * LINE_LENGTH];
    uint8_t cg_ram[CG_SIZE];
    int address;
    bool in_cg_ram;
    int step;         /* of the counter: 1 or -1 */
    bool entry_shift; /* the display follows each read and write */
    int shift;        /* cells to the left, 0 to 39 */
    int lines;
    bool cursor_on;
    enum font_7806_set set;
    int addressed; /* what the last set-address command chose */
};

/* Corners included. */
struct area {
    int left, top, right, bottom;
};

struct bitmap {
    struct area area;
    bool vertical_bytes, steps_down;
    int across, down, taken; /* in bytes */
};

struct graphics {
    bool on;
    int x, y;
    enum font_size size;
    bool doubled;
    enum font_7806_set set;
    bool proportional;
    int spacing;
    struct bitmap bitmap;
};

enum port_mode { PORT_IO, PORT_SYNC, PORT_ASYNC };

struct port {
    enum port_mode mode;
    uint8_t options;        /* the low 7 bits of F4h's byte */
    uint8_t latch;          /* of I/O mode */
    uint8_t driven, levels; /* by the device */

    uint8_t queue[PORT_BUFFER_SIZE];
    int queued, released; /* F8h's bytes wait until the last of them has come */
    vfd_time started;     /* the byte at the queue's head; VFD_NEVER if none is on the wire */
    bool sent;            /* TXC */

    bool has_answer; /* the device has a byte ready to shift in */
    uint8_t answer;
    bool received, error; /* RXC, RX ERR */
    uint8_t data;
};

/* What a read with RS high gives. */
enum read_source { READ_RAM, READ_PORT_STATUS, READ_PORT_DATA };

struct instruction;

struct decoder {
    uint64_t start, offset; /* of the command, and of the byte being executed */
    bool prefixed;          /* 0Fh has made the next byte a command */
    uint64_t prefix_offset;
    const struct instruction *instruction; /* while it awaits operands or a payload */
    uint8_t code;
    int operand_count;
    uint8_t operands[MAX_OPERANDS];
    int payload_left;
    bool awaits_brightness;
    bool in_glyph; /* CG RAM data has begun a character, and not ended it */
    bool reported_unfinished;
};

/* Text in DD RAM that no cell shows, unless a shift is yet to come. */
struct hidden_text {
    bool pending;
    uint64_t offset;
    int address, addressed;
};

struct gu7806 {
    struct board board;
    struct decoder decoder;
    struct utf8_watch utf8;
    struct hidden_text hidden;
    vfd_time duration; /* of the byte being executed */

    bool power;
    int dimming; /* quarters below full brightness */
    bool self_test;
    vfd_time function_set_at;
    enum read_source read_source;
    struct lcd lcd;
    struct graphics graphics;
    struct port port;
    uint8_t dots[GLASS_HEIGHT][GLASS_WIDTH];

    size_t reply_count;
    uint8_t replies[KEPT_REPLIES];
};

static inline const struct gu7806_times *lcd_times(const struct gu7806 *self)
{
    return &board_model(&self->board)->lcd_times;
}

static inline enum font_7806_set second_set(const struct gu7806 *self)
{
    return board_model(&self->board)->cyrillic ? FONT_CYRILLIC : FONT_INTERNATIONAL;
}

static inline bool shows_cursor(const struct gu7806 *self)
{
    return self->lcd.cursor_on && !self->graphics.on;
}

/* A mistake in the command under way. */
static inline void object(struct gu7806 *self, const char *code, const char *message)
{
    board_mistake(&self->board, code, self->decoder.start, self->decoder.offset, message);
}

#endif
