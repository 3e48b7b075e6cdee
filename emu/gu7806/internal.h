/* The state of the HD44780-compatible firmware. Sections are the GU128x32F-7806A datasheet's. */
#ifndef EMU_GU7806_INTERNAL_H
#define EMU_GU7806_INTERNAL_H

#include "emu/firmware.h"
#include "emu/hints/hints.h"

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

/* ---- commands.c ---- */

enum group {
    GROUP_LCD, /* these end graphic mode */
    GROUP_GRAPHIC,
    GROUP_PORT,  /* on the parallel link only */
    GROUP_SERIAL /* on the serial links only */
};

struct operand {
    const char *name;
    bool is_code;                        /* better read in hex */
    const char *(*word)(uint8_t letter); /* what it means, or NULL if nothing */
};

struct instruction {
    uint8_t first, last; /* of its codes */
    enum group group;
    const char *name;
    void (*execute)(struct gu7806 *self);
    const char *detail; /* what these codes choose; NULL for an address, or if nothing */
    bool has_address;
    struct operand operands[MAX_OPERANDS + 1];       /* up to one with no name */
    void (*take)(struct gu7806 *self, uint8_t byte); /* the payload, whose length execute() sets */
};

const struct instruction *find_instruction(uint8_t code);
int operand_count(const struct instruction *instruction);

/* ---- parser.c ---- */

/* §5.3.4. While an instruction awaits bytes, 0Fh is one of them. */
enum framing decoder_framing(const struct board *board, uint8_t byte);

void decoder_take(struct gu7806 *self, struct input input);

/* Ends a run of bytes that might be UTF-8, at the byte that follows it. */
void decoder_end_word(struct gu7806 *self, uint8_t next);

/* ---- messages.c ---- */

void explain_instruction(const struct decoder *decoder, struct phrase *detail);

/* The instruction is NULL if the code is none, or else belongs to the other kind of link. */
void report_unusable(struct gu7806 *self, const struct instruction *instruction);

/* `cause` begins the sentence: "the input ends". */
void report_cut_short(struct gu7806 *self, const char *cause);

/* ---- charset.c ---- */

enum { FIRST_CHARACTER = 0x10 }; /* the codes below it are the user's, in CG RAM */

extern const char *const charset_names[FONT_7806_SET_COUNT];

/* Both are in the font of the current mode. */
const struct font_glyph *charset_glyph(const struct gu7806 *self, uint8_t code);
uint32_t charset_character(const struct gu7806 *self, uint8_t code);

void charset_get_tables(const struct gu7806 *self, struct code_tables *tables);

/* ---- cells.c ---- */

enum { CELL_SIZE = 8, CELLS_ACROSS = GLASS_WIDTH / CELL_SIZE };

/* The place in dd_ram of an address; -1 for those between and after the two lines. */
int dd_place(int address);

int line_top(const struct lcd *lcd, int line);

/* Finds the cell that shows an address. */
bool find_cell(const struct lcd *lcd, int address, int *line, int *column);

void draw_cell(struct gu7806 *self, int line, int column);
void draw_cells_of_glyph(struct gu7806 *self, int glyph);
void draw_all_cells(struct gu7806 *self);

/* ---- lcd.c ---- */

void lcd_write(struct gu7806 *self, uint8_t byte);

/* A read gives the byte at the counter, and then moves on as a write does (§6.1.7). */
uint8_t lcd_peek(const struct lcd *lcd);
void lcd_move_on(struct gu7806 *self);

void lcd_select_lines(struct gu7806 *self, int lines);

/* Instructions. */
void lcd_clear(struct gu7806 *self);
void lcd_home(struct gu7806 *self);
void lcd_entry_mode(struct gu7806 *self);
void lcd_display_control(struct gu7806 *self);
void lcd_shift_cursor(struct gu7806 *self);
void lcd_shift_display(struct gu7806 *self);
void lcd_function_set(struct gu7806 *self);
void lcd_set_cg_address(struct gu7806 *self);
void lcd_set_dd_address(struct gu7806 *self);

/* ---- graphics.c ---- */

void graphics_write(struct gu7806 *self, uint8_t code);

/* How far a character moves the cursor. */
int graphics_advance(const struct gu7806 *self, uint8_t code);

/* F2h's letter in words; NULL if it is none. */
const char *graphics_choice_name(uint8_t letter);

/* Instructions. */
void graphics_set_cursor(struct gu7806 *self);
void graphics_choose(struct gu7806 *self);

/* ---- areas.c ---- */

/* The operation's letter in words; NULL if it is none. */
const char *area_operation_name(uint8_t letter);

void area_execute(struct gu7806 *self);
void area_take_image(struct gu7806 *self, uint8_t byte);

/* ---- reads.c ---- */

uint8_t peek(const struct board *board, bool rs);
void note_status_read(struct board *board, uint64_t offset);

/* Instructions. */
void read_data(struct gu7806 *self);
void read_address(struct gu7806 *self);

/* ---- port.c ---- */

void port_reset(struct port *port);

/* A byte has been on the wire for its time. */
void port_end_transfer(struct board *board);

/* The device's side, as in the public header. */
void port_drive(struct board *board, uint8_t lines, uint8_t levels);
uint8_t port_levels(const struct board *board);
void port_receive(struct board *board, uint8_t byte, bool corrupt);

/* The host's read after F5h or F7h: its value, then its side effects. */
uint8_t port_peek(const struct gu7806 *self);
void port_end_read(struct gu7806 *self);

/* Instructions. */
void port_configure(struct gu7806 *self);
void port_ask_status(struct gu7806 *self);
void port_ask_data(struct gu7806 *self);
void port_out(struct gu7806 *self);
void port_begin_buffer(struct gu7806 *self);
void port_take_buffer(struct gu7806 *self, uint8_t byte);

/* ---- offscreen_hint.c ---- */

/* A character has been written at the counter's address, which is not on the glass. */
void hidden_note(struct gu7806 *self);

void hidden_hint(struct gu7806 *self);

#endif
