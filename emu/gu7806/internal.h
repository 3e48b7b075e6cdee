/* The state of the HD44780-compatible firmware. Sections are the GU128x32F-7806A datasheet's. */
#ifndef EMU_GU7806_INTERNAL_H
#define EMU_GU7806_INTERNAL_H

#include "emu/firmware.h"
#include "emu/hints/hints.h"

enum { GLASS_WIDTH = 128, GLASS_HEIGHT = 32 };
enum { LINE_LENGTH = 40, SECOND_LINE = 0x40, CG_SIZE = 64, SET_RS_LOW = 0x0F };
enum { MAX_OPERANDS = 5, PORT_BUFFER_SIZE = 128, LOG_SIZE = 4096 };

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

struct gu7806_port {
    enum port_mode mode;
    uint8_t options;        /* the low 7 bits of F4h's byte */
    uint8_t latch;          /* of I/O mode */
    uint8_t driven, levels; /* by the device */

    uint8_t queue[PORT_BUFFER_SIZE];
    int queued, released; /* F8h's bytes wait until the last of them has come */
    vfd_time started;     /* when the first queued byte began; VFD_NEVER if it has not */
    bool sent;            /* TXC */

    vfd_time rx_started; /* the frame on RXD; VFD_NEVER if there is none */
    int rx_count;        /* of its bits that are sampled, */
    unsigned rx_frame;   /* with the start bit as bit 0 */

    bool has_answer; /* the device has a byte ready to shift in */
    uint8_t answer;
    bool received, error; /* RXC, RX ERR */
    uint8_t data;
};

/* What a read with RS high gives. */
enum read_source { READ_RAM, READ_PORT_STATUS, READ_PORT_DATA };

struct instruction;

struct instruction_parser {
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

    /* For hints: the data since the last instruction. */
    int glyph_rows;
    uint64_t cg_bytes;
    int trailing_codes; /* of those, how many after the last whole character could be its code */
    bool has_text;
    uint8_t previous;
};

/* Text in DD RAM that no cell shows, unless a later shift brings it into view. */
struct offscreen_write {
    bool pending;
    uint64_t offset;
    int address, addressed;
};

struct byte_log {
    size_t count;
    uint8_t bytes[LOG_SIZE];
};

/* When the log is full, its older half is dropped. */
static inline void log_byte(struct byte_log *log, uint8_t byte)
{
    if (log->count == LOG_SIZE) {
        log->count /= 2;
        memcpy(log->bytes, log->bytes + log->count, log->count);
    }
    log->bytes[log->count++] = byte;
}

struct gu7806 {
    struct firmware_base base;
    struct instruction_parser parser;
    struct utf8_run utf8;
    struct offscreen_write offscreen;
    vfd_time duration; /* of the byte being executed */

    bool power;
    int dimming; /* quarters below full brightness */
    bool self_test;
    vfd_time function_set_at;
    enum read_source read_source;
    struct lcd lcd;
    struct graphics graphics;
    struct gu7806_port port;
    uint8_t dots[GLASS_HEIGHT][GLASS_WIDTH];

    struct byte_log replies, port_sent;
};

/* Executes an instruction, whose code and operands are in the parser. */
typedef void instruction_handler(struct gu7806 *self);

static inline const struct gu7806_times *lcd_times(const struct gu7806 *self)
{
    return &model_of(&self->base)->lcd_times;
}

static inline enum font_7806_set second_set(const struct gu7806 *self)
{
    return model_of(&self->base)->cyrillic ? FONT_CYRILLIC : FONT_INTERNATIONAL;
}

static inline bool shows_cursor(const struct gu7806 *self)
{
    return self->lcd.cursor_on && !self->graphics.on;
}

/* Writes row y (0 to 7) of eight columns as eight dots of a byte each. The columns are loaded as
 * one word, so that a shift and a mask do all eight at once. */
static inline void copy_row_of_dots(uint8_t *dots, const uint8_t *columns, int y)
{
    uint64_t word;
    memcpy(&word, columns, sizeof word);
    word = word >> (7 - y) & 0x0101010101010101;
    memcpy(dots, &word, sizeof word);
}

/* ---- commands.c ---- */

enum instruction_group {
    GROUP_LCD, /* these end graphic mode */
    GROUP_GRAPHIC,
    GROUP_PORT,  /* on the parallel link only */
    GROUP_SERIAL /* on the serial links only */
};

struct operand {
    const char *name;
    bool is_code;                        /* it is shown in hex */
    const char *(*word)(uint8_t letter); /* what it means, or NULL if nothing */
};

struct instruction {
    uint8_t first, last; /* of its codes */
    enum instruction_group group;
    const char *name;
    instruction_handler *execute;
    const char *detail; /* what these codes choose; NULL for an address, or if nothing */
    bool has_address;
    struct operand operands[MAX_OPERANDS + 1];          /* ends with one that has no name */
    void (*payload)(struct gu7806 *self, uint8_t byte); /* execute() sets its length */
};

const struct instruction *vfd_gu7806_find_instruction(uint8_t code);
int vfd_gu7806_operand_count(const struct instruction *instruction);
bool vfd_gu7806_get_command(const struct firmware_base *base, size_t index, vfd_command *out);

/* ---- parser.c ---- */

/* §5.3.4. While an instruction awaits bytes, 0Fh is one of them. */
enum framing vfd_gu7806_framing(const struct firmware_base *base, uint8_t byte);

