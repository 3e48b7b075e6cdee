#include "app/advice/advice_internal.h"

#include <stdio.h>
#include <stdlib.h>

#include "app/advice/search.h"
#include "render/ocr/ocr.h"
#include "util/minmax.h"

enum { CLEAR_GAIN = 16 }; /* in evidence */

#define PLAIN_SENSE 1.8

/* A run, and the search for a better one. */
struct inquiry {
    struct bench *bench;
    struct connection own;
    struct score score; /* of a long trial on that */
    const vfd *module;  /* which has had the whole run */
    struct search search;
    char revised_model[VFD_NAME_SIZE + 1];
};

static bool has_code(const vfd *module, vfd_severity severity, const char *code)
{
    vfd_diagnostics list = vfd_get_diagnostics(module, severity);
    for (size_t i = 0; i < list.count; i++)
        if (strcmp(list.items[i].code, code) == 0)
            return true;
    return false;
}

static bool has_mistakes(const vfd *module)
{
    return vfd_get_diagnostics(module, VFD_MISTAKE).count;
}

/* ---- What to try ---- */

static void offer_swapped(struct inquiry *inquiry, vfd_pins a, vfd_pins b)
{
    struct connection swapped = inquiry->own;
    *wire_of(&swapped.wires, a) = *wire_of(&inquiry->own.wires, b);
    *wire_of(&swapped.wires, b) = *wire_of(&inquiry->own.wires, a);
    search_offer(&inquiry->search, &swapped);
}

/* Any two wires crossed, or one too many. */
static void try_crossed_wires(struct inquiry *inquiry)
{
    for (vfd_pins left = wired_pins(&inquiry->own.wires); left; left &= left - 1) {
        struct connection without = inquiry->own;
        *wire_of(&without.wires, left) = NO_LINE;
        search_offer(&inquiry->search, &without);
        for (vfd_pins others = left & (left - 1); others; others &= others - 1)
            offer_swapped(inquiry, left, others);
    }
}

/* The bus turned round, and a 4-bit bus on the wrong half. */
static void try_moved_bus(struct inquiry *inquiry)
{
    const int *own = inquiry->own.wires.lines;
    int first = wired_pins(&inquiry->own.wires) & 0x0F ? 0 : 4;
    struct connection reversed = inquiry->own, exchanged = inquiry->own;
    for (int bit = first; bit < 8; bit++) {
        reversed.wires.lines[bit] = own[7 + first - bit];
        exchanged.wires.lines[bit] = own[bit ^ 4];
    }
    search_offer(&inquiry->search, &reversed);
    search_offer(&inquiry->search, &exchanged);
}

/* Only the pins that carry bytes are looked for again. */
static void try_other_wires(struct inquiry *inquiry)
{
    struct connection start = {.wires = no_wires()};
    *wire_of(&start.wires, VFD_PIN_RESET_N) = *wire_of(&inquiry->own.wires, VFD_PIN_RESET_N);
    const struct score *own = &inquiry->score;
    bool is_text = score_makes_sense(own) && (own->commands || score_is_flawless(own));
    if (is_text && !(inquiry->search.activity.fast & ~wired_lines(&inquiry->own.wires)))
        return;
    search_wires(&inquiry->search, &start, 0, 0);
    if (!inquiry->search.count || !inquiry->search.best->score.commands)
        search_other_models(&inquiry->search, &start, 0);
}

static void try_connections(struct inquiry *inquiry)
{
    inquiry->search = search_begin(inquiry->bench);
    search_jumpers(&inquiry->search, inquiry->own);
    if (inquiry->bench->sample->count) {
        try_crossed_wires(inquiry);
        try_moved_bus(inquiry);
        try_other_wires(inquiry);
    }
    search_end(&inquiry->search);
}

/* ---- Whether a trial is better than the run ---- */

static bool has_same_wires(const struct inquiry *inquiry, const struct connection *connection)
{
    return memcmp(&connection->wires, &inquiry->own.wires, sizeof(struct wires)) == 0;
}

static bool misreads(const struct score *score)
{
    return score->mistakes || score->is_misread || !score->bytes;
}

/* Edges that fit one rate and level, and not the module's, are evidence whatever they spell. */
static bool mends_the_frames(const struct inquiry *inquiry, const struct finalist *trial)
{
    const struct jumpers *jumpers = &trial->connection.jumpers;
    return has_same_wires(inquiry, &trial->connection) && (jumpers->baud || jumpers->level) &&
           !jumpers->model && misreads(&inquiry->score) && score_is_flawless(&trial->score) &&
           trial->score.hash != inquiry->score.hash && trial->score.weight > 1;
}

/* Crossed wires can turn the commands of an HD44780 into one another, and only spoil the text. */
static bool mends_the_text(const struct inquiry *inquiry, const struct finalist *trial)
{
    const struct score *own = &inquiry->score, *other = &trial->score;
    return has_hd44780_commands(inquiry->module) && other->commands &&
           other->evidence >= own->evidence + CLEAR_GAIN && score_sense(other) >= PLAIN_SENSE &&
           other->weight >= own->weight - 2 &&
           wired_pins(&trial->connection.wires) == wired_pins(&inquiry->own.wires);
}

