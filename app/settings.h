/* What the user chooses about a module, a trace and a picture. Each setting has the name of its
 * flag, and can be set from text, so that no front end parses or checks values itself. */
#ifndef APP_SETTINGS_H
#define APP_SETTINGS_H

#include "render/picture.h"
#include "render/style.h"
#include "util/error.h"
#include "vfdemu.h"

enum { STRING_LIST_CAPACITY = 32 };

struct string_list {
    const char *items[STRING_LIST_CAPACITY];
    size_t count;
};

/* For a trace that is a picture. The strings are checked against the model, when it is drawn. */
struct picture_settings {
    const char *place, *size, *character;
    bool fit;
    bool fit_if_large; /* not a flag: for a dropped file, which comes with no options */
    struct picture_tone tone;
};

/* Zero or NULL is "not given", except for `at`. The strings stay the caller's. */
struct settings {
    const char *model; /* a built-in model's name, or the path of a model file */
    vfd_link link;
    vfd_level level;
    vfd_bus bus;
    uint32_t baud, address;
    vfd_time sample_period; /* not a flag: a capture gives it */
    bool self_test, cold;
    struct string_list fonts;
    const char *setup; /* the path of a trace that is played first */
    vfd_flow flow;
    bool flow_given;

    const char *format, *channel;
    uint32_t sample_rate; /* Hz */
    struct string_list pins;
    const char *pin_aliases; /* not a flag: the other names of a board's pins, as "A0=14 D1=5" */
    vfd_time at;             /* when to stop, or VFD_NEVER */
    struct picture_settings picture;

    struct string_list inputs, buttons; /* on a host's pins */
    const char *rtc;

    const char *style, *filter;
    int scale;
    double speed;
    bool loop;
};

#define SETTINGS_DEFAULT ((struct settings){.at = VFD_NEVER})

/* As the flag --name would, and with the same messages. A switch takes NULL, "true" or "false". */
bool settings_set(struct settings *settings, const char *name, const char *value,
                  struct error *error);

static inline double settings_speed(const struct settings *settings)
{
    return settings->speed > 0 ? settings->speed : 1;
}

static inline bool settings_style(const struct settings *settings, struct style *style,
                                  struct error *error)
{
    return style_choose(settings->style, settings->filter, settings->scale, style, error);
}

/* ---- How a value is read. A front end may describe options of its own in the same way. ---- */

enum setting_kind {
    SETTING_SWITCH, /* bool */
    SETTING_TEXT,   /* a string; one of `words`, if there are any */
    SETTING_LIST,   /* struct string_list, of the same */
    SETTING_ENUM,   /* an enum, in which the first of `words` is `least` */
    SETTING_NUMBER, /* 32 bits, from `least` to `most` */
    SETTING_HEX,    /* the same, written as 50, 50h or 0x50 */
    SETTING_TIME,   /* vfd_time, from `least` */
    SETTING_FACTOR  /* double, from 1 / `most` to `most` */
};

/* What it is about, for a front end that shows a control only where it applies. */
enum setting_topic {
    TOPIC_OTHER,
    TOPIC_MODULE,
    TOPIC_CAPTURE,
    TOPIC_WIRES,
    TOPIC_PICTURE,
    TOPIC_HOST,
    TOPIC_LOOK /* it changes nothing but how the glass is painted */
};

struct setting {
    const char *name;
    enum setting_kind kind;
    size_t field;             /* its offset */
    const char *const *words; /* ending in NULL */
    uint32_t least, most;
    const char *(*name_of)(uint32_t value); /* in place of `words`; NULL past the last */
    enum setting_topic topic;
};

struct setting_words {
    const char *items[16]; /* ending in NULL */
};

/* Its choices, if it has any. */
struct setting_words setting_words(const struct setting *setting);

/* Each gives one of struct settings, or NULL. */
const struct setting *setting_at(size_t index);
const struct setting *setting_named(const char *name);

/* Reads `text` into the setting's field of the struct at `base`. */
bool setting_store(const struct setting *setting, const char *text, void *base,
                   struct error *error);

#endif
