/* The text is cut into tokens, and those into the declarations at the top level. */
#include "frontends/sketch/prototypes.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

struct token {
    const char *text, *file; /* the file is in quotes, as a line marker has it */
    int length, file_length, line;
};

struct declaration {
    const struct token *first, *end;
    const struct token *body; /* its opening brace, if it is a function's definition */
    const struct token *name; /* of a function that a tab defines, and that is no member */
    const struct declaration *first_use; /* if that is earlier */
};

static bool is(const struct token *token, const char *text)
{
    return strncmp(token->text, text, (size_t)token->length) == 0 && !text[token->length];
}

static bool is_same(const struct token *a, const struct token *b)
{
    return a->length == b->length && memcmp(a->text, b->text, (size_t)a->length) == 0;
}

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || is_among(character, "_$") || character & 0x80;
}

static bool is_in_tab(const struct token *token)
{
    const char *extension = token->file + max(token->file_length - 5, 0);
    return strncmp(extension, ".ino\"", 5) == 0 || strncmp(extension, ".pde\"", 5) == 0;
}

/* ---- Tokens ---- */

static const char *end_of_quoted(const char *at)
{
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += *at == '\\' && at[1] ? 2 : 1;
    return at + (*at == quote);
}

static const char *end_of_raw_string(const char *quote)
{
    char ending[24];
    snprintf(ending, sizeof ending, ")%.*s\"", (int)strcspn(quote + 1, "("), quote + 1);
    const char *end = strstr(quote, ending);
    return end ? end + strlen(ending) : quote + 1;
}

static const char *end_of_token(const char *at)
{
    const char *end = at;
    if (is_among(*at, "\"'"))
        return end_of_quoted(at);
    while (is_in_word(*end) || (*end == '\'' && isdigit((unsigned char)*at)))
        end++;
    if (end > at)
        return *end == '"' && end[-1] == 'R' ? end_of_raw_string(end) : end;
    return at + 1 + (strncmp(at, "::", 2) == 0 || strncmp(at, "->", 2) == 0);
}

/* Returns the end of the directive's line. */
static const char *follow_marker(const char *hash, struct token *place)
{
    char *after = NULL;
    long line = strtol(hash + 1, &after, 10);
    if (after > hash + 1 && strncmp(after, " \"", 2) == 0) {
        place->line = (int)line - 1;
        place->file = after + 1;
        place->file_length = (int)(end_of_quoted(place->file) - place->file);
    }
    return hash + strcspn(hash, "\n");
}

/* From the first that is in a tab. An empty one comes before them, and another after. */
static void add_tokens(const char *at, struct writer *tokens)
{
    struct token place = {.text = "", .file = ""}, empty = place;
    writer_put(tokens, &empty, sizeof empty);
    while (*at) {
        const char *end = *at == '#' ? follow_marker(at, &place) : end_of_token(at);
        place.text = at;
        place.length = (int)(end - at);
        if (*at != '#' && !isspace((unsigned char)*at) &&
            (tokens->size > sizeof empty || is_in_tab(&place)))
            writer_put(tokens, &place, sizeof place);
        for (; at < end; at++)
            place.line += *at == '\n';
    }
    writer_put(tokens, &empty, sizeof empty);
}

/* The next token that is not within this one's brackets. */
static const struct token *skip(const struct token *token)
{
    for (int depth = 0; token->length;) {
        depth += is_among(*token->text, "([{") - is_among(*token->text, ")]}");
        token++;
        if (depth <= 0)
            break;
    }
    return token;
}

/* The same, where < and > are brackets too. */
static const struct token *skip_angles(const struct token *token)
{
    const struct token *after = token;
    for (int depth = 0; after->length && !is(after, ";");) {
        depth += is(after, "<") - is(after, ">");
        after = skip(after);
        if (depth <= 0)
            return after;
    }
    return skip(token);
}

/* ---- Declarations ---- */

static bool opens_parameters(const struct token *token)
{
    return is(token, "(") && !is(token - 1, "__attribute__") && !is(token - 1, "decltype") &&
           !is(token - 1, "alignas");
}

static const struct token *name_before(const struct token *parameters)
{
    const struct token *name = parameters - 1;
    bool is_plain = is_in_word(*name->text) && !is(name - 1, "::") && !is(name - 1, "~") &&
                    !is(name - 1, "operator") && !is(name, "operator");
    return is_plain && is_in_tab(name) ? name : NULL;
}

