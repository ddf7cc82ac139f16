#include "sim/scenario/golden.h"

#include "sim/report/png.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { DIFFERING_COLOR = 0xFF0000, COMPARED_GREY = 192, IGNORED_GREY = 96, ONE_GREY = 0x010101 };

static int32_t channel(uint32_t color, int32_t index) { return (uint8_t)(color >> 8 * index); }

int32_t color_distance(uint32_t first, uint32_t second) {
    int32_t distance = 0;
    for (int32_t i = 0; i < 3; i++)
        distance = MAX(distance, abs(channel(first, i) - channel(second, i)));
    return distance;
}

static bool mark(struct golden *golden, struct region region, bool compared, int32_t width,
                 int32_t height, struct error *error) {
    if (region.x + region.width > width || region.y + region.height > height)
        return fail(error,
                    "the region [%d, %d, %d, %d] does not fit the %d x %d screen; a region is "
                    "[x, y, width, height]",
                    region.x, region.y, region.width, region.height, width, height);
    for (int32_t y = region.y; y < region.y + region.height; y++)
        memset(golden->compared + (ptrdiff_t)y * width + region.x, compared, (size_t)region.width);
    return true;
}

static bool mark_compared(struct golden *golden, const struct expectation *expectation,
                          int32_t width, int32_t height, struct error *error) {
    const size_t area = (size_t)width * (size_t)height;
    golden->compared = calloc(area, 1);
    if (!golden->compared)
        return fail_memory(error);
    if (!mark(golden, golden->region, true, width, height, error))
        return false;
    for (size_t i = 0; i < expectation->screen.ignored_count; i++) {
        if (!mark(golden, expectation->screen.ignored[i], false, width, height, error))
            return false;
    }
    return memchr(golden->compared, true, area) ||
           fail(error, "\"ignore\" leaves no pixel to compare");
}

bool golden_open(struct golden *golden, const struct expectation *expectation, const char *beside,
                 int32_t width, int32_t height, struct error *error) {
    *golden =
        (struct golden){.region = expectation->screen.region, .tolerance = expectation->tolerance};
    if (golden->region.width == 0)
        golden->region = (struct region){0, 0, width, height};
    if (!mark_compared(golden, expectation, width, height, error) ||
        !path_beside(&golden->path, beside, expectation->screen.golden, error))
        return false;

    struct stat status;
    if (lstat(golden->path.text, &status) != 0 && errno == ENOENT)
        return true;
    if (!image_load(&golden->image, golden->path.text, error))
        return false;

    const struct image *image = &golden->image;
    const bool cropped =
        image->width == golden->region.width && image->height == golden->region.height;
    golden->fits = cropped || (image->width == width && image->height == height);
    if (cropped)
        golden->corner = (struct point){golden->region.x, golden->region.y};
    return true;
}

void golden_close(struct golden *golden) {
    image_free(&golden->image);
    free(golden->compared);
    golden->compared = NULL;
}

static const uint32_t *expected_at(const struct golden *golden, int32_t x, int32_t y) {
    return image_row(&golden->image, y - golden->corner.y) + (x - golden->corner.x);
}

static bool is_compared(const struct golden *golden, const struct image *screen, int32_t x,
                        int32_t y) {
    return golden->compared[(ptrdiff_t)y * screen->width + x];
}

/* How far a pixel is from its golden one; 0 where it is not compared. */
static int32_t distance_at(const struct golden *golden, const struct image *screen, int32_t x,
                           int32_t y) {
    return is_compared(golden, screen, x, y)
               ? color_distance(image_row(screen, y)[x], *expected_at(golden, x, y))
               : 0;
}

bool golden_matches(const struct golden *golden, const struct image *screen,
                    struct point *suspect) {
    if (!golden->fits || distance_at(golden, screen, suspect->x, suspect->y) > golden->tolerance)
        return false;
    const struct region *region = &golden->region;
    for (int32_t y = region->y; y < region->y + region->height; y++) {
        if (memcmp(image_row(screen, y) + region->x, expected_at(golden, region->x, y),
                   (size_t)region->width * sizeof *screen->pixels) == 0)
            continue;
        for (int32_t x = region->x; x < region->x + region->width; x++) {
            if (distance_at(golden, screen, x, y) > golden->tolerance) {
                *suspect = (struct point){x, y};
                return false;
            }
        }
    }
    return true;
}

static uint32_t backdrop(uint32_t color, bool compared) {
    const int32_t brightness = (channel(color, 0) + 2 * channel(color, 1) + channel(color, 2)) / 4;
    return (uint32_t)((compared ? COMPARED_GREY : IGNORED_GREY) + brightness / 4) * ONE_GREY;
}

struct mismatch golden_difference(const struct golden *golden, const struct image *screen,
                                  struct image *picture) {
    struct mismatch mismatch = {0};
    struct point least = {screen->width, screen->height}, most = {0, 0};
    for (int32_t y = 0; y < screen->height; y++) {
        for (int32_t x = 0; x < screen->width; x++) {
            const int32_t distance = distance_at(golden, screen, x, y);
            uint32_t *pixel = &image_row(picture, y)[x];
            if (distance <= golden->tolerance) {
                *pixel = backdrop(image_row(screen, y)[x], is_compared(golden, screen, x, y));
                continue;
            }
            *pixel = DIFFERING_COLOR;
            mismatch.pixels++;
            mismatch.largest = MAX(mismatch.largest, distance);
            least = (struct point){MIN(least.x, x), MIN(least.y, y)};
            most = (struct point){MAX(most.x, x), MAX(most.y, y)};
        }
    }
    mismatch.bounds = (struct region){least.x, least.y, most.x - least.x + 1, most.y - least.y + 1};
    return mismatch;
}
