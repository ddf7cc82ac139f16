/*
 * The glass of an RGB panel: it takes a scan's lines, and keeps the picture that they leave.
 *
 * Not modelled: the liquid crystal's response time, gamma, and whatever a real source driver does
 * with a timing beyond its limits. Every line that arrives is shown.
 */
#ifndef MODELS_RGB_PANEL_GLASS_H
#define MODELS_RGB_PANEL_GLASS_H

#include "models/base/scan.h"
#include "models/rgb_panel/spec.h"

enum glass_view {
    GLASS_WHOLE, /* the last whole frame */
    GLASS_LIVE,  /* the frame under way down to the beam, and the one before below it */
    GLASS_VIEW_COUNT,
};

/*
 * Each row has two buffers. A new line goes into the one that the whole frame does not use, so a
 * pixel is copied once, and a picture is only put together when somebody looks.
 */
struct glass_picture {
    const uint32_t **rows;
    bool changed; /* since `image` was put together */
    bool plain;   /* `image` is one colour, rather than the rows */
    struct image image;
};

struct glass {
    const struct panel_spec *spec;
    uint32_t *buffers;  /* two screens, then a row of the idle colour and a black one */
    int32_t line_width; /* pixels in each line that arrives */
    int32_t left, top;  /* where the first of them lands */
    bool ahead;         /* the live picture differs from the whole one */
    struct glass_picture pictures[GLASS_VIEW_COUNT];
};

/* False when memory runs out; glass_free is safe either way. The spec must outlive the glass. */
bool glass_init(struct glass *glass, const struct panel_spec *spec);
void glass_free(struct glass *glass);

/* What a scan_sink is told. */
void glass_take_raster(struct glass *glass, const struct scan_raster *raster);
void glass_take_line(struct glass *glass, int32_t y, const uint32_t *pixels);
void glass_end_frame(struct glass *glass);
void glass_lose_signals(struct glass *glass);

const struct image *glass_look(struct glass *glass, enum glass_view view);

/* The same while something hides the picture behind one colour. */
const struct image *glass_look_plain(struct glass *glass, enum glass_view view, uint32_t color);

#endif
