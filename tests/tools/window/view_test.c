#include "tests/support/harness.h"
#include "tools/window/font.h"
#include "tools/window/view.h"

#include <string.h>

static const struct size screen = {480, 272};
static uint32_t picture_pixels[480 * 272], canvas_pixels[1000 * 700], earlier_pixels[1000 * 700];
static struct image picture = {480, 272, picture_pixels}, canvas = {1000, 700, canvas_pixels};

static struct view plain_view(void) {
    return (struct view){
        .screen = screen, .picture = &picture, .backlight = 1, .beam_line = NO_BEAM};
}

/* On the canvas the picture is doubled, with its corner at 20, 49. */
static uint32_t drawn(int32_t x, int32_t y) { return image_row(&canvas, 49 + y)[20 + x]; }

Test(window_view, scales_by_whole_steps) {
    for (int32_t scale = 1; scale <= 4; scale++) {
        const struct size size = layout_window_size(screen, scale);
        cr_assert_eq(layout_of(size, screen).scale, scale);
        cr_assert_eq(layout_of((struct size){size.width - 1, size.height}, screen).scale,
                     MAX(scale - 1, 1));
    }
    image_row(&picture, 1)[1] = 0x123456;
    const struct view view = plain_view();
    view_draw(&canvas, &view);
    for (int32_t y = 0; y < 6; y++)
        for (int32_t x = 0; x < 6; x++)
            cr_assert_eq(drawn(x, y), x / 2 == 1 && y / 2 == 1 ? 0x123456 : 0);
}

Test(window_view, finds_the_pixel_under_a_point) {
    const struct layout layout = layout_of((struct size){1000, 700}, screen);
    struct point pixel;
    cr_assert(layout_locate(&layout, (struct point){20 + 959, 49 + 3}, &pixel));
    cr_assert(pixel.x == 479 && pixel.y == 1);
    cr_assert_not(layout_locate(&layout, (struct point){19, 699}, &pixel));
    cr_assert(pixel.x == 0 && pixel.y == 271);
}

Test(window_view, dims_the_glass_but_not_the_frame_buffer) {
    struct view view = plain_view();
    picture.pixels[0] = 0xFFFFFF;
    view.backlight = 0.5;
    view_draw(&canvas, &view);
    cr_assert_eq(drawn(0, 0), 0xBABABA); /* half the light, at a gamma of 2.2, is 186 */
    view.frame_buffer = true;
    view_draw(&canvas, &view);
    cr_assert_eq(drawn(0, 0), 0xFFFFFF);
}

Test(window_view, marks_a_finger) {
    struct view view = plain_view();
    view.contacts.finger[3] = (struct contact){true, 100, 100};
    view_draw(&canvas, &view);
    cr_assert_neq(drawn(200, 200), 0);
    cr_assert_eq(drawn(260, 200), 0);
}

static void expect_strip_changes(const struct view *view) {
    const size_t first = (size_t)layout_of((struct size){1000, 700}, screen).strip.y * 1000;
    memcpy(earlier_pixels, canvas_pixels, sizeof canvas_pixels);
    view_draw(&canvas, view);
    cr_assert_arr_neq(earlier_pixels + first, canvas_pixels + first,
                      sizeof canvas_pixels - first * sizeof(uint32_t));
}

Test(window_view, shows_each_figure_in_the_strip) {
    struct view view = plain_view();
    view.pclk_hz = 9e6;
    view.pointing = true;
    view_draw(&canvas, &view);
    view.time_ps = MICROSECONDS(1);
    expect_strip_changes(&view);
    view.pclk_hz = 10e6;
    expect_strip_changes(&view);
    view.refresh_hz = 60;
    expect_strip_changes(&view);
    view.pointer.x = 1;
    expect_strip_changes(&view);
    picture.pixels[1] = 1;
    expect_strip_changes(&view);
    view.findings[SEVERITY_WARNING] = 1;
    expect_strip_changes(&view);
}

Test(window_view, stays_within_a_canvas_of_any_size) {
    struct view view = plain_view();
    view.help = view.pointing = view.pinching = true;
    view.notice = "a notice";
    view.beam_line = 271;
    for (int32_t side = 1; side < 700; side += 87) {
        struct image small;
        cr_assert(image_create(&small, side, 700 - side));
        view_draw(&small, &view);
        cr_assert_neq(small.pixels[image_area(&small) - 1], 0);
        image_free(&small);
    }
}

Test(window_view, has_a_different_glyph_for_each_character) {
    uint64_t glyphs[128] = {0};
    for (uint32_t character = ' '; character <= '~'; character++) {
        for (int32_t dot = 0; dot < FONT_WIDTH * FONT_HEIGHT; dot++)
            glyphs[character] |= (uint64_t)font_dot(character, dot % FONT_WIDTH, dot / FONT_WIDTH)
                                 << dot;
        for (uint32_t other = ' '; other < character; other++)
            cr_assert_neq(glyphs[other], glyphs[character], "%c and %c", other, character);
    }
}
