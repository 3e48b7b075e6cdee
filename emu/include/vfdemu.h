/* libvfdemu: graphic VFD modules by Futaba and Noritake, emulated to the nanosecond.
 *
 * Emulated: the firmware and its execution times, the input buffer, BUSY, and the links down to
 * their pins. Not emulated: voltages, the tube's multiplexing, and the makers' own glyph shapes.
 *
 * The library has no I/O, clock or global state, and allocates only to make a module. Time moves
 * only when the caller moves it, and only forwards. Modules are independent, but each must be
 * used by one thread at a time. Zero-initialise the structs that you pass in.
 *
 * Compatibility: a program built with an earlier version of this header keeps working, rebuilt or
 * not, and the soname stays libvfdemu.so.0. So the layout of every struct here is frozen, and so
 * is the value of every constant but VFD_VERSION. The library grows only by new functions, enum
 * values, pins, keys and diagnostic codes: be ready for ones that you do not know. */
#ifndef VFDEMU_H
#define VFDEMU_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The version of this header, and that of the library which is running. */
#define VFD_VERSION "0.1.0"
const char *vfd_version(void);

typedef struct vfd vfd;

/* Nanoseconds from the module's creation. Time stops at the limit, which is 250 years. */
typedef uint64_t vfd_time;
#define VFD_US UINT64_C(1000)
#define VFD_MS (1000 * VFD_US)
#define VFD_SECOND (1000 * VFD_MS)
#define VFD_TIME_LIMIT (VFD_SECOND * 3600 * 24 * 365 * 250)
#define VFD_NEVER UINT64_MAX

enum { VFD_NAME_SIZE = 48, VFD_MESSAGE_SIZE = 400 };

/* ---- Creating a module ---- */

typedef enum {
    VFD_LINK_DEFAULT,
    VFD_LINK_ASYNC,
    VFD_LINK_SYNC,
    VFD_LINK_PARALLEL,
    VFD_LINK_SPI,
    VFD_LINK_I2C
} vfd_link;
typedef enum { VFD_LEVEL_DEFAULT, VFD_LEVEL_CMOS, VFD_LEVEL_RS232 } vfd_level;
typedef enum { VFD_BUS_DEFAULT, VFD_BUS_M68, VFD_BUS_I80 } vfd_bus;

typedef struct {
    uint32_t character;   /* Unicode */
    int width, height;    /* of its font: 5x5, 5x7, 7x7, 7x15 or 10x14 */
    uint16_t columns[10]; /* from the left; bit 15 is the top dot */
} vfd_glyph;

/* Changes a property of the model (see vfd_property), or one of these settings:
 *   sample_period_ns  the resolution of the times given to vfd_set_pins(). A pin limit is
 *                     reported only if it is broken by more than this. 0 by default.
 *   i2c_address       the jumpers: 0x50, which is the default, 0x51, 0x70 or 0x71. */
typedef struct {
    const char *key;
    int64_t value;
} vfd_override;

/* All zeros is a NAGP1250AB with its factory jumpers. vfd_create() keeps no pointer to it. */
typedef struct {
    const char *model; /* in any case; a NAGP1250 may end in its interface option: -0, -2, -3 */
    vfd_link link;
    vfd_level level;
    vfd_bus bus;
    uint32_t baud;
    bool self_test;   /* the jumper */
    bool cold;        /* begin at power-on, still busy */
    const char *name; /* what to call a model that has overrides */
    const vfd_override *overrides;
    size_t override_count;
    const vfd_glyph *glyphs; /* replace built-in glyphs of the same character and size */
    size_t glyph_count;
} vfd_config;

/* On failure returns NULL and, unless error is NULL, explains there. config may be NULL. */
vfd *vfd_create(const vfd_config *config, char error[VFD_MESSAGE_SIZE]);
void vfd_destroy(vfd *module);

/* The built-in models, from 0; NULL past the last. Any other GU-7000 part number is a model too: it
 * is a glass, such as "gu140x16g", and an ending, such as "-7003b". */
const char *vfd_model_name(size_t index);
const char *vfd_glass_name(size_t index);

