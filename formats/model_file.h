/* Model files: JSON that names a built-in model and overrides some of its properties. */
#ifndef FORMATS_MODEL_FILE_H
#define FORMATS_MODEL_FILE_H

#include "formats/json_writer.h"
#include "util/error.h"
#include "vfdemu.h"

enum { MODEL_FILE_FORMAT = 1, MODEL_FILE_MAX_SIZE = 1 << 20, MODEL_MAX_PROPERTIES = 128 };

struct model_file {
    char base[VFD_NAME_SIZE], name[VFD_NAME_SIZE];
    vfd_override overrides[MODEL_MAX_PROPERTIES];
    size_t override_count;
};

/* A member of the file's one object, as any JSON parser can give it. */
struct model_member {
    const char *key;
    enum { MEMBER_OTHER, MEMBER_STRING, MEMBER_NUMBER, MEMBER_BOOLEAN } type;
    const char *string;
    double number; /* 0 or 1 for a boolean */
};

/* `members` is NULL if the file is not an object. `path` is only a name: for messages, and for a
 * model that gives itself none. What this accepts, vfd_create() accepts with the factory jumpers.
 */
bool model_file_from_members(const struct model_member *members, size_t count, const char *path,
                             struct model_file *model, struct error *error);

/* The same from the file's text. It needs cJSON, so a build for WebAssembly leaves it out. */
bool model_file_parse(const char *text, size_t length, const char *path, struct model_file *model,
                      struct error *error);

/* Points the configuration at the model, which must outlive it. */
void model_file_configure(const struct model_file *model, vfd_config *config);

struct model_properties {
    vfd_property items[MODEL_MAX_PROPERTIES];
    size_t count;
};

void model_file_properties(const vfd *module, struct model_properties *properties);

/* The model file that gives all of this module's properties. */
void model_file_write(struct json *json, const vfd *module);

#endif
