/* The chip's life: power, both resets, sleep, and the pauses that they ask for (section 7.4). */
#include "models/base/cache_line.h"
#include "models/ssd1963/blocks.h"

#include <stdlib.h>
#include <string.h>

enum { INITIAL_GAMMA_CURVE = 3, READS_TO_WAKE = 2 };

/* ---- Resets ---- */

/* The frame buffer survives, and after a soft reset so does the PLL (section 9.2). */
static void reset(struct ssd1963 *chip, bool hard) {
    burst_close_overrun(chip);
    scanout_off(chip);
    for (size_t opcode = 0; opcode < SSD1963_OPCODE_COUNT; opcode++) {
        struct ssd1963_register *each = &chip->registers[opcode];
        if (hard || (opcode != OP_SET_PLL && opcode != OP_SET_PLL_MN)) {
            *each = (struct ssd1963_register){.known = true};
            memcpy(each->bytes, ssd1963_commands[opcode].initial, sizeof each->bytes);
        }
    }
    chip->modes = (struct ssd1963_modes){.gamma_curve = INITIAL_GAMMA_CURVE};
    chip->burst = (struct ssd1963_burst){0};
    chip->read_pointer = (struct pointer){0};
    if (hard) {
        chip->transfer = (struct ssd1963_transfer){0};
        chip->power.deep_sleep = chip->power.settling = false;
        pll_reset(chip);
    }
    scanout_retime(chip);
    outputs_changed(chip);
}

bool ssd1963_init(struct ssd1963 *chip, const struct ssd1963_wiring *wiring) {
    memset(chip, 0, sizeof *chip);
    chip->wiring = *wiring;
    chip->around = (struct ssd1963_surroundings){.known_from_ps = -1, .watched_x = -1};
    chip->memory = cache_line_allocate(SSD1963_MEMORY_PIXELS * sizeof *chip->memory);
    scan_init(&chip->scan, scanout_source(chip), wiring->sink);
    reset(chip, true);
    for (size_t opcode = 0; opcode < SSD1963_OPCODE_COUNT; opcode++)
        chip->registers[opcode].known = false;
    return chip->memory != NULL;
}

void ssd1963_free(struct ssd1963 *chip) { cache_line_free(chip->memory); }

void ssd1963_set_power(struct ssd1963 *chip, bool on, picos now_ps) {
    const bool was_on = !chip->power.off;
    if (on == was_on)
        return;
    advance(chip, now_ps);
    transfer_close(chip);
    chip->power.off = !on;
    chip->memory_ready = 0;
    chip->drawn_unseen = false;
    reset(chip, true);
}

/* Figure 11-1 gives the pulse for power-up only. It is applied to every pulse. */
static void judge_reset_pulse(struct ssd1963 *chip) {
    const picos low_ps = chip->now_ps - chip->power.reset_ps;
    if (chip->power.off || chip->power.reset_ps <= chip->around.known_from_ps ||
        !too_short(chip, low_ps, SSD1963_RESET_PULSE))
        return;
    struct finding *finding =
        raise_now(chip, RULE_SSD1963_WAIT, SEVERITY_WARNING, SSD1963_OPCODE_COUNT);
    finding_say(finding, "RESET is low for %s; the chip asks for %s", show_time(low_ps).text,
                show_time(SSD1963_RESET_PULSE).text);
    finding_measure(finding, to_ns(low_ps), to_ns(SSD1963_RESET_PULSE), NOT_GIVEN, UNIT_NS);
    finding_cite(finding, DATASHEET "figure 11-1");
    finding_fix(finding, "wait %s before raising RESET", show_time(SSD1963_RESET_PULSE).text);
}

void ssd1963_set_reset(struct ssd1963 *chip, bool low, picos now_ps) {
    if (low == chip->power.in_reset)
        return;
    advance(chip, now_ps);
    chip->power.in_reset = low;
    if (low) {
        chip->power.reset_ps = now_ps;
        transfer_close(chip);
    } else {
        judge_reset_pulse(chip);
    }
    reset(chip, true);
}

/* ---- Commands that need a pause ---- */

static void settle(struct ssd1963 *chip) {
    chip->power.settling = true;
    chip->power.settling_opcode = chip->transfer.opcode;
    chip->power.settling_ps = chip->now_ps;
}

