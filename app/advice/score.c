#include "app/advice/score.h"

#include <ctype.h>

#include "formats/trace/event.h"
#include "util/minmax.h"

enum {
    FIRST_COMMAND = 24,
    NEXT_COMMAND = 10,
    MISTAKE = -8,
    MISREADING = -8,
    DATA_READ = -2,
    MOST_STUTTERS = 8
};

/* A few good bytes can be chance, so every trial begins with this many of no worth. */
enum { PRIOR_WEIGHT = 6 };
#define ENOUGH_SENSE 0.5

static void weigh(struct scorer *scorer, int evidence)
{
    scorer->score.evidence += evidence;
    scorer->score.weight++;
}

static int evidence_of_character(int character, int previous)
{
    bool after_small = previous >= 'a' && previous <= 'z';
    if (character < ' ' || character > '~')
        return -2;
    if (islower(character))
        return is_among(character, "etaoinsr") ? 3 : is_among(character, "jqxz") ? -1 : 2;
    if (isupper(character))
        return after_small || is_among(character, "JQXZ") ? -1 : 2;
    if (isdigit(character))
        return after_small ? 0 : 2;
    return character == ' ' ? 3 : is_among(character, ".,:-%!/=") ? 1 : -2;
}

/* Any byte is some command to an HD44780, so only those that most drivers send are evidence. */
static void weigh_hd44780_command(struct scorer *scorer, uint8_t code)
{
    static const char usual[] = "\x01\x02\x06\x08\x0C\x0E\x0F\x20\x28\x30\x38\x40\x80\xC0";
    bool was_initialised = scorer->has_display_on && scorer->has_lcd_mode;
    scorer->has_display_on |= (code & 0xFC) == 0x0C;
    scorer->has_lcd_mode |= code == 0x28 || code == 0x38 || code == 0x06;
    weigh(scorer, is_among(code, usual) ? 3 : code & 0x80 ? 0 : -2);
    if (!was_initialised && scorer->has_display_on && scorer->has_lcd_mode) {
        scorer->score.commands++;
        scorer->score.evidence += NEXT_COMMAND;
    }
}

static void weigh_command(struct scorer *scorer, const vfd_step *step)
{
    uint64_t length = step->offset - step->command_offset + 1;
    if (scorer->is_hd44780 && (step->action == VFD_COMMAND || length > 1)) {
        if (length <= (step->action == VFD_COMMAND ? 1U : 2U))
            weigh_hd44780_command(scorer, step->value);
    } else if (length == 1) {
        weigh(scorer, is_among(step->value, "\f\r\n") ? 2 : -1);
    } else if (length == 2 && step->value < ' ') { /* a slow line is often read as 1F 01 */
        weigh(scorer, NEXT_COMMAND / 2);
    } else if (step->name != scorer->previous_command) {
        scorer->has_other_characters |= scorer->first_bytes == ('\x1B' << 8 | 't');
        weigh(scorer, scorer->score.commands++ ? NEXT_COMMAND : FIRST_COMMAND);
        scorer->previous_command = step->name;
    }
}

/* A line that only ticks, and a host in a loop, give the same bytes over and over. */
static bool is_new_pair(struct scorer *scorer, uint8_t value)
{
    unsigned pair = (unsigned)(scorer->previous * 67 + value) % COUNT(scorer->has_seen);
    bool is_new = !scorer->has_seen[pair] && value != scorer->previous;
    scorer->has_seen[pair] = true;
    return is_new;
}

static void weigh_character(struct scorer *scorer, uint8_t code)
{
    bool is_ascii = code >= ' ' && code <= '~';
    if (is_ascii || !(code < ' ' ? scorer->has_payload : scorer->has_other_characters)) {
        int evidence = evidence_of_character(code, scorer->previous);
        weigh(scorer, evidence);
        scorer->score.text_surplus += evidence - 1;
    }
    scorer->score.characters++;
    scorer->previous_command = NULL;
}

