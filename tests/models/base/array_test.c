#include "models/base/array.h"

#include <criterion/criterion.h>
#include <stdlib.h>

Test(array, keeps_its_items_and_seldom_grows) {
    size_t *items = NULL, capacity = 0, growths = 0;
    for (size_t count = 0; count < 1000; count++) {
        const size_t before = capacity;
        items = array_grow(items, &capacity, count + 1, sizeof *items);
        cr_assert(items && capacity > count);
        items[count] = count;
        growths += capacity != before;
    }
    for (size_t i = 0; i < 1000; i++)
        cr_assert_eq(items[i], i);
    cr_expect_leq(growths, 11);
    free(items);
}

Test(array, is_left_as_it_was_when_the_size_overflows) {
    size_t capacity = 0;
    uint64_t *items = array_grow(NULL, &capacity, 4, sizeof *items);
    cr_expect_null(array_grow(items, &capacity, SIZE_MAX / 4, sizeof *items));
    cr_expect_eq(capacity, 4);
    free(items);
}