void power_judge_pause(struct ssd1963 *chip, uint8_t opcode) {
    const bool settling = chip->power.settling;
    const uint8_t before = chip->power.settling_opcode;
    const picos pause_ps = chip->now_ps - chip->power.settling_ps;
    chip->power.settling = false;
    if (!settling || !too_short(chip, pause_ps, SSD1963_SETTLE_TIME) ||
        (before == OP_SOFT_RESET && opcode == OP_SOFT_RESET))
        return;

    const bool sleeping_on = before == OP_ENTER_SLEEP_MODE && opcode == OP_SET_DEEP_SLEEP;
    struct finding *finding =
        raise_now(chip, RULE_SSD1963_WAIT, sleeping_on ? SEVERITY_NOTE : SEVERITY_WARNING, before);
    const struct command *command = &ssd1963_commands[before];
    finding_say(finding, "command %02X comes %s after %s; the chip asks for %s", opcode,
                show_time(pause_ps).text, command->name, show_time(SSD1963_SETTLE_TIME).text);
    finding_measure(finding, to_ns(pause_ps), to_ns(SSD1963_SETTLE_TIME), NOT_GIVEN, UNIT_NS);
    finding_cite(finding, DATASHEET "section %s", command->section);
    finding_fix(finding, "put \"wait %s\" after \"cmd %02X\"",
                show_exact_time(SSD1963_SETTLE_TIME).text, before);
}

void power_soft_reset(struct ssd1963 *chip) {
    reset(chip, false);
    settle(chip);
}

static void set_awake(struct ssd1963 *chip, bool awake) {
    chip->modes.awake = awake;
    chip->modes.panel_power_driven = true;
    outputs_changed(chip);
    settle(chip);
}

void power_enter_sleep(struct ssd1963 *chip) {
    scanout_off(chip);
    set_awake(chip, false);
}

void power_exit_sleep(struct ssd1963 *chip) {
    scanout_on(chip);
    set_awake(chip, true);
}

/* ---- When the chip does not listen ---- */

void power_deep_sleep(struct ssd1963 *chip) {
    scanout_off(chip);
    chip->transfer.open = false;
    chip->power.deep_sleep = true;
    chip->power.wake_reads = 0;
    outputs_changed(chip);
}

bool power_takes_writes(struct ssd1963 *chip) {
    static const struct {
        const char *state, *fix;
    } causes[] = {
        {"VDD is off", "switch VDD on first"},
        {"RESET is low", "raise RESET first"},
        {"the chip is in deep sleep", "wake it with two reads (\"read 2\"), then send \"cmd 29\""},
    };
    const struct ssd1963_power *power = &chip->power;
    if (!power->off && !power->in_reset && !power->deep_sleep)
        return true;
    const size_t cause = power->off ? 0 : power->in_reset ? 1 : 2;
    struct finding *finding = raise_now(chip, RULE_SSD1963_NOT_LISTENING, SEVERITY_WARNING, cause);
    finding_say(finding, "a write is lost, because %s", causes[cause].state);
    finding_fix(finding, "%s", causes[cause].fix);
    return false;
}

bool power_takes_read(struct ssd1963 *chip) {
    struct ssd1963_power *power = &chip->power;
    if (!power->deep_sleep)
        return !power->off && !power->in_reset;
    if (++power->wake_reads == READS_TO_WAKE) {
        power->deep_sleep = false;
        pll_wake(chip);
        pwm_restart(chip);
    }
    return false;
}

/* ---- The end ---- */

void ssd1963_catch_up(struct ssd1963 *chip, picos now_ps) {
    advance(chip, now_ps);
    burst_update_overrun(chip);
}

/* A display that has shown its picture and was then switched off is no fault. */
static void judge_display_off(struct ssd1963 *chip) {
    const bool only_set_up = !chip->modes.shown && chip->registers[OP_SET_LCD_MODE].programmed;
    if (chip->scan.running || !knows(chip, OP_SET_LCD_MODE) || !(chip->drawn_unseen || only_set_up))
        return;
    struct finding *finding = raise_now(chip, RULE_SSD1963_DISPLAY_OFF, SEVERITY_WARNING, 0);
    finding_say(finding, "%s, but the display is %s, so the glass gets no signals",
                chip->drawn_unseen ? "pixels are written" : "the panel is set up",
                chip->power.ever_on ? "not switched on again" : "never switched on");
    finding_place(
        finding,
        chip->registers[chip->drawn_unseen ? OP_WRITE_MEMORY_START : OP_SET_LCD_MODE].origin);
}

void ssd1963_finish(struct ssd1963 *chip, picos now_ps, bool cut_short) {
    advance(chip, now_ps);
    if (!cut_short)
        transfer_close(chip);
    burst_close_overrun(chip);
    judge_display_off(chip);
}
