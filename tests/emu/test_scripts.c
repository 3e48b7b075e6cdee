/* Runs scripts/NAME.txt: bytes in, state out. A case begins with "== title", then "on MODEL...",
 * where gu7000 means the four main models. Its lines are the verbs below, run on each model. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/emu/byte_macros.h"
#include "tests/emu/fixture.h"
#include "util/duration.h"

struct run {
    vfd_config config;
    vfd_flow flow;
    vfd *module;
    vfd_listener listener;
    vfd_time last_step;
    char got[1024]; /* what a check has seen, to compare with the rest of its line */
};

#define GOT(run, ...) (snprintf((run)->got, sizeof(run)->got, __VA_ARGS__), rest)

static void note_step(void *context, const vfd_step *step)
{
    ((struct run *)context)->last_step = step->time;
}

static void feed(vfd *module, const char *text, vfd_flow flow)
{
    static struct spelt list;
    list.count = 0;
    spell(text, &list);
    for (size_t i = 0; i < list.count; i++)
        ck_assert(vfd_act(module, list.items[i].action, list.items[i].value, flow, VFD_NEVER));
}

static vfd_time time_of(const char *text)
{
    vfd_time time = 0;
    struct error error;
    ck_assert_msg(duration_parse(text, &time, &error), "%s", error.message);
    return time;
}

/* Each verb returns the text that `got` must equal, or NULL if it checks nothing. */

/* A fresh module, with the jumpers named. */
static const char *verb_new(struct run *run, const char *rest)
{
    const char *baud = strpbrk(rest, "123456789");
    run->config = (vfd_config){.model = run->config.model,
                               .link = strstr(rest, "parallel") ? VFD_LINK_PARALLEL
                                       : strstr(rest, "sync")   ? VFD_LINK_SYNC
                                                                : VFD_LINK_DEFAULT,
                               .baud = baud ? (uint32_t)strtoul(baud, NULL, 10) : 0,
                               .cold = strstr(rest, "cold"),
                               .self_test = strstr(rest, "self-test")};
    run->flow = strstr(rest, "careless") ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    vfd_destroy(run->module);
    run->module = make(run->config);
    run->listener = (vfd_listener){.context = run, .step = note_step};
    vfd_add_listener(run->module, &run->listener);
    return NULL;
}

static const char *verb_send(struct run *run, const char *rest)
{
    feed(run->module, rest, run->flow);
    ck_assert(vfd_finish(run->module, VFD_NEVER));
    return NULL;
}

/* Stops as the last byte arrives. */
static const char *verb_start(struct run *run, const char *rest)
{
    feed(run->module, rest, run->flow);
    vfd_advance(run->module, vfd_get_status(run->module).link_free);
    return NULL;
}

/* So long after the last byte began to execute. */
static const char *verb_after(struct run *run, const char *rest)
{
    vfd_advance(run->module, run->last_step + time_of(rest));
    return NULL;
}

static const char *verb_at(struct run *run, const char *rest)
{
    vfd_advance(run->module, time_of(rest));
    return NULL;
}

static const char *expect_time(struct run *run, vfd_time time, const char *rest)
{
    return GOT(run, "%s", time == time_of(rest) ? rest : duration_format_exact(time).text);
}

/* The last byte's execution time. */
static const char *verb_took(struct run *run, const char *rest)
{
    return expect_time(run, vfd_now(run->module) - run->last_step, rest);
}

static const char *verb_now(struct run *run, const char *rest)
{
    return expect_time(run, vfd_now(run->module), rest);
}

static const char *verb_cursor(struct run *run, const char *rest)
{
    vfd_status status = vfd_get_status(run->module);
    return GOT(run, "%d %d", status.cursor_x, status.cursor_y);
}

static const char *verb_lit(struct run *run, const char *rest)
{
    return GOT(run, "%d", lit_dots(run->module));
}

static const char *verb_brightness(struct run *run, const char *rest)
{
    return GOT(run, "%g", vfd_get_status(run->module).brightness);
}

static const char *verb_busy(struct run *run, const char *rest)
{
    return GOT(run, "%s", vfd_get_status(run->module).busy ? "yes" : "no");
}

/* Received, lost, and the most that were waiting. */
static const char *verb_bytes(struct run *run, const char *rest)
{
    vfd_status status = vfd_get_status(run->module);
    return GOT(run, "%d %d %d", (int)status.received, (int)status.lost, (int)status.peak_buffered);
}

/* KEY VALUE, from vfd_get_fields(). */
static const char *verb_field(struct run *run, const char *rest)
{
    char key[32];
    ck_assert_int_eq(sscanf(rest, "%31s", key), 1);
    vfd_field found = field(run->module, key);
    if (found.type == VFD_WORD)
        return GOT(run, "%s %s", key, found.word);
    if (found.type != VFD_BYTES)
        return GOT(run, "%s %d", key, (int)found.number);
    char *end = stpcpy(run->got, key);
    for (int i = 0; i < found.number; i++)
        end += sprintf(end, " %02X", found.bytes[i]);
    return rest;
}

