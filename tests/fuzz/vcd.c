/* A VCD. A first line that begins with = is taken as the --map. */
#include "tests/fuzz/capture.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = size > 0 && *data == '=' ? memchr(data, '\n', size) : NULL;
    size_t skipped = end ? (size_t)(end + 1 - data) : 0;
    char *map = end ? strndup((const char *)data + 1, skipped - 2) : NULL;
    replay_bytes(data + skipped, size - skipped, map);
    free(map);
    return 0;
}
