#include "sim/report/png.h"

#include "sim/support/output.h"

#include <png.h>
#include <string.h>
#include <sys/stat.h>

enum { SIGNATURE_SIZE = 8, OPAQUE = 255 };

static void on_error(png_structp png, png_const_charp message) {
    fail(png_get_error_ptr(png), "%s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static bool has_signature(FILE *file) {
    png_byte signature[SIGNATURE_SIZE];
    return fread(signature, 1, sizeof signature, file) == sizeof signature &&
           png_sig_cmp(signature, 0, sizeof signature) == 0;
}

/* From the bytes R, G, B, A, in place. */
static void lay_on_white(const struct image *image) {
    for (uint32_t *pixel = image->pixels, *end = pixel + image_area(image); pixel < end; pixel++) {
        uint8_t bytes[4];
        memcpy(bytes, pixel, sizeof bytes);
        for (size_t i = 0; bytes[3] != OPAQUE && i < 3; i++)
            bytes[i] = (uint8_t)(OPAQUE - ((OPAQUE - bytes[i]) * bytes[3] + OPAQUE / 2) / OPAQUE);
        *pixel = (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
    }
}

static bool decode(png_structp png, png_infop info, struct image *image, struct error *error) {
    if (setjmp(png_jmpbuf(png)))
        return fail(error, "the PNG is damaged or cut short: %s", error->cause);
    png_set_sig_bytes(png, SIGNATURE_SIZE);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    const png_uint_32 width = png_get_image_width(png, info),
                      height = png_get_image_height(png, info);
    if (width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT)
        return fail(error, "%lu x %lu pixels is past the limit of %d a side", (unsigned long)width,
                    (unsigned long)height, IMAGE_SIDE_LIMIT);
    if (!image_create(image, (int32_t)width, (int32_t)height))
        return fail_memory(error);

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, OPAQUE, PNG_FILLER_AFTER);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int32_t row = 0; row < passes * image->height; row++)
        png_read_row(png, (png_bytep)image_row(image, row % image->height), NULL);
    lay_on_white(image);
    return true;
}

bool image_load(struct image *image, const char *path, struct error *error) {
    *image = (struct image){0};
    if (!path_check_ordinary(path, error))
        return false;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return fail_system(error, path, "open");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    bool done =
        info ? has_signature(file) || fail(error, "this is not a PNG file") : fail_memory(error);
    if (done) {
        png_init_io(png, file);
        done = decode(png, info, image, error);
    }
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
    if (!done)
        image_free(image);
    return done || fail_within(error, path, 0);
}

bool image_may_replace(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode) || status.st_size == 0)
        return S_ISREG(status.st_mode);
    FILE *file = fopen(path, "rbe");
    const bool png = file && has_signature(file);
    if (file)
        fclose(file);
    return png;
}

/* A failed write is left on the stream, where the caller finds its cause. */
static void write_bytes(png_structp png, png_bytep bytes, size_t size) {
    fwrite(bytes, 1, size, png_get_io_ptr(png));
}

static bool encode(png_structp png, png_infop info, const struct image *image, FILE *out) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_write_fn(png, out, write_bytes, NULL);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
                 PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    /* Screens are flat colour and repeated shapes: filters make them slower, and no smaller. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_write_info(png, info);
    for (int32_t y = 0; y < image->height; y++) {
        png_byte bytes[IMAGE_SIDE_LIMIT][3];
        const uint32_t *pixels = image_row(image, y);
        for (int32_t x = 0; x < image->width; x++) {
            bytes[x][0] = (png_byte)(pixels[x] >> 16);
            bytes[x][1] = (png_byte)(pixels[x] >> 8);
            bytes[x][2] = (png_byte)pixels[x];
        }
        png_write_row(png, bytes[0]);
    }
    png_write_end(png, NULL);
    return true;
}

bool image_write(const struct image *image, FILE *out, struct error *error) {
    if (image->width > IMAGE_SIDE_LIMIT)
        return fail(error, "a picture is wider than the limit of %d", IMAGE_SIDE_LIMIT);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    const bool done = info ? encode(png, info, image, out) : fail_memory(error);
    png_destroy_write_struct(&png, &info);
    return done;
}

bool image_save(const struct image *image, const char *path, struct error *error) {
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    if (image_write(image, output.stream, error))
        return output_commit(&output, error);
    output_discard(&output);
    return fail_within(error, path, 0);
}
