/* Reads a modeline: after "Modeline" or xrandr's --newmode, or as nine bare numbers on a line. */
#include "sim/timing/reader.h"

#include <stdio.h>
#include <string.h>

enum { MODELINE_NUMBERS = 9 };

struct modeline {
    struct span line;
    bool announced;
    double numbers[MODELINE_NUMBERS + 1]; /* one spare, for a clock with a decimal comma */
    size_t count;
};

static bool is_separator(const struct token *token) {
    return token_is(token, ",") || token_is(token, ";") || token_is(token, "MHz");
}

/* A name such as 480x272_60.00 starts with a digit too. */
static bool is_figure(const struct token *token, double *value) {
    struct error unused;
    struct token digits = *token;
    if (digits.length > 3 && token_is(&(struct token){token->text + token->length - 3, 3}, "MHz"))
        digits.length -= 3;
    return token->kind == TOKEN_NUMBER && evaluate_number(&digits, false, value, &unused);
}

/* "9,072 480 ..." is a clock with a decimal comma when that leaves nine numbers. */
static void join_decimal_comma(struct modeline *modeline, const struct token *clock) {
    if (modeline->count != MODELINE_NUMBERS + 1 || !token_is(clock + 1, ",") ||
        clock[2].text != clock->text + clock->length + 1)
        return;
    double *numbers = modeline->numbers;
    numbers[0] += numbers[1] / pow(10, (double)strspn(clock[2].text, "0123456789"));
    memmove(numbers + 1, numbers + 2, (MODELINE_NUMBERS - 1) * sizeof *numbers);
    modeline->count--;
}

/* Takes the longest run of numbers on the line that starts at `at`. */
static struct modeline scan_line(const struct token *at, const struct token *end) {
    struct modeline best = {.line = {at}}, run = {0};
    const struct token *clock = at, *run_start = at;
    for (; at < end && at->line == best.line.first->line; at++) {
        double value;
        best.announced = best.announced || token_is(at, "modeline") || token_is(at, "newmode");
        /* The X server's log ends the name with the frame rate: "480x272"x59.5. */
        const bool in_name = at > best.line.first && token_is(at - 1, ".");
        if (!in_name && is_figure(at, &value)) {
            run_start = run.count == 0 ? at : run_start;
            run.numbers[MIN(run.count, MODELINE_NUMBERS)] = value;
            run.count++;
        } else if (!is_separator(at)) {
            run.count = 0;
        }
        if (run.count > best.count) {
            memcpy(best.numbers, run.numbers, sizeof best.numbers);
            best.count = run.count;
            clock = run_start;
        }
    }
    best.line.end = at;
    join_decimal_comma(&best, clock);
    return best;
}

static bool read_flags(struct fragment_reader *reader, struct span line) {
    struct video_polarity *polarity = &reader->fragment->timing.polarity;
    for (const struct token *at = line.first + 1; at < line.end; at++) {
        if (token_is(at, "interlace") || token_is(at, "doublescan"))
            return READER_FAIL(reader, at->line, "these panels have no %.*s mode", TOKEN_TEXT(at));
        const enum polarity level = token_is(at - 1, "+")   ? POLARITY_HIGH
                                    : token_is(at - 1, "-") ? POLARITY_LOW
                                                            : POLARITY_UNKNOWN;
        if (token_is(at, "hsync"))
            polarity->hsync = level;
        if (token_is(at, "vsync"))
            polarity->vsync = level;
    }
    return true;
}

/* The active length, where the sync starts, where it ends, and the total. */
static struct video_axis axis_of(const double *marks) {
    return (struct video_axis){.active = (int32_t)marks[0],
                               .front_porch = (int32_t)(marks[1] - marks[0]),
                               .sync = (int32_t)(marks[2] - marks[1]),
                               .back_porch = (int32_t)(marks[3] - marks[2])};
}

static bool take_modeline(struct fragment_reader *reader, const struct modeline *modeline) {
    struct fragment *fragment = reader->fragment;
    const uint32_t line = modeline->line.first->line;
    if (modeline->count != MODELINE_NUMBERS)
        return READER_FAIL(reader, line,
                           "a modeline has 9 numbers in a row, the clock in MHz and four for each "
                           "axis, but this has %zu",
                           modeline->count);
    for (size_t i = 1; i < MODELINE_NUMBERS; i++) {
        if (!check_count(modeline->numbers[i], reader->error))
            return fail_within(reader->error, reader->file, line);
    }
    fragment->timing = (struct video_timing){.pclk_hz = round(modeline->numbers[0] * 1e6),
                                             .h = axis_of(&modeline->numbers[1]),
                                             .v = axis_of(&modeline->numbers[5])};
    snprintf(fragment->form, sizeof fragment->form, "modeline");
    for (size_t field = 0; field < FIELD_COUNT; field++)
        fragment->origins[field].line = line;
    return read_flags(reader, modeline->line);
}

enum read_result read_modeline(struct fragment_reader *reader) {
    const struct span all = all_tokens(reader);
    struct modeline found = {0};
    for (const struct token *at = all.first; at < all.end;) {
        const struct modeline next = scan_line(at, all.end);
        at = next.line.end;
        const bool whole = next.count == MODELINE_NUMBERS;
        if (whole && found.count == MODELINE_NUMBERS) {
            READER_FAIL(reader, next.line.first->line,
                        "there is another modeline on line %u; keep one", found.line.first->line);
            return READ_ERROR;
        }
        if (whole || (next.announced && found.count != MODELINE_NUMBERS))
            found = next;
    }
    if (!found.line.first)
        return READ_END;
    return take_modeline(reader, &found) ? READ_OK : READ_ERROR;
}
