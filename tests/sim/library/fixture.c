#include "tests/sim/library/fixture.h"

struct tftsim *open_module(const char *module, const char *settings) {
    struct tftsim *sim = tftsim_open(module, settings);
    cr_assert_not_null(sim, "%s", tftsim_error());
    return sim;
}

struct tftsim *open_running(const char *module) {
    struct tftsim *sim = open_module(module, NULL);
    SEND(sim, 0xE2, "\x1D\x02\x04");
    SEND(sim, 0xE0, "\x01");
    tftsim_delay_us(sim, 200);
    SEND(sim, 0xE0, "\x03");
    SEND(sim, 0x01, "");
    tftsim_delay_ms(sim, 6);
    SEND(sim, 0xE6, "\x01\x70\xA3");
    SEND(sim, 0xB0, "\x20\x00\x01\xDF\x01\x0F\x00");
    SEND(sim, 0xB4, "\x02\x0C\x00\x28\x03\x00\x00\x00");
    SEND(sim, 0xB6, "\x01\x1F\x00\x08\x01\x00\x00");
    SEND(sim, 0xF0, "\x03");
    SEND(sim, 0x2A, "\x00\x00\x01\xDF");
    SEND(sim, 0x2B, "\x00\x00\x01\x0F");
    SEND(sim, 0x2C, "");
    tftsim_fill(sim, 0, AREA);
    SEND(sim, 0x29, "");
    cr_assert_eq(tftsim_delay_ms(sim, 310), TFTSIM_OK);
    return sim;
}

void close_clean(struct tftsim *sim) {
    cr_expect_eq(tftsim_finish(sim), TFTSIM_OK);
    const struct tftsim_finding *finding;
    for (int i = 0; (finding = tftsim_get_finding(sim, i)); i++)
        cr_expect_eq(finding->severity, TFTSIM_NOTE, "%s: %s", finding->rule, finding->message);
    cr_expect_eq(tftsim_close(sim), TFTSIM_OK);
}
