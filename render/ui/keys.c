#include "render/ui/keys.h"

#include <stdio.h>

#include "util/minmax.h"

static const struct binding {
    int keys[2];
    enum ui_action action;
    enum key_scope scope;
    const char *name, *meaning;
} bindings[] = {
    {{'i'}, ACTION_INSPECT, KEYS_WINDOW, "i", "inspector"},
    {{'m'}, ACTION_MESSAGES, KEYS_ANYWHERE, "m", "all the mistakes"},
    {{KEY_PAGE_UP}, ACTION_SCROLL_UP, KEYS_WINDOW, "PgUp", "scroll a list up"},
    {{KEY_PAGE_DOWN}, ACTION_SCROLL_DOWN, KEYS_WINDOW, "PgDn", "scroll a list down"},
    {{'s'}, ACTION_SCREENSHOT, KEYS_ANYWHERE, "s", "save a screenshot"},
    {{'c'}, ACTION_COPY, KEYS_WINDOW, "c", "copy the text"},
    {{'r'}, ACTION_RESTART, KEYS_ANYWHERE, "r", "start again"},
    {{'R'}, ACTION_RESET, KEYS_LIVE, "Shift+r", "reset the module"},
    {{0}, ACTION_BUTTON, KEYS_BUTTONS, "1 to 9", "press a button"}, /* read by each view */
    {{'f', KEY_F11}, ACTION_FULL_SCREEN, KEYS_WINDOW, "f, F11", "full screen"},
    {{'t'}, ACTION_STYLE, KEYS_WINDOW, "t", "tube or flat style"},
    {{'o'}, ACTION_FILTER, KEYS_ANYWHERE, "o", "next colour filter"},
    {{'?', KEY_F1}, ACTION_HELP, KEYS_ANYWHERE, "?, F1", "these keys"},
    {{KEY_ESCAPE}, ACTION_BACK, KEYS_WINDOW, "Esc", "back"},
    {{'q'}, ACTION_QUIT, KEYS_ANYWHERE, "q", "quit"},
    {{'l'}, ACTION_LOOP, KEYS_REPLAY, "l", "loop"},
    {{' '}, ACTION_PAUSE, KEYS_ANYWHERE, "Space", "pause or play"},
    {{KEY_RIGHT, '.'}, ACTION_STEP, KEYS_ANYWHERE, "Right", "next command"},
    {{KEY_LEFT, ','}, ACTION_STEP_BACK, KEYS_ANYWHERE, "Left", "previous command"},
    {{'d'}, ACTION_DIAGNOSTIC, KEYS_ANYWHERE, "d", "next diagnostic"},
    {{'D'}, ACTION_DIAGNOSTIC_BACK, KEYS_ANYWHERE, "Shift+d", "previous diagnostic"},
    {{'+', '='}, ACTION_FASTER, KEYS_REPLAY, "+", "twice as fast"},
    {{'-'}, ACTION_SLOWER, KEYS_REPLAY, "-", "half as fast"},
    {{'1'}, ACTION_TRUE_SPEED, KEYS_REPLAY, "1", "true speed"},
    {{KEY_UP}, ACTION_SKIP, KEYS_ANYWHERE, "Up", "on by a twentieth"},
    {{KEY_DOWN}, ACTION_SKIP_BACK, KEYS_ANYWHERE, "Down", "back by a twentieth"},
    {{KEY_HOME}, ACTION_START, KEYS_ANYWHERE, "Home", "to the start"},
    {{KEY_END}, ACTION_END, KEYS_ANYWHERE, "End", "to the end"},
};

static bool applies(const struct binding *binding, unsigned scopes)
{
    return (binding->scope & scopes) == binding->scope;
}

enum ui_action keys_action(int key, unsigned scopes)
{
    for (const struct binding *binding = bindings; binding < bindings + COUNT(bindings); binding++)
        if (key && (key == binding->keys[0] || key == binding->keys[1]) && applies(binding, scopes))
            return binding->action;
    return ACTION_NONE;
}

void keys_list(unsigned scopes, char list[KEY_LIST_SIZE])
{
    size_t length = 0;
    for (const struct binding *binding = bindings; binding < bindings + COUNT(bindings); binding++)
        if (applies(binding, scopes) && length < KEY_LIST_SIZE)
            length += (size_t)snprintf(list + length, KEY_LIST_SIZE - length, "%s\t%s\n",
                                       binding->name, binding->meaning);
}
