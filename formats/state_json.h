/* A module's state as JSON. */
#ifndef FORMATS_STATE_JSON_H
#define FORMATS_STATE_JSON_H

#include <cJSON.h>

#include "vfdemu.h"

/* Each returns an object for cJSON_Delete(), or NULL if memory has run out. */
cJSON *state_to_json(const vfd *module);
cJSON *diagnostic_to_json(const vfd_diagnostic *diagnostic);

#endif