/* ROW COLUMN BYTES. */
static const char *expect_bytes(struct run *run, const char *rest,
                                uint8_t (*read)(const vfd *, int, int))
{
    static struct spelt list;
    char *end;
    int row = (int)strtol(rest, &end, 10), column = (int)strtol(end, &end, 10);
    list.count = 0;
    spell(end, &list);
    for (int i = 0; i < (int)list.count; i++)
        if (read(run->module, row, column + i) != list.items[i].value)
            return GOT(run, "%02X in column %d", read(run->module, row, column + i), column + i);
    return NULL;
}

static const char *verb_memory(struct run *run, const char *rest)
{
    return expect_bytes(run, rest, memory_byte);
}

static const char *verb_glass(struct run *run, const char *rest)
{
    return expect_bytes(run, rest, glass_byte);
}

/* These other bytes leave the same memory in a fresh module. */
static const char *verb_same(struct run *run, const char *rest)
{
    vfd *other = make(run->config);
    feed(other, rest, VFD_FLOW_WAIT);
    vfd_finish(other, VFD_NEVER);
    bool same = same_memory(run->module, other);
    vfd_destroy(other);
    return same ? NULL : GOT(run, "other dots");
}

static const char *verb_mistakes(struct run *run, const char *rest)
{
    return GOT(run, "%s", listed(run->module, VFD_MISTAKE));
}

static const char *verb_hints(struct run *run, const char *rest)
{
    return GOT(run, "%s", listed(run->module, VFD_HINT));
}

static const char *verb_says(struct run *run, const char *rest)
{
    return says(run->module, rest) ? NULL : GOT(run, "no such words");
}

static const struct verb {
    const char *name;
    const char *(*run)(struct run *run, const char *rest);
} verbs[] = {
    {"new", verb_new},           {"send", verb_send},     {"start", verb_start},
    {"after", verb_after},       {"at", verb_at},         {"took", verb_took},
    {"now", verb_now},           {"cursor", verb_cursor}, {"lit", verb_lit},
    {"busy", verb_busy},         {"bytes", verb_bytes},   {"brightness", verb_brightness},
    {"field", verb_field},       {"memory", verb_memory}, {"glass", verb_glass},
    {"mistakes", verb_mistakes}, {"hints", verb_hints},   {"says", verb_says},
    {"same", verb_same},
};

static void run_line(struct run *run, const char *path, int number, const char *line)
{
    size_t length = strcspn(line, " ");
    for (const struct verb *verb = verbs; verb < verbs + COUNT(verbs); verb++) {
        if (strlen(verb->name) != length || strncmp(verb->name, line, length) != 0)
            continue;
        const char *wanted = verb->run(run, line + length + strspn(line + length, " "));
        ck_assert_msg(!wanted || strcmp(wanted, run->got) == 0, "%s:%d: on %s: %s: got %s", path,
                      number, run->config.model, line, run->got);
        return;
    }
    ck_abort_msg("%s:%d: unknown verb", path, number);
}

static bool is_named(const char *list, size_t model)
{
    char words[512];
    snprintf(words, sizeof words, "%s", list);
    bool named = false;
    for (const char *word = strtok(words, " "); word; word = strtok(NULL, " ")) {
        bool main_four = strcmp(word, "gu7000") == 0;
        if (!main_four)
            vfd_destroy(make((vfd_config){.model = word})); /* a misspelt name must not pass */
        named |= main_four ? model < 4 : strcmp(word, vfd_model_name(model)) == 0;
    }
    return named;
}

/* Returns how many cases it has run. */
static int run_script(const char *path, size_t model)
{
    struct run run = {.config.model = vfd_model_name(model)};
    FILE *in = fopen(path, "r");
    ck_assert_ptr_nonnull(in);
    int cases = 0;
    bool chosen = false;
    char line[512];
    for (int number = 1; fgets(line, sizeof line, in); number++) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "on ", 3) == 0) {
            chosen = is_named(line + 3, model);
            cases += chosen;
            verb_new(&run, "");
        } else if (chosen && line[0] >= 'a') {
            run_line(&run, path, number, line);
        }
    }
    fclose(in);
    vfd_destroy(run.module);
    return cases;
}

static glob_t scripts;

START_TEST(script_holds)
{
    int cases = 0;
    for (size_t model = 0; vfd_model_name(model); model++)
        cases += run_script(scripts.gl_pathv[_i], model);
    ck_assert_int_gt(cases, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    if (glob(TESTS_FOLDER "/emu/scripts/*.txt", 0, NULL, &scripts) != 0)
        abort();
    tcase_add_loop_test(tests, script_holds, 0, (int)scripts.gl_pathc);
}
