#include "sim/report/png.h"
#include "tests/support/harness.h"

#include <png.h>

static struct error error;

/* Writes one row, as an editor might. Its gamma must not change the pixels. */
static const char *saved_as(int type, int depth, int interlace, png_uint_32 width,
                            const void *row) {
    static const png_color palette[] = {{0xFF, 0xFF, 0xFF}, {0x33, 0x33, 0x33}};
    const char *path = scratch_path("saved.png");
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, width, 1, depth, type, interlace, 0, 0);
    png_set_gAMA(png, info, 1.0);
    if (type == PNG_COLOR_TYPE_PALETTE)
        png_set_PLTE(png, info, palette, 2);
    png_write_info(png, info);
    png_write_image(png, (png_bytep[]){(png_bytep)row});
    png_write_end(png, info);
    png_destroy_write_struct(&png, &info);
    fclose(file);
    return path;
}

Test(png, every_kind_of_png_gives_the_same_pixels) {
    static const struct {
        int type, depth;
        const char *row;
    } kinds[] = {
        {PNG_COLOR_TYPE_RGB, 8, "\x33\x33\x33\xFF\xFF\xFF"},
        {PNG_COLOR_TYPE_RGB, 16, "\x33\x33\x33\x33\x33\x33\xFF\xFF\xFF\xFF\xFF\xFF"},
        {PNG_COLOR_TYPE_RGBA, 8, "\x33\x33\x33\xFF\x12\x34\x56\x00"},
        {PNG_COLOR_TYPE_GRAY, 4, "\x3F"},
        {PNG_COLOR_TYPE_GA, 8, "\x33\xFF\xFF\xFF"},
        {PNG_COLOR_TYPE_PALETTE, 1, "\x80"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        struct image image;
        cr_assert(image_load(&image,
                             saved_as(kinds[i / 2].type, kinds[i / 2].depth, (int)(i % 2), 2,
                                      kinds[i / 2].row),
                             &error),
                  "%s", error.cause);
        cr_assert(image.pixels[0] == 0x333333 && image.pixels[1] == 0xFFFFFF, "kind %zu", i);
        image_free(&image);
    }
}

Test(png, a_bad_file_is_named_with_the_cause) {
    static const uint8_t row[IMAGE_SIDE_LIMIT + 1];
    struct image image;
    cr_assert_not(image_load(&image, saved_as(PNG_COLOR_TYPE_GRAY, 8, 0, sizeof row, row), &error));
    expect_contains(error.cause, "past the limit");

    const char *whole = file_contents(saved_as(PNG_COLOR_TYPE_GRAY, 8, 0, 100, row), NULL);
    cr_assert_not(image_load(&image, scratch_bytes("cut.png", whole, 60), &error));
    expect_contains(error.cause, "cut short");
    expect_contains(error.file, "cut.png");

    cr_assert_not(image_load(&image, scratch_file("text.png", "GIF89a, in fact"), &error));
    expect_contains(error.cause, "not a PNG");
}
