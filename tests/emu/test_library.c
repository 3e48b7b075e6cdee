/* The library as its users meet it: creation, overrides, bounds and snapshots. */
#include <stdlib.h>
#include <string.h>

#include "tests/emu/fixture.h"

static const vfd_override misspelt = {"widht", 9}, too_wide = {"width", 300},
                          ragged = {"height", 20}, tiny_buffer = {"buffer_size", 8},
                          too_large = {"max_magnification_x", 5};

static const vfd_override fact = {"byte_time_ns", 1}, negative = {"sample_period_ns", -1};

static const struct {
    vfd_config config;
    const char *words;
} refusals[] = {
    {{.model = "nagp1250"}, "the nearest is nagp1250ab. A model file"},
    {{.model = "GU140X16H-7003B"}, "the nearest is gu140x16g-7003b"},
    {{.model = "gu140x32f-7001"}, "the nearest is gu140x32f-7000"},
    {{.model = "gu140x32f-7200"}, "unknown model"},
    {{.model = "gu140x32f-70"}, "unknown model"},
    {{.model = "GU256X64D-3900B"}, "GU-3000 series has another command set"},
    {{.model = "GU128X64-800B"}, "GU-800 series has another command set"},
    {{.model = "GU256X128C-D903M"}, "GU-D series has another command set"},
    {{.model = "CU20045-UW5J"}, "CU series has another command set"},
    {{.model = "gu140x16g-7003", .link = VFD_LINK_SPI}, "it has async, sync"},
    {{.model = "gu140x16g-7002b", .link = VFD_LINK_I2C}, "it has async, sync, parallel"},
    {{.model = "gu128x64d-7900", .level = VFD_LEVEL_CMOS}, "it has rs232"},
    {{.overrides = &(vfd_override){"i2c_address", 0x27}, .override_count = 1}, "50, 51, 70, 71"},
    {{.model = "gp1209a04a-2"}, "unknown model"},
    {{.model = "gp1209a04a", .link = VFD_LINK_PARALLEL}, "it has async, sync"},
    {{.model = "nagp1250ab-0", .link = VFD_LINK_SYNC}, "it has async, parallel"},
    {{.model = "nagp1250aa1-3", .link = VFD_LINK_PARALLEL}, "it has async, sync"},
    {{.model = "nagp1250bb-2", .level = VFD_LEVEL_RS232}, "it has cmos"},
    {{.model = "gu256x64d-7000bx", .level = VFD_LEVEL_CMOS}, "it has rs232"},
    {{.baud = 57600}, "it has 9600, 19200, 38400, 115200"},
    {{.model = "gu128x32f-7806a", .baud = 115200}, "no jumper for 115200"},
    {{.bus = VFD_BUS_M68}, "it has i80"},
    {{.model = "nagp1250aa1", .self_test = true}, "no self-test jumper"},
    {{.overrides = &misspelt, .override_count = 1}, "no property \"widht\""},
    {{.overrides = &too_wide, .override_count = 1}, "\"memory_width\" is 280"},
    {{.overrides = &ragged, .override_count = 1}, "a multiple of 8"},
    {{.overrides = &tiny_buffer, .override_count = 1}, "\"busy_margin\" is 16"},
    {{.overrides = &too_large, .override_count = 1}, "must be 1 to 4"},
    {{.overrides = &fact, .override_count = 1}, "no property \"byte_time_ns\""},
    {{.overrides = &negative, .override_count = 1}, "is -1, but must be 0 to"},
};

START_TEST(what_a_model_lacks_is_refused_with_what_it_has)
{
    char error[VFD_MESSAGE_SIZE];
    ck_assert_ptr_null(vfd_create(&refusals[_i].config, error));
    ck_assert_msg(strstr(error, refusals[_i].words), "%s", error);
}
END_TEST

