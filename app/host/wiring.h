/* The wires between an emulated host and a module: the host's pins, here called lines, and its
 * UART, SPI and I2C peripherals, whose every edge reaches the module at the host's own rate.
 *
 *     struct wiring *wiring = wiring_open(&settings, &environment, NULL, NULL, &error);
 *     int uart = wiring_add(wiring, WIRING_UART, "UART(1)", tx, NO_LINE, rx, NO_LINE);
 *     wiring_set_uart(wiring, uart, 38400, 8, PARITY_NONE, 1, false);
 *     wiring_send(wiring, uart, 'A');
 *     wiring_flush(wiring, uart, VFD_NEVER);
 *     wiring_end(wiring, VFD_NEVER);
 *
 * The settings' `pins`, each PIN=WIRE, are wired. Under a runner, those that they leave open are
 * found by trial. Otherwise the module is attached to the first peripheral that sends; on I2C, to
 * the first that calls its address. Everything happens at wiring_now(), which only the caller
 * moves. */
#ifndef APP_HOST_WIRING_H
#define APP_HOST_WIRING_H

#include "app/environment.h"
#include "app/settings.h"
#include "formats/trace/lines.h"
#include "formats/trace/serial_edges.h"

struct advice;
struct board;
struct wiring;

/* With a `board`, a WIRE is one of its pins, and lines are numbered as board_find_pin() numbers
 * them. With NULL, a WIRE is any name. The settings and the environment must outlive the wiring.
 *
 * `module` stays the caller's. With NULL the wiring makes its own, and if the settings name no
 * link, chooses the one that fits the wires or else the first peripheral that sends. */
struct wiring *wiring_open(const struct settings *settings, const struct environment *environment,
                           const struct board *board, vfd *module, struct error *error);
void wiring_close(struct wiring *wiring);

/* The module as the host meets it. While wires are being found it is a stand-in, so do not keep it
 * once a runner is open. */
vfd *wiring_module(const struct wiring *wiring);

/* As "SIN=1, SOUT=0"; nothing if no wire is there yet. */
void wiring_describe(const struct wiring *wiring, struct writer *out);

/* Is given each byte that a UART sends to anything but the module, as soon as that is known. */
typedef void wiring_monitor(void *context, uint8_t byte);
void wiring_set_monitor(struct wiring *wiring, wiring_monitor *monitor, void *context);

/* ---- For the runner: finding wires, and advice ---- */

/* The host is about to start. `notes`, unless it is NULL, is told which wires are found. */
void wiring_begin_run(struct wiring *wiring, const char *name, struct writer *notes);

/* Until the wires are known, the host may have to run ahead of the module that the user sees. This
 * moves that module towards `until`, as far as it can go. */
void wiring_follow(struct wiring *wiring, vfd_time until);
bool wiring_is_ahead(const struct wiring *wiring);

/* Each takes the best wires so far. After the first the module follows at its own pace, and the
 * second brings it up to the host's time at once. */
void wiring_host_has_ended(struct wiring *wiring);
void wiring_settle(struct wiring *wiring);

/* The advice so far, or NULL; it is cheap to ask often. The second is advice_conclude(). */
const struct advice *wiring_advise(struct wiring *wiring);
void wiring_conclude(struct wiring *wiring);

/* ---- Time ---- */

/* It is the module's time, so after a `setup` it does not begin at 0. */
vfd_time wiring_now(const struct wiring *wiring);
void wiring_advance(struct wiring *wiring, vfd_time to);

/* As vfd_allow_delay(), and for trials too. */
void wiring_allow_delay(struct wiring *wiring, vfd_time delay);

/* Nothing that the host can sense, receive or find finished changes before this time. */
vfd_time wiring_next_change(const struct wiring *wiring);

/* The host has ended. Up to `until`, its peripherals and the module finish their work. Then pending
 * hints are given, and `no-input` if no byte has reached the module. */
void wiring_end(struct wiring *wiring, vfd_time until);

/* The same for a host that is cut short now, whose unfinished command is therefore no mistake. */
void wiring_stop(struct wiring *wiring);

