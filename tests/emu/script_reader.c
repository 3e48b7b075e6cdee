#include "tests/emu/script_reader.h"

#include <fnmatch.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

static const char *const no_assertion =
    "no assertion follows the last action, or the case has none";

static const char *read_models(struct script_case *test, char *names)
{
    bool any = false;
    for (const char *word = strtok(names, " "); word; word = strtok(NULL, " ")) {
        bool known = false, adds = *word != '-';
        const char *name = adds ? word : word + 1;
        for (size_t i = 0; vfd_model_name(i); i++) {
            if (fnmatch(name, vfd_model_name(i), 0) == 0 || has_command_set(i, name)) {
                known = true;
                test->runs_on[i] = adds;
            }
        }
        if (!known)
            return "unknown model or command set";
    }
    for (size_t i = 0; vfd_model_name(i); i++)
        any |= test->runs_on[i];
    return any ? NULL : "\"on MODEL...\" leaves no model";
}

static bool matches(const char *pattern, const char *text)
{
    char anchored[512];
    regex_t regex;
    snprintf(anchored, sizeof anchored, "^(%s)$", pattern);
    ck_assert_int_eq(regcomp(&regex, anchored, REG_EXTENDED | REG_NOSUB), 0);
    bool matched = regexec(&regex, text, 0, NULL, 0) == 0;
    regfree(&regex);
    return matched;
}

static bool ends_in(const struct script_case *test, unsigned kind)
{
    return test->step_count && test->steps[test->step_count - 1].verb->kind == kind;
}

static const char *read_step(struct script_case *test, char *line, int number,
                             const struct verb *verb)
{
    const char *name = strsep(&line, " "), *arguments = line ? line : "";
    while (verb->name && strcmp(verb->name, name) != 0)
        verb++;
    if (!verb->name)
        return "unknown verb";
    if (!matches(verb->pattern, arguments))
        return "the arguments are not what this verb takes";
    if (verb->kind == RESTART && ends_in(test, ACTION))
        return no_assertion;
    ck_assert_uint_lt(test->step_count, COUNT(test->steps));
    test->steps[test->step_count++] = (struct step){verb, arguments, number};
    return NULL;
}

const char *script_read(struct script *script, char *text, const struct verb *verbs)
{
    struct script_case *test = NULL;
    const char *error = NULL;
    bool after_title = false;
    script->case_count = 0;
    script->line = 0;
    while (!error && text && *text) {
        char *line = strsep(&text, "\n");
        script->line++;
        if (*line == '\0' || *line == '#')
            continue;
        bool is_title = strncmp(line, "== ", 3) == 0, is_on = strncmp(line, "on ", 3) == 0;
        if (after_title && !is_on) {
            error = "\"on MODEL...\" must follow the title";
        } else if (!test && !after_title && !is_title) {
            error = "a case must begin with \"== title\"";
        } else if (test && (is_title || is_on) && !ends_in(test, ASSERTION)) {
            error = no_assertion;
        } else if (is_on) {
            ck_assert_uint_lt(script->case_count, COUNT(script->cases));
            test = memset(&script->cases[script->case_count++], 0, sizeof *test);
            error = read_models(test, line + 3);
        } else if (!is_title) {
            error = read_step(test, line, script->line, verbs);
        }
        after_title = is_title;
    }
    if (error || !test)
        return error ? error : "there is no case";
    return !after_title && ends_in(test, ASSERTION) ? NULL : no_assertion;
}
