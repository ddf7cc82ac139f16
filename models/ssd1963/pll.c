/* The PLL and the system clock (sections 7.2, 9.67, 9.68 and 9.72). */
#include "models/ssd1963/blocks.h"

/* Keeps the exact arithmetic on any setting of the crystal within its range. */
#define REFERENCE_LIMIT_HZ 1e9

/* What the datasheet's example runs at, and our fixes. */
#define SUGGESTED_SYSTEM_HZ 100e6

enum range_fault { VCO_RANGE, REFERENCE_RANGE, SYSTEM_RANGE, BYPASS_RANGE, RANGE_FAULT_COUNT };
enum order_fault { SWITCHED_EARLY, SWITCHED_STOPPED, RETUNED_RUNNING };

static struct rate system_rate(const struct ssd1963 *chip) {
    const struct ssd1963_pll pll = chip->clock.pll;
    const uint64_t hz = (uint64_t)llround(CLAMP(chip->wiring.reference_hz, 1, REFERENCE_LIMIT_HZ));
    if (ssd1963_runs_on_pll(chip))
        return (struct rate){hz * (pll.m + 1U), pll.n + 1U};
    return (struct rate){hz, 1};
}

double ssd1963_system_hz(const struct ssd1963 *chip) { return rate_hz(chip->clock.system.rate); }

/* The datasheet's formula names the PLL. With that bypassed, the reference takes its place. */
struct rate pll_pixel_rate(const struct ssd1963 *chip) {
    const struct rate system = chip->clock.system.rate;
    return (struct rate){system.ticks * (fpr_of(chip) + 1), system.seconds * SSD1963_FPR_STEPS};
}

bool pll_clock_is_known(const struct ssd1963 *chip) {
    return knows(chip, OP_SET_PLL) && (!ssd1963_runs_on_pll(chip) || knows(chip, OP_SET_PLL_MN));
}

static double vco_hz(const struct ssd1963 *chip) {
    return ssd1963_vco_hz(chip->wiring.reference_hz, chip->clock.pll);
}

bool pll_is_locked(const struct ssd1963 *chip) {
    return chip->clock.control & PLL_RUNS && ssd1963_vco_in_range(vco_hz(chip)) &&
           chip->now_ps - chip->clock.started_ps >= SSD1963_PLL_LOCK_TIME;
}

static void retune(struct ssd1963 *chip) {
    const double before_hz = ssd1963_system_hz(chip);
    ticks_retune(&chip->clock.system, system_rate(chip), chip->now_ps);
    if (ssd1963_system_hz(chip) != before_hz) {
        cycles_update_limits(chip);
        scanout_retime(chip);
    }
}

void pll_wake(struct ssd1963 *chip) {
    chip->clock.started_ps = chip->now_ps;
    chip->clock.seen_locked = false;
}

static struct ssd1963_pll written_pair(const struct ssd1963 *chip) {
    return (struct ssd1963_pll){byte_of(chip, OP_SET_PLL_MN, 0), byte_of(chip, OP_SET_PLL_MN, 1)};
}

void pll_reset(struct ssd1963 *chip) {
    chip->clock = (struct ssd1963_clock){.pll = written_pair(chip)};
    chip->clock.system = (struct ticks){.rate = system_rate(chip), .origin_ps = chip->now_ps};
    cycles_update_limits(chip);
}

/* ---- Ranges ---- */

static struct finding *raise_range(struct ssd1963 *chip, enum rule rule, enum severity severity,
                                   enum range_fault fault) {
    const struct ssd1963_pll pll = chip->clock.pll;
    const uint64_t variant = (uint64_t)(pll.m << 8 | pll.n) * RANGE_FAULT_COUNT + fault;
    struct finding *finding = raise_on(chip, OP_SET_PLL_MN, rule, severity, variant);
    const double reference_hz = chip->wiring.reference_hz;
    struct ssd1963_pll legal;
    if (finding && ssd1963_nearest_pll(reference_hz, SUGGESTED_SYSTEM_HZ, &legal))
        finding_fix(finding, "\"%s\" gives %s from the %s reference; work out E6 again for that",
                    ssd1963_show(ssd1963_encode_pll(legal)).text,
                    show_hz(ssd1963_pll_hz(reference_hz, legal)).text, show_hz(reference_hz).text);
    return finding;
}

