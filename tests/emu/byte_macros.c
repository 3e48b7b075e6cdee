#include "tests/emu/byte_macros.h"

#include <stdlib.h>
#include <string.h>

#include "tests/emu/fixture.h"

static const char *const macros[][2] = {
    {"BS", "08"},
    {"HT", "09"},
    {"LF", "0A"},
    {"HOME", "0B"},
    {"CLEAR", "0C"},
    {"CR", "0D"},
    {"INIT", "1B 40"},
    {"MD1", "1F 01"},
    {"MD2", "1F 02"},
    {"MD3", "1F 03"},
    {"AT", "1F 24"},
    {"REVERSE", "1F 72"},
    {"SPEED", "1F 73"},
    {"LOGIC", "1F 77"},
    {"WAIT", "1F 28 61 01"},
    {"SCROLL", "1F 28 61 10"},
    {"BLINK", "1F 28 61 11"},
    {"SAVER", "1F 28 61 40"},
    {"IMAGE", "1F 28 66 11"},
    {"WIDTH", "1F 28 67 03"},
    {"MAGNIFY", "1F 28 67 40"},
    {"SELECT", "1F 28 77 01"},
    {"DEFINE", "1F 28 77 02"},
    {"ALL", "1F 28 77 10"},
    {"DOTS", "1F 28 64"},
    /* Takes x, y, width and rows; follow it with IN to select the window. */
    {"WINDOW", "DEFINE 01 01"},
    {"IN", "SELECT 01"},
    /* Characters that need no font: "1" to "4" repeat the column 01 to 04, and "5" is solid. */
    {"BLOCKS", "1B 26 01 \"15\" 07 01*7 07 02*7 07 03*7 07 04*7 07 FF*7 1B 25 01"},
    /* One lit byte, at the cursor. */
    {"MARK", "IMAGE #1 #1 01 FF"},
};

static const char *const actions[] = {[VFD_COMMAND] = "!cmd",
                                      [VFD_DATA] = "!data",
                                      [VFD_READ] = "!read",
                                      [VFD_RESET] = "!reset",
                                      [VFD_POWER_CYCLE] = "!power-cycle",
                                      [VFD_STATUS] = "!status"};

static void add(struct byte_list *list, long value)
{
    ck_assert_uint_lt(list->count, COUNT(list->items));
    list->items[list->count].action = list->next_action;
    list->items[list->count++].value = (uint8_t)value;
    list->next_action = VFD_BYTE;
}

static bool is_word(const char *word, size_t length, const char *name)
{
    return strlen(name) == length && strncmp(word, name, length) == 0;
}

static void expand(const char *text, struct byte_list *list);

static bool expand_name(const char *word, size_t length, struct byte_list *list)
{
    for (size_t i = 0; i < COUNT(macros); i++) {
        if (is_word(word, length, macros[i][0])) {
            expand(macros[i][1], list);
            return true;
        }
    }
    for (vfd_action action = VFD_COMMAND; action <= VFD_STATUS; action++) {
        if (is_word(word, length, actions[action])) {
            list->next_action = action;
            if (action >= VFD_READ)
                add(list, 0);
            return true;
        }
    }
    return false;
}

static void expand_word(const char *word, size_t length, struct byte_list *list)
{
    if (*word == '"') {
        for (size_t i = 1; i + 1 < length; i++)
            add(list, word[i]);
    } else if (*word == '#') {
        long value = strtol(word + 1, NULL, 10);
        ck_assert_int_le(value, UINT16_MAX);
        add(list, value);
        add(list, value >> 8);
    } else if (!expand_name(word, length, list)) {
        char *end;
        add(list, strtol(word, &end, 16));
        ck_assert_msg(length == 2 && end == word + 2, "not a byte or a macro: %s", word);
    }
}

static void expand(const char *text, struct byte_list *list)
{
    while (*(text += strspn(text, " "))) {
        size_t length = *text == '"' ? strcspn(text + 1, "\"") + 2 : strcspn(text, " *");
        char *end = (char *)text + length;
        for (long times = *end == '*' ? strtol(end + 1, &end, 10) : 1; times > 0; times--)
            expand_word(text, length, list);
        text = end;
    }
}

void expand_bytes(const char *text, struct byte_list *list)
{
    list->count = 0;
    list->next_action = VFD_BYTE;
    expand(text, list);
}
