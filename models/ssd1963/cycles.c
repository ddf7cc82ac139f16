/*
 * How fast the host may go (tables 13-4 to 13-6). The tables give a high and a low phase whose
 * figures disagree about which is which, so only their sum is judged.
 */
#include "models/ssd1963/blocks.h"

/* Section 9.67 allows accesses at half the clock. */
enum { LEAST_HALF_CLOCKS = 4 };

static const struct {
    const char *name;
    picos least_ps;
    uint64_t typical_half_clocks;
} cycles[CYCLE_KIND_COUNT] = {
    [CYCLE_WRITE_WRITE] = {"a write cycle", NANOSECONDS(13 + 13), 3 + 3},
    [CYCLE_WRITE_READ] = {"a write cycle before a read", NANOSECONDS(13 + 80), 3 + 18},
    [CYCLE_READ_ANY] = {"a read cycle", NANOSECONDS(30 + 80), 7 + 18},
};

static picos half_clocks_ps(const struct ssd1963 *chip, uint64_t count) {
    const struct rate system = chip->clock.system.rate;
    return ticks_time(&(struct ticks){.rate = {2 * system.ticks, system.seconds}}, count);
}

void cycles_update_limits(struct ssd1963 *chip) {
    const picos fastest_ps = half_clocks_ps(chip, LEAST_HALF_CLOCKS);
    for (enum ssd1963_cycle cycle = 0; cycle < CYCLE_KIND_COUNT; cycle++) {
        const picos typical_ps = half_clocks_ps(chip, cycles[cycle].typical_half_clocks);
        chip->clock.least_ps[cycle] = MAX(cycles[cycle].least_ps, fastest_ps);
        chip->clock.typical_ps[cycle] = MAX(cycles[cycle].least_ps, typical_ps);
    }
}

picos ssd1963_safe_cycle(const struct ssd1963 *chip, enum ssd1963_cycle cycle) {
    return pll_clock_is_known(chip) ? chip->clock.typical_ps[cycle] : cycles[cycle].least_ps;
}

void ssd1963_judge_cycles(struct ssd1963 *chip, enum ssd1963_cycle cycle, picos length_ps,
                          picos time_ps, uint64_t count) {
    const picos safe_ps = ssd1963_safe_cycle(chip, cycle);
    if (!too_short(chip, length_ps, safe_ps))
        return;
    const picos least_ps = MIN(chip->clock.least_ps[cycle], safe_ps);
    const bool hard = too_short(chip, length_ps, least_ps);
    const bool on_pll = ssd1963_runs_on_pll(chip);
    struct finding *finding = finding_raise_many(chip->wiring.log, RULE_BUS_CYCLE_TIME,
                                                 hard ? SEVERITY_ERROR : SEVERITY_WARNING, time_ps,
                                                 2U * cycle + on_pll, count);
    if (!finding)
        return;

    const picos limit_ps = hard ? least_ps : safe_ps;
    const struct shown length = show_time(length_ps), limit = show_time(limit_ps);
    const bool by_clock = limit_ps > cycles[cycle].least_ps;
    if (by_clock)
        finding_say(finding, "%s of %s is below the %s %s while the chip runs on its %s %s",
                    cycles[cycle].name, length.text, hard ? "minimum of" : "typical", limit.text,
                    show_hz(ssd1963_system_hz(chip)).text, on_pll ? "PLL" : "reference clock");
    else
        finding_say(finding, "%s of %s is below the minimum of %s at any clock", cycles[cycle].name,
                    length.text, limit.text);
    finding_measure(finding, to_ns(length_ps), to_ns(limit_ps), NOT_GIVEN, UNIT_NS);
    if (hard && by_clock)
        finding_cite(finding, DATASHEET "section 9.67");
    finding_fix(finding, "make it %s or longer%s", show(ceil(to_ns(safe_ps)), UNIT_NS).text,
                by_clock && !on_pll ? " until \"cmd E0 03\" has switched to the PLL" : "");
}
