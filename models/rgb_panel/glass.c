#include "models/rgb_panel/glass.h"

#include "models/base/cache_line.h"
#include "models/base/color.h"
#include "models/base/lanes.h"
#include "models/rgb_panel/check.h"

#include <stdlib.h>
#include <string.h>

static uint32_t *buffer_row(const struct glass *glass, int32_t row) {
    return glass->buffers + (size_t)row * (size_t)glass->spec->width;
}

static uint32_t *idle_row(const struct glass *glass) {
    return buffer_row(glass, 2 * glass->spec->height);
}

static uint32_t *black_row(const struct glass *glass) {
    return buffer_row(glass, 2 * glass->spec->height + 1);
}

/* Beyond the data, glass that follows DE is undriven; the other kind takes blanking for black. */
static const uint32_t *margin_row(const struct glass *glass) {
    return glass->spec->mode == PANEL_FOLLOWS_DE ? idle_row(glass) : black_row(glass);
}

static void paint(uint32_t *pixels, size_t count, uint32_t color) {
    FOR_EACH_LANE(i, count, pixels[i] = color);
}

static void copy_row(uint32_t *to, const uint32_t *from, int32_t count) {
    memcpy(to, from, (size_t)count * sizeof *to);
}

static void set_live_row(struct glass *glass, int32_t y, const uint32_t *row) {
    glass->pictures[GLASS_LIVE].rows[y] = row;
    glass->pictures[GLASS_LIVE].changed = glass->ahead = true;
}

/* The buffers are not cleared, so that those that are never used take neither time nor memory. */
bool glass_init(struct glass *glass, const struct panel_spec *spec) {
    const size_t width = (size_t)spec->width, height = (size_t)spec->height;
    const size_t row_size = width * sizeof *glass->buffers;
    *glass = (struct glass){.spec = spec};
    glass->buffers = cache_line_allocate((2 * height + 2) * row_size);
    bool allocated = glass->buffers != NULL;
    for (enum glass_view view = 0; view < GLASS_VIEW_COUNT; view++) {
        struct glass_picture *picture = &glass->pictures[view];
        picture->rows = malloc(height * sizeof *picture->rows);
        picture->image =
            (struct image){spec->width, spec->height, cache_line_allocate(height * row_size)};
        allocated = allocated && picture->rows && picture->image.pixels;
    }
    if (!allocated)
        return false;
    paint(idle_row(glass), width, spec->idle_color);
    paint(black_row(glass), width, COLOR_BLACK);
    glass_lose_signals(glass);
    return true;
}

void glass_free(struct glass *glass) {
    cache_line_free(glass->buffers);
    for (enum glass_view view = 0; view < GLASS_VIEW_COUNT; view++) {
        free(glass->pictures[view].rows);
        cache_line_free(glass->pictures[view].image.pixels);
    }
}

static int32_t shift(const struct panel_spec *spec, int32_t sync_to_data, bool vertical) {
    const double counted = panel_sync_to_data(spec, vertical);
    if (spec->mode == PANEL_FOLLOWS_DE || isnan(counted))
        return 0;
    return sync_to_data - (int32_t)CLAMP(counted, 0, 2 * VIDEO_COUNT_LIMIT);
}

void glass_take_raster(struct glass *glass, const struct scan_raster *raster) {
    glass->line_width = raster->h.count;
    glass->left = shift(glass->spec, raster->h_sync_to_data, false);
    glass->top = shift(glass->spec, raster->v_sync_to_data, true);
    for (int32_t y = 0; y < glass->spec->height; y++) {
        if (y < glass->top || y >= glass->top + raster->v.count)
            set_live_row(glass, y, margin_row(glass));
    }
}

void glass_take_line(struct glass *glass, int32_t y, const uint32_t *pixels) {
    const int32_t width = glass->spec->width, height = glass->spec->height;
    y += glass->top;
    if (y < 0 || y >= height)
        return;
    uint32_t *row = buffer_row(glass, y);
    if (row == glass->pictures[GLASS_WHOLE].rows[y])
        row = buffer_row(glass, height + y);

    const int32_t from = MAX(glass->left, 0), to = MIN(glass->left + glass->line_width, width);
    if (to - from < width)
        copy_row(row, margin_row(glass), width);
    if (from < to)
        copy_row(row + from, pixels + (from - glass->left), to - from);
    if (glass->spec->bits == 18 && from < to) {
        uint32_t *data = row + from;
        FOR_EACH_LANE(i, (size_t)(to - from), data[i] = color_from_666(color_to_666(data[i])));
    }
    set_live_row(glass, y, row);
}

void glass_end_frame(struct glass *glass) {
    struct glass_picture *whole = &glass->pictures[GLASS_WHOLE];
    if (!glass->ahead)
        return;
    memcpy(whole->rows, glass->pictures[GLASS_LIVE].rows,
           (size_t)glass->spec->height * sizeof *whole->rows);
    whole->changed = true;
    glass->ahead = false;
}

void glass_lose_signals(struct glass *glass) {
    for (int32_t y = 0; y < glass->spec->height; y++)
        set_live_row(glass, y, idle_row(glass));
    glass_end_frame(glass);
}

const struct image *glass_look(struct glass *glass, enum glass_view view) {
    struct glass_picture *picture = &glass->pictures[view];
    if (picture->changed || picture->plain) {
        for (int32_t y = 0; y < picture->image.height; y++)
            copy_row(image_row(&picture->image, y), picture->rows[y], picture->image.width);
    }
    picture->changed = picture->plain = false;
    return &picture->image;
}

const struct image *glass_look_plain(struct glass *glass, enum glass_view view, uint32_t color) {
    struct glass_picture *picture = &glass->pictures[view];
    if (!picture->plain || picture->image.pixels[0] != color)
        paint(picture->image.pixels, image_area(&picture->image), color);
    picture->plain = true;
    return &picture->image;
}
