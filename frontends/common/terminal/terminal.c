/* The terminal view: the glass and a line of status, pinned below whatever else is printed.
 * Only rows that have changed are sent, for the sake of slow connections. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/view/backend.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/tty.h"
#include "render/terminal_art.h"
#include "render/ui/messages.h"
#include "util/minmax.h"
#include "util/utf8.h"

enum { KEY_WIDTH = 8, MEANING_WIDTH = 20 };
enum { MAX_ROWS = 256, MESSAGE_ROWS = 6, MIN_ROWS = 4 };

struct terminal {
    struct view_backend backend;
    struct tty_size size;
    struct terminal_art art;
    bool laid_out;
    char *rows[MAX_ROWS]; /* as they were last sent; the status follows the art */
};

static bool variable_is(const char *name, const char *value)
{
    const char *actual = getenv(name);
    return strcmp(actual ? actual : "", value) == 0;
}

bool terminal_is_there(void)
{
    return file_is_terminal(STANDARD_OUTPUT) && !variable_is("TERM", "dumb");
}

static enum terminal_art_colours colours(void)
{
    if (!terminal_is_there() || !variable_is("NO_COLOR", ""))
        return ART_NO_COLOUR;
    bool direct = variable_is("COLORTERM", "truecolor") || variable_is("COLORTERM", "24bit");
    return direct ? ART_TRUE_COLOUR : ART_256_COLOURS;
}

void terminal_print(const struct view_model *model)
{
    struct frame *glass = frame_of_glass(model->module);
    if (!glass)
        return;
    int columns = tty_size().columns;
    struct terminal_art art =
        terminal_art_fit(glass->width, glass->height, columns ? columns : INT_MAX, INT_MAX);
    for (int row = 0; row < art.rows; row++) {
        terminal_art_write_row(&art, glass, &model->style, colours(), row, file_stdout());
        putchar('\n');
    }
    free(glass);
}

/* ---- Drawing ---- */

static void clear_row_cache(struct terminal *terminal)
{
    for (int row = 0; row < MAX_ROWS; row++) {
        free(terminal->rows[row]);
        terminal->rows[row] = NULL;
    }
}

/* Keeps the bottom rows, blank, out of the region in which other output scrolls. */
static void reserve_rows(int rows, struct tty_size size)
{
    /* Resets the scroll region, keeping the cursor; then erases below the cursor and shows it. */
    tty_take("\0337\033[r\0338\033[J\033[?25h");
    for (int i = 0; i < rows; i++)
        fputs("\033D", stdout); /* down, scrolling if it must */
    printf("\033[%dA\0337\033[1;%dr\0338%s", rows, size.rows - rows,
           tty_has_keyboard() ? "\033[?25l" : "");
    fflush(stdout);
}

static void lay_out(struct terminal *terminal, const struct frame *glass)
{
    struct tty_size size = tty_size();
    size.rows = max(size.rows, MIN_ROWS);
    int room = min(size.rows - max(min(size.rows / 4, MESSAGE_ROWS), 2), MAX_ROWS);
    terminal->size = size;
    terminal->art = terminal_art_fit(glass->width, glass->height, size.columns, room - 1);
    terminal->art.rows = min(terminal->art.rows, room - 1);
    terminal->laid_out = true;
    clear_row_cache(terminal);
    reserve_rows(terminal->art.rows + 1, size);
}

/* As "  buttons 1 [2] 3", with those that are pressed in brackets. */
static void format_buttons(const struct view_model *model, char text[VIEW_MODEL_TEXT_SIZE])
{
    int length = snprintf(text, VIEW_MODEL_TEXT_SIZE, "%s", model->button_count ? "  buttons" : "");
    for (size_t i = 0; i < model->button_count; i++)
        length += snprintf(text + length, (size_t)(VIEW_MODEL_TEXT_SIZE - length),
                           model->pressed >> i & 1 ? " [%zu]" : " %zu", i + 1);
}

/* The count comes first, so that a narrow terminal still has it. */
static void write_status(const struct terminal *terminal, struct writer *stream)
{
    const struct view_model *model = terminal->backend.model;
    struct summary summary;
    char position[VIEW_MODEL_TEXT_SIZE] = "", rest[2 * sizeof summary], shown[sizeof rest];
    char buttons[VIEW_MODEL_TEXT_SIZE];
    format_buttons(model, buttons);
    messages_summarise(model, &summary);
    if (model->playback)
        view_model_format_position(model->playback, position);
    const char *state = model->playback && model->playback->paused ? "paused" : model->state;
    const char *message =
        summary.suggestion.text[0] ? summary.suggestion.text : summary.latest.text;
    snprintf(rest, sizeof rest, "  %s%s%s%s%s%s%s%s  %.*s", vfd_get_info(model->module)->name,
             model->playback ? "  " : "", position, state ? " " : "", state ? state : "",
             terminal->art.merged > 1 ? "  (dots merged to fit)" : "", buttons,
             tty_has_keyboard() ? "  ? keys  q quit" : "", (int)strcspn(message, "\n"), message);

    int count = min((int)strlen(summary.count.text), terminal->size.columns);
    utf8_printable(rest, strlen(rest), shown,
                   (size_t)min(terminal->size.columns - count + 1, (int)sizeof shown));
    bool alarms = summary.count.colour == COLOUR_MISTAKE && colours() != ART_NO_COLOUR;
    writer_printf(stream, "%s%.*s%s%s", alarms ? "\033[1;31m" : "", count, summary.count.text,
                  alarms ? "\033[m" : "", shown);
}