static void judge_oscillator(struct ssd1963 *chip) {
    const double reference_hz = chip->wiring.reference_hz;
    if (reference_hz < SSD1963_REFERENCE_MIN_HZ || reference_hz > SSD1963_REFERENCE_MAX_HZ) {
        struct finding *finding =
            raise_now(chip, RULE_SSD1963_PLL_RANGE, SEVERITY_ERROR, REFERENCE_RANGE);
        finding_say(finding, "the PLL is fed with %s, outside its range of %s to %s",
                    show_hz(reference_hz).text, show_hz(SSD1963_REFERENCE_MIN_HZ).text,
                    show_hz(SSD1963_REFERENCE_MAX_HZ).text);
        finding_measure(finding, reference_hz, SSD1963_REFERENCE_MIN_HZ, SSD1963_REFERENCE_MAX_HZ,
                        UNIT_HZ);
        finding_cite(finding, DATASHEET "table 13-2");
        finding_fix(finding, "use a reference within the range, or leave the PLL off");
    }
    if (!ssd1963_vco_in_range(vco_hz(chip))) {
        struct finding *finding =
            raise_range(chip, RULE_SSD1963_PLL_RANGE, SEVERITY_ERROR, VCO_RANGE);
        finding_say(finding, "the VCO runs at %s (%s x %d); it must be above %s and below %s",
                    show_hz(vco_hz(chip)).text, show_hz(reference_hz).text, chip->clock.pll.m + 1,
                    show_hz(SSD1963_VCO_ABOVE_HZ).text, show_hz(SSD1963_VCO_BELOW_HZ).text);
        finding_measure(finding, vco_hz(chip), SSD1963_VCO_ABOVE_HZ, SSD1963_VCO_BELOW_HZ, UNIT_HZ);
    }
}

void pll_judge_reference(struct ssd1963 *chip) {
    const double reference_hz = chip->wiring.reference_hz;
    chip->clock.reference_judged = true;
    if (reference_hz >= SSD1963_SYSTEM_MIN_HZ && reference_hz <= SSD1963_SYSTEM_MAX_HZ)
        return;
    struct finding *finding =
        raise_now(chip, RULE_SSD1963_PLL_RANGE, SEVERITY_WARNING, BYPASS_RANGE);
    finding_say(finding, "the chip starts on its %s reference, but a system clock must be %s to %s",
                show_hz(reference_hz).text, show_hz(SSD1963_SYSTEM_MIN_HZ).text,
                show_hz(SSD1963_SYSTEM_MAX_HZ).text);
    finding_measure(finding, reference_hz, SSD1963_SYSTEM_MIN_HZ, SSD1963_SYSTEM_MAX_HZ, UNIT_HZ);
    finding_cite(finding, DATASHEET "tables 13-1 and 13-6");
    finding_fix(finding, "use a reference within the range");
}

static void judge_system_clock(struct ssd1963 *chip) {
    const double system_hz = ssd1963_system_hz(chip);
    if (system_hz <= SSD1963_SYSTEM_MAX_HZ)
        return;
    const bool common = system_hz <= SSD1963_SYSTEM_COMMON_HZ;
    struct finding *finding =
        common ? raise_range(chip, RULE_SSD1963_OVERCLOCK, SEVERITY_NOTE, SYSTEM_RANGE)
               : raise_range(chip, RULE_SSD1963_PLL_RANGE, SEVERITY_WARNING, SYSTEM_RANGE);
    finding_say(finding,
                "the system clock of %s is above the datasheet's %s, %s the %s that many "
                "drivers use",
                show_hz(system_hz).text, show_hz(SSD1963_SYSTEM_MAX_HZ).text,
                common ? "though within" : "and above", show_hz(SSD1963_SYSTEM_COMMON_HZ).text);
    finding_measure(finding, system_hz, SSD1963_SYSTEM_MIN_HZ, SSD1963_SYSTEM_MAX_HZ, UNIT_HZ);
    finding_cite(finding, DATASHEET "table 13-6");
}