/* The name of each value from 1 up, such as "async". NULL for the default, and past the last. */
const char *vfd_link_name(vfd_link link);
const char *vfd_level_name(vfd_level level);
const char *vfd_bus_name(vfd_bus bus);

/* Whether the model has this link, given its overrides. Every model has VFD_LINK_DEFAULT. */
bool vfd_has_link(const vfd *module, vfd_link link);

/* Moves the jumpers to another link, for a host that shows only later which one it uses. Time,
 * start-up, /RESET, the other jumpers, diagnostics and listeners carry over. The other inputs take
 * the link's idle levels, which pin listeners are told. Returns false, and changes nothing, if the
 * model lacks the link, or if a byte has been sent on another. */
bool vfd_select_link(vfd *module, vfd_link link);

/* ---- Moving time ---- */

vfd_time vfd_now(const vfd *module);
void vfd_advance(vfd *module, vfd_time to);

/* Nothing that can be read from the module changes before this time; VFD_NEVER when at rest. */
vfd_time vfd_next_change(const vfd *module);

/* Ends the input: runs until every byte is executed and every reply sent, then reports an
 * unfinished command and any pending hints. Returns false if time reaches `until` first. More input
 * may still follow. */
bool vfd_finish(vfd *module, vfd_time until);

/* Gives the pending hints now, for input that is cut short: an unfinished command is no mistake. */
void vfd_give_hints(vfd *module);

/* ---- Sending bytes ---- */

typedef enum { VFD_FLOW_WAIT, VFD_FLOW_NONE } vfd_flow; /* whether the host honours BUSY */

/* Sends bytes back to back at the link's rate, and returns how many could start by `until`. Time
 * is left where the last one starts, or at `until` if some are left over. */
size_t vfd_send(vfd *module, const void *bytes, size_t count, vfd_flow flow, vfd_time until);

typedef enum {
    VFD_BYTE,        /* as vfd_send() sends it */
    VFD_COMMAND,     /* 7806, parallel link: a write with RS low, */
    VFD_DATA,        /* a write with RS high, */
    VFD_READ,        /* and a data read, whose result is a reply */
    VFD_RESET,       /* the shortest valid pulse on /RESET. This and the rest never wait for BUSY */
    VFD_POWER_CYCLE, /* off for as long as that pulse, and on again */
    VFD_STATUS /* 7806, parallel link: a read of BUSY and the address, whose result is a reply */
} vfd_action;

/* As vfd_send(), for one action, which is a whole byte on a 4-bit bus too. Where there is no RS
 * line, commands, data and reads are left out and reported. */
bool vfd_act(vfd *module, vfd_action action, uint8_t value, vfd_flow flow, vfd_time until);

/* The same for a capture that has its own times: the transfer takes no longer than `duration`. On
 * the async link it takes as long as the baud rate says, unless `duration` is within 5 % of that.
 */
bool vfd_act_within(vfd *module, vfd_action action, uint8_t value, vfd_flow flow, vfd_time until,
                    vfd_time duration);

/* One strobe of the parallel bus, now. A 4-bit bus takes two for a byte, on D4 to D7. */
void vfd_bus_write(vfd *module, bool rs, uint8_t lines);
uint8_t vfd_bus_read(vfd *module, bool rs);

/* ---- Pins ---- */

