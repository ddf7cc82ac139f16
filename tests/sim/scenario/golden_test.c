#include "sim/report/evidence.h"
#include "tests/sim/scenario/helpers.h"

#include <sys/stat.h>

enum { RED = 0xFF0000 };

/* Saves a black picture with a box of 20 by 10 pixels. */
static void draw_golden(int32_t width, int32_t height, int32_t x, int32_t y, uint32_t color) {
    struct image image;
    struct error error;
    cr_assert(image_create(&image, width, height));
    for (int32_t i = 0; i < 200; i++)
        image_row(&image, y + i / 20)[x + i % 20] = color;
    cr_assert(image_save(&image, scratch_path("box.png"), &error));
    image_free(&image);
}

/* The comparison is step 6. */
static const char *comparing(const char *details) {
    return after_bring_up(text_of(RED_BOX ", {'expect': {'screen': 'box.png' %s}}", details));
}

static struct rig *compare(const char *details) { return play_json(comparing(details), false); }

static const char *left_behind(const char *role) {
    return text_of("out%s/step-6-%s.png", scratch_path("s"), role);
}

static uint32_t pixel_of(const char *name, int32_t x, int32_t y) {
    struct image image;
    struct error error;
    cr_assert(image_load(&image, scratch_path(name), &error), "%s: %s", name, error.cause);
    const uint32_t color = image_row(&image, y)[x];
    image_free(&image);
    return color;
}

static ino_t inode_of(const char *name) {
    struct stat status;
    cr_assert_eq(stat(scratch_path(name), &status), 0);
    return status.st_ino;
}

Test(scenario_golden, a_match_passes_and_writes_nothing) {
    draw_golden(480, 272, 10, 20, RED);
    expect_passed(compare(""));
    cr_expect_not(exists("out"));
}

Test(scenario_golden, a_difference_is_measured_and_leaves_three_images) {
    draw_golden(480, 272, 11, 20, RED);
    expect_unmet(compare(""),
                 "differs from box.png in 20 pixels inside [10, 20, 21, 10], by up to 255");
    cr_expect_eq(pixel_of(left_behind("actual"), 10, 20), RED);
    cr_expect_eq(pixel_of(left_behind("expected"), 10, 20), 0);
    cr_expect_eq(pixel_of(left_behind("diff"), 10, 20), RED);
    cr_expect_neq(pixel_of(left_behind("diff"), 11, 20), RED);
    cr_expect_eq(pixel_of("box.png", 10, 20), 0);
}

Test(scenario_golden, regions_are_exact_to_the_pixel) {
    draw_golden(480, 272, 11, 20, RED);
    expect_passed(compare(", 'region': [11, 0, 19, 272]"));
    expect_unmet(compare(", 'region': [11, 0, 20, 21]"), "in 1 pixel inside [30, 20, 1, 1]");
    expect_passed(compare(", 'ignore': [[10, 20, 1, 10], [30, 20, 1, 10]]"));
    expect_unmet(compare(", 'ignore': [[10, 20, 1, 10], [30, 20, 1, 9]]"), "[30, 29, 1, 1]");
}

Test(scenario_golden, the_tolerance_is_inclusive) {
    draw_golden(480, 272, 10, 20, 0xF80404);
    expect_passed(compare(", 'tolerance': 7"));
    expect_unmet(compare(", 'tolerance': 6"), "by up to 7");
}

Test(scenario_golden, it_may_have_the_size_of_the_region_but_no_other) {
    draw_golden(40, 30, 5, 15, RED);
    expect_passed(compare(", 'region': [5, 5, 40, 30]"));
    expect_unmet(compare(", 'region': [6, 5, 40, 30]"), "in 20 pixels");
    expect_unmet(compare(""), "box.png is 40 x 30, but the screen is 480 x 272");
}

Test(scenario_golden, a_missing_one_fails_and_is_not_written) {
    expect_contains(expect_unmet(compare(""), "box.png is missing")->fix, "--update");
    cr_expect_not(exists("box.png"));
    cr_expect_eq(pixel_of(left_behind("actual"), 10, 20), RED);
}

Test(scenario_golden, update_writes_the_whole_screen_and_only_when_it_differs) {
    expect_passed(play_json(comparing(", 'region': [0, 0, 50, 50], 'within': '1s'"), true));
    expect_passed(compare(""));

    const ino_t written = inode_of("box.png");
    expect_passed(play_json(comparing(""), true));
    cr_expect_eq(inode_of("box.png"), written);

    draw_golden(480, 272, 11, 20, RED);
    expect_passed(play_json(comparing(""), true));
    cr_expect_eq(pixel_of("box.png", 10, 20), RED);
}

Test(scenario_golden, update_spares_a_file_that_is_no_image) {
    const char *path = scratch_file("box.png", "notes");
    struct error error;
    cr_expect_not(try_scenario(scratch_rig(), comparing(""), true, &error));
    expect_contains(error.cause, "box.png");
    cr_expect_str_eq(file_contents(path, NULL), "notes");
}

Test(scenario_golden, an_unwritable_out_folder_is_an_error) {
    scratch_file("out", "in the way");
    struct error error;
    cr_expect_not(try_scenario(scratch_rig(), comparing(""), false, &error));
    expect_contains(error.cause, "cannot create the folder");
}

Test(scenario_golden, a_difference_is_kept_as_evidence) {
    draw_golden(480, 272, 11, 20, RED);
    struct evidence evidence = {0};
    struct rig *rig = scratch_rig();
    rig->evidence = &evidence;
    struct error error;
    cr_assert(try_scenario(rig, comparing(""), false, &error));
    cr_assert_eq(evidence.comparison_count, 1);
    const struct comparison *comparison = &evidence.comparisons[0];
    cr_expect_eq(findings_of(rig)->items[comparison->finding].rule, RULE_EXPECT_FAILED);
    cr_expect_eq(image_row(&comparison->expected, 20)[30], RED);
    cr_expect_eq(image_row(&comparison->actual, 20)[30], 0);
    evidence_free(&evidence);
}
