#include "tests/fuzz/touch_traffic.h"
#include "tests/support/harness.h"

static void expect_sound(bool (*is_sound)(const uint8_t *data, size_t size)) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        uint8_t data[1500];
        uint64_t state = seed;
        for (size_t at = 0; at < sizeof data; at++)
            data[at] = (uint8_t)random_next(&state);
        cr_assert(is_sound(data, sizeof data), "seed %d", (int)seed);
    }
}

Test(touch_lazy, ft5446_does_the_same_whether_or_not_it_is_watched) {
    expect_sound(ft5446_traffic_is_sound);
}
Test(touch_lazy, gt911_does_the_same_whether_or_not_it_is_watched) {
    expect_sound(gt911_traffic_is_sound);
}
Test(touch_lazy, xpt2046_does_the_same_whether_or_not_it_is_watched) {
    expect_sound(xpt2046_traffic_is_sound);
}
