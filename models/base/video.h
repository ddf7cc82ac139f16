/* Video timing and pictures. */
#ifndef MODELS_BASE_VIDEO_H
#define MODELS_BASE_VIDEO_H

#include "models/base/common.h"

/* In clocks or lines. The back porch starts where the pulse ends; negative means they overlap. */
struct video_axis {
    int32_t active, sync, back_porch, front_porch;
};

enum polarity { POLARITY_UNKNOWN, POLARITY_LOW, POLARITY_HIGH };
enum clock_edge { EDGE_UNKNOWN, EDGE_FALLING, EDGE_RISING };

/* As traces and module files spell them. */
extern const char *const polarity_names[POLARITY_HIGH + 1];
extern const char *const clock_edge_names[EDGE_RISING + 1];

struct video_polarity {
    enum polarity hsync, vsync, de; /* the active level */
    enum clock_edge sample;         /* where the panel is to sample the data */
};

struct video_timing {
    double pclk_hz;
    double pclk_error_hz; /* how far off a measured clock may be; 0 where it is exact */
    struct video_axis h, v;
    struct video_polarity polarity;
};

static inline int32_t video_sync_to_data(const struct video_axis *axis) {
    return axis->sync + axis->back_porch;
}

static inline int32_t video_total(const struct video_axis *axis) {
    return video_sync_to_data(axis) + axis->active + axis->front_porch;
}

static inline double video_refresh_hz(const struct video_timing *timing) {
    const double clocks = (double)video_total(&timing->h) * video_total(&timing->v);
    return clocks > 0 ? timing->pclk_hz / clocks : 0;
}

/* The most that a picture may measure either way, and that a sync or a porch may count. */
enum { IMAGE_SIDE_LIMIT = 4096, VIDEO_COUNT_LIMIT = 65535 };

struct point {
    int32_t x, y;
};

struct image {
    int32_t width, height;
    uint32_t *pixels; /* 0x00RRGGBB, row after row */
};

/* A black picture; false when memory runs out. */
bool image_create(struct image *image, int32_t width, int32_t height);
bool image_copy(struct image *copy, const struct image *image);
void image_free(struct image *image);

static inline size_t image_area(const struct image *image) {
    return (size_t)image->width * (size_t)image->height;
}

static inline uint32_t *image_row(const struct image *image, int32_t y) {
    return image->pixels + (size_t)y * (size_t)image->width;
}

#endif