static struct declaration read_declaration(const struct token *first)
{
    const struct token *parameters = NULL, *token = first;
    bool has_value = false, is_scope = false, is_operator = false;
    for (; token->length && !is(token, ";");
         token = parameters || has_value || is_operator ? skip(token) : skip_angles(token)) {
        is_operator |= is(token, "operator");
        has_value |= is(token, "=") && !is_operator;
        is_scope |= is(token, "namespace") || (*token->text == '"' && is(token + 1, "{"));
        if (!parameters && !has_value && opens_parameters(token))
            parameters = token;
        bool is_initializer = is(skip(token), ",") || is(skip(token), "{"); /* of a member */
        if (is(token, "{") && !has_value && (parameters || is_scope) && !is_initializer)
            return (struct declaration){first, skip(token), parameters ? token : NULL,
                                        parameters ? name_before(parameters) : NULL, NULL};
    }
    return (struct declaration){.first = first, .end = token + (token->length > 0)};
}

/* A declaration of the name, or of a member by that name, has a type before it. */
static bool uses(const struct declaration *user, const struct token *name)
{
    for (const struct token *token = user->first; token < user->end; token++) {
        const struct token *before = token - 1;
        bool is_declared = is_in_word(*before->text) && !is(before, "return") &&
                           !is(before, "else") && !is(before, "do");
        if (is_same(token, name) && !is_declared && !is(before, ".") && !is(before, "->"))
            return true;
    }
    return false;
}

static bool defines_type(const struct declaration *declaration, const struct token *name)
{
    bool is_typedef = is(declaration->first, "typedef");
    for (const struct token *token = declaration->first; token < declaration->end;
         token = skip(token))
        if (is_same(token, name) &&
            (is_typedef ? is(token + 1, ";") : is(token + 1, "{") || is(token + 1, ":")))
            return !declaration->body;
    return false;
}

static bool needs(const struct declaration *function, const struct declaration *earlier)
{
    for (const struct token *token = function->first; token < function->body; token++)
        if (is_in_word(*token->text) && defines_type(earlier, token))
            return true;
    return false;
}

/* What looks like a use before one of its types exists must be of something else by that name, such
 * as an overload. */
static const struct declaration *find_first_use(const struct declaration *function,
                                                const struct declaration *first)
{
    const struct declaration *use = NULL;
    for (const struct declaration *each = first; function->name && each < function; each++) {
        if (!use && uses(each, function->name))
            use = each;
        if (use && use != each && needs(function, each))
            use = NULL;
    }
    return use;
}

/* ---- Output ---- */

static void write_marker(const struct token *token, struct writer *out)
{
    writer_printf(out, "\n# %d %.*s\n", token->line, token->file_length, token->file);
}

static void write_prototype(const struct declaration *function, struct writer *out)
{
    write_marker(function->first, out);
    for (const struct token *token = function->first; token < function->body; token++) {
        bool touches = token[1].text == token->text + token->length;
        writer_printf(out, "%.*s%s", token->length, token->text, touches ? "" : " ");
    }
    writer_putc(out, ';');
}

/* Default arguments may be given only once, and the prototype has them. Returns how far the text
 * has been copied. */
static const char *copy_without_defaults(const struct token *bracket, const char *done,
                                         struct writer *out)
{
    const struct token *end = skip_angles(bracket) - 1;
    for (const struct token *token = bracket + 1; token < end; token = skip(token)) {
        if (!is(token, "="))
            continue;
        writer_put(out, done, (size_t)(token->text - done));
        while (token < end && !is(token, ","))
            token = skip(token);
        write_marker(token, out);
        done = token->text;
    }
    return done;
}

static void write_all(const char *done, const struct declaration *all, size_t count,
                      struct writer *out)
{
    for (const struct declaration *each = all; each < all + count; each++) {
        for (const struct declaration *function = each; function < all + count; function++) {
            if (function->first_use != each)
                continue;
            writer_put(out, done, (size_t)(each->first->text - done));
            done = each->first->text;
            write_prototype(function, out);
            write_marker(each->first, out);
        }
        if (each->first_use && is(each->first, "template"))
            done = copy_without_defaults(each->first + 1, done, out);
        if (each->first_use)
            done = copy_without_defaults(each->name + 1, done, out);
    }
    writer_puts(out, done);
}

void prototypes_add(const char *preprocessed, struct writer *out)
{
    struct writer tokens = {0}, declarations = {0};
    add_tokens(preprocessed, &tokens);
    const struct token *token = tokens.failed ? NULL : (const struct token *)tokens.bytes + 1;
    while (token && token->length) {
        struct declaration declaration = read_declaration(token);
        writer_put(&declarations, &declaration, sizeof declaration);
        token = declaration.end;
    }
    struct declaration *all = (struct declaration *)declarations.bytes;
    size_t count = declarations.size / sizeof *all;
    for (size_t i = 0; i < count; i++)
        all[i].first_use = find_first_use(&all[i], all);
    write_all(preprocessed, all, count, out);
    out->failed |= tokens.failed || declarations.failed;
    free(tokens.bytes);
    free(declarations.bytes);
}
