/* vfdemu models: the list of built-in models, or one model's properties. */
#include <stdlib.h>
#include <string.h>

#include "app/module_factory.h"
#include "formats/model_file.h"
#include "frontends/cli/commands.h"
#include "frontends/common/environment.h"
#include "platform/file.h"

static vfd *create(const char *name, struct error *error)
{
    return module_create(&(struct settings){.model = name}, &system_environment, error);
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

static void print_family(void)
{
    enum { PER_LINE = 6 };
    fputs("\nAny other GU-7000 part number works too, such as gu140x16g-7003b. The glasses are:",
          stdout);
    for (size_t i = 0; vfd_glass_name(i); i++)
        printf("%s%s", i % PER_LINE ? " " : "\n  ", vfd_glass_name(i));
    puts("\nThe ending is -7xyz, and perhaps a letter:\n"
         "  x      0 or 7; or 1 or 9, whose large fonts and flash memory are not emulated\n"
         "  y      any digit\n"
         "  z      0: async (RS-232), parallel   2: async, sync, parallel   3: async, sync\n"
         "  a      a revision, which makes no difference\n"
         "  b, bx  a buffer of 60 and the dot-unit commands; where z is 3, also spi and i2c");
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
    print_family();
    return true;
}

static bool print_list_as_json(struct json *json, struct error *error)
{
    json_open(json, NULL, '[');
    for (size_t i = 0; vfd_model_name(i); i++) {
        vfd *module = create(vfd_model_name(i), error);
        if (!module)
            return false;
        model_file_write(json, module);
        vfd_destroy(module);
    }
    json_close(json, ']');
    return true;
}

static void print_property(const vfd *module, const vfd_property *property, int key_width)
{
    printf("%-*s ", key_width, property->key);
    if (property->type == VFD_FLAG)
        printf("%-10s %s", property->value ? "true" : "false", property->meaning);
    else
        printf("%-10lld %s", (long long)property->value, property->meaning);
    const char *source = vfd_get_borrowed_from(module, property->key);
    if (source)
        printf(" [assumed%s%s]", *source ? ", from " : "", source);
    putchar('\n');
}

static void print_properties(const vfd *module)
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
        print_property(module, &properties.items[i], (int)key_width);
}

static bool print_model(const char *name, struct json *json, struct error *error)
{
    vfd *module = create(name, error);
    if (!module)
        return false;
    if (json)
        model_file_write(json, module);
    else
        print_properties(module);
    vfd_destroy(module);
    return true;
}

int command_models(struct options *options, struct error *error)
{
    struct json *json =
        options->json ? &(struct json){.out = file_stdout(), .indented = true} : NULL;
    bool printed;
    if (options->argument_count)
        printed = print_model(options->arguments[0], json, error);
    else
        printed = json ? print_list_as_json(json, error) : print_list(error);
    return printed ? EXIT_SUCCESS : EXIT_TROUBLE;
}
