/* The SSD1963's memory pointers: how they walk a window (sections 9.18 and 9.24). */
#ifndef MODELS_SSD1963_POINTER_H
#define MODELS_SSD1963_POINTER_H

#include "models/base/common.h"

/* Both ends are inside. */
struct window {
    int32_t first_column, last_column, first_page, last_page;
};

struct walk {
    int32_t at, step;
    int32_t left; /* positions, this one included */
    int32_t length;
};

/* All zero is a pointer that has not been started. */
struct pointer {
    bool started;
    bool pages_first;
    struct window window;
    struct walk fast, slow;
};

/* Pixels that follow one another in a straight line, all in memory or all outside it. */
struct span {
    bool inside;
    int32_t length;
    int32_t column, page;
    int32_t column_step, page_step;
};

void pointer_start(struct pointer *pointer, struct window window, uint8_t address_mode);

static inline bool window_is_backwards(const struct window *window) {
    return window->first_column > window->last_column || window->first_page > window->last_page;
}

static inline bool pointer_is_done(const struct pointer *pointer) {
    return pointer->slow.left == 0;
}

static inline int32_t pointer_column(const struct pointer *pointer) {
    return pointer->pages_first ? pointer->slow.at : pointer->fast.at;
}

static inline int32_t pointer_page(const struct pointer *pointer) {
    return pointer->pages_first ? pointer->fast.at : pointer->slow.at;
}

/* The longest span from here, in a memory whose rows are `width` pixels long. */
struct span pointer_span(const struct pointer *pointer, int32_t width);

/* Moves on by no more than a span. */
static inline void pointer_step(struct pointer *pointer, int32_t count) {
    struct walk *fast = &pointer->fast, *slow = &pointer->slow;
    fast->at += count * fast->step;
    fast->left -= count;
    if (fast->left == 0) {
        fast->at -= fast->length * fast->step;
        fast->left = fast->length;
        slow->at += slow->step;
        slow->left--;
    }
}

#endif
