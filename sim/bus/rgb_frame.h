/* Finds the timing and the picture in what an RGB bus carried, one sample a clock. */
#ifndef SIM_BUS_RGB_FRAME_H
#define SIM_BUS_RGB_FRAME_H

#include "models/rgb_panel/spec.h"

/* A sample is 0xRRGGBB and these. */
enum {
    SAMPLE_COLOR = 0xFFFFFF,
    SAMPLE_HSYNC = 1 << 24,
    SAMPLE_VSYNC = 1 << 25,
    SAMPLE_DE = 1 << 26,
    SAMPLE_STOPPED = 1 << 27, /* stands for a clock that the host left out */
};

/* Signals repeat, so the samples are read as a ring and may begin anywhere in the frame. */
struct rgb_frame {
    const uint32_t *samples;
    size_t count;

    /* What is found. The clock and its edge are left to the caller. */
    struct video_timing timing;
    size_t lines;
    uint32_t enable, enabled; /* pixels are the samples with (sample & enable) == enabled */
    size_t first_pixel;
    bool clock_stops;
};

/*
 * For exactly one frame. Where a sync or DE never changes, the figures that depend on it are the
 * legal ones nearest the panel's typical ones. False unless the lines are regular.
 */
bool rgb_frame_measure(struct rgb_frame *frame, const struct panel_spec *spec);

/* For less: keeps the whole lines, measures them, and takes the panel's typical vertical timing. */
bool rgb_frame_measure_lines(struct rgb_frame *frame, const struct panel_spec *spec);

/* Paints a measured frame on a black image of its active size. */
void rgb_frame_paint(const struct rgb_frame *frame, struct image *image);

/* How many samples it takes to reach past the last pixel. */
size_t rgb_frame_picture_end(const struct rgb_frame *frame);

#endif
