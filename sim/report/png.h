/* PNG files. The same picture always gives the same bytes. */
#ifndef SIM_REPORT_PNG_H
#define SIM_REPORT_PNG_H

#include "models/base/video.h"
#include "sim/support/error.h"

#include <stdio.h>

/* Any colour type, depth or interlacing; transparent pixels lie on white. Gamma is ignored. */
bool image_load(struct image *image, const char *path, struct error *error);

/* False when a file that is no PNG is there, which an input should not be able to replace. */
bool image_may_replace(const char *path);

/* 8-bit RGB. */
bool image_save(const struct image *image, const char *path, struct error *error);
bool image_write(const struct image *image, FILE *out, struct error *error);

#endif