/* For free(), or NULL if memory has run out. */
static char *compose_row(const struct terminal *terminal, const struct frame *glass, int row)
{
    struct writer *stream = &(struct writer){0};
    if (row < terminal->art.rows)
        terminal_art_write_row(&terminal->art, glass, &terminal->backend.model->style, colours(),
                               row, stream);
    else
        write_status(terminal, stream);
    return writer_take(stream, NULL);
}

static void send_row(struct terminal *terminal, const struct frame *glass, int row)
{
    char *text = compose_row(terminal, glass, row);
    char *sequence = NULL;
    if (text && (!terminal->rows[row] || strcmp(text, terminal->rows[row]) != 0) &&
        asprintf(&sequence, "\0337\033[%d;1H%s%s\0338",
                 terminal->size.rows - terminal->art.rows + row,
                 row == terminal->art.rows ? "\033[K" : "", text) > 0) {
        tty_write(sequence, strlen(sequence));
        terminal->backend.painted_at = clock_now();
        free(sequence);
    }
    free(terminal->rows[row]);
    terminal->rows[row] = text;
}

static vfd_time draw(struct view_backend *backend, const struct frame *glass, bool changed)
{
    struct terminal *terminal = (struct terminal *)backend;
    changed |= !terminal->laid_out;
    if (!terminal->laid_out)
        lay_out(terminal, glass);
    for (int row = changed ? 0 : terminal->art.rows; row <= terminal->art.rows; row++)
        send_row(terminal, glass, row);
    return VFD_NEVER;
}

/* ---- Input ---- */

/* As keys.h has them, or 0 if none is waiting. */
static int read_key(void)
{
    static const struct {
        const char *sequence; /* after ESC [ or ESC O */
        int key;
    } named[] = {
        {"A", KEY_UP},  {"B", KEY_DOWN},  {"C", KEY_RIGHT}, {"D", KEY_LEFT}, {"H", KEY_HOME},
        {"F", KEY_END}, {"1~", KEY_HOME}, {"4~", KEY_END},  {"P", KEY_F1},
    };
    int byte = tty_read_byte();
    if (byte != KEY_ESCAPE || !tty_read_byte())
        return byte;

    char sequence[16] = "";
    for (size_t i = 0; i + 1 < sizeof sequence; i++)
        if (!(sequence[i] = (char)tty_read_byte()) || sequence[i] >= '@')
            break;
    for (size_t i = 0; i < COUNT(named); i++)
        if (strcmp(sequence, named[i].sequence) == 0)
            return named[i].key;
    return 0;
}

/* Side by side, since there are few rows to spare. */
static void print_keys(unsigned scopes, int columns)
{
    char list[KEY_LIST_SIZE];
    int across = max(columns / (KEY_WIDTH + MEANING_WIDTH + 1), 1);
    keys_list(scopes, list);
    char *rest = list;
    for (int i = 1; *rest; i++) {
        const char *key = strsep(&rest, "\t");
        const char *meaning = strsep(&rest, "\n");
        printf("%-*s%-*s%c", KEY_WIDTH, key, MEANING_WIDTH, meaning,
               i % across && *rest ? ' ' : '\n');
    }
    fflush(stdout);
}

static void print_messages(const struct view_model *model)
{
    struct message message;
    size_t count = 0;
    while (messages_get(model, count, &message)) {
        log_message("%s", message.text);
        count++;
    }
    if (!count)
        log_message("no mistakes");
}

static struct ui_request wait_for_input(struct view_backend *backend, vfd_time timeout)
{
    struct terminal *terminal = (struct terminal *)backend;
    loop_wait(backend->loop, timeout);
    if (tty_needs_redraw())
        terminal->laid_out = false;

    int key = read_key();
    size_t button = (size_t)(key - '1');
    if (button < backend->model->button_count)
        return (struct ui_request){ACTION_BUTTON, .move = {button, .down = true, .up = true}};
    unsigned scopes = view_model_key_scopes(backend->model);
    enum ui_action action = keys_action(key, scopes);
    if (action == ACTION_HELP)
        print_keys(scopes, terminal->size.columns);
    else if (action == ACTION_MESSAGES)
        print_messages(backend->model);
    else
        return (struct ui_request){.action = action};
    return (struct ui_request){0};
}

static void notify(struct view_backend *backend, const char *text)
{
    (void)backend;
    log_message("%s", text);
}

static void module_changed(struct view_backend *backend)
{
    ((struct terminal *)backend)->laid_out = false;
}

static void close_terminal(struct view_backend *backend)
{
    tty_close();
    clear_row_cache((struct terminal *)backend);
    free(backend);
}

struct view_backend *terminal_open(struct loop *loop, const struct view_model *model,
                                   bool take_keys, struct error *error)
{
    static const struct view_backend_ops ops = {draw, wait_for_input, notify, module_changed,
                                                close_terminal};
    struct terminal *terminal = error_if_null(calloc(1, sizeof *terminal), error);
    if (!terminal || !tty_open(loop, take_keys, error)) {
        free(terminal);
        return NULL;
    }
    terminal->backend = (struct view_backend){.ops = &ops, .model = model, .loop = loop};
    return &terminal->backend;
}
