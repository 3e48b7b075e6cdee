/* Model files: JSON that names a built-in model and overrides some of its properties. */
#ifndef FORMATS_MODEL_FILE_H
#define FORMATS_MODEL_FILE_H

#include <cJSON.h>

#include "util/error.h"
#include "vfdemu.h"

enum { MODEL_FILE_MAX_SIZE = 1 << 20, MODEL_MAX_PROPERTIES = 128 };

struct model_file {
    char base[VFD_NAME_SIZE], name[VFD_NAME_SIZE];
    vfd_override overrides[MODEL_MAX_PROPERTIES];
    size_t override_count;
};

/* What these accept, vfd_create() accepts with the factory jumpers. To the second, `path` is only
 * a name: for messages, and for a model that gives itself none. */
bool model_file_read(const char *path, struct model_file *model, struct error *error);
bool model_file_parse(const char *text, size_t length, const char *path, struct model_file *model,
                      struct error *error);

/* Points the configuration at the model, which must outlive it. */
void model_file_configure(const struct model_file *model, vfd_config *config);

/* The file that describes a module, for cJSON_Delete(); NULL if memory has run out. */
cJSON *model_file_of(const vfd *module);

/* A property's value as a model file has it. */
cJSON *model_file_value(const vfd_property *property);

struct properties {
    vfd_property items[MODEL_MAX_PROPERTIES];
    size_t count;
};

void properties_of_module(const vfd *module, struct properties *properties);

#endif