START_TEST(names_take_any_case_and_an_interface_option)
{
    vfd *module = make((vfd_config){.model = "NAGP1250BB-0"});
    ck_assert_str_eq(vfd_get_info(module)->name, "nagp1250ab-0");
    ck_assert_int_eq(vfd_get_info(module)->level, VFD_LEVEL_RS232);
    vfd_destroy(module);
}
END_TEST

START_TEST(a_models_own_properties_are_valid_overrides)
{
    vfd_property properties[128];
    vfd_override overrides[COUNT(properties)];
    for (size_t index = 0; vfd_model_name(index); index++) {
        vfd *module = make((vfd_config){.model = vfd_model_name(index)});
        size_t count = vfd_get_properties(module, properties, COUNT(properties));
        ck_assert_uint_le(count, COUNT(properties));
        for (size_t i = 0; i < count; i++)
            overrides[i] = (vfd_override){properties[i].key, properties[i].value};
        vfd_destroy(module);
        vfd_destroy(make((vfd_config){
            .model = vfd_model_name(index), .overrides = overrides, .override_count = count}));
    }
}
END_TEST

START_TEST(the_backlight_takes_four_bits_of_blue_green_and_red)
{
    vfd *module = make((vfd_config){.model = "GU140X16G-7040A"});
    PLAY(module, "\x1FL\x10\x1F\x80\xF0");
    ck_assert_mem_eq(field(module, "backlight").bytes, "\xFF\x88\x11", 3);
    ck_assert_str_eq(listed(module, VFD_MISTAKE), "none");
    vfd_destroy(module);
}
END_TEST

START_TEST(other_names_lead_to_their_model)
{
    static const char *const names[][2] = {{"NAGP1250BA5-3", "nagp1250ba-3"},
                                           {"nagp1250ba-0", "nagp1250ba-0"},
                                           {"NAGP1250AA-2", "nagp1250aa1-2"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        vfd *module = make((vfd_config){.model = names[i][0]});
        ck_assert_str_eq(vfd_get_info(module)->name, names[i][1]);
        vfd_destroy(module);
    }
    char error[VFD_MESSAGE_SIZE];
    ck_assert_ptr_null(vfd_create(&(vfd_config){.model = "7806"}, error));
    ck_assert_ptr_nonnull(strstr(error, "the nearest is gu128x32f-7806a."));
}
END_TEST

START_TEST(overrides_change_behaviour)
{
    const vfd_override overrides[] = {{"wraps_at_once", false}, {"width", 14}};
    vfd *module = make((vfd_config){.overrides = overrides, .override_count = 2});
    PLAY(module, "AB");
    ck_assert_int_eq(vfd_get_status(module).cursor_x, 14);
    PLAY(module, "C");
    ck_assert_int_eq(vfd_get_status(module).cursor_y, 1);
    vfd_destroy(module);
}
END_TEST

START_TEST(glyphs_are_replaced_in_one_module_alone)
{
    vfd_glyph bar = {'H', 5, 7, {0, 0, 0xFFFF}};
    vfd *changed = make((vfd_config){.glyphs = &bar, .glyph_count = 1});
    vfd *plain = make((vfd_config){0});
    PLAY(changed, "H");
    PLAY(plain, "H");
    ck_assert_int_eq(lit_dots(changed), 7);
    ck_assert_uint_eq(memory_byte(changed, 0, 3), 0xFE);
    ck_assert_uint_eq(memory_byte(plain, 0, 1), 0xFE);
    vfd_destroy(changed);
    vfd_destroy(plain);
}
END_TEST

START_TEST(the_list_of_diagnostics_is_bounded)
{
    vfd *module = make((vfd_config){0});
    for (int i = 0; i < 100; i++)
        PLAY(module, "\a\a\a ");
    vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
    ck_assert_uint_eq(mistakes.count, 64);
    ck_assert_uint_eq(mistakes.omitted, 36);
    ck_assert_uint_eq(mistakes.items[63].count, 3);
    vfd_destroy(module);
}
END_TEST

/* 250 years hold 33,698 whole scrolls of 233,959.95 s. */
static void keep_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    *(vfd_diagnostic *)context = *diagnostic;
}