/* The datasheet gives LSHIFT no limit, but a divider cannot be trusted beyond half its input. */
void pll_judge_divider(struct ssd1963 *chip) {
    if (fpr_of(chip) <= SSD1963_FPR_HALF)
        return;
    struct finding *finding = raise_now(chip, RULE_SSD1963_PCLK_RATIO, SEVERITY_WARNING, 0);
    const double percent = ssd1963_pixel_clock_hz(100, fpr_of(chip));
    finding_say(finding, "FPR %05X asks for a pixel clock of %s of the system clock, above half",
                fpr_of(chip), show(percent, UNIT_PERCENT).text);
    finding_measure(finding, percent, NOT_GIVEN, 50, UNIT_PERCENT);
    finding_fix(finding, "\"%s\" gives half; for a faster pixel clock, raise the system clock",
                ssd1963_show(ssd1963_encode_fpr(SSD1963_FPR_HALF)).text);
}

/* ---- Order ---- */

static void judge_switch(struct ssd1963 *chip) {
    const picos locking_ps = chip->now_ps - chip->clock.started_ps;
    if (chip->clock.seen_locked || !too_short(chip, locking_ps, SSD1963_PLL_LOCK_TIME))
        return;
    struct finding *finding =
        raise_now(chip, RULE_SSD1963_PLL_LOCK, SEVERITY_WARNING, SWITCHED_EARLY);
    finding_say(finding, "the PLL becomes the system clock %s after it starts; it needs %s to lock",
                show_time(locking_ps).text, show_time(SSD1963_PLL_LOCK_TIME).text);
    finding_measure(finding, to_ns(locking_ps), to_ns(SSD1963_PLL_LOCK_TIME), NOT_GIVEN, UNIT_NS);
}

void pll_set_control(struct ssd1963 *chip) {
    const uint8_t before = chip->clock.control, control = byte_of(chip, OP_SET_PLL, 0);
    const uint8_t raised = control & (uint8_t)~before;
    chip->clock.control = control;
    retune(chip);
    if (raised & PLL_RUNS) {
        pll_wake(chip);
        if (knows(chip, OP_SET_PLL_MN))
            judge_oscillator(chip);
    }
    if (control == PLL_IS_SYSTEM_CLOCK) {
        finding_say(raise_now(chip, RULE_SSD1963_PLL_LOCK, SEVERITY_ERROR, SWITCHED_STOPPED),
                    "E0 02 makes a PLL that is not running the system clock");
    } else if (raised && control & PLL_IS_SYSTEM_CLOCK) {
        if (knows(chip, OP_SET_PLL))
            judge_switch(chip);
        if (knows(chip, OP_SET_PLL_MN))
            judge_system_clock(chip);
    }
}

static void report_not_applied(struct ssd1963 *chip) {
    struct finding *finding =
        raise_on(chip, OP_SET_PLL_MN, RULE_SSD1963_PLL_IGNORED, SEVERITY_WARNING, 0);
    finding_say(finding,
                "M and N are ignored, as bit 2 of the third parameter is clear; the PLL "
                "stays at %s",
                show_hz(ssd1963_pll_hz(chip->wiring.reference_hz, chip->clock.pll)).text);
    finding_fix(finding, "\"%s\" applies them",
                ssd1963_show(ssd1963_encode_pll(written_pair(chip))).text);
}

void pll_set_mn(struct ssd1963 *chip) {
    const struct ssd1963_pll pair = written_pair(chip);
    if (!(byte_of(chip, OP_SET_PLL_MN, 2) & PLL_APPLY_MN)) {
        if (pair.m != chip->clock.pll.m || pair.n != chip->clock.pll.n)
            report_not_applied(chip);
        return;
    }
    chip->clock.pll = pair;
    retune(chip);
    if (!(chip->clock.control & PLL_RUNS))
        return;
    struct finding *finding =
        raise_on(chip, OP_SET_PLL_MN, RULE_SSD1963_PLL_LOCK, SEVERITY_WARNING, RETUNED_RUNNING);
    finding_say(finding, "M and N are set while the PLL is running");
    finding_fix(finding, "send E2 before \"cmd E0 01\", or stop the PLL first with \"cmd E0 00\"");
    pll_wake(chip);
    judge_oscillator(chip);
    if (ssd1963_runs_on_pll(chip))
        judge_system_clock(chip);
}