/* The host is reset: its peripherals are turned off, and its lines float. Only the wires that the
 * settings ask for stay, so that its next start is like its first. */
void wiring_release(struct wiring *wiring);

/* ---- Lines. Every call accepts NO_LINE, and does nothing with it. ---- */

enum line_level { LINE_LOW, LINE_HIGH, LINE_FLOATING, LINE_PULLED_DOWN, LINE_PULLED_UP };

/* Case does not matter, and 17, D17, GP17, GPIO17 and IO17 are one line. NO_LINE if the board has
 * no such pin, or if there are too many names. */
int wiring_line(struct wiring *wiring, const char *name);

/* Changes reach the module together, at the next wiring_advance(), which need not move time. */
void wiring_drive(struct wiring *wiring, int line, enum line_level level);

bool wiring_is_wired(const struct wiring *wiring, int line);
vfd_pins wiring_pins_of(const struct wiring *wiring, int line);

/* What the module does to the line: LINE_LOW, LINE_HIGH or LINE_FLOATING. */
enum line_level wiring_sense(const struct wiring *wiring, int line);

/* What the host reads there, given its own output or pull, and any input (inputs.h). A floating
 * line reads low. */
bool wiring_level(const struct wiring *wiring, int line);

/* The host's program is about to read that one line, which may show it to be BUSY. */
void wiring_note_read(struct wiring *wiring, int line);

/* Both of those. */
bool wiring_read(struct wiring *wiring, int line);

/* Whether lines that are not wired must still be driven, for trials. */
bool wiring_follows_all_lines(const struct wiring *wiring);

/* Grows whenever wiring_sense() or inputs_level() may give something new. */
uint32_t wiring_sense_count(const struct wiring *wiring);

/* ---- Peripherals. Every call accepts NO_PERIPHERAL, and does nothing with it. ---- */

enum { NO_PERIPHERAL = -1 };
enum peripheral_kind { WIRING_UART, WIRING_SPI, WIRING_I2C };

/* The lines are TX, MOSI or SDA; SCK or SCL; RX or MISO; and a chip select that belongs to the
 * peripheral, which the caller moves with wiring_drive(). Any may be NO_LINE. The same name gives
 * the same peripheral again. NO_PERIPHERAL if there are too many. */
int wiring_add(struct wiring *wiring, enum peripheral_kind kind, const char *name, int data,
               int clock, int input, int select);

/* Each turns a peripheral on, or changes it. It then has its data and clock lines to itself. */
void wiring_set_uart(struct wiring *wiring, int peripheral, double baud, int data_bits,
                     enum parity parity, int stop_bits, bool inverted);
void wiring_set_spi(struct wiring *wiring, int peripheral, double hertz, int mode, bool lsb_first);
void wiring_set_i2c(struct wiring *wiring, int peripheral, double hertz);

/* An AVR's SPI takes only the lines that wiring_drive() has made outputs. The first call marks such
 * a peripheral, and the second must follow a change of direction. */
void wiring_obey_directions(struct wiring *wiring, int peripheral);
void wiring_follow_directions(struct wiring *wiring);

/* Drops what it has not sent, and gives its lines back to wiring_drive(). */
void wiring_turn_off(struct wiring *wiring, int peripheral);

/* Whether the module is on it. */
bool wiring_is_attached(const struct wiring *wiring, int peripheral);

enum { WIRING_QUEUE_SIZE = 256 };

/* Queues a byte, or I2C_START or the like. False if the peripheral is off or its queue is full. */
bool wiring_send(struct wiring *wiring, int peripheral, int value);

/* How many are queued, counting the one under way. */
int wiring_pending(const struct wiring *wiring, int peripheral);

/* Advances until none is pending. Returns false if time reaches `until` first. */
bool wiring_flush(struct wiring *wiring, int peripheral, vfd_time until);

/* The oldest value received, or -1. A UART gives the module's replies, and SPI a byte for each one
 * sent. I2C gives each byte read, and for each one written 1 if it was acknowledged, else 0. */
int wiring_receive(struct wiring *wiring, int peripheral);

#endif
