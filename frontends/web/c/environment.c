/* What app/ asks of the system, answered by the page: its files are the ones that were dropped on
 * it, and its JSON parser is the browser's. */
#include <stdlib.h>
#include <string.h>

#include "formats/model_file.h"
#include "frontends/web/c/bridge.h"
#include "util/minmax.h"

/* The contents and a terminator, for free(); or NULL. */
IMPORTED("read_file") char *page_read_file(const char *path, size_t *size);

/* Calls web_add_member() for each member of the object. Returns 1, or 0 if the text holds
 * something other than an object, or -1 if it is not JSON. */
IMPORTED("parse_json") int page_parse_json(const char *text, size_t size);

IMPORTED("local_seconds") double page_local_seconds(void); /* since 1970, as a local clock has it */

struct error web_error;

EXPORTED const char *web_error_message(void)
{
    return web_error.message;
}

static char *read_file(const char *path, const char *what, size_t limit, size_t *size,
                       struct error *error)
{
    char *text = page_read_file(path, size);
    if (text && *size <= limit)
        return text;
    if (text)
        error_set(error, "%s: %s is over the limit of %zu bytes", path, what, limit);
    else
        error_set(error, "cannot read %s %s: drop it on this page too", what, path);
    free(text);
    return NULL;
}

/* ---- Model files. One with more members than this has a wrong key among the ones kept. ---- */

static struct model_member members[2 * MODEL_MAX_PROPERTIES];
static size_t member_count;

EXPORTED void web_add_member(const char *key, unsigned type, const char *string, double number)
{
    if (member_count < COUNT(members))
        members[member_count++] = (struct model_member){strdup(key), type, strdup(string), number};
}

static bool parse_model(const char *text, size_t size, const char *path, struct model_file *model,
                        struct error *error)
{
    int kind = page_parse_json(text, size);
    bool parsed =
        kind < 0 ? error_set(error, "%s: this is not valid JSON", path)
                 : model_file_from_members(kind ? members : NULL, member_count, path, model, error);
    for (; member_count; member_count--) {
        free((char *)members[member_count - 1].key);
        free((char *)members[member_count - 1].string);
    }
    return parsed;
}

static struct tm local_time(void)
{
    return *gmtime(&(time_t){(time_t)page_local_seconds()});
}

const struct environment web_environment = {
    .read_file = read_file, .parse_model = parse_model, .local_time = local_time};
