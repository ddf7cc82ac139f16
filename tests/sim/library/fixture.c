#include "tests/sim/library/fixture.h"

struct tftsim *open_module(const char *module, const char *settings) {
    struct tftsim *sim = tftsim_open(module, settings);
    cr_assert_not_null(sim, "%s", tftsim_error());
    return sim;
}

struct tftsim *open_running(const char *module) {
    struct tftsim *sim = open_module(module, NULL);
    bring_up(sim);
    SEND(sim, 0x2C, "");
    tftsim_fill(sim, 0, AREA);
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