/* A set bit is a high level. */
typedef uint32_t vfd_pins;
enum {
    VFD_PIN_DATA = 0xFF,  /* D0 to D7 */
    VFD_PIN_SIN = 1 << 8, /* RXD on the async link, and of the 7806's port */
    VFD_PIN_SCK = 1 << 9,
    VFD_PIN_SS_N = 1 << 10, /* /CS on the SPI link */
    VFD_PIN_RESET_N = 1 << 11,
    VFD_PIN_WR_N = 1 << 12,
    VFD_PIN_RD_N = 1 << 13,
    VFD_PIN_RS = 1 << 14,
    VFD_PIN_RW = 1 << 15,
    VFD_PIN_E = 1 << 16,
    VFD_PIN_HB = 1 << 17,
    /* Outputs. */
    VFD_PIN_SBUSY = 1 << 18, /* MB on the 7806 */
    VFD_PIN_PBUSY = 1 << 19,
    VFD_PIN_SOUT = 1 << 20,    /* TXD on the async link */
    VFD_PIN_DRIVING = 1 << 21, /* no pin: the module drives the data lines, in answer to a read */
    /* Open-drain. An input is the host's level, and an output the module's: the wire is both. */
    VFD_PIN_SDA = 1 << 22,
    VFD_PIN_SCL = 1 << 23,
    /* On the parallel link, the outputs also have vfd_port_levels(), shifted left by this. */
    VFD_PIN_PORT_SHIFT = 24
};

/* Advances to `at` and sets every input. A first call at time 0 gives the levels that the lines
 * start with, and makes no edges. For unconnected pins use vfd_info's idle_inputs. */
void vfd_set_pins(vfd *module, vfd_time at, vfd_pins inputs);
vfd_pins vfd_get_inputs(const vfd *module);

/* For a host whose own times are estimates: what it does next may really come this much later. If
 * that would meet a pin's timing limit, the fault is the hint `tight-timing`, and no mistake. */
void vfd_allow_delay(vfd *module, vfd_time delay);

/* Advances to `at` and reads the outputs, which then stay as they are at least until
 * vfd_next_pin_change(), or the next input. */
vfd_pins vfd_get_pins(vfd *module, vfd_time at);
vfd_time vfd_next_pin_change(const vfd *module);

/* To make a capture honour BUSY: if these inputs would start a byte, wait before setting them.
 * The wait returns false if time reaches `until` first. */
bool vfd_starts_byte(const vfd *module, vfd_pins inputs);
bool vfd_await_ready(vfd *module, vfd_time until);

/* Whether the host has called this I²C address, and it is not the module's. */
bool vfd_address_was_called(const vfd *module, uint8_t address);

/* ---- The far side of the 7806's port ---- */

enum {
    VFD_PORT_SCK = 1 << 0,
    VFD_PORT_RXD = 1 << 1,
    VFD_PORT_MOSI = 1 << 2,
    VFD_PORT_MISO = 1 << 3,
    VFD_PORT_TXD = 1 << 4,
    VFD_PORT_MB = 1 << 5,
    VFD_PORT_HB = 1 << 6
};

/* Drives the given lines and lets the others float; reads the level of all seven. */
void vfd_port_drive(vfd *module, uint8_t lines, uint8_t levels);
uint8_t vfd_port_levels(const vfd *module);

/* A byte from the device. In async mode it arrives now, perhaps with a parity or framing error.
 * In sync mode it is what the next transfer shifts in. */
void vfd_port_send(vfd *module, uint8_t byte, bool corrupt);

/* ---- Looking at a module ---- */

/* It stays at one address, and only vfd_select_link() and vfd_restore() change it. */
typedef struct {
    char name[VFD_NAME_SIZE];
    const char *base;        /* the built-in model that it is, or is made from */
    const char *alias;       /* that model's other name, or NULL */
    const char *maker;       /* "Futaba" or "Noritake" */
    const char *command_set; /* "gu7000" or "gu7806" */
    int width, height;       /* of the glass, in dots */
    int memory_width;
    int dot_width_um, dot_height_um, pitch_x_um, pitch_y_um;
    int max_magnification_x, max_magnification_y;
    vfd_link link; /* the jumpers, with the defaults filled in */
    vfd_level level;
    vfd_bus bus;
    uint32_t baud;
    bool msb_first;       /* on a clocked serial link */
    vfd_pins link_inputs; /* the pins that carry this link's bytes */
    vfd_pins inputs;      /* every input that is listened to */
    vfd_pins idle_inputs; /* their levels at rest */
    vfd_pins outputs;
} vfd_info;

