/* RGB565 words to pixels. Most firmware sends nothing else, so this loop sets the model's speed. */
#ifndef MODELS_SSD1963_RGB565_H
#define MODELS_SSD1963_RGB565_H

#include "models/base/common.h"

/* As color_from_565 on each word, of which only the bits of `mask` are wired. */
void rgb565_decode(uint32_t *restrict pixels, const uint32_t *restrict words, size_t count,
                   uint32_t mask);

#endif