vfd_time vfd_gu7806_execute(struct firmware_base *base, const struct host_input *input);

/* Call when a run of data has ended. */
void vfd_gu7806_hint_if_code_in_cg_ram(struct gu7806 *self);

/* ---- messages.c ---- */

void vfd_gu7806_describe_instruction(const struct instruction_parser *parser,
                                     struct strbuf *detail);

/* Reports an instruction that needs the other kind of link or, with NULL, an unknown code. */
void vfd_gu7806_report_unusable(struct gu7806 *self, const struct instruction *instruction);

/* `cause` begins the sentence: "the input ends". */
void vfd_gu7806_report_unfinished(struct gu7806 *self, const char *cause);

/* ---- charset.c ---- */

enum { FIRST_CHARACTER = 0x10 }; /* the codes below it are the user's, in CG RAM */

extern const char *const vfd_gu7806_charset_names[FONT_7806_SET_COUNT];

/* Both are in the font of the current mode. */
const struct font_glyph *vfd_gu7806_glyph(const struct gu7806 *self, uint8_t code);
uint32_t vfd_gu7806_character(const struct gu7806 *self, uint8_t code);

void vfd_gu7806_get_code_tables(const struct firmware_base *base, struct code_tables *tables);

/* ---- cells.c ---- */

enum { CELL_SIZE = 8, CELLS_ACROSS = GLASS_WIDTH / CELL_SIZE };

/* The index in dd_ram of an address on either line. */
static inline int dd_index(int address)
{
    return address < SECOND_LINE ? address : address - SECOND_LINE + LINE_LENGTH;
}

int vfd_gu7806_line_top(const struct lcd *lcd, int line);

/* Finds the cell that shows an address. */
static inline bool find_cell(const struct lcd *lcd, int address, int *line, int *column)
{
    bool is_second = address >= SECOND_LINE;
    int along = address - is_second * SECOND_LINE - lcd->shift;
    if (along < 0)
        along += LINE_LENGTH;
    bool is_far_half = along >= LINE_LENGTH / 2;
    *line = is_second + is_far_half * 2;
    *column = along - is_far_half * (LINE_LENGTH / 2);
    return *line < lcd->lines && *column < CELLS_ACROSS;
}

void vfd_gu7806_draw_cell(struct gu7806 *self, int line, int column, uint8_t code);
void vfd_gu7806_draw_cells_of_glyph(struct gu7806 *self, int glyph);
void vfd_gu7806_draw_all_cells(struct gu7806 *self);

/* ---- lcd.c ---- */

void vfd_gu7806_lcd_write(struct gu7806 *self, uint8_t byte);

/* A read gives the byte at the counter, and then moves on as a write does (§6.1.7). */
uint8_t vfd_gu7806_lcd_peek(const struct lcd *lcd);
void vfd_gu7806_advance_address(struct gu7806 *self);

void vfd_gu7806_select_lines(struct gu7806 *self, int lines);

instruction_handler vfd_gu7806_clear, vfd_gu7806_home, vfd_gu7806_entry_mode,
    vfd_gu7806_display_control, vfd_gu7806_shift_cursor, vfd_gu7806_shift_display,
    vfd_gu7806_function_set, vfd_gu7806_set_cg_address, vfd_gu7806_set_dd_address;

/* ---- graphics.c ---- */

void vfd_gu7806_graphics_write(struct gu7806 *self, uint8_t code);

/* How far a character moves the cursor. */
int vfd_gu7806_graphics_advance(const struct gu7806 *self, uint8_t code);

/* F2h's letter in words; NULL if it is unknown. */
const char *vfd_gu7806_font_choice_name(uint8_t letter);

instruction_handler vfd_gu7806_set_graphic_cursor, vfd_gu7806_set_font;

/* ---- areas.c ---- */

/* The operation's letter in words; NULL if it is unknown. */
const char *vfd_gu7806_operation_name(uint8_t letter);

void vfd_gu7806_set_area(struct gu7806 *self);
void vfd_gu7806_image_byte(struct gu7806 *self, uint8_t byte);

/* ---- reads.c ---- */

uint8_t vfd_gu7806_peek(const struct firmware_base *base, bool rs);
void vfd_gu7806_note_status_read(struct firmware_base *base, uint64_t offset);
void vfd_gu7806_reply(struct firmware_base *base, uint8_t byte);

instruction_handler vfd_gu7806_read_data, vfd_gu7806_read_address;

/* ---- port.c ---- */

void vfd_gu7806_port_reset(struct gu7806_port *port);

void vfd_gu7806_port_on_timer(struct firmware_base *base);

extern const struct port_ops vfd_gu7806_port_ops;

/* The host's read after F5h or F7h: its value, then its side effects. */
uint8_t vfd_gu7806_port_peek(const struct gu7806 *self);
void vfd_gu7806_port_end_read(struct gu7806 *self);

instruction_handler vfd_gu7806_port_configure, vfd_gu7806_port_select_status,
    vfd_gu7806_port_select_data, vfd_gu7806_port_out, vfd_gu7806_port_begin_buffer;
void vfd_gu7806_port_buffer_byte(struct gu7806 *self, uint8_t byte);

/* ---- offscreen_hint.c ---- */

/* A character has been written at the counter's address, which is not on the glass. */
void vfd_gu7806_offscreen_note(struct gu7806 *self);

void vfd_gu7806_offscreen_hint(struct gu7806 *self);

#endif
