/* Compares a screen with a golden image. */
#ifndef SIM_SCENARIO_GOLDEN_H
#define SIM_SCENARIO_GOLDEN_H

#include "sim/scenario/script.h"
#include "sim/support/path.h"

struct golden {
    struct path path;
    struct image image;   /* without pixels when the file is missing */
    bool fits;            /* it has the size of the screen, or of the region */
    struct point corner;  /* where its first pixel lies on the screen */
    struct region region; /* what is compared... */
    uint8_t *compared;    /* ...and, for each pixel of the screen, whether that one is */
    int32_t tolerance;
};

struct mismatch {
    size_t pixels;
    struct region bounds;
    int32_t largest; /* difference in one of red, green and blue */
};

/* The largest difference in one of red, green and blue. */
int32_t color_distance(uint32_t first, uint32_t second);

/* For a screen of this size. A missing file is no error. golden_close is safe either way. */
bool golden_open(struct golden *golden, const struct expectation *expectation, const char *beside,
                 int32_t width, int32_t height, struct error *error);
void golden_close(struct golden *golden);

/* `suspect` is a pixel to try first. It is left at one that differs, and most likely will again. */
bool golden_matches(const struct golden *golden, const struct image *screen, struct point *suspect);

/*
 * For a golden image that fits. `picture` is the size of the screen, and gets the screen in pale
 * grey, darker where it is not compared, with each pixel that differs in red.
 */
struct mismatch golden_difference(const struct golden *golden, const struct image *screen,
                                  struct image *picture);

#endif