START_TEST(a_listener_that_comes_late_gets_messages_past_the_list)
{
    vfd *module = make((vfd_config){0});
    vfd_diagnostic last = {0};
    for (int i = 0; i < 100; i++)
        PLAY(module, "\x1FX\x00\x07");
    vfd_add_listener(module, &(vfd_listener){.context = &last, .diagnostic = keep_diagnostic});
    PLAY(module, "\x07");
    ck_assert_uint_eq(last.count, 2);
    ck_assert_ptr_nonnull(strstr(last.message, "07 is no command"));
    PLAY(module, "\x1FX\x00");
    ck_assert_ptr_nonnull(strstr(last.message, "level is 0,"));
    PLAY(module, "\x1FX\x63");
    ck_assert_ptr_nonnull(strstr(last.message, "level is 99,"));
    ck_assert_uint_eq(vfd_get_diagnostics(module, VFD_MISTAKE).omitted, 202 - 64);
    vfd_destroy(module);
}
END_TEST

START_TEST(time_stops_at_its_limit)
{
    static const char scroll[] = "\x1F(a\x10\x04\x00\xFF\xFF\xFF";
    vfd *module = make((vfd_config){.model = "nagp1250aa1"});
    int sent = 0;
    while (vfd_send(module, scroll, 9, VFD_FLOW_WAIT, VFD_NEVER) == 9)
        sent++;
    ck_assert_int_eq(sent, 33698 + 1);
    ck_assert(!vfd_finish(module, VFD_NEVER));
    ck_assert_uint_eq(vfd_now(module), VFD_TIME_LIMIT);
    vfd_destroy(module);
}
END_TEST

