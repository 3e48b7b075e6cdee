/* What the user can ask of a view, and the keys that ask for it. */
#ifndef RENDER_UI_KEYS_H
#define RENDER_UI_KEYS_H

#include <stdbool.h>
#include <stddef.h>

enum ui_action {
    ACTION_NONE,
    /* For the window. */
    ACTION_INSPECT,
    ACTION_COPY,
    ACTION_FULL_SCREEN,
    ACTION_SCROLL_UP,
    ACTION_SCROLL_DOWN,
    /* For any view. */
    ACTION_HELP,
    ACTION_MESSAGES,
    ACTION_SCREENSHOT,
    ACTION_STYLE,
    ACTION_FILTER,
    ACTION_RESTART,
    ACTION_RESET,
    ACTION_BACK,
    ACTION_QUIT,
    ACTION_OPEN,
    ACTION_BUTTON,
    /* For the timeline; these must stay last. */
    ACTION_PAUSE,
    ACTION_STEP,
    ACTION_STEP_BACK,
    ACTION_DIAGNOSTIC,
    ACTION_DIAGNOSTIC_BACK,
    ACTION_FASTER,
    ACTION_SLOWER,
    ACTION_TRUE_SPEED,
    ACTION_SKIP,
    ACTION_SKIP_BACK,
    ACTION_START,
    ACTION_END,
    ACTION_LOOP,
    ACTION_SEEK,
};

/* One of the host's buttons, counted from 0. A terminal's key goes down and up at once. */
struct button_move {
    size_t button;
    bool down, up;
};

struct ui_request {
    enum ui_action action;
    double fraction;         /* ACTION_SEEK: of the timeline, from 0 to 1 */
    const char *path;        /* ACTION_OPEN: valid until the next request */
    struct button_move move; /* ACTION_BUTTON */
};

/* A key is its ASCII character, or one of these. */
enum {
    KEY_ESCAPE = 27,
    KEY_LEFT = 256,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_END,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_F1,
    KEY_F11
};

/* Some keys work only in a window, and some only in a replay, a live run, or one with buttons. */
enum key_scope {
    KEYS_ANYWHERE = 0,
    KEYS_WINDOW = 1,
    KEYS_REPLAY = 2,
    KEYS_LIVE = 4,
    KEYS_BUTTONS = 8
};

enum ui_action keys_action(int key, unsigned scopes);

enum { KEY_LIST_SIZE = 1024 };

/* A line for each key that works: its name, a tab, and what it does. */
void keys_list(unsigned scopes, char list[KEY_LIST_SIZE]);

#endif
