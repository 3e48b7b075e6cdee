/* Runs scripts/NAME.txt: bytes in, state out. script_reader.h has the layout of a case, and its
 * lines are the verbs below. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/emu/byte_macros.h"
#include "tests/emu/fixture.h"
#include "tests/emu/script_reader.h"
#include "util/duration.h"

struct run {
    vfd_config config;
    vfd_flow flow;
    vfd *module;
    vfd_listener listener;
    vfd_time last_step;
    char where[1024];
    char got[1024]; /* what a check has seen, to compare with the rest of its line */
};

#define GOT(run, ...) (snprintf((run)->got, sizeof(run)->got, __VA_ARGS__), rest)

static void record_step(void *context, const vfd_step *step)
{
    ((struct run *)context)->last_step = step->time;
}

static void send_bytes(vfd *module, const char *text, vfd_flow flow)
{
    static struct byte_list list;
    expand_bytes(text, &list);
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
    run->flow = strstr(rest, "ignore-busy") ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    vfd_destroy(run->module);
    run->module = make(run->config);
    run->last_step = 0;
    run->listener = (vfd_listener){.context = run, .step = record_step};
    vfd_add_listener(run->module, &run->listener);
    return NULL;
}

static const char *verb_send(struct run *run, const char *rest)
{
    send_bytes(run->module, rest, run->flow);
    ck_assert(vfd_finish(run->module, VFD_NEVER));
    return NULL;
}

/* Stops as the last byte arrives. */
static const char *verb_start(struct run *run, const char *rest)
{
    send_bytes(run->module, rest, run->flow);
    vfd_advance(run->module, vfd_get_status(run->module).link_free);
    return NULL;
}

static void advance_to(struct run *run, vfd_time time)
{
    ck_assert_msg(time >= vfd_now(run->module), "%s: that time has passed", run->where);
    vfd_advance(run->module, time);
}

/* So long after the last byte began to execute. */
static const char *verb_after(struct run *run, const char *rest)
{
    advance_to(run, run->last_step + time_of(rest));
    return NULL;
}