typedef struct {
    bool busy; /* a careful host would not send now */
    bool idle; /* every byte sent has been executed */
    bool power;
    double brightness;      /* percent */
    int cursor_x, cursor_y; /* as the cursor command would address it */
    int view_x;             /* the memory column at the left edge of the glass */
    uint64_t received, lost;
    size_t buffered, peak_buffered, buffer_size;
    vfd_time waited;    /* for BUSY, in all */
    vfd_time link_free; /* when the last byte sent has arrived; never before now */
} vfd_status;

const vfd_info *vfd_get_info(const vfd *module);
vfd_status vfd_get_status(const vfd *module);

/* A byte for each dot, 0 or 1, row after row: width * height of them for the glass, and
 * memory_width * height for memory, which has no cursor, blink or saver. */
void vfd_read_glass(const vfd *module, uint8_t *dots);
void vfd_read_memory(const vfd *module, uint8_t *dots);

/* How characters would be written now. */
typedef struct {
    int row_count;
    int row_tops[32]; /* the text rows, in dots */
    int cell_width;   /* of a blank, unmagnified */
    bool proportional;
    uint32_t characters[256]; /* each code in Unicode; 0 where it has no character */
} vfd_typesetting;

void vfd_get_typesetting(const vfd *module, vfd_typesetting *typesetting);

/* One of those characters, cheaply enough for a listener to ask at each step of text. */
uint32_t vfd_get_character(const vfd *module, uint8_t code);

typedef enum { VFD_NUMBER, VFD_FLAG, VFD_WORD, VFD_BYTES } vfd_type;

/* A mode of this module's firmware, or one of its small memories. */
typedef struct {
    const char *key;
    vfd_type type;
    int64_t number; /* a number, a flag, or the count of bytes */
    const char *word;
    const uint8_t *bytes; /* valid until the module next changes */
} vfd_field;

/* A defined window and its cursor, in the dots of memory. */
typedef struct {
    int number;
    bool selected;
    int x, y, width, height;
    int cursor_x, cursor_y;
} vfd_window;

/* A figure or behaviour switch of the model, which a vfd_override can change. */
typedef struct {
    const char *key;
    const char *meaning;
    vfd_type type; /* VFD_NUMBER or VFD_FLAG */
    int64_t value, min, max;
    const char *const *words; /* always NULL */
} vfd_property;

/* A command that the module accepts on its link. */
typedef struct {
    const char *name;
    char parameters[VFD_MESSAGE_SIZE]; /* in words, with the ranges that hold now; may be empty */
    uint8_t example[32];               /* a whole, valid use of it, as vfd_send() takes it */
    size_t example_size;
    size_t code_size; /* how many of those bytes are its code */
} vfd_command;

/* Reads a property, a setting, or one of these facts. Returns false if the module has no such key.
 *   byte_time_ns  how long vfd_send() takes to put one byte on the link */
bool vfd_get_value(const vfd *module, const char *key, int64_t *value);

/* If a property's value is assumed, because the model's own datasheet does not give it: the module
 * that it is borrowed from. Otherwise NULL. */
const char *vfd_get_borrowed_from(const vfd *module, const char *key);

/* Each fills in at most `capacity` items, and returns how many there are. */
size_t vfd_get_fields(const vfd *module, vfd_field *fields, size_t capacity);
size_t vfd_get_windows(const vfd *module, vfd_window *windows, size_t capacity);
size_t vfd_get_properties(const vfd *module, vfd_property *properties, size_t capacity);
size_t vfd_get_glyphs(const vfd *module, vfd_glyph *glyphs, size_t capacity);
size_t vfd_get_commands(const vfd *module, vfd_command *commands, size_t capacity);

/* ---- Diagnostics ---- */

typedef enum { VFD_MISTAKE, VFD_HINT } vfd_severity; /* a hint is legal, but probably not meant */

typedef struct {
    char code[24];
    vfd_severity severity;
    uint64_t offset; /* of the byte at fault, from 0 */
    vfd_time time;
    uint64_t count; /* repeats of one fault are one diagnostic */
    char message[VFD_MESSAGE_SIZE];
} vfd_diagnostic;

/* The first 64 are kept; listeners get all. A host's pins may float before it initialises a 7806,
 * so what they cause is withdrawn at the first function set, and reaches listeners only if none
 * comes. */
