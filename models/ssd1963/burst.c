/* What can go wrong with a memory write, put into words. */
#include "models/ssd1963/blocks.h"

#include <inttypes.h>
#include <stdio.h>

static int32_t window_width(const struct window *window) {
    return window->last_column - window->first_column + 1;
}

static int32_t window_height(const struct window *window) {
    return window->last_page - window->first_page + 1;
}

static uint64_t window_area(const struct window *window) {
    return (uint64_t)window_width(window) * (uint64_t)window_height(window);
}

static bool knows_window(const struct ssd1963 *chip) {
    return knows(chip, OP_SET_COLUMN_ADDRESS) && knows(chip, OP_SET_PAGE_ADDRESS);
}

/* ---- The format ---- */

void burst_judge_format(struct ssd1963 *chip) {
    const struct pixel_format *format = format_of(chip);
    const uint8_t code = byte_of(chip, OP_SET_PIXEL_DATA_INTERFACE, 0);
    const int32_t lines = chip->wiring.bus_width;
    if ((code != FORMAT_RESERVED && format->word_bits <= (uint32_t)lines) ||
        !knows(chip, OP_SET_PIXEL_DATA_INTERFACE))
        return;
    struct finding *finding = raise_on(chip, OP_SET_PIXEL_DATA_INTERFACE, RULE_SSD1963_PIXEL_FORMAT,
                                       SEVERITY_ERROR, code);
    const char *way = chip->transfer.read ? "read" : "sent";
    if (code == FORMAT_RESERVED) {
        finding_say(finding, "pixels are %s in format 7, which is reserved; none gets through",
                    way);
    } else {
        finding_say(
            finding, "pixels are %s in the %s format%s, but the bus has %d data lines", way,
            format->name,
            chip->registers[OP_SET_PIXEL_DATA_INTERFACE].programmed ? "" : " that a reset leaves",
            lines);
        finding_measure(finding, format->word_bits, NOT_GIVEN, lines, UNIT_NONE);
    }
    if (lines >= 16)
        finding_fix(finding, "\"cmd F0 03\" takes one RGB565 word a pixel");
    else
        finding_fix(finding, "\"cmd F0 00\" takes red, green and blue as three bytes; no format "
                             "takes RGB565 as two");
}

static const char *group_name(const struct pixel_format *format) {
    return format->pixels == 1 ? "each pixel" : "two pixels";
}

static struct finding *raise_partial(struct ssd1963 *chip, enum severity severity) {
    struct finding *finding = raise_now(chip, RULE_SSD1963_PARTIAL_PIXEL, severity, 0);
    finding_place(finding, chip->transfer.origin);
    if (format_of(chip) != &pixel_formats[FORMAT_8_BIT])
        finding_fix(finding, "send whole pixels; \"cmd F0 03\" takes one RGB565 word for each");
    return finding;
}

static void report_left_over(struct ssd1963 *chip) {
    const struct pixel_format *format = format_of(chip);
    finding_say(raise_partial(chip, SEVERITY_WARNING),
                "a write ends inside a pixel, which is lost: the %s format takes %u cycles for %s, "
                "and the write has %" PRIu64,
                format->name, format->words, group_name(format), chip->transfer.written);
}

/* RGB565 in another format leaves nothing over if the area divides by three, as a screen's does. */
static void judge_cycles_per_pixel(struct ssd1963 *chip) {
    const struct ssd1963_transfer *transfer = &chip->transfer;
    const struct window *window = &chip->burst.pointer.window;
    const struct pixel_format *format = format_of(chip);
    if (format->words <= 1 || transfer->opcode != OP_WRITE_MEMORY_START || !knows_window(chip) ||
        window_width(window) <= 1 || window_height(window) <= 1)
        return;
    const bool words = transfer->written == window_area(window);
    const bool bytes = transfer->written == 2 * window_area(window) && format->word_bits == 8;
    if (!words && !bytes)
        return;
    struct finding *finding = raise_partial(chip, SEVERITY_NOTE);
    finding_say(finding,
                "a write has %s for each pixel of its window, as RGB565 would, but the %s "
                "format takes %u cycles for %s",
                words ? "one word" : "two bytes", format->name, format->words, group_name(format));
}

void burst_judge_ending(struct ssd1963 *chip, bool continued) {
    const struct bit_queue *left = &chip->transfer.queue;
    if (chip->transfer.written > 0 && knows(chip, OP_SET_PIXEL_DATA_INTERFACE)) {
        /* An odd count of packed pixels leaves half a word over, which is in order. */
        if (left->count > 0 && left->count >= format_of(chip)->word_bits)
            report_left_over(chip);
        else if (!continued)
            judge_cycles_per_pixel(chip);
    }
    if (!continued)
        burst_close_overrun(chip);
}

/* ---- The window ---- */

static void report_backwards(struct ssd1963 *chip, picos time_ps) {
    const struct window *window = &chip->burst.pointer.window;
    const bool columns = window->first_column > window->last_column;
    const uint8_t opcode = columns ? OP_SET_COLUMN_ADDRESS : OP_SET_PAGE_ADDRESS;
    const int32_t first = columns ? window->first_column : window->first_page;
    const int32_t last = columns ? window->last_column : window->last_page;
    struct finding *finding =
        raise_about(chip, opcode, RULE_SSD1963_WINDOW_ORDER, SEVERITY_WARNING, time_ps);
    finding_say(finding, "the window's first %s, %d, is after its last, %d; no pixel is stored",
                columns ? "column" : "page", first, last);
    finding_measure(finding, first, NOT_GIVEN, last, UNIT_NONE);
    finding_fix(finding,
                "\"cmd %02X %02X %02X %02X %02X\" gives the lower end first; command 36 "
                "sets the direction",
                opcode, last >> 8, last & UINT8_MAX, first >> 8, first & UINT8_MAX);
}