static const char *verb_at(struct run *run, const char *rest)
{
    advance_to(run, time_of(rest));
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

static const char *verb_power(struct run *run, const char *rest)
{
    return GOT(run, "%s", vfd_get_status(run->module).power ? "yes" : "no");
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
    static struct byte_list list;
    char *end;
    int row = (int)strtol(rest, &end, 10), column = (int)strtol(end, &end, 10);
    expand_bytes(end, &list);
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
    send_bytes(other, rest, VFD_FLOW_WAIT);
    ck_assert(vfd_finish(other, VFD_NEVER));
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

/* How many diagnostics the first hint explains, or without one the first mistake. */
static const char *verb_follow(struct run *run, const char *rest)
{
    vfd_diagnostics list = vfd_get_diagnostics(run->module, VFD_HINT);
    if (!list.count)
        list = vfd_get_diagnostics(run->module, VFD_MISTAKE);
    return GOT(run, "%d", list.count ? (int)vfd_count_consequences(run->module, list.items) : 0);
}

static const char *verb_says(struct run *run, const char *rest)
{
    return says(run->module, rest) ? NULL : GOT(run, "no such words");
}

#define INTEGER "(0|[1-9][0-9]*)"
#define TIME "[0-9.]+[a-z]+"
#define JUMPER "(parallel|sync|cold|self-test|ignore-busy|[1-9][0-9]+)"
#define CODES "none|[a-z0-9-]+@" INTEGER "( [a-z0-9-]+@" INTEGER ")*"

static const struct verb verbs[] = {
    {"new", RESTART, "(" JUMPER "( " JUMPER ")*)?", verb_new},
    {"send", ACTION, BYTES_PATTERN, verb_send},
    {"finish", ACTION, "", verb_send},
    {"start", ACTION, BYTES_PATTERN, verb_start},
    {"after", ACTION, TIME, verb_after},
    {"at", ACTION, TIME, verb_at},
    {"took", ASSERTION, TIME, verb_took},
    {"now", ASSERTION, TIME, verb_now},
    {"cursor", ASSERTION, INTEGER " " INTEGER, verb_cursor},
    {"lit", ASSERTION, INTEGER, verb_lit},
    {"busy", ASSERTION, "yes|no", verb_busy},
    {"power", ASSERTION, "yes|no", verb_power},
    {"bytes", ASSERTION, INTEGER " " INTEGER " " INTEGER, verb_bytes},
    {"brightness", ASSERTION, "[0-9.]+", verb_brightness},
    {"field", ASSERTION, "[a-z0-9_]+ .+", verb_field},
    {"memory", ASSERTION, INTEGER " " INTEGER " " BYTES_PATTERN, verb_memory},
    {"glass", ASSERTION, INTEGER " " INTEGER " " BYTES_PATTERN, verb_glass},
    {"mistakes", ASSERTION, CODES, verb_mistakes},
    {"hints", ASSERTION, CODES, verb_hints},
    {"follow", ASSERTION, INTEGER, verb_follow},
    {"says", ASSERTION, ".+", verb_says},
    {"same", ASSERTION, "(" BYTES_PATTERN ")?", verb_same},
    {0},
};

static void run_case(const char *path, const struct script_case *test, const char *model)
{
    struct run run = {.config.model = model};
    verb_new(&run, "");
    for (const struct step *step = test->steps; step < test->steps + test->step_count; step++) {
        snprintf(run.where, sizeof run.where, "%s:%d: on %s: %s %s", path, step->line, model,
                 step->verb->name, step->arguments);
        const char *wanted = step->verb->run(&run, step->arguments);
        ck_assert_msg(!wanted || strcmp(wanted, run.got) == 0, "%s: got %s", run.where, run.got);
    }
    vfd_destroy(run.module);
}

static struct script script;
static glob_t paths;

START_TEST(every_case_passes_on_each_of_its_models)
{
    static char text[1 << 18];
    const char *path = paths.gl_pathv[_i];
    FILE *in = fopen(path, "r");
    ck_assert_ptr_nonnull(in);
    size_t size = fread(text, 1, sizeof text - 1, in);
    text[size] = '\0';
    ck_assert_msg(feof(in) && strlen(text) == size, "%s: too long, or not text", path);
    fclose(in);

    const char *error = script_read(&script, text, verbs);
    ck_assert_msg(!error, "%s:%d: %s", path, script.line, error);
    for (const struct script_case *test = script.cases; test < script.cases + script.case_count;
         test++)
        for (size_t model = 0; vfd_model_name(model); model++)
            if (test->runs_on[model])
                run_case(path, test, vfd_model_name(model));
}
END_TEST

#define CASE "== title\non gu7000\n"

static const struct {
    const char *text, *error;
    int line;
} bad_scripts[] = {
    {"# only a comment\n", "no case", 1},
    {CASE "lit 0\n lit 1\n", "unknown verb", 4},
    {CASE "lit 0\nLit 1\n", "unknown verb", 4},
    {CASE "on nagp1250ab\nlit 0\n", "no assertion", 3},
    {CASE "lit 0\n== title\n", "no assertion", 4},
    {"lit 0\n" CASE "lit 0\n", "must begin", 1},
    {"== title\nlit 0\n", "on MODEL", 2},
    {"== title\n" CASE "lit 0\n", "on MODEL", 2},
    {"== title\non gu7001\nlit 0\n", "unknown model", 2},
    {"== title\non nagp1250ab NAGP1250AA1\nlit 0\n", "unknown model", 2},
    {"== title\non \nlit 0\n", "on MODEL", 2},
    {CASE, "no assertion", 2},
    {CASE "send 41\n" CASE "lit 0\n", "no assertion", 4},
    {CASE "lit 0\nsend 41\n", "no assertion", 4},
    {CASE "send 41\nnew\nlit 0\n", "no assertion", 4},
    {CASE "new paralel\nlit 0\n", "arguments", 3},
    {CASE "new async\nlit 0\n", "arguments", 3},
    {CASE "send\nlit 0\n", "arguments", 3},
    {CASE "send \"open\nlit 0\n", "arguments", 3},
    {CASE "send #1x\nlit 0\n", "arguments", 3},
    {CASE "send 41 !cmd\nlit 0\n", "arguments", 3},
    {CASE "after 1ms 2ms\nlit 0\n", "arguments", 3},
    {CASE "memory 0 0\n", "arguments", 3},
    {CASE "memory 0 0 FF*0\n", "arguments", 3},
    {CASE "says\n", "arguments", 3},
};

START_TEST(a_script_that_could_pass_wrongly_is_refused)
{
    char text[256];
    snprintf(text, sizeof text, "%s", bad_scripts[_i].text);
    const char *error = script_read(&script, text, verbs);
    ck_assert_msg(error && strstr(error, bad_scripts[_i].error), "got %s", error ? error : "none");
    ck_assert_int_eq(script.line, bad_scripts[_i].line);
}
END_TEST

START_TEST(a_command_set_names_every_model_that_has_it)
{
    char text[] = "== title\non gu7000 -gp1209a04a\nlit 0\n";
    ck_assert_ptr_null(script_read(&script, text, verbs));
    for (size_t model = 0; vfd_model_name(model); model++) {
        const char *name = vfd_model_name(model);
        bool excluded = strstr(name, "-7806") || strcmp(name, "gp1209a04a") == 0;
        ck_assert_msg(script.cases[0].runs_on[model] != excluded, "%s", name);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    if (glob(TESTS_FOLDER "/emu/scripts/*", 0, NULL, &paths) != 0)
        abort();
    tcase_add_loop_test(tests, every_case_passes_on_each_of_its_models, 0, (int)paths.gl_pathc);
    tcase_add_loop_test(tests, a_script_that_could_pass_wrongly_is_refused, 0, COUNT(bad_scripts));
    tcase_add_test(tests, a_command_set_names_every_model_that_has_it);
}
