/* The console, which process_prepare() has set to take a VT100's sequences. libuv reads its keys,
 * and gives them as such a terminal would. */
#include "platform/tty.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/internal.h"

enum { CONTROL_C = 3 };

static struct {
    struct loop *loop;
    uv_tty_t *keyboard; /* or NULL */
    char keys[64];
    size_t key_count;
    struct tty_size drawn; /* its size when it was last taken */
    const char *undo;
} tty;

struct tty_size tty_size(void)
{
    CONSOLE_SCREEN_BUFFER_INFO info;
    if (!GetConsoleScreenBufferInfo(GetStdHandle(STD_OUTPUT_HANDLE), &info))
        return (struct tty_size){0, 0};
    return (struct tty_size){info.srWindow.Right - info.srWindow.Left + 1,
                             info.srWindow.Bottom - info.srWindow.Top + 1};
}

void tty_write(const char *bytes, size_t count)
{
    WriteFile(GetStdHandle(STD_OUTPUT_HANDLE), bytes, (DWORD)count, &(DWORD){0}, NULL);
}

void tty_take(const char *undo)
{
    fflush(stdout);
    if (tty.undo)
        tty_write(tty.undo, strlen(tty.undo));
    tty.undo = undo;
    tty.drawn = tty_size();
}

/* A resize does not wake the loop, so it is noticed at the next turn. */
bool tty_needs_redraw(void)
{
    struct tty_size size = tty_size();
    return size.columns != tty.drawn.columns || size.rows != tty.drawn.rows;
}

/* ---- Keys ---- */

static void offer_room(uv_handle_t *handle, size_t suggested, uv_buf_t *room)
{
    (void)handle, (void)suggested;
    tty.key_count %= sizeof tty.keys; /* nobody types so far ahead on purpose */
    *room = uv_buf_init(tty.keys + tty.key_count, (unsigned)(sizeof tty.keys - tty.key_count));
}

/* libuv's raw mode takes Ctrl-C for a key, so its usual meaning is given back to it. */
static void on_keys(uv_stream_t *handle, ssize_t count, const uv_buf_t *room)
{
    (void)handle;
    if (count > 0 && memchr(room->base, CONTROL_C, (size_t)count))
        GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
    tty.key_count += count > 0 ? (size_t)count : 0;
    loop_wake_at(tty.loop, 0);
}

int tty_read_byte(void)
{
    if (tty.key_count == 0)
        return 0;
    int byte = (unsigned char)tty.keys[0];
    memmove(tty.keys, tty.keys + 1, --tty.key_count);
    if (tty.key_count > 0)
        loop_wake_at(tty.loop, 0);
    return byte;
}

bool tty_has_keyboard(void)
{
    return tty.keyboard;
}

/* The console is opened anew, since standard input may be the trace. */
bool tty_open(struct loop *loop, bool keyboard, struct error *error)
{
    (void)error;
    tty.loop = loop;
    int file = keyboard ? fs_open("CONIN$", UV_FS_O_RDWR) : -1;
    uv_tty_t *handle = file >= 0 ? malloc(sizeof *handle) : NULL;
    if (!handle || uv_tty_init(loop_uv(loop), handle, file, true) != 0) {
        free(handle);
        return true;
    }
    tty.keyboard = handle;
    uv_tty_set_mode(handle, UV_TTY_MODE_RAW);
    uv_read_start((uv_stream_t *)handle, offer_room, on_keys);
    return true;
}

void tty_close(void)
{
    tty_take(NULL);
    if (tty.keyboard)
        uv_tty_set_mode(tty.keyboard, UV_TTY_MODE_NORMAL);
    handle_close(tty.keyboard);
    tty.keyboard = NULL;
}
