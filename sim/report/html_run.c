/* One run on the page: its screen and figures, its findings, its touches and its timing. */
#include "models/base/color.h"
#include "sim/report/html_parts.h"
#include "sim/report/timing_svg.h"
#include "sim/support/escape.h"

#include <inttypes.h>

static void put_fact(FILE *out, const char *label, const char *value) {
    fprintf(out, "<dt>%s</dt><dd>", label);
    put_markup(out, value);
    fputs("</dd>\n", out);
}

static void put_count(FILE *out, const char *label, uint64_t count) {
    if (count > 0)
        fprintf(out, "<dt>%s</dt><dd>%" PRIu64 "</dd>\n", label, count);
}

/* An SSD1963 that the input never wrote to has a timing too, but not one that anybody chose. */
static bool chosen_timing(struct board *board, struct video_timing *timing) {
    const struct board_counts counts = board_counts(board);
    return (counts.writes > 0 || counts.frames > 0) && board_timing(board, timing);
}

static void put_facts(FILE *out, struct board *board) {
    const struct module *module = board_module(board);
    fputs("<dl>\n", out);
    put_fact(out, "Module", module->name);
    fprintf(out, "<dt>Glass</dt><dd>%d &#215; %d</dd>\n", module->panel.width,
            module->panel.height);
    put_fact(out, "Simulated time", show_time(board_now(board)).text);

    struct video_timing timing;
    if (chosen_timing(board, &timing)) {
        put_fact(out, "Pixel clock", show_hz(timing.pclk_hz).text);
        put_fact(out, "Frame rate", show_hz(video_refresh_hz(&timing)).text);
    }
    put_fact(out, "Backlight", show(100 * board_backlight(board), UNIT_PERCENT).text);
    const struct board_counts counts = board_counts(board);
    put_count(out, "Frames", counts.frames);
    put_count(out, "Pixels written", counts.pixels);
    put_count(out, "I2C transfers", counts.i2c_transfers);
    put_count(out, "SPI transfers", counts.spi_transfers);
    fputs("</dl>\n", out);
}

static bool put_screen(FILE *out, struct board *board, struct error *error) {
    const double backlight = board_backlight(board);
    const bool dimmed = backlight > 0 && backlight < 1;
    fputs("<figure><div class=\"glass\">", out);
    if (dimmed)
        fprintf(out, "<div class=\"dimmed\" style=\"filter:brightness(%.2f)\">",
                color_gain(backlight));
    if (!html_image(out, board_screen(board), "the screen", error))
        return false;
    fputs(dimmed ? "</div>" : "", out);
    html_touch_paths(out, board);
    fputs("</div>\n<figcaption>The last whole frame", out);
    if (dimmed)
        fprintf(out, ", with the backlight dimmed to %s", show(100 * backlight, UNIT_PERCENT).text);
    else if (backlight <= 0)
        fputs(", with the backlight off", out);

    size_t touches = 0;
    board_touches(board, &touches);
    fputs(touches ? ". Point at it to hide the touches" : "", out);
    fputs(".</figcaption></figure>\n", out);
    return true;
}

static bool put_comparison(FILE *out, const struct comparison *comparison, struct error *error) {
    const struct {
        const char *caption;
        const struct image *image;
    } views[] = {{"Expected", &comparison->expected},
                 {"Actual", &comparison->actual},
                 {"Difference", &comparison->difference}};
    fputs("<div class=\"comparison\">\n", out);
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        if (!views[i].image->pixels)
            continue;
        fputs("<figure>", out);
        if (!html_image(out, views[i].image, views[i].caption, error))
            return false;
        fprintf(out, "<figcaption>%s</figcaption></figure>\n", views[i].caption);
    }
    fputs("</div>\n", out);
    return true;
}

static bool put_evidence(FILE *out, const struct evidence *evidence, size_t finding,
                         struct error *error) {
    for (size_t i = 0; i < evidence->waveform_count; i++) {
        if (evidence->waveforms[i].finding == finding)
            html_waveform(out, &evidence->waveforms[i]);
    }
    for (size_t i = 0; i < evidence->comparison_count; i++) {
        if (evidence->comparisons[i].finding == finding &&
            !put_comparison(out, &evidence->comparisons[i], error))
            return false;
    }
    return true;
}

static void put_about(FILE *out, const struct finding *finding, bool allowed) {
    fprintf(out, "<p class=\"about\"><code>%s</code>", rules[finding->rule].name);
    if (finding->origin.file) {
        fputs(" <code>", out);
        html_place(out, finding->origin.file, finding->origin.line);
        fputs("</code>", out);
    }
    if (finding->count > 1)
        fprintf(out, " <span>%" PRIu64 " times, first at", finding->count);
    else
        fputs(" <span>at", out);
    fprintf(out, " %s</span>", show_time(finding->time_ps).text);
    if (finding->source[0]) {
        fputs(" <span>", out);
        put_markup(out, finding->source);
        fputs("</span>", out);
    }
    fputs(allowed ? " <span>allowed, so it fails nothing</span></p>\n" : "</p>\n", out);
}

static bool put_finding(FILE *out, const struct rig *rig, size_t index, struct error *error) {
    const struct finding *finding = &board_findings(rig->board)->items[index];
    const char *severity = severity_name(finding->severity);
    fprintf(out, "<article class=\"finding %s\">\n<h3><span class=\"severity\">%s</span> ",
            severity, severity);
    put_markup(out, finding->message);
    fputs("</h3>\n", out);
    put_about(out, finding, rig->options.allowed[finding->rule]);
    if (finding->fix[0]) {
        fputs("<p class=\"fix\"><b>Fix</b> ", out);
        put_markup(out, finding->fix);
        fputs("</p>\n", out);
    }
    if (rig->evidence && !put_evidence(out, rig->evidence, index, error))
        return false;
    fputs("</article>\n", out);
    return true;
}

static bool put_findings(FILE *out, const struct rig *rig, struct error *error) {
    const struct findings *log = board_findings(rig->board);
    fputs("<h2>Findings</h2>\n", out);
    if (log->count == 0)
        fputs("<p class=\"quiet\">None.</p>\n", out);
    for (size_t severity = SEVERITY_ERROR + 1; severity-- > 0;) {
        for (size_t i = 0; i < log->count; i++) {
            if (log->items[i].severity == severity && !put_finding(out, rig, i, error))
                return false;
        }
    }
    return true;
}

static void put_timing(FILE *out, struct board *board) {
    struct video_timing timing;
    fputs("<h2>Timing</h2>\n", out);
    if (!chosen_timing(board, &timing)) {
        fputs("<p class=\"quiet\">The glass was given no video timing.</p>\n", out);
        return;
    }
    fputs("<div class=\"timing\">\n", out);
    timing_svg(out, board_module(board), &timing, NULL);
    fputs("</div>\n", out);
}

bool html_run(FILE *out, const struct rig *rig, struct error *error) {
    fputs("<section class=\"overview\">\n", out);
    if (!put_screen(out, rig->board, error))
        return false;
    put_facts(out, rig->board);
    fputs("</section>\n", out);
    if (!put_findings(out, rig, error))
        return false;
    html_touch_table(out, rig->board);
    put_timing(out, rig->board);
    return true;
}