static void on_step(void *context, const vfd_step *step)
{
    struct scorer *scorer = context;
    uint64_t index = step->offset - step->command_offset;
    if (step->action == VFD_READ) { /* few drivers read data, but a wrong R/W makes many such */
        scorer->score.evidence += DATA_READ;
        return;
    }
    scorer->score.hash = scorer->score.hash * 31 + step->value + 256 * step->action;
    scorer->has_payload |= step->role == VFD_ROLE_PAYLOAD;
    scorer->score.line_feeds +=
        step->value == '\n' && !index && step->action == VFD_BYTE && step->role != VFD_ROLE_PAYLOAD;
    if (index == 1)
        scorer->first_bytes = scorer->previous << 8 | step->value;
    bool counts = step->role != VFD_ROLE_PAYLOAD && (index || is_new_pair(scorer, step->value));
    if (counts && (step->role == VFD_ROLE_TEXT || step->role == VFD_ROLE_PADDING))
        weigh_character(scorer, step->value);
    else if (counts && step->role == VFD_ROLE_COMMAND && scorer->in_bad_command)
        weigh(scorer, -1);
    else if (counts && step->role == VFD_ROLE_COMMAND && (step->last || step->detail))
        weigh_command(scorer, step);
    else if (step->role == VFD_ROLE_TEXT && step->value == scorer->previous && step->value != ' ')
        scorer->score.evidence -= scorer->stutters++ < MOST_STUTTERS;
    scorer->in_bad_command &= !step->last;
    scorer->previous = step->value;
}

static bool is_about_pace(const vfd_diagnostic *diagnostic)
{
    return strcmp(diagnostic->code, "overrun") == 0 ||
           strcmp(diagnostic->code, "timing-violation") == 0;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct scorer *scorer = context;
    scorer->has_heard_mistake |= diagnostic->severity == VFD_MISTAKE;
    scorer->in_bad_command |= strcmp(diagnostic->code, "unknown-command") == 0;
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct scorer *scorer = context;
    scorer->score.was_reset |= transfer->action == VFD_RESET &&
                               vfd_get_status(scorer->module).received == scorer->received_before;
}

void scorer_begin(struct scorer *scorer, vfd *module)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    *scorer = (struct scorer){
        .module = module,
        .listener = {.context = scorer,
                     .step = on_step,
                     .diagnostic = on_diagnostic,
                     .transfer = on_transfer},
        .received_before = vfd_get_status(module).received,
        .kept_before = mistakes.count,
        .mistakes_before = mistakes.omitted,
        .is_hd44780 = has_hd44780_commands(module),
        .previous = -1,
    };
    vfd_add_listener(module, &scorer->listener);
}

static void weigh_mistakes(struct scorer *scorer)
{
    struct score *score = &scorer->score;
    vfd_diagnostics mistakes = vfd_get_diagnostics(scorer->module, VFD_MISTAKE);
    for (size_t i = scorer->kept_before; i < mistakes.count; i++) {
        const vfd_diagnostic *mistake = &mistakes.items[i];
        score->too_fast |= is_about_pace(mistake);
        score->mistakes += is_about_pace(mistake) ? 0 : mistake->count;
        score->evidence += MISTAKE;
    }
    score->mistakes += mistakes.omitted - scorer->mistakes_before;
}

/* Input that is cut off may leave bits over, so the last of these is then no sign. */
static void weigh_hints(struct scorer *scorer, bool input_has_ended)
{
    static const char *const codes[] = {"wrong-baud", "inverted",     "bit-reversed", "parity",
                                        "spi-mode",   "four-bit-bus", "stray-clock"};
    vfd_diagnostics hints = vfd_get_diagnostics(scorer->module, VFD_HINT);
    for (size_t i = 0; i < hints.count; i++)
        for (size_t k = 0; k < COUNT(codes) - !input_has_ended; k++)
            scorer->score.is_misread |= strcmp(hints.items[i].code, codes[k]) == 0;
    scorer->score.evidence += scorer->score.is_misread ? MISREADING : 0;
}

struct score scorer_end(struct scorer *scorer, bool input_has_ended)
{
    vfd_remove_listener(scorer->module, &scorer->listener);
    scorer->score.bytes = vfd_get_status(scorer->module).received - scorer->received_before;
    weigh_mistakes(scorer);
    weigh_hints(scorer, input_has_ended);
    return scorer->score;
}

double score_sense(const struct score *score)
{
    return (double)score->evidence / (score->weight + PRIOR_WEIGHT);
}

bool score_makes_sense(const struct score *score)
{
    return score_sense(score) >= ENOUGH_SENSE;
}

bool score_is_flawless(const struct score *score)
{
    return score->bytes && !score->mistakes && !score->too_fast && !score->is_misread;
}