typedef struct {
    const vfd_diagnostic *items;
    size_t count;
    uint64_t omitted;
} vfd_diagnostics;

vfd_diagnostics vfd_get_diagnostics(const vfd *module, vfd_severity severity);

/* An image of the wrong length has its data read as commands, which are mistakes in turn. For an
 * item of those lists, these give the item that explains it, or NULL; and how many diagnostics it
 * explains itself, omitted ones included. */
const vfd_diagnostic *vfd_get_cause(const vfd *module, const vfd_diagnostic *diagnostic);
uint64_t vfd_count_consequences(const vfd *module, const vfd_diagnostic *diagnostic);

/* Each adds a mistake, or a hint, that only the caller can see. */
void vfd_report(vfd *module, const char *code, uint64_t offset, const char *message);
void vfd_report_hint(vfd *module, const char *code, uint64_t offset, const char *message);

/* Before the first byte: the bytes were taken from pins, so that the first few may be strays. What
 * they cause is withdrawn by a reset or a function set, as it is with vfd_set_pins(). */
void vfd_expect_pin_setup(vfd *module);

/* ---- Listening ---- */

/* Something the host did. Byte calls report it as it starts, pins and strobes as it ends. */
typedef struct {
    vfd_action action;
    uint8_t value;
    uint64_t offset;     /* for reads and resets, that of the next byte */
    vfd_time start, end; /* equal for 0Fh on a 7806's parallel link, which only lowers RS */
    bool rs, nibbles;    /* on a 7806's bus */
    bool from_pins;
} vfd_transfer;

typedef enum {
    VFD_ROLE_TEXT,
    VFD_ROLE_COMMAND, /* a command's code and parameters, known or not */
    VFD_ROLE_PAYLOAD, /* image, glyph or port data */
    VFD_ROLE_PADDING,
    VFD_ROLE_LOST /* overrun, or still in the buffer at a reset */
} vfd_role;

/* What became of a byte or a read. Each gets one step, in order; a lost byte gets it at once.
 * A mistake in a command is reported before the step of the byte that reveals it. */
typedef struct {
    uint64_t offset;
    uint64_t command_offset; /* where its command began */
    vfd_time time;
    vfd_action action;
    uint8_t value;
    vfd_role role;
    bool last;          /* it ends its command */
    const char *name;   /* of the command, once that is known; else NULL */
    const char *detail; /* the parameters in words, with the last of them; else NULL */
} vfd_step;

/* Any function may be NULL. They may read the module, and may change it only through the vfd_port
 * calls. Their arguments are valid only during the call. */
typedef struct vfd_listener {
    void *context;
    void (*transfer)(void *context, const vfd_transfer *transfer);
    void (*step)(void *context, const vfd_step *step);
    void (*diagnostic)(void *context, const vfd_diagnostic *diagnostic); /* again as count grows */
    void (*pins)(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs); /* on a change */
    void (*reply)(void *context, uint8_t byte);                                    /* to the host */
    void (*port)(void *context, uint8_t byte); /* to the port's device, as its last bit ends */
    struct vfd_listener *next;                 /* the library's */
} vfd_listener;

/* The listener stays yours, and must not change or move while it is added. A module takes any
 * number, and calls them in the order they were added. A listener may be added to several modules,
 * provided that each has fewer than 256 others at the time; otherwise give each its own copy. */
void vfd_add_listener(vfd *module, vfd_listener *listener);
void vfd_remove_listener(vfd *module, vfd_listener *listener);

/* ---- Snapshots ---- */

/* A snapshot is all of a module's state, with the selected link and without the listeners. It holds
 * pointers, so it restores only in the same process, into a module made from the same vfd_config.
 */
size_t vfd_snapshot_size(const vfd *module);
void vfd_save(const vfd *module, void *snapshot);
bool vfd_restore(vfd *module, const void *snapshot, size_t size);

/* A new module of the same configuration and state, with no listeners; NULL without memory. */
vfd *vfd_copy(const vfd *module);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
