/* How a chip shows its registers, decoded, without doing I/O itself. */
#ifndef MODELS_BASE_REGISTERS_H
#define MODELS_BASE_REGISTERS_H

#include "models/base/common.h"

struct register_row {
    const char *address; /* "E6", "814E"; empty for state that has none */
    const char *name;
    const uint8_t *bytes;
    size_t size;
    const char *meaning; /* "pixel clock 9 MHz" */
};

struct register_sink {
    void (*row)(void *context, const struct register_row *row);
    void *context;
};

#endif
