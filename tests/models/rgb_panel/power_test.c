/* The power sequence of the AFY480272A0 (its sections 9.1 and 10), and what hides a picture. */
#include "tests/models/ssd1963/checks.h"

#define AFY "module afy43-gt911\n"
#define SIGNALS "rgb pclk=9MHz h=4,39,8 v=4,8,8\n"
#define PINS_LOW "pin DISP 0\npin BL_E 0\n"
#define LIT AFY PINS_LOW "wait 10ms\n" SIGNALS "pin DISP 1\nwait 250ms\npin BL_E 1\nwait 50ms\n"

Test(panel_power, each_pause_on_both_sides_of_its_limit) {
    static const struct {
        const char *before, *after;
        int least_ms;
    } pauses[] = {
        {AFY PINS_LOW, "pin DISP 1", 10},
        {AFY PINS_LOW "wait 1s\npin VDD 0\nwait 1s\npin VDD 1\n", "pin DISP 1", 10},
        {AFY PINS_LOW "wait 10ms\npin DISP 1\n" SIGNALS, "pin BL_E 1", 250},
        {LIT "pin BL_E 0\n", "pin DISP 0", 5},
        {LIT "pin BL_E 0\nwait 5ms\npin DISP 0\n", "pin VDD 0", 80},
    };
    for (size_t i = 0; i < COUNT_OF(pauses); i++) {
        const int least_ns = pauses[i].least_ms * 1000000;
        expect_avoided(LOG_OF("%swait %dns\n%s", pauses[i].before, least_ns, pauses[i].after),
                       RULE_PANEL_POWER_SEQUENCE);
        const struct finding *finding = expect_raised(
            LOG_OF("%swait %dns\n%s", pauses[i].before, least_ns - 1, pauses[i].after),
            RULE_PANEL_POWER_SEQUENCE, SEVERITY_WARNING);
        cr_assert_eq(finding->measured, least_ns - 1);
        cr_assert_eq(finding->min, least_ns);
        expect_contains(finding->source, "AFY480272A0");
    }
}

Test(panel_power, steps_out_of_order) {
    static const char *const traces[][2] = {
        {AFY "wait 1s\npin BL_E 1", "backlight comes on before the display signals"},
        {LIT "pin DISP 0", "DISP goes low before the backlight"},
        {LIT "pin VDD 0", "supply goes off before DISP"},
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++)
        expect_contains(
            expect_raised(LOG_OF("%s", traces[i][0]), RULE_PANEL_POWER_SEQUENCE, SEVERITY_WARNING)
                ->message,
            traces[i][1]);
}

Test(panel_power, pins_that_are_not_driven_are_not_judged) {
    expect_silent(LOG_OF(AFY SIGNALS "wait 50ms\npin VDD 0"));
    expect_silent(LOG_OF(AFY "pin BL_E 0\npin DISP 0\npin VDD 0"));
    expect_silent(LOG_OF("module kwh43\npin BL_E 1\npin DISP 1\nrgb pclk=9MHz h=41,2,2 v=10,2,2"));
}

Test(panel_power, behind_a_controller_the_signals_start_with_display_on) {
    const char *set_up =
        AFY "set controller=ssd1963\npin BL_E 0\n" START_PLL SET_TIMING "wait 1s\ncmd 29";
    expect_avoided(LOG_OF("%s\nwait 250ms\npin BL_E 1", set_up), RULE_PANEL_POWER_SEQUENCE);
    expect_raised(LOG_OF("%s\nwait 249ms\npin BL_E 1", set_up), RULE_PANEL_POWER_SEQUENCE,
                  SEVERITY_WARNING);
}

Test(panel_power, standby_and_darkness_hide_the_picture) {
    struct rig *rig = start(BRING_UP RED_RECTANGLE "wait 40ms\npin DISP 0");
    EXPECT_SHOWN(rig, 10, 20, WHITE);
    play_on(rig, "pin BL_E 0");
    EXPECT_SHOWN(rig, 10, 20, BLACK);
    cr_assert_eq(board_backlight(rig->board), 0);
    play_on(rig, "pin BL_E z\npin DISP 1");
    EXPECT_SHOWN(rig, 10, 20, RED);
    cr_assert_eq(board_backlight(rig->board), 1);
}

Test(panel_power, a_picture_that_is_hidden_at_the_end) {
    static const struct {
        const char *pin;
        enum rule rule;
    } causes[] = {{"DISP", RULE_PANEL_STANDBY}, {"BL_E", RULE_PANEL_BACKLIGHT_OFF}};
    for (size_t i = 0; i < COUNT_OF(causes); i++) {
        const char *pin = causes[i].pin;
        const enum rule rule = causes[i].rule;
        cr_assert_eq(
            expect_raised(LOG_OF("pin %s 0\n" BRING_UP, pin), rule, SEVERITY_WARNING)->origin.line,
            1);
        expect_raised(LOG_OF(BRING_UP "pin %s 0", pin), rule, SEVERITY_NOTE);
        expect_avoided(LOG_OF("pin %s 0\n" BRING_UP "pin %s 1", pin, pin), rule);
        expect_avoided(LOG_OF(BRING_UP "pin %s 0\ncmd 28", pin), rule);
    }
}
