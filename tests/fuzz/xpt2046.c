/* Random traffic into the XPT2046. */
#include "tests/fuzz/touch_traffic.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!xpt2046_traffic_is_sound(data, size))
        abort();
    return 0;
}
