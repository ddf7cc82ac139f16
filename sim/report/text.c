#include "sim/report/text.h"

#include "sim/support/escape.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum style severity_style(enum severity severity) {
    static const enum style styles[] = {STYLE_NOTE, STYLE_WARNING, STYLE_ERROR};
    return styles[severity];
}

const char *text_style(FILE *out, enum style style) {
    static const char *const sequences[] = {
        [STYLE_PLAIN] = "\033[0m",    [STYLE_BOLD] = "\033[1m",       [STYLE_FAINT] = "\033[2m",
        [STYLE_ERROR] = "\033[1;31m", [STYLE_WARNING] = "\033[1;35m", [STYLE_NOTE] = "\033[1;36m",
        [STYLE_GOOD] = "\033[1;32m",
    };
    const char *no_color = getenv("NO_COLOR"), *terminal = getenv("TERM");
    const bool plain = (no_color && *no_color) || (terminal && strcmp(terminal, "dumb") == 0);
    return !plain && isatty(fileno(out)) ? sequences[style] : "";
}

static void put_styled(FILE *out, enum style style, const char *text) {
    fputs(text_style(out, style), out);
    put_text(out, text);
    fputs(text_style(out, STYLE_PLAIN), out);
}

static void put_heading(FILE *out, struct origin origin, enum severity severity,
                        const char *message) {
    fputs(text_style(out, STYLE_BOLD), out);
    put_text(out, origin.file && *origin.file ? origin.file : "tftsim");
    if (origin.line > 0)
        fprintf(out, ":%" PRIu64, origin.line);
    fprintf(out, ": %s%s:%s ", text_style(out, severity_style(severity)), severity_name(severity),
            text_style(out, STYLE_PLAIN));
    put_styled(out, STYLE_BOLD, message);
}

static void put_time(FILE *out, const struct finding *finding) {
    fprintf(out, "at %s", show_time(finding->time_ps).text);
    /* A fault of nanoseconds has to be found again in a waveform viewer. */
    if (finding->unit == UNIT_NS && finding->measured < 10000 &&
        finding->time_ps >= MICROSECONDS(10))
        fprintf(out, " (%" PRId64 " ns)", finding->time_ps / NANOSECONDS(1));
    if (finding->count > 1)
        fprintf(out, ", the first of %" PRIu64, finding->count);
}

void text_finding(FILE *out, const struct finding *finding, bool allowed) {
    put_heading(out, finding->origin, finding->severity, finding->message);
    fprintf(out, " [%s]%s\n", rules[finding->rule].name, allowed ? " (allowed)" : "");

    /* A timing that is checked on its own has no simulated time. */
    const bool timed = finding->time_ps > 0 || finding->count > 1;
    fputs(timed || finding->source[0] ? "  " : "", out);
    if (timed)
        put_time(out, finding);
    if (finding->source[0]) {
        fprintf(out, "%s%s ", timed ? "; " : "",
                isnan(finding->min) && isnan(finding->max) ? "see" : "limit from");
        put_text(out, finding->source);
    }
    fputs(timed || finding->source[0] ? "\n" : "", out);
    if (finding->fix[0]) {
        fprintf(out, "  %sfix:%s ", text_style(out, STYLE_GOOD), text_style(out, STYLE_PLAIN));
        put_text(out, finding->fix);
        fputc('\n', out);
    }
}

static void put_axis(FILE *out, const char *name, const struct video_axis *axis, const char *unit) {
    fprintf(out,
            "  %-11s %" PRId32 " active + %" PRId32 " front porch + %" PRId32 " sync %c %" PRId32
            " back porch = %" PRId32 " %s\n",
            name, axis->active, axis->front_porch, axis->sync, axis->back_porch < 0 ? '-' : '+',
            abs(axis->back_porch), video_total(axis), unit);
}

/* Clock, frame rate and porches, in three lines. `system_clock_hz` may be 0. */
static void put_timing(FILE *out, const struct video_timing *timing, double system_clock_hz) {
    fprintf(out, "  %-11s ", "clocks");
    if (system_clock_hz > 0)
        fprintf(out, "system %s, ", show_hz(system_clock_hz).text);
    fprintf(out, "pixel %s, frame rate %s\n", show_hz(timing->pclk_hz).text,
            show_hz(video_refresh_hz(timing)).text);
    put_axis(out, "horizontal", &timing->h, "clocks");
    put_axis(out, "vertical", &timing->v, "lines");
}

/* Adds "2 notes" to a list, unless there are none. */
static void put_count(FILE *out, const char **before, uint64_t count, const char *noun) {
    if (count == 0)
        return;
    fprintf(out, "%s%" PRIu64 " %s%s", *before, count, noun, count == 1 ? "" : "s");
    *before = ", ";
}

void text_verdict(FILE *out, const struct rig *rig) {
    const struct findings *log = board_findings(rig->board);
    const bool passed = rig_passed(rig);
    put_styled(out, passed ? STYLE_GOOD : STYLE_ERROR, passed ? "passed" : "failed");
    const char *before = ": ";
    for (enum severity severity = SEVERITY_ERROR + 1; severity-- > SEVERITY_NOTE;)
        put_count(out, &before, findings_count(log, severity), severity_name(severity));
    fputs(log->count == 0 ? ": no findings\n" : "\n", out);
}

void text_summary(FILE *out, const struct rig *rig) {
    struct board *board = rig->board;
    const struct board_counts counts = board_counts(board);
    put_styled(out, STYLE_BOLD, rig->module.name);
    fprintf(out, " after %s", show_time(board_now(board)).text);
    const char *before = ": ";
    put_count(out, &before, counts.writes, "write");
    put_count(out, &before, counts.reads, "read");
    put_count(out, &before, counts.pixels, "pixel");
    put_count(out, &before, counts.frames, "frame");
    put_count(out, &before, counts.i2c_transfers, "I2C transfer");
    put_count(out, &before, counts.spi_transfers, "SPI transfer");
    fputc('\n', out);

    struct video_timing timing;
    const bool addressed = counts.writes > 0 || counts.frames > 0;
    if (addressed && board_timing(board, &timing))
        put_timing(out, &timing, board_system_clock_hz(board));
    if (addressed && board_backlight(board) < 1)
        fprintf(out, "  %-11s %.0f %%\n", "backlight", board_backlight(board) * 100);
}

size_t text_findings(FILE *out, const struct rig *rig) {
    const struct findings *log = board_findings(rig->board);
    for (size_t i = 0; i < log->count; i++)
        text_finding(out, &log->items[i], rig->options.allowed[log->items[i].rule]);
    return log->count;
}

void text_report(FILE *out, const struct rig *rig) {
    if (text_findings(out, rig) > 0)
        fputc('\n', out);
    if (board_module(rig->board))
        text_summary(out, rig);
    text_verdict(out, rig);
}

void text_error(FILE *out, const struct error *error) {
    put_heading(out, (struct origin){error->file, error->line}, SEVERITY_ERROR, error->cause);
    fputc('\n', out);
}
