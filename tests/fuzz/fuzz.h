/* The entry point of a libFuzzer target. Its kept inputs are in inputs/NAME. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "models/base/common.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A fuzzer's bytes, read as a stream of choices. Past the end every choice is 0. */
struct choices {
    const uint8_t *data;
    size_t left;
};

static inline uint32_t choose(struct choices *choices, size_t bytes) {
    uint32_t value = 0;
    for (; bytes > 0 && choices->left > 0; bytes--, choices->left--)
        value = value << 8 | *choices->data++;
    return value;
}

#endif
