#include "frontends/sketch/ending.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "platform/tool.h"
#include "util/duration.h"
#include "util/minmax.h"

/* As " in /home/me/Clock/Clock.ino:12": the innermost call that is in a file of the user's. It is
 * empty if there is none, or no addr2line. */
static struct path find_place(const struct compilation *build, const struct worker_stack *stack)
{
    struct list command = {0};
    struct writer output = {0};
    list_add_words(&command, "addr2line -e");
    list_add(&command, "%s", build->program.text);
    for (size_t i = 0; i < COUNT(stack->addresses) && stack->addresses[i]; i++)
        list_add(&command, "%" PRIx64, stack->addresses[i]);
    tool_run((const char *const *)command.items, &output);
    list_free(&command);

    struct path place = {""};
    char *text = text_of_writer(&output), *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line && !place.text[0];
         line = strtok_r(NULL, "\n", &rest)) {
        const char *colon = strrchr(line, ':');
        struct path file = path_of("%.*s", colon ? (int)(colon - line) : 0, line);
        if (colon && list_has(&build->inputs, file.text))
            place = path_of(" in %s:%ld", file.text, strtol(colon + 1, NULL, 10));
    }
    free(text);
    return place;
}

static const char *cause_of(int signal_number)
{
    if (signal_number == SIGSEGV)
        return "a bad pointer, an index out of range, or a recursion without end";
    if (signal_number == SIGFPE)
        return "an integer was divided by zero";
    return signal_number == SIGABRT ? "abort(), a failed assertion or an uncaught exception"
                                    : strsignal(signal_number);
}

void ending_describe(const struct compilation *build, const struct sketch_shared *shared,
                     int status, struct error *out)
{
    struct path when = path_of("at %.3fs%s", (double)shared->now / (double)DURATION_SECOND,
                               find_place(build, &shared->stack).text);
    if (shared->is_stuck)
        error_set(out,
                  "the sketch is in an endless loop %s: it makes no Arduino call, so no time can "
                  "pass. If it is meant to stop there, put a delay() in the loop",
                  when.text);
    else if (status < 0)
        error_set(out,
                  "the sketch crashed %s: %s. To learn more, give --debugger gdb, or set "
                  "CXXFLAGS=-fsanitize=address",
                  when.text, cause_of(-status));
    else
        error_set(out, "the sketch exited %s, with status %d", when.text, status);
}
