#include "sim/board/settings.h"
#include "tests/support/harness.h"

#include <string.h>

static struct error error;

static bool load_text(struct module *module, const char *text) {
    return module_load(module, scratch_file("my.json", text), NULL, &error);
}

Test(module, the_built_in_modules_are_as_their_datasheets_say) {
    static const struct {
        const char *name;
        int32_t width, height;
        uint32_t idle;
        enum controller controller;
        enum touch_kind touch;
    } cases[] = {
        {"rvt43-ft5446", 480, 272, 0xFFFFFF, CONTROLLER_SSD1963, TOUCH_FT5446},
        {"rvt43-resistive", 480, 272, 0xFFFFFF, CONTROLLER_SSD1963, TOUCH_XPT2046},
        {"rvt43", 480, 272, 0xFFFFFF, CONTROLLER_SSD1963, TOUCH_NONE},
        {"rvt35-ft5206", 320, 240, 0xFFFFFF, CONTROLLER_SSD1963, TOUCH_FT5206},
        {"afy43-gt911", 480, 272, 0x000000, CONTROLLER_NONE, TOUCH_GT911},
        {"kwh43", 480, 272, 0xFFFFFF, CONTROLLER_NONE, TOUCH_XPT2046},
        {"ssd1963-800x480", 800, 480, 0xFFFFFF, CONTROLLER_SSD1963, TOUCH_XPT2046},
    };
    cr_assert_eq(builtin_module_count, COUNT_OF(cases));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct module module;
        cr_assert(module_load(&module, cases[i].name, NULL, &error), "%s", error.cause);
        cr_assert_str_eq(module.name, cases[i].name);
        cr_assert(module.panel.width == cases[i].width && module.panel.height == cases[i].height &&
                      module.panel.idle_color == cases[i].idle &&
                      module.controller == cases[i].controller &&
                      module.touch_kind == cases[i].touch,
                  "%s", cases[i].name);
    }
}

Test(module, a_users_file_needs_only_a_name_and_a_size) {
    struct module module;
    cr_assert(load_text(&module,
                        "{\"name\": \"mine\", \"panel\": {\"width\": 64, \"height\": 32,"
                        "\"limits\": {\"pclk\": {\"max\": \"2 MHz\", \"section\": \"4\"}}}}"),
              "%s", error.cause);
    cr_assert_eq(module.panel.limits[FIGURE_PCLK].max, 2e6);
    cr_assert(isnan(module.panel.limits[FIGURE_PCLK].min));
    cr_assert_str_eq(module.panel.limits[FIGURE_PCLK].source, "mine section 4");
    cr_assert_eq(module.crystal_hz, 10e6);
}

Test(module, a_fault_in_a_file_has_its_line_and_cause) {
    static const char *const cases[][2] = {
        {"\"widht\": 1", "did you mean \"width\""},
        {"\"width\": 4097, \"height\": 1", "from 1 to 4096"},
        {"\"width\": 1, \"height\": 1, \"limits\": {\"pclk\": {\"min\": 2, \"max\": 1}}",
         "min above its max"},
        {"\"width\": 1, \"height\": 1, \"limits\": {\"setup\": {\"min\": 12}}", "needs a unit"},
        {"\"width\": 1, \"height\": 1, \"limits\": {\"h_sync\": {\"min\": 1.5}}", "whole number"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct module module;
        cr_assert_not(
            load_text(&module, text_of("{\"name\": \"m\", \"panel\": {\n\n%s}}", cases[i][0])));
        expect_contains(error.file, "my.json");
        expect_contains(error.cause, cases[i][1]);
        cr_assert_eq(error.line, 3);
    }
    cr_assert_not(load_text(&(struct module){0}, "{\"format\": 2, \"novelty\": 1}"));
    expect_contains(error.cause, "later tftsim");
}

Test(module, every_setting_reads_back_what_it_shows) {
    struct module module;
    cr_assert(module_load(&module, DEFAULT_MODULE, NULL, &error));
    for (size_t i = 0; setting_at(i); i++) {
        const struct setting *setting = setting_at(i);
        const struct shown before = setting_show(&module, setting);
        cr_assert(!setting->initial ||
                      setting_apply(&(struct module){0}, setting->key, setting->initial, &error),
                  "%s", error.cause);
        cr_assert(setting_apply(&module, setting->key, before.text, &error), "%s", error.cause);
        cr_assert_str_eq(setting_show(&module, setting).text, before.text);
    }
}

Test(module, the_command_line_wins_over_the_input) {
    struct rig *rig =
        new_rig(&(struct rig_options){.module = "rvt43", .sets = {"bus.width=8"}, .set_count = 1});
    play_on(rig, "module kwh43\nset bus.width=24 crystal = 25 MHz");
    cr_assert_str_eq(rig->module.name, "rvt43");
    cr_assert_eq(rig->module.bus_width, 8);
    cr_assert_eq(rig->module.crystal_hz, 25e6);
}

Test(module, settings_survive_a_later_module_line) {
    struct rig *rig = play("set bus.width=8\nmodule rvt35-ft5206");
    cr_assert_eq(rig->module.panel.width, 320);
    cr_assert_eq(rig->module.bus_width, 8);
}

Test(module, after_traffic_only_what_changes_nothing_is_accepted) {
    struct rig *rig = play("wait 1ms\nmodule rvt43-ft5446\nset bus.width=16");
    cr_assert_not(rig_set(rig, "bus.width", "8", &error));
    expect_contains(error.cause, "before all traffic");
    cr_assert_not(rig_choose_module(play("wait 1ms"), "kwh43", NULL, &error));
    expect_contains(error.cause, "before all traffic");
}
