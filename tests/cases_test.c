/* Plays every trace under tests/cases, and holds it to its own "# expect" lines. */
#include "sim/report/json_report.h"
#include "tests/support/harness.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_LIMIT = 8 };

static int32_t number(const char *word, int base) { return (int32_t)strtol(word, NULL, base); }

static bool has_finding(struct rig *rig, char *const *words, size_t count) {
    const struct findings *log = board_findings(rig->board);
    for (size_t i = 0; i < log->count; i++) {
        if (strcmp(rules[log->items[i].rule].name, words[0]) == 0 &&
            (count < 2 || strcmp(severity_name(log->items[i].severity), words[1]) == 0))
            return true;
    }
    return false;
}

static bool has_timing(const struct rig *rig, char *key, double value) {
    cJSON *report = json_report(rig, NULL);
    const cJSON *item = cJSON_GetObjectItem(report, "timing");
    for (const char *step = NULL; (step = strsep(&key, "."));)
        item = cJSON_GetObjectItem(item, step);
    const bool near = fabs(cJSON_GetNumberValue(item) - value) <= fabs(value) * 5e-4;
    cJSON_Delete(report);
    return near;
}

static bool is_filled(const struct image *image, int32_t x, int32_t y, int32_t width,
                      int32_t height, uint32_t color) {
    bool filled = x >= 0 && y >= 0 && x + width <= image->width && y + height <= image->height;
    for (int32_t i = 0; filled && i < width * height; i++)
        filled = image_row(image, y + i / width)[x + i % width] == color;
    return filled;
}

/* That colour exactly there, and no further. */
static bool has_rect(const struct image *image, char *const *words) {
    const int32_t x = number(words[0], 10), y = number(words[1], 10), w = number(words[2], 10),
                  h = number(words[3], 10);
    const uint32_t color = number(words[4], 16);
    return is_filled(image, x, y, w, h, color) && !is_filled(image, x - 1, y, 1, h, color) &&
           !is_filled(image, x + w, y, 1, h, color) && !is_filled(image, x, y - 1, w, 1, color) &&
           !is_filled(image, x, y + h, w, 1, color);
}

static bool is_met(struct rig *rig, char *line) {
    char *words[WORD_LIMIT] = {"", "", "", "", "", "", "", ""};
    size_t count = 0;
    const char *kind = strsep(&line, " ");
    while (line && count < WORD_LIMIT)
        words[count++] = strsep(&line, " ");
    if (strcmp(kind, "exit") == 0)
        return rig_passed(rig) == (number(words[0], 10) == 0);
    if (strcmp(kind, "finding") == 0 || strcmp(kind, "no-finding") == 0)
        return has_finding(rig, words, count) == (kind[0] == 'f');
    if (strcmp(kind, "timing") == 0)
        return has_timing(rig, words[0], strtod(words[1], NULL));
    const struct image *screen = board_screen(rig->board);
    if (strcmp(kind, "pixel") == 0)
        return is_filled(screen, number(words[0], 10), number(words[1], 10), 1, 1,
                         number(words[2], 16));
    return strcmp(kind, "rect") == 0 && has_rect(screen, words);
}

Test(cases, every_trace_meets_its_expectations) {
    glob_t found;
    cr_assert_eq(glob("tests/cases/*/*.trace", 0, NULL, &found), 0);
    size_t checked = 0;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i], *at = file_contents(path, NULL);
        struct rig *rig = strstr(at, "# expect ") ? play("include %s", path) : NULL;
        for (; rig && (at = strstr(at, "# expect ")); checked++) {
            at += strlen("# expect ");
            const int length = (int)strcspn(at, "\n");
            cr_expect(is_met(rig, (char *)text_of("%.*s", length, at)), "%s: %.*s", path, length,
                      at);
        }
    }
    globfree(&found);
    cr_assert_gt(checked, 100);
}