/* A crossing that only hid the host's own mistake would spoil its text, or lose commands. */
static bool mends_the_commands(const struct inquiry *inquiry, const struct finalist *trial)
{
    const struct score *own = &inquiry->score, *other = &trial->score;
    return own->mistakes && score_is_flawless(other) && other->commands >= max(own->commands, 2) &&
           other->text_surplus > max(own->text_surplus, 0) &&
           other->evidence >= own->evidence + CLEAR_GAIN && score_sense(other) >= PLAIN_SENSE;
}

/* Text alone is weak evidence: a log is text, and Cyrillic or a picture is none. */
static bool is_better(const struct inquiry *inquiry, const struct finalist *trial)
{
    const struct score *own = &inquiry->score, *other = &trial->score;
    bool is_other_model = trial->connection.jumpers.model, fails = misreads(own) || own->too_fast;
    bool is_reshuffled = !has_same_wires(inquiry, &trial->connection) &&
                         wired_lines(&trial->connection.wires) == wired_lines(&inquiry->own.wires);
    if (is_reshuffled && other->text_surplus < 0) /* among so many, some have commands by chance */
        return false;
    bool shares_lines = wired_lines(&trial->connection.wires) & wired_lines(&inquiry->own.wires);
    if (!fails && is_other_model && shares_lines && !has_same_wires(inquiry, &trial->connection) &&
        (other->characters < 4 || other->text_surplus < 0))
        return false;
    if (mends_the_frames(inquiry, trial) || mends_the_text(inquiry, trial) ||
        (is_reshuffled && mends_the_commands(inquiry, trial)))
        return true;
    if (!score_makes_sense(other) || !(trial->standing || is_other_model))
        return false;
    if (other->commands && !own->commands)
        return fails || own->line_feeds || score_sense(other) > score_sense(own);
    if (!own->bytes) /* a log at a rate of its own is not what the host meant to show */
        return other->commands || !other->line_feeds || !trial->connection.jumpers.baud;
    bool is_garbled = !score_makes_sense(own) || (is_reshuffled && own->text_surplus < 0);
    return fails && !is_other_model && is_garbled && other->evidence >= own->evidence + CLEAR_GAIN;
}

/* ---- Putting it in words ---- */

static struct hookup hookup_of(const vfd *module, const struct wires *wires)
{
    struct hookup hookup = {.info = *vfd_get_info(module), .wires = *wires};
    vfd_get_value(module, "i2c_address", &hookup.address);
    return hookup;
}

static void copy_text(char *text, char *out, size_t size)
{
    size_t length = text ? strlen(text) : 0;
    while (length && text[length - 1] == '\n')
        length--;
    snprintf(out, size, "%.*s", (int)length, text ? text : "");
    free(text);
}

static void word_advice(const struct inquiry *inquiry, struct connection connection,
                        const vfd *tried, struct advice *advice)
{
    const struct sample *sample = inquiry->bench->sample;
    struct hookup is = hookup_of(inquiry->module, &inquiry->own.wires);
    struct hookup should_be = hookup_of(tried, &connection.wires);
    struct jumpers *jumpers = &connection.jumpers;
    bool is_clocked = should_be.info.link_inputs & VFD_PIN_SCK;
    if (jumpers->model && is_clocked && sample->count) /* or the new model would choose again */
        jumpers->link = should_be.info.link;
    else if (jumpers->link == is.info.link)
        jumpers->link = VFD_LINK_DEFAULT;
    if (jumpers->bus == (jumpers->model ? VFD_BUS_M68 : is.info.bus) &&
        !inquiry->bench->settings.bus)
        jumpers->bus = VFD_BUS_DEFAULT;
    connection_to_options(&connection, &is.wires, &sample->lines, &advice->options);

    struct writer cause = {0};
    cause_describe(&is, &should_be, &sample->lines, &cause);
    copy_text(writer_take(&cause, NULL), advice->cause, sizeof advice->cause);
    copy_text(ocr_read_glass(tried), advice->text, sizeof advice->text);
    advice->is_of_start = sample->how_it_ends == SAMPLE_CUT;
}

/* Tries the connection on all of the sample, and returns whether it is a cure. */
static bool confirm(const struct inquiry *inquiry, const struct connection *connection,
                    struct advice *advice)
{
    struct score score = trial_run(inquiry->bench, connection, TRIAL_WHOLE);
    if (!score_is_flawless(&score))
        return false;
    word_advice(inquiry, *connection, bench_module(inquiry->bench, &connection->jumpers), advice);
    return advice->is_cure = true;
}

/* ---- Another model on the same wires ---- */

