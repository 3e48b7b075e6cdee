/* vfdemu models: the list of built-in models, or one model's properties. */
#include <stdlib.h>
#include <string.h>

#include "app/module_factory.h"
#include "formats/json.h"
#include "formats/model_file.h"
#include "frontends/cli/commands.h"
#include "platform/file.h"

static vfd *create(const char *name, struct error *error)
{
    return module_create(&(struct settings){.model = name}, &cli_environment, error);
}

/* A model has a link if it can be made with it. */
static void print_links(const char *model)
{
    for (vfd_link link = VFD_LINK_DEFAULT + 1; vfd_link_name(link); link++) {
        vfd *module = vfd_create(&(vfd_config){.model = model, .link = link}, NULL);
        if (module)
            printf(" %s", vfd_link_name(link));
        vfd_destroy(module);
    }
}

static void print_row(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    printf("%-17s %-9s %3dx%-3d %-9s %6zu ", info->name, info->maker, info->width, info->height,
           info->command_set, vfd_get_status(module).buffer_size);
    print_links(info->name);
    if (info->alias)
        printf(" (also %s)", info->alias);
    putchar('\n');
}

static bool print_list(struct error *error)
{
    puts("MODEL             MAKER     DOTS    COMMANDS  BUFFER  LINKS");
    for (size_t i = 0; vfd_model_name(i); i++) {
        vfd *module = create(vfd_model_name(i), error);
        if (!module)
            return false;
        print_row(module);
        vfd_destroy(module);
    }
    return true;
}

static bool print_list_as_json(struct error *error)
{
    struct json list = {cJSON_CreateArray(), &(bool){true}};
    for (size_t i = 0; vfd_model_name(i); i++) {
        vfd *module = create(vfd_model_name(i), error);
        json_add(list, NULL, module ? json_of_model(module) : NULL);
        vfd_destroy(module);
    }
    return json_write(json_finish(list), file_stdout(), error);
}

static void print_property(const vfd_property *property, int key_width)
{
    char text[64] = "";
    cJSON *value = json_of_property(property);
    cJSON_PrintPreallocated(value, text, sizeof text, false);
    cJSON_Delete(value);
    printf("%-*s %-10s %s", key_width, property->key, text, property->meaning);
    for (size_t i = 0; property->type == VFD_WORD && property->words[i]; i++)
        printf("%s%s%s", i ? ", " : " (", property->words[i], property->words[i + 1] ? "" : ")");
    putchar('\n');
}

static bool print_properties(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    printf("%s: %s, %dx%d dots, %s commands\n\n", info->name, info->maker, info->width,
           info->height, info->command_set);

    struct model_properties properties;
    model_file_properties(module, &properties);
    size_t key_width = 0;
    for (size_t i = 0; i < properties.count; i++)
        if (strlen(properties.items[i].key) > key_width)
            key_width = strlen(properties.items[i].key);
    for (size_t i = 0; i < properties.count; i++)
        print_property(&properties.items[i], (int)key_width);
    return true;
}

static bool print_model(const char *name, bool json, struct error *error)
{
    vfd *module = create(name, error);
    if (!module)
        return false;
    bool printed =
        json ? json_write(json_of_model(module), file_stdout(), error) : print_properties(module);
    vfd_destroy(module);
    return printed;
}

int command_models(struct options *options, struct error *error)
{
    bool printed;
    if (options->argument_count)
        printed = print_model(options->arguments[0], options->json, error);
    else
        printed = options->json ? print_list_as_json(error) : print_list(error);
    return printed ? EXIT_SUCCESS : EXIT_TROUBLE;
}
