#include "tests/support/harness.h"

#include <string.h>

Test(findings, repeats_are_counted_and_keep_the_first_place) {
    struct findings log = {.origin = {"a.trace", 3}};
    cr_assert_not_null(finding_raise(&log, RULE_I2C_NACK, SEVERITY_ERROR, 10, 0));
    log.origin.line = 9;
    cr_assert_null(finding_raise_many(&log, RULE_I2C_NACK, SEVERITY_ERROR, 20, 0, 5));
    cr_assert_eq(log.count, 1);
    cr_assert_eq(log.items[0].count, 6);
    cr_assert_eq(log.items[0].time_ps, 10);
    cr_assert_eq(log.items[0].origin.line, 3);
    findings_free(&log);
}

Test(findings, a_flood_of_variants_is_counted_but_not_kept) {
    struct findings log = {0};
    for (uint64_t variant = 0; variant < 5000; variant++)
        finding_raise(&log, RULE_I2C_NACK, SEVERITY_NOTE, 0, variant);
    cr_assert_eq(log.count, FINDINGS_PER_RULE);
    cr_assert_eq(log.items[log.count - 1].count, 5000 - FINDINGS_PER_RULE + 1);

    finding_raise(&log, RULE_I2C_NACK, SEVERITY_ERROR, 0, 5000);
    cr_assert_eq(findings_count(&log, SEVERITY_ERROR), 1, "notes must not crowd out an error");
    findings_free(&log);
}

Test(findings, regrading_moves_a_finding_to_another_severity) {
    struct findings log = {0};
    finding_raise(&log, RULE_I2C_NACK, SEVERITY_NOTE, 0, 1);
    finding_raise(&log, RULE_I2C_NACK, SEVERITY_NOTE, 0, 2);
    cr_assert_null(finding_regrade(&log, RULE_I2C_NACK, 3, SEVERITY_NOTE, SEVERITY_ERROR));
    cr_assert_eq(finding_regrade(&log, RULE_I2C_NACK, 1, SEVERITY_NOTE, SEVERITY_ERROR),
                 &log.items[0]);
    cr_assert_eq(findings_worst(&log, RULE_I2C_NACK)->variant, 1);
    cr_assert_null(finding_raise(&log, RULE_I2C_NACK, SEVERITY_NOTE, 0, 2));
    findings_free(&log);
}

Test(findings, every_rule_is_explained_and_named_once) {
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        enum rule found = RULE_COUNT;
        cr_assert(rule_find(rules[rule].name, &found) && found == rule, "%s", rules[rule].name);
        cr_assert(*rules[rule].summary && *rules[rule].explanation && *rules[rule].fix, "%s",
                  rules[rule].name);
        cr_assert_lt(strlen(rules[rule].fix), sizeof((struct finding){0}.fix), "%s",
                     rules[rule].name);
    }
}

Test(findings, the_names_that_scripts_rely_on_exist) {
    static const char *const names[] = {
        "ssd1963.pll-range",
        "ssd1963.pll-lock",
        "ssd1963.wait",
        "ssd1963.pixel-format",
        "ssd1963.partial-pixel",
        "ssd1963.window-overrun",
        "ssd1963.display-off",
        "ssd1963.tearing",
        "panel.pclk",
        "panel.size",
        "panel.h-total",
        "panel.h-sync",
        "panel.h-back-porch",
        "panel.h-front-porch",
        "panel.v-total",
        "panel.v-sync",
        "panel.v-back-porch",
        "panel.v-front-porch",
        "panel.h-blanking",
        "panel.line-time",
        "panel.refresh",
        "panel.polarity",
        "panel.clock-edge",
        "panel.setup",
        "panel.hold",
        "panel.power-sequence",
        "bus.cycle-time",
        "bus.pulse-width",
        "bus.setup",
        "bus.hold",
        "i2c.clock",
        "i2c.timing",
        "i2c.nack",
        "gt911.address-select",
        "gt911.status-not-cleared",
        "gt911.config-checksum",
        "gt911.config-version",
        "ft5446.not-ready",
        "capture.resolution",
        "expect.failed",
    };
    enum rule rule = 0;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cr_expect(rule_find(names[i], &rule), "%s", names[i]);
}

Test(units, quantities_get_the_prefix_that_suits) {
    cr_assert_str_eq(show_hz(9000015).text, "9 MHz");
    cr_assert_str_eq(show_hz(59.524).text, "59.52 Hz");
    cr_assert_str_eq(show_hz(999999).text, "1 MHz");
    cr_assert_str_eq(show_time(MICROSECONDS(118200)).text, "118.2 ms");
    cr_assert_str_eq(show_time(SECONDS(36000)).text, "36000 s");
    cr_assert_str_eq(show(1, UNIT_LINES).text, "1 line");
    cr_assert_str_eq(show(-38, UNIT_CLOCKS).text, "-38 clocks");
}

Test(units, exact_forms_lose_nothing) {
    cr_assert_str_eq(show_exact_time(0).text, "0ns");
    cr_assert_str_eq(show_exact_time(1).text, "0.001ns");
    cr_assert_str_eq(show_exact_time(NANOSECONDS(1500)).text, "1.5us");
    cr_assert_str_eq(show_exact_time(MILLISECONDS(100)).text, "100ms");
    cr_assert_str_eq(show_exact_time(NANOSECONDS(118200042)).text, "118200.042us");
    cr_assert_str_eq(show_exact(9000015, UNIT_HZ).text, "9.000015MHz");
}