void burst_report_dropped(struct ssd1963 *chip, picos time_ps) {
    const struct window *window = &chip->burst.pointer.window;
    if (chip->burst.dropped || !knows_window(chip) || !knows(chip, OP_SET_LCD_MODE))
        return;
    chip->burst.dropped = true;
    const int32_t width = panel_width(chip);
    const bool columns = window->last_column >= width;
    const uint8_t opcode = columns ? OP_SET_COLUMN_ADDRESS : OP_SET_PAGE_ADDRESS;
    const int32_t last = columns ? window->last_column : window->last_page;
    const int32_t limit = (columns ? width : SSD1963_MEMORY_PIXELS / width) - 1;
    struct finding *finding =
        raise_about(chip, opcode, RULE_SSD1963_WINDOW_OUTSIDE, SEVERITY_WARNING, time_ps);
    finding_say(finding,
                "the window reaches %s %d, but memory %d pixels wide ends at %d; the "
                "pixels beyond are dropped",
                columns ? "column" : "page", last, width, limit);
    finding_measure(finding, last, NOT_GIVEN, limit, UNIT_NONE);
    finding_fix(finding,
                "end command %02X with %02X %02X or less; it names the last %s, not the "
                "one after it",
                opcode, limit >> 8, limit & UINT8_MAX, columns ? "column" : "page");
}

static void describe_overrun(const struct ssd1963_burst *burst, struct finding *finding) {
    const struct window *window = &burst->pointer.window;
    const uint64_t area = window_area(window);
    finding_say(finding,
                "%s are sent to a window of %d x %d, which holds %" PRIu64 "; the %s "
                "discarded",
                show((double)(area + burst->surplus), UNIT_PIXELS).text, window_width(window),
                window_height(window), area, burst->surplus == 1 ? "last is" : "rest are");
    finding_measure(finding, (double)(area + burst->surplus), NOT_GIVEN, (double)area, UNIT_PIXELS);
}

void burst_report_surplus(struct ssd1963 *chip, uint64_t count, picos first_ps, picos second_ps) {
    struct ssd1963_burst *burst = &chip->burst;
    struct findings *log = chip->wiring.log;
    if (!knows_window(chip) || !knows(chip, OP_SET_PIXEL_DATA_INTERFACE))
        return;
    if (window_is_backwards(&burst->pointer.window)) {
        if (!burst->dropped)
            report_backwards(chip, first_ps);
        burst->dropped = true;
        return;
    }
    const uint64_t before = burst->surplus;
    burst->surplus += count;
    if (before == 0) {
        burst->surplus_ps = first_ps;
        burst->surplus_origin = log->origin;
    }
    if (before < 2 && burst->surplus >= 2 &&
        finding_raise(log, RULE_SSD1963_WINDOW_OVERRUN, SEVERITY_WARNING,
                      before == 0 ? second_ps : first_ps, 0))
        burst->overrun = log->count;
}

/* The warning is raised at the second surplus pixel, and its count kept up as more follow. */
void burst_update_overrun(struct ssd1963 *chip) {
    if (chip->burst.overrun)
        describe_overrun(&chip->burst, &chip->wiring.log->items[chip->burst.overrun - 1]);
}

void burst_close_overrun(struct ssd1963 *chip) {
    struct ssd1963_burst *burst = &chip->burst;
    burst_update_overrun(chip);
    if (burst->surplus == 1) {
        struct finding *finding = finding_raise(chip->wiring.log, RULE_SSD1963_WINDOW_OVERRUN,
                                                SEVERITY_NOTE, burst->surplus_ps, 0);
        describe_overrun(burst, finding);
        finding_place(finding, burst->surplus_origin);
    }
    burst->surplus = burst->overrun = 0;
}

/* ---- The beam ---- */

void burst_report_tear(struct ssd1963 *chip, picos time_ps) {
    struct ssd1963_burst *burst = &chip->burst;
    burst->torn = true;
    /* Where the real beam is, a capture only tells if it saw the display being switched on. */
    if (chip->around.unseen || chip->scan_start_ps < chip->around.known_from_ps ||
        !ssd1963_timing_is_known(chip))
        return;
    const bool synchronised = chip->modes.next_tear.mode != TEAR_OFF;
    struct finding *finding =
        finding_raise(chip->wiring.log, RULE_SSD1963_TEARING,
                      synchronised ? SEVERITY_WARNING : SEVERITY_NOTE, time_ps, 0);
    if (!finding)
        return;
    char place[32] = "in the vertical blanking";
    if (burst->start_line > 0 && burst->start_line < chip->scan.raster.v.count)
        snprintf(place, sizeof place, "on line %d", burst->start_line - 1);
    finding_say(finding,
                "a write crosses the beam, so a frame shows part of it new and part old; "
                "it began %s earlier, with the beam %s",
                show_time(time_ps - burst->start_ps).text, place);
    if (synchronised)
        finding_fix(finding, "start as TE rises and stay ahead of the beam, or start just behind "
                             "it and finish within a frame; if the bus is too slow for either, "
                             "draw a hidden page and flip to it with command 37");
}
