#include "models/ssd1963/pointer.h"

#include "models/ssd1963/encode.h"

static struct walk walk_of(int32_t first, int32_t last, bool down) {
    const int32_t length = last - first + 1;
    return (struct walk){down ? last : first, down ? -1 : 1, length, length};
}

void pointer_start(struct pointer *pointer, struct window window, uint8_t address_mode) {
    /* A single row or column fills alike in either order, and along itself it is one span. */
    const bool pages_first =
        window.first_column == window.last_column ||
        (address_mode & ADDRESS_PAGES_FIRST && window.first_page != window.last_page);
    *pointer = (struct pointer){.started = true, .pages_first = pages_first, .window = window};
    if (window_is_backwards(&window))
        return;
    const struct walk columns =
        walk_of(window.first_column, window.last_column, address_mode & ADDRESS_COLUMNS_DOWN);
    const struct walk pages =
        walk_of(window.first_page, window.last_page, address_mode & ADDRESS_PAGES_DOWN);
    pointer->fast = pages_first ? pages : columns;
    pointer->slow = pages_first ? columns : pages;
}

/* Along the fast axis, memory holds the positions below this. */
static int32_t fast_limit(const struct pointer *pointer, int32_t width) {
    const int32_t slow = pointer->slow.at;
    if (pointer->pages_first)
        return slow < width ? (SSD1963_MEMORY_PIXELS - slow + width - 1) / width : 0;
    return CLAMP(SSD1963_MEMORY_PIXELS - slow * width, 0, width);
}

struct span pointer_span(const struct pointer *pointer, int32_t width) {
    const struct walk *fast = &pointer->fast;
    const int32_t limit = fast_limit(pointer, width);
    struct span span = {.inside = fast->at < limit,
                        .length = fast->left,
                        .column = pointer_column(pointer),
                        .page = pointer_page(pointer),
                        .column_step = pointer->pages_first ? 0 : fast->step,
                        .page_step = pointer->pages_first ? fast->step : 0};
    if (span.inside && fast->step > 0)
        span.length = MIN(span.length, limit - fast->at);
    if (!span.inside && fast->step < 0)
        span.length = MIN(span.length, fast->at - limit + 1);
    return span;
}
