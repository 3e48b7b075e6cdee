/* Makes the module that the settings describe: its model or model file, jumpers and fonts. */
#ifndef APP_MODULE_FACTORY_H
#define APP_MODULE_FACTORY_H

#include "app/environment.h"
#include "app/settings.h"
#include "formats/bdf.h"
#include "formats/model_file.h"
#include "formats/trace/event.h"

/* After a setup, the module's time and its count of bytes go on from where that ended. */
vfd *module_create(const struct settings *settings, const struct environment *environment,
                   struct error *error);

/* The same in two steps, to make several alike while reading each file only once, and with no
 * setup. A recipe must not move, and must be freed even if loading it fails. */
struct module_recipe {
    vfd_config config;
    struct model_file model;
    struct bdf_glyphs glyphs;
};

bool module_recipe_load(struct module_recipe *recipe, const struct settings *settings,
                        const struct environment *environment, struct error *error);
vfd *module_recipe_create(const struct module_recipe *recipe, struct error *error);
void module_recipe_free(struct module_recipe *recipe);

/* Whether the host holds /RESET low. BUSY never ends meanwhile. */
static inline bool module_is_held_in_reset(const vfd *module)
{
    return vfd_get_info(module)->inputs & ~vfd_get_inputs(module) & VFD_PIN_RESET_N;
}

/* The inputs that idle low, but are high when they float. */
vfd_pins module_pull_ups(const vfd *module);

/* The levels of those that an emulated host leaves floating. Its E and RS float only while it
 * starts, and a real module is still starting then, so they are taken to be idle. */
static inline vfd_pins module_floating_inputs(const vfd *module)
{
    return vfd_get_info(module)->idle_inputs | (module_pull_ups(module) & VFD_PIN_RW);
}

/* The .vfd header that would select a module which was made from these settings. */
struct trace_header module_header(const vfd *module, const struct settings *settings,
                                  const struct environment *environment);

/* The environment's read_file(), or a refusal if it has none. */
char *environment_read_file(const struct environment *environment, const char *path,
                            const char *what, size_t limit, size_t *size, struct error *error);

#endif
