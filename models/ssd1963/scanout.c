/* The timing generator and the path from memory to LDATA (sections 9.33 to 9.37, figure 13-5). */
#include "models/base/lanes.h"
#include "models/ssd1963/blocks.h"

#include <string.h>

/* ---- Timing ---- */

/* Each axis is a counter from 0. Figure 13-5 places sync and data from there, independently. */
struct period {
    int32_t total, data_start, active, sync_start, sync;
};

static struct period period_of(const struct ssd1963 *chip, uint8_t opcode) {
    return (struct period){.total = word_of(chip, opcode, 0) + 1,
                           .data_start = word_of(chip, opcode, 2),
                           .active = opcode == OP_SET_HORI_PERIOD ? panel_width(chip)
                                                                  : panel_height(chip),
                           .sync = byte_of(chip, opcode, 4) + 1,
                           .sync_start = word_of(chip, opcode, 5)};
}

static struct video_axis axis_of(struct period period) {
    const int32_t sync_to_data = period.data_start - period.sync_start;
    return (struct video_axis){.active = period.active,
                               .sync = period.sync,
                               .back_porch = sync_to_data - period.sync,
                               .front_porch = period.total - sync_to_data - period.active};
}

static int32_t bits_sent(const struct ssd1963 *chip) {
    return byte_of(chip, OP_SET_LCD_MODE, 0) & LCD_24_BIT ? 24 : 18;
}

int32_t ssd1963_panel_lines(const struct ssd1963 *chip) {
    return chip->wiring.panel_lines ? chip->wiring.panel_lines : bits_sent(chip);
}

bool ssd1963_is_serial(const struct ssd1963 *chip) {
    return byte_of(chip, OP_SET_LCD_MODE, 1) & LCD_SERIAL;
}

static struct video_timing timing_in_pixels(const struct ssd1963 *chip) {
    const uint8_t flags = byte_of(chip, OP_SET_LCD_MODE, 0);
    return (struct video_timing){
        .pclk_hz = rate_hz(pll_pixel_rate(chip)),
        /* The nearest that the divider comes to a limit counts as meeting it. */
        .pclk_error_hz = ssd1963_system_hz(chip) / SSD1963_FPR_STEPS / 2,
        .h = axis_of(period_of(chip, OP_SET_HORI_PERIOD)),
        .v = axis_of(period_of(chip, OP_SET_VERT_PERIOD)),
        .polarity = {.hsync = flags & LCD_HSYNC_HIGH ? POLARITY_HIGH : POLARITY_LOW,
                     .vsync = flags & LCD_VSYNC_HIGH ? POLARITY_HIGH : POLARITY_LOW,
                     .de = POLARITY_HIGH,
                     .sample = flags & LCD_LATCH_RISING ? EDGE_RISING : EDGE_FALLING}};
}

/* Section 9.35 leaves it unclear whether LPSPP delays the sync or the data. It delays the data. */
struct video_timing ssd1963_timing(const struct ssd1963 *chip) {
    struct video_timing timing = timing_in_pixels(chip);
    if (!ssd1963_is_serial(chip))
        return timing;
    const int32_t slots = SSD1963_SERIAL_SLOTS, delay = byte_of(chip, OP_SET_HORI_PERIOD, 7);
    const struct video_axis h = timing.h;
    timing.pclk_hz *= slots;
    timing.h = (struct video_axis){.active = h.active * slots,
                                   .sync = h.sync * slots,
                                   .back_porch = h.back_porch * slots + delay,
                                   .front_porch = h.front_porch * slots - delay};
    return timing;
}

static const uint8_t timing_opcodes[] = {OP_SET_LCD_MODE, OP_SET_HORI_PERIOD, OP_SET_VERT_PERIOD,
                                         OP_SET_LSHIFT_FREQ};

bool ssd1963_is_starting_up(const struct ssd1963 *chip) {
    for (size_t i = 0; i < COUNT_OF(timing_opcodes); i++) {
        if (!chip->registers[timing_opcodes[i]].programmed)
            return !chip->modes.drawn;
    }
    return false;
}

struct origin ssd1963_origin_of(const struct ssd1963 *chip, uint8_t opcode) {
    return chip->registers[opcode].programmed ? chip->registers[opcode].origin : chip->scan_origin;
}

