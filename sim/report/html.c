/* The page around one run, or around a suite of them. */
#include "sim/report/html_parts.h"
#include "sim/support/escape.h"
#include "sim/support/memory_file.h"
#include "sim/support/output.h"

#include <inttypes.h>
#include <stdlib.h>

static const char *const outcome_names[OUTCOME_COUNT] = {"passed", "failed", "broken"};

void html_place(FILE *out, const char *file, uint64_t line) {
    put_markup(out, file);
    if (line)
        fprintf(out, ":%" PRIu64, line);
}

static void put_badge(FILE *out, enum outcome outcome) {
    fprintf(out, "<span class=\"badge %s\">%s</span>", outcome_names[outcome],
            outcome_names[outcome]);
}

static void begin_page(FILE *out, const char *title, bool passed) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n<title>",
          out);
    put_markup(out, title);
    fputs(" - tftsim</title>\n", out);
    html_style(out);
    fputs("</head>\n<body>\n<header>\n<p class=\"maker\">tftsim " VERSION_TEXT "</p>\n<h1>", out);
    put_badge(out, passed ? OUTCOME_PASSED : OUTCOME_FAILED);
    fputc(' ', out);
    put_markup(out, title);
    fputs("</h1>\n</header>\n<main>\n", out);
}

static bool end_page(struct output *output, bool whole, struct error *error) {
    if (!whole) {
        output_discard(output);
        return false;
    }
    fputs("</main>\n</body>\n</html>\n", output->stream);
    return output_commit(output, error);
}

bool html_save(const struct rig *rig, const char *title, const char *path, struct error *error) {
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    begin_page(output.stream, title, rig_passed(rig));
    return end_page(&output, html_run(output.stream, rig, error), error);
}

static bool append(FILE *spool, const char *text, size_t size, struct result *result,
                   struct error *error) {
    flockfile(spool);
    const off_t offset = ftello(spool);
    const bool done = (offset >= 0 && fwrite(text, 1, size, spool) == size && fflush(spool) == 0) ||
                      fail_system(error, result->path, "write a temporary file for its report");
    funlockfile(spool);
    result->html.offset = offset;
    result->html.size = done ? (int64_t)size : 0;
    return done;
}

/* It is drawn in memory first, so that other threads need not wait while its images are packed. */
bool html_spool(FILE *spool, const struct rig *rig, struct result *result, struct error *error) {
    struct memory_file part;
    const bool done = memory_file_open(&part, error) &&
                      memory_file_close(&part, html_run(part.stream, rig, error), error) &&
                      append(spool, part.bytes, part.size, result, error);
    free(part.bytes);
    return done;
}

static bool copy_part(FILE *out, FILE *spool, const struct result *result) {
    char buffer[BUFSIZ];
    if (result->html.size > 0 && fseeko(spool, result->html.offset, SEEK_SET) != 0)
        return false;
    for (size_t left = (size_t)result->html.size; left > 0;) {
        const size_t size = fread(buffer, 1, MIN(left, sizeof buffer), spool);
        if (size == 0)
            return false;
        fwrite(buffer, 1, size, out);
        left -= size;
    }
    return true;
}

static void put_error(FILE *out, const struct error *error) {
    fputs("<article class=\"finding error\"><h3>", out);
    put_markup(out, error->cause);
    fputs("</h3>\n<p class=\"about\"><code>", out);
    html_place(out, error->file, error->line);
    fputs("</code></p></article>\n", out);
}

static bool put_scenario(FILE *out, const struct result *result, FILE *spool) {
    fprintf(out, "<details class=\"scenario\"%s>\n<summary>",
            result->outcome == OUTCOME_PASSED ? "" : " open=\"\"");
    put_badge(out, result->outcome);
    fputs(" <b>", out);
    put_markup(out, result_title(result));
    fputs("</b> <code>", out);
    put_markup(out, result->name ? result->path : "");
    fputs("</code></summary>\n<div>\n", out);
    if (result->outcome == OUTCOME_BROKEN)
        put_error(out, result_error(result));
    const bool whole = copy_part(out, spool, result);
    fputs("</div>\n</details>\n", out);
    return whole;
}

/* Failures come first, and unfolded. */
bool html_save_suite(const struct result *results, size_t count, FILE *spool, const char *path,
                     struct error *error) {
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    const size_t passed = results_count(results, count, OUTCOME_PASSED);
    char title[64];
    snprintf(title, sizeof title, "%zu passed, %zu failed", passed, count - passed);
    begin_page(output.stream, title, passed == count);

    bool whole = true;
    for (size_t outcome = OUTCOME_COUNT; outcome-- > 0;) {
        for (size_t i = 0; whole && i < count; i++) {
            if (results[i].outcome == outcome)
                whole = put_scenario(output.stream, &results[i], spool);
        }
    }
    return end_page(&output, whole || fail_system(error, path, "read back a temporary file"),
                    error);
}
