#include "models/base/video.h"

#include <stdlib.h>
#include <string.h>

const char *const polarity_names[POLARITY_HIGH + 1] = {"unknown", "low", "high"};
const char *const clock_edge_names[EDGE_RISING + 1] = {"unknown", "falling", "rising"};

bool image_create(struct image *image, int32_t width, int32_t height) {
    *image = (struct image){.width = width, .height = height};
    image->pixels = calloc(MAX(image_area(image), 1), sizeof *image->pixels);
    return image->pixels != NULL;
}

bool image_copy(struct image *copy, const struct image *image) {
    if (!image_create(copy, image->width, image->height))
        return false;
    memcpy(copy->pixels, image->pixels, image_area(image) * sizeof *image->pixels);
    return true;
}

void image_free(struct image *image) {
    free(image->pixels);
    *image = (struct image){0};
}