START_TEST(a_copy_outlives_its_original_and_goes_on_from_there)
{
    vfd *original = vfd_create(&(vfd_config){.model = "gu140x16g-7003"}, NULL);
    vfd_send(original, "AB\x1FX", 4, VFD_FLOW_WAIT, VFD_NEVER);
    vfd *copy = vfd_copy(original);
    vfd_destroy(original);
    vfd_send(copy,
             "\x04"
             "C",
             2, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(copy, VFD_NEVER);
    ck_assert_str_eq(vfd_get_info(copy)->base, "gu140x16g-7003");
    ck_assert_int_eq(vfd_get_status(copy).cursor_x, 3 * 7);
    ck_assert(vfd_get_status(copy).brightness == 50);
    vfd_destroy(copy);
}
END_TEST

START_TEST(a_snapshot_fits_only_its_own_configuration)
{
    vfd *module = make((vfd_config){0}), *other = make((vfd_config){.baud = 9600});
    size_t size = vfd_snapshot_size(module);
    void *snapshot = malloc(size);
    vfd_save(module, snapshot);
    ck_assert(!vfd_restore(other, snapshot, size));
    ck_assert(!vfd_restore(module, snapshot, size - 1));
    ck_assert(vfd_restore(module, snapshot, size));
    free(snapshot);
    vfd_destroy(module);
    vfd_destroy(other);
}
END_TEST

START_TEST(overrides_count_among_the_links)
{
    vfd_override i2c = {"has_i2c", 1};
    vfd *module = make(
        (vfd_config){.model = "gu140x32f-7003", .overrides = &i2c, .override_count = (size_t)_i});
    ck_assert(vfd_has_link(module, VFD_LINK_SYNC) && vfd_has_link(module, VFD_LINK_DEFAULT));
    ck_assert(!vfd_has_link(module, VFD_LINK_PARALLEL) && !vfd_has_link(module, (vfd_link)99));
    ck_assert_int_eq(vfd_has_link(module, VFD_LINK_I2C), _i);
    ck_assert_int_eq(vfd_select_link(module, VFD_LINK_I2C), _i);
    ck_assert_int_eq(vfd_get_info(module)->link, _i ? VFD_LINK_I2C : VFD_LINK_ASYNC);
    vfd_destroy(module);
}
END_TEST

/* It is selected in the middle of the start-up, which must go on as it was. */
static void compare_late_with_early(vfd_config config, vfd_link link)
{
    vfd *late = make(config);
    config.link = link;
    vfd *early = vfd_create(&config, NULL);
    vfd_advance(late, VFD_MS);
    ck_assert_int_eq(vfd_select_link(late, link), early != NULL);
    if (early) {
        vfd_advance(early, VFD_MS);
        ck_assert_uint_eq(vfd_get_inputs(late), vfd_get_inputs(early));
        ck_assert_uint_eq(vfd_get_pins(late, VFD_MS), vfd_get_pins(early, VFD_MS));
        PLAY(early, "Hello");
        PLAY(late, "Hello");
        expect_alike(late, early);
    }
    vfd_destroy(early);
    vfd_destroy(late);
}

START_TEST(a_link_selected_late_is_as_one_given_at_first)
{
    for (size_t model = 0; vfd_model_name(model); model++) {
        vfd_config config = {.model = vfd_model_name(model), .baud = 19200, .cold = true};
        for (vfd_link link = VFD_LINK_DEFAULT; link <= VFD_LINK_I2C; link++) {
            vfd *module = make(config);
            config.link = vfd_has_link(module, (vfd_link)_i) ? (vfd_link)_i : VFD_LINK_DEFAULT;
            vfd_destroy(module);
            compare_late_with_early(config, link);
        }
    }
}
END_TEST

START_TEST(the_first_byte_fixes_the_link_and_a_snapshot_restores_it)
{
    vfd *module = make((vfd_config){.model = "gu128x32f-7806a"});
    size_t size = vfd_snapshot_size(module);
    void *snapshot = malloc(size);
    vfd_save(module, snapshot);
    ck_assert(vfd_select_link(module, VFD_LINK_SYNC));
    vfd_send(module, "A", 1, VFD_FLOW_WAIT, VFD_NEVER);
    ck_assert(!vfd_select_link(module, VFD_LINK_ASYNC) && vfd_select_link(module, VFD_LINK_SYNC));
    ck_assert(vfd_restore(module, snapshot, size));
    ck_assert_uint_eq(vfd_get_info(module)->link_inputs, VFD_PIN_SIN);
    ck_assert(vfd_select_link(module, VFD_LINK_PARALLEL));
    free(snapshot);
    vfd_destroy(module);
}
END_TEST

static void keep_detail(void *context, const vfd_step *step)
{
    if (step->detail)
        strncat(context, step->detail, 60);
}

START_TEST(a_listener_hears_parameters_in_words_until_it_is_removed)
{
    char details[200] = "";
    vfd *module = make((vfd_config){0});
    vfd_listener listener = {.context = details, .step = keep_detail};
    vfd_add_listener(module, &listener);
    PLAY(module, "\x1Bt\x11");
    vfd_remove_listener(module, &listener);
    PLAY(module, "\x1Bt\x00");
    ck_assert_str_eq(details, "page 17 (PC866)");
    vfd_destroy(module);
}
END_TEST

static void count_step(void *context, const vfd_step *step)
{
    (void)step;
    ++*(int *)context;
}

START_TEST(a_listener_shared_by_two_modules_unhooks_no_other)
{
    int counts[3] = {0};
    vfd_listener shared = {.context = &counts[0], .step = count_step};
    vfd_listener first = {.context = &counts[1], .step = count_step};
    vfd_listener second = {.context = &counts[2], .step = count_step};
    vfd *one = make((vfd_config){0}), *other = make((vfd_config){0});
    vfd_add_listener(one, &shared);
    vfd_add_listener(one, &first);
    vfd_add_listener(other, &shared);
    vfd_add_listener(other, &second);
    PLAY(one, "a");
    PLAY(other, "bc");
    ck_assert_mem_eq(counts, ((int[]){3, 1, 2}), sizeof counts);

    vfd_remove_listener(one, &shared);
    PLAY(one, "d");
    PLAY(other, "ef");
    ck_assert_mem_eq(counts, ((int[]){5, 2, 4}), sizeof counts);
    vfd_destroy(one);
    vfd_destroy(other);
}
END_TEST

START_TEST(a_module_takes_any_number_of_listeners_and_each_once)
{
    enum { MANY = 600 };
    int counts[MANY] = {0};
    vfd_listener listeners[MANY];
    vfd *module = make((vfd_config){0});
    for (int i = 0; i < MANY; i++) {
        listeners[i] = (vfd_listener){.context = &counts[i], .step = count_step};
        vfd_add_listener(module, &listeners[i]);
    }
    PLAY(module, "a");
    for (int i = 0; i < MANY; i += 2)
        vfd_remove_listener(module, &listeners[i]);
    PLAY(module, "b");
    for (int i = MANY - 1; i >= 0; i--)
        vfd_add_listener(module, &listeners[i]);
    PLAY(module, "c");
    for (int i = 0; i < MANY; i++)
        ck_assert_int_eq(counts[i], i % 2 ? 3 : 2);
    vfd_destroy(module);
}
END_TEST

/* A frame of 10 bits at 9600 baud takes 1,041,667 ns. */
START_TEST(properties_settings_and_facts_are_read_by_key)
{
    const vfd_override period = {"sample_period_ns", 125};
    vfd *module = make((vfd_config){.baud = 9600, .overrides = &period, .override_count = 1});
    int64_t value;
    ck_assert(vfd_get_value(module, "width", &value) && value == 140);
    ck_assert(vfd_get_value(module, "sample_period_ns", &value) && value == 125);
    ck_assert(vfd_get_value(module, "byte_time_ns", &value) && value == 1041667);
    ck_assert(!vfd_get_value(module, "cyrillic", &value));

    vfd_property properties[128];
    for (size_t i = vfd_get_properties(module, properties, COUNT(properties)); i--;)
        ck_assert_str_ne(properties[i].key, period.key);
    vfd_destroy(module);
}
END_TEST

/* The NAGP1250AB needs /RESET low for 2500 ns, so this pulse is 500 ns short. */
START_TEST(a_limit_must_be_broken_by_more_than_the_sample_period)
{
    const vfd_override period = {"sample_period_ns", _i};
    vfd *module = make((vfd_config){.overrides = &period, .override_count = 1});
    vfd_pins idle = vfd_get_info(module)->idle_inputs;
    vfd_set_pins(module, 1000, idle ^ VFD_PIN_RESET_N);
    vfd_set_pins(module, 3000, idle);
    ck_assert_str_eq(listed(module, VFD_MISTAKE), _i < 500 ? "timing-violation@0" : "none");
    vfd_destroy(module);
}
END_TEST

START_TEST(the_version_is_the_projects)
{
    ck_assert_str_eq(vfd_version(), VFDEMU_VERSION);
}
END_TEST

START_TEST(jumpers_have_names_between_two_nulls)
{
    ck_assert_str_eq(vfd_link_name(VFD_LINK_SYNC), "sync");
    ck_assert_str_eq(vfd_level_name(VFD_LEVEL_RS232), "rs232");
    ck_assert_str_eq(vfd_bus_name(VFD_BUS_M68), "m68");
    ck_assert(!vfd_link_name(0) && !vfd_level_name(0) && !vfd_bus_name(0));
    ck_assert(!vfd_link_name(99) && !vfd_level_name(99) && !vfd_bus_name(99));
}
END_TEST

static void keep_name(void *context, const vfd_step *step)
{
    if (step->name)
        *(const char **)context = step->name;
}

START_TEST(each_commands_example_is_that_command_and_no_mistake)
{
    vfd_command commands[64];
    for (size_t model = 0; vfd_model_name(model); model++) {
        vfd_config config = {.model = vfd_model_name(model), .link = (vfd_link)_i};
        vfd *module = vfd_create(&config, NULL);
        size_t count = module ? vfd_get_commands(module, commands, COUNT(commands)) : 0;
        ck_assert(!module || (count > 20 && count <= COUNT(commands)));
        vfd_destroy(module);
        for (const vfd_command *command = commands; command < commands + count; command++) {
            const char *name = "";
            module = vfd_create(&config, NULL);
            vfd_add_listener(module, &(vfd_listener){.context = &name, .step = keep_name});
            vfd_send(module, command->example, command->example_size, VFD_FLOW_WAIT, VFD_NEVER);
            vfd_finish(module, VFD_NEVER);
            ck_assert_str_eq(name, command->name);
            vfd_diagnostics mistakes = vfd_get_diagnostics(module, VFD_MISTAKE);
            /* These need a window to be defined, or the port configured, first. */
            bool early = strstr(name, "select window") || strstr(name, "port buffer");
            ck_assert_msg(!mistakes.count || early, "%s: %s", config.model,
                          mistakes.items[0].message);
            vfd_destroy(module);
        }
    }
}
END_TEST

/* NAGP1250AB §6.10: memory is 280 dots by 4 rows, and a window may fill it. */
START_TEST(the_reference_gives_a_windows_whole_range)
{
    static vfd_command commands[96];
    vfd *module = vfd_create(&(vfd_config){.model = "nagp1250ab"}, NULL);
    size_t count = vfd_get_commands(module, commands, COUNT(commands)), i = 0;
    while (i + 1 < count && strcmp(commands[i].name, "define window") != 0)
        i++;
    ck_assert_msg(
        strstr(commands[i].parameters, "width (2 bytes): 1 to 280; height (2 bytes): 1 to 4"), "%s",
        commands[i].parameters);
    vfd_destroy(module);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_reference_gives_a_windows_whole_range);
    tcase_add_loop_test(tests, what_a_model_lacks_is_refused_with_what_it_has, 0, COUNT(refusals));
    tcase_add_test(tests, names_take_any_case_and_an_interface_option);
    tcase_add_test(tests, a_models_own_properties_are_valid_overrides);
    tcase_add_test(tests, the_backlight_takes_four_bits_of_blue_green_and_red);
    tcase_add_test(tests, other_names_lead_to_their_model);
    tcase_add_test(tests, overrides_change_behaviour);
    tcase_add_test(tests, glyphs_are_replaced_in_one_module_alone);
    tcase_add_test(tests, the_list_of_diagnostics_is_bounded);
    tcase_add_test(tests, a_listener_that_comes_late_gets_messages_past_the_list);
    tcase_add_test(tests, time_stops_at_its_limit);
    tcase_add_test(tests, a_copy_outlives_its_original_and_goes_on_from_there);
    tcase_add_test(tests, a_snapshot_fits_only_its_own_configuration);
    tcase_add_loop_test(tests, overrides_count_among_the_links, 0, 2);
    tcase_add_loop_test(tests, a_link_selected_late_is_as_one_given_at_first, VFD_LINK_ASYNC,
                        VFD_LINK_I2C + 1);
    tcase_add_test(tests, the_first_byte_fixes_the_link_and_a_snapshot_restores_it);
    tcase_add_test(tests, a_listener_hears_parameters_in_words_until_it_is_removed);
    tcase_add_test(tests, a_listener_shared_by_two_modules_unhooks_no_other);
    tcase_add_test(tests, a_module_takes_any_number_of_listeners_and_each_once);
    tcase_add_test(tests, properties_settings_and_facts_are_read_by_key);
    tcase_add_loop_test(tests, each_commands_example_is_that_command_and_no_mistake, VFD_LINK_ASYNC,
                        VFD_LINK_PARALLEL + 1);
    tcase_add_test(tests, the_version_is_the_projects);
    tcase_add_test(tests, jumpers_have_names_between_two_nulls);
    tcase_add_loop_test(tests, a_limit_must_be_broken_by_more_than_the_sample_period, 499, 501);
}
