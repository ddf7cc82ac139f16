/* The expectation that the screen is a golden image, and what it leaves behind when it is not. */
#include "sim/report/evidence.h"
#include "sim/report/png.h"
#include "sim/scenario/golden.h"
#include "sim/scenario/watch.h"

#include <string.h>

struct look {
    const struct golden *golden;
    struct point *suspect;
};

static bool screen_holds(struct board *board, const void *subject) {
    const struct look *look = subject;
    return golden_matches(look->golden, board_screen(board), look->suspect);
}

static bool update_golden(const struct scenario *scenario, const char *path, struct error *error) {
    if (!path_make_parents(path, error) ||
        !image_save(board_screen(scenario->rig->board), path, error))
        return false;
    if (scenario->options.updated)
        scenario->options.updated(scenario->options.context, path);
    return true;
}

/*
 * The start of the images' names under --out: the scenario's own path as a folder, so that no two
 * scenarios share one, then the step. A part of the path that would climb out is spelt "__".
 */
static bool name_images(struct path *stem, const struct scenario *scenario, const struct step *step,
                        struct error *error) {
    const char *file = scenario->file;
    while (*file == '/' || strncmp(file, "./", 2) == 0)
        file++;
    const char *extension = strrchr(file, '.');
    const size_t length =
        extension && strcmp(extension, ".json") == 0 ? (size_t)(extension - file) : strlen(file);
    if (!path_format(stem, error, "%.*s/step-%zu", (int)length, file, step->number))
        return false;
    for (char *at = stem->text; (at = strstr(at, "../")) != NULL;)
        at[0] = at[1] = '_';
    return true;
}

static bool save_image(const struct scenario *scenario, const struct path *stem, const char *role,
                       const struct image *image, struct error *error) {
    struct path name, path;
    return !image->pixels || (path_format(&name, error, "%s-%s.png", stem->text, role) &&
                              path_under(&path, rig_out_folder(scenario->rig), name.text, error) &&
                              image_save(image, path.text, error));
}

static struct finding *describe(struct scenario *scenario, struct step *step,
                                const struct golden *golden, struct comparison *comparison) {
    const char *name = step->expectation.screen.golden;
    const struct image *actual = &comparison->actual;
    if (!golden->image.pixels)
        return watch_failed(scenario, step, "the golden image %s is missing", name);
    if (!golden->fits)
        return watch_failed(scenario, step, "%s is %d x %d, but the screen is %d x %d", name,
                            golden->image.width, golden->image.height, actual->width,
                            actual->height);

    const struct mismatch mismatch = golden_difference(golden, actual, &comparison->difference);
    const struct region *bounds = &mismatch.bounds;
    struct finding *finding = watch_failed(
        scenario, step,
        "the screen differs from %s in %zu pixel%s inside [%d, %d, %d, %d], by up to %d", name,
        mismatch.pixels, mismatch.pixels == 1 ? "" : "s", bounds->x, bounds->y, bounds->width,
        bounds->height, mismatch.largest);
    finding_measure(finding, (double)mismatch.pixels, NOT_GIVEN, 0, UNIT_PIXELS);
    return finding;
}

static bool report(struct scenario *scenario, struct step *step, const struct golden *golden,
                   struct comparison *comparison, struct error *error) {
    struct board *board = scenario->rig->board;
    struct path stem;
    if (!name_images(&stem, scenario, step, error))
        return false;
    if (!image_copy(&comparison->actual, board_screen(board)) ||
        (golden->image.pixels && !image_copy(&comparison->expected, &golden->image)) ||
        (golden->fits && !image_copy(&comparison->difference, &comparison->actual)))
        return fail_memory(error);

    struct finding *finding = describe(scenario, step, golden, comparison);
    if (!finding)
        return true; /* past the limit of findings, which thereby limits the files too */
    finding_fix(finding, "look at %s/%s-%s.png; if the screen is right, run again with --update",
                rig_out_folder(scenario->rig), stem.text, golden->fits ? "diff" : "actual");
    comparison->finding = (size_t)(finding - board_findings(board)->items);
    if (!save_image(scenario, &stem, "actual", &comparison->actual, error) ||
        !save_image(scenario, &stem, "expected", &comparison->expected, error) ||
        !save_image(scenario, &stem, "diff", &comparison->difference, error))
        return false;

    struct evidence *evidence = scenario->rig->evidence;
    if (evidence && evidence->comparison_count < COMPARISON_LIMIT) {
        evidence->comparisons[evidence->comparison_count++] = *comparison;
        *comparison = (struct comparison){0};
    }
    return true;
}

static bool compare(struct scenario *scenario, struct step *step, const struct golden *golden,
                    struct error *error) {
    board_keep_name(scenario->rig->board, golden->path.text); /* so that no output replaces it */
    const struct look look = {golden, &(struct point){0, 0}};
    struct watch watch = {screen_holds, &look};
    if (!watch_glass(scenario, &watch, step->expectation.within_ps, error))
        return false;
    if (watch.held || scenario_stopped(scenario))
        return true;
    if (scenario->options.update)
        return update_golden(scenario, golden->path.text, error);

    struct comparison comparison = {0};
    const bool done = report(scenario, step, golden, &comparison, error);
    comparison_free(&comparison);
    return done;
}

bool expect_screen(struct scenario *scenario, struct step *step, struct error *error) {
    const struct panel_spec *panel = &board_module(scenario->rig->board)->panel;
    struct golden golden;
    const bool done = golden_open(&golden, &step->expectation, scenario->file, panel->width,
                                  panel->height, error) &&
                      compare(scenario, step, &golden, error);
    golden_close(&golden);
    return done;
}