bool ssd1963_timing_is_known(const struct ssd1963 *chip) {
    for (size_t i = 0; i < COUNT_OF(timing_opcodes); i++) {
        if (!knows(chip, timing_opcodes[i]))
            return false;
    }
    return pll_clock_is_known(chip);
}

void scanout_retime(struct ssd1963 *chip) {
    scan_retime(&chip->scan, pll_pixel_rate(chip), chip->now_ps);
}

/* Periods, scrolling and the tear line wait for the start of a frame. */
static void begin_frame(void *context, struct scan_raster *raster) {
    struct ssd1963 *chip = context;
    const struct period h = period_of(chip, OP_SET_HORI_PERIOD);
    const struct period v = period_of(chip, OP_SET_VERT_PERIOD);
    *raster = (struct scan_raster){.h = scan_axis_of(h.total, h.data_start, h.active),
                                   .v = scan_axis_of(v.total, v.data_start, v.active),
                                   .h_sync_to_data = h.data_start - h.sync_start,
                                   .v_sync_to_data = v.data_start - v.sync_start};
    chip->modes.tear = chip->modes.next_tear;
    chip->view.height = v.active;
    chip->view.scroll = layout_scroll(chip);

    if (layout_update(chip))
        scan_mark_all_stale(&chip->scan);

    /* A layout is judged once two frames have begun with it, so it cannot be half written. */
    struct ssd1963_view *view = &chip->view;
    if (view->unjudged && view->frames_begun++ > 0)
        layout_judge(chip, scan_time_of(&chip->scan, 0));
}

/* The datasheet does not describe the signals of a display that is off. There are none. */
void scanout_on(struct ssd1963 *chip) {
    if (chip->scan.running)
        return;
    chip->power.ever_on = chip->modes.shown = true;
    chip->drawn_unseen = false;
    chip->burst.first_frame = 0;
    chip->scan_start_ps = chip->now_ps;
    chip->scan_origin = chip->wiring.log->origin;
    scan_start(&chip->scan, pll_pixel_rate(chip), chip->now_ps);
    outputs_changed(chip);
}

void scanout_off(struct ssd1963 *chip) {
    scan_stop(&chip->scan);
    outputs_changed(chip);
}

/* ---- Pixels ---- */

void scanout_refresh(struct ssd1963 *chip) {
    if (chip->scan.running) {
        layout_update(chip);
        scan_mark_all_stale(&chip->scan);
    }
}

/* An 18-bit picture goes out on LDATA[17:0] (table 6-5), which 24 lines take for other colours. */
static void reduce_to_18_bits(const struct ssd1963 *chip, uint32_t *pixels, size_t count) {
    FOR_EACH_LANE(i, count, pixels[i] = color_to_666(pixels[i]));
    if (ssd1963_panel_lines(chip) == 18)
        FOR_EACH_LANE(i, count, pixels[i] = color_from_666(pixels[i]));
}

/* Copies a row into the line, which is black beyond it. */
static void fetch(struct ssd1963 *chip, const uint32_t *row, size_t stored, bool mirrored) {
    uint32_t *pixels = chip->view.pixels;
    const size_t last = (size_t)panel_width(chip) - 1;
    memset(pixels, 0, (size_t)chip->scan.raster.h.count * sizeof *pixels);
    if (!mirrored) {
        memcpy(pixels, row, stored * sizeof *pixels);
        return;
    }
    for (size_t x = 0; x < stored; x++)
        pixels[last - x] = row[x];
}

/* The datasheet gives no order for these stages. */
static const uint32_t *make_line(void *context, int32_t y) {
    struct ssd1963 *chip = context;
    const size_t count = (size_t)chip->scan.raster.h.count;
    size_t stored = 0;
    const uint32_t *row = memory_row(chip, chip->view.row_of_line[y], &stored);
    const uint8_t mode = byte_of(chip, OP_SET_ADDRESS_MODE, 0);
    const bool mirrored = mode & ADDRESS_FLIP_HORIZONTAL, swapped = mode & ADDRESS_BGR;
    const bool reduced = bits_sent(chip) == 18;
    const bool altered = mirrored || swapped || reduced || chip->modes.idle || chip->modes.inverted;
    if (!altered && count <= stored)
        return row;

    uint32_t *pixels = chip->view.pixels;
    fetch(chip, row, stored, mirrored);
    if (chip->modes.idle)
        FOR_EACH_LANE(i, count, pixels[i] = color_of_eight(pixels[i]));
    if (chip->modes.inverted)
        FOR_EACH_LANE(i, count, pixels[i] ^= COLOR_WHITE);
    if (swapped)
        FOR_EACH_LANE(i, count, pixels[i] = color_swap_red_blue(pixels[i]));
    if (reduced)
        reduce_to_18_bits(chip, pixels, count);
    return pixels;
}