static bool try_model(const struct inquiry *inquiry, const char *name, struct advice *advice)
{
    struct finalist trial = {.connection = {.jumpers.model = name, .wires = inquiry->own.wires}};
    const vfd *module = bench_module(inquiry->bench, &trial.connection.jumpers);
    if (!module || inquiry->bench->settings.setup)
        return false;
    bool is_kin = has_hd44780_commands(module) == has_hd44780_commands(inquiry->module);
    bool is_doubted = has_code(inquiry->module, VFD_MISTAKE, "unsupported-command") ||
                      (!inquiry->bench->settings.model &&
                       has_code(inquiry->module, VFD_MISTAKE, "bad-parameter"));
    if (is_kin && !is_doubted)
        return false;
    trial.score = trial_run(inquiry->bench, &trial.connection, TRIAL_LONG);
    return score_is_flawless(&trial.score) &&
           (is_kin || (trial.score.commands && is_better(inquiry, &trial))) &&
           confirm(inquiry, &trial.connection, advice);
}

/* The nearest first: its own revision B, then those with the same glass, then any. */
static bool try_models(struct inquiry *inquiry, struct advice *advice)
{
    const vfd_info *own = vfd_get_info(inquiry->module);
    snprintf(inquiry->revised_model, sizeof inquiry->revised_model, "%sb", own->name);
    if (strncmp(own->name, "gu", 2) == 0 && try_model(inquiry, inquiry->revised_model, advice))
        return true;
    for (int any_glass = 0; any_glass <= 1; any_glass++) {
        for (size_t i = 0; vfd_model_name(i); i++) {
            const vfd *other =
                bench_module(inquiry->bench, &(struct jumpers){.model = vfd_model_name(i)});
            bool has_same_glass = other && vfd_get_info(other)->width == own->width &&
                                  vfd_get_info(other)->height == own->height;
            if (has_same_glass != any_glass && try_model(inquiry, vfd_model_name(i), advice))
                return true;
        }
    }
    return false;
}

/* ---- The advice ---- */

/* Only the best is taken. If that has mistakes of its own, a worse one that hides them is no cure.
 */
static bool take_best(struct inquiry *inquiry, struct advice *advice)
{
    const struct finalist *best = inquiry->search.best, *end = best + inquiry->search.count;
    while (best < end && !best->standing && !is_better(inquiry, best))
        best++;
    if (best == end || !is_better(inquiry, best))
        return false;
    if (confirm(inquiry, &best->connection, advice))
        return true;
    word_advice(inquiry, best->connection, bench_module(inquiry->bench, &best->connection.jumpers),
                advice);
    return best->score.commands || !inquiry->score.bytes;
}

/* An HD44780's commands survive some crossed wires, so there the text must be plain too. */
static bool seems_sound(const struct inquiry *inquiry)
{
    const struct score *score = &inquiry->score;
    if (wired_pins(&inquiry->own.wires) & VFD_PIN_RS)
        return score->commands && score->characters && score_sense(score) >= PLAIN_SENSE;
    return score->commands && score_makes_sense(score);
}

bool advice_seek(struct bench *bench, const struct wires *wires, const vfd *module,
                 struct advice *advice)
{
    struct inquiry inquiry = {.bench = bench, .own.wires = *wires, .module = module};
    advice->is_cure = false;
    inquiry.score = trial_run(bench, &inquiry.own, TRIAL_SHORT);
    bool is_sound = seems_sound(&inquiry);
    if (is_sound && !has_mistakes(module))
        return false;
    inquiry.score = trial_run(bench, &inquiry.own, TRIAL_LONG);
    if (try_models(&inquiry, advice))
        return true;
    if (is_sound && inquiry.score.text_surplus >= 0 && !(wired_pins(wires) & VFD_PIN_DATA))
        return false;
    try_connections(&inquiry);
    return take_best(&inquiry, advice);
}

static void report_wrong_settings(const struct advice *advice, vfd *module)
{
    struct writer text = {0};
    writer_puts(&text, "the module reads garbage: ");
    writer_puts(&text, advice->cause);
    char *message = writer_take(&text, NULL);
    vfd_report(module, "wrong-settings", 0, message ? message : advice->cause);
    free(message);
}

bool advice_conclude(struct bench *bench, const struct wires *wires, vfd *module,
                     struct advice *advice)
{
    bool found = advice_seek(bench, wires, module, advice);
    if (found && !has_mistakes(module) && vfd_get_status(module).received)
        report_wrong_settings(advice, module);
    if (!found || !advice->is_cure)
        wiring_faults_report(bench, wires, module);
    return found;
}

/* The rows that have text, as "one / two". */
static void print_glass(const char *text, struct writer *out)
{
    const char *separator = ", and the glass reads \"";
    for (text += strspn(text, " \n"); *text; text += strspn(text, " \n")) {
        size_t length = strcspn(text, "\n");
        writer_printf(out, "%s%.*s", separator, (int)length, text);
        separator = " / ";
        text += length;
    }
    writer_puts(out, *separator == ',' ? "" : "\"");
}

void advice_print(const struct advice *advice, struct writer *out)
{
    if (!advice)
        return;
    writer_puts(out, "With ");
    option_words_write(&advice->options, out);
    if (!advice->is_cure)
        writer_puts(out, " the bytes make sense, though mistakes remain");
    else if (advice->is_of_start)
        writer_puts(out, " there is no mistake in the start, which is all that was tried");
    else
        writer_puts(out, " there is no mistake");
    if (advice->is_cure)
        print_glass(advice->text, out);
    writer_printf(out, ".\n  On the bench: %s.\n", advice->cause);
}