struct scan_source scanout_source(struct ssd1963 *chip) {
    return (struct scan_source){.begin = begin_frame, .line = make_line, .context = chip};
}

/* ---- Findings ---- */

static void judge_period(struct ssd1963 *chip, uint8_t opcode, picos time_ps) {
    const struct period period = period_of(chip, opcode);
    const bool across = opcode == OP_SET_HORI_PERIOD;
    const enum unit unit = across ? UNIT_CLOCKS : UNIT_LINES;
    const int32_t end = period.data_start + period.active;
    if (end > period.total) {
        struct finding *finding =
            raise_about(chip, opcode, RULE_SSD1963_PERIOD, SEVERITY_ERROR, time_ps);
        finding_say(finding,
                    "data starts at %d and lasts %s, but a %s has only %d; the rest is "
                    "cut off",
                    period.data_start, show(period.active, unit).text, across ? "line" : "frame",
                    period.total);
        finding_measure(finding, period.total, end, NOT_GIVEN, unit);
        if (end <= SSD1963_TOTAL_MAX)
            finding_fix(finding,
                        "start command %02X with %02X %02X or more, or check the size in B0",
                        opcode, (end - 1) >> 8, (end - 1) & UINT8_MAX);
    }
    const int32_t back_porch = axis_of(period).back_porch;
    if (back_porch < 0) {
        struct finding *finding =
            raise_about(chip, opcode, RULE_SSD1963_SYNC_OVERLAP, SEVERITY_NOTE, time_ps);
        finding_say(finding,
                    "%s ends %s after the data starts; glass that follows DE does not mind",
                    across ? "HSYNC" : "VSYNC", show(-back_porch, unit).text);
        finding_measure(finding, back_porch, 0, NOT_GIVEN, unit);
    }
}

static void judge_panel_type(struct ssd1963 *chip, picos time_ps) {
    const struct video_timing timing = timing_in_pixels(chip);
    const int32_t bits = bits_sent(chip), lines = ssd1963_panel_lines(chip);
    struct finding *finding = NULL;
    if (ssd1963_is_serial(chip)) {
        finding =
            raise_about(chip, OP_SET_LCD_MODE, RULE_SSD1963_PANEL_TYPE, SEVERITY_ERROR, time_ps);
        finding_say(finding, "the chip sends serial RGB, with LSHIFT at %s, to a parallel panel",
                    show_hz(ssd1963_timing(chip).pclk_hz).text);
    } else if (bits != lines) {
        finding = raise_about(chip, OP_SET_LCD_MODE, RULE_SSD1963_PANEL_TYPE,
                              bits < lines ? SEVERITY_WARNING : SEVERITY_NOTE, time_ps);
        finding_say(finding, "the chip sends %d-bit pixels to a panel with %d data lines, %s", bits,
                    lines,
                    bits < lines ? "so the colours land on the wrong lines"
                                 : "which is only right if those are the top six of each colour");
        finding_measure(finding, bits, lines, lines, UNIT_NONE);
        finding_cite(finding, DATASHEET "table 6-5");
    }
    if (finding)
        finding_fix(finding,
                    "\"%s\" drives a parallel panel of %d lines; if yours has %d, set "
                    "panel.bits",
                    ssd1963_show(ssd1963_encode_lcd_mode(&timing, lines)).text, lines,
                    lines == 24 ? 18 : 24);
}

void ssd1963_judge_signals(struct ssd1963 *chip, picos time_ps) {
    judge_period(chip, OP_SET_HORI_PERIOD, time_ps);
    judge_period(chip, OP_SET_VERT_PERIOD, time_ps);
    judge_panel_type(chip, time_ps);
    inexact_dithering(chip, time_ps);
}
