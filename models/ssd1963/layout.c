/* Which row of memory each line shows: scrolling, partial mode and the vertical flip. */
#include "models/ssd1963/blocks.h"

#include <string.h>

struct ssd1963_scroll layout_scroll(const struct ssd1963 *chip) {
    if (!chip->modes.scrolling)
        return (struct ssd1963_scroll){0};
    return (struct ssd1963_scroll){
        word_of(chip, OP_SET_SCROLL_AREA, 0), word_of(chip, OP_SET_SCROLL_AREA, 2),
        word_of(chip, OP_SET_SCROLL_AREA, 4), word_of(chip, OP_SET_SCROLL_START, 0)};
}

/* The area wraps round, unless it starts on a row beyond itself: that is a flip to another page. */
static int32_t scrolled(const struct ssd1963_scroll *scroll, int32_t y) {
    const int32_t end = scroll->top + scroll->height;
    if (y < scroll->top || y >= end)
        return y;
    const int32_t row = scroll->start + y - scroll->top;
    return scroll->start < end && row >= end ? row - scroll->height : row;
}

static bool in_partial_area(const struct ssd1963_layout *layout, int32_t y) {
    const int32_t first = layout->partial_first, last = layout->partial_last;
    return first <= last ? y >= first && y <= last : y >= first || y <= last;
}

static int32_t row_of(const struct ssd1963_layout *layout, int32_t line) {
    const int32_t last = layout->height - 1;
    const bool from_bottom = layout->address_mode & ADDRESS_FROM_BOTTOM;
    const int32_t unflipped = layout->address_mode & ADDRESS_FLIP_VERTICAL ? last - line : line;
    const int32_t y = from_bottom ? last - unflipped : unflipped;
    if (!in_partial_area(layout, y))
        return NO_ROW;
    const int32_t counted = scrolled(&layout->scroll, y);
    const int32_t row = from_bottom ? last - counted : counted;
    return row >= 0 && row < SSD1963_PAGE_COUNT ? row : NO_ROW;
}

bool layout_update(struct ssd1963 *chip) {
    struct ssd1963_view *view = &chip->view;
    const bool partial = chip->modes.partial;
    const struct ssd1963_layout layout = {
        .height = view->height,
        .address_mode =
            byte_of(chip, OP_SET_ADDRESS_MODE, 0) & (ADDRESS_FROM_BOTTOM | ADDRESS_FLIP_VERTICAL),
        .partial_first = partial ? word_of(chip, OP_SET_PARTIAL_AREA, 0) : 0,
        .partial_last = partial ? word_of(chip, OP_SET_PARTIAL_AREA, 2) : view->height - 1,
        .scroll = view->scroll};
    if (memcmp(&layout, &view->layout, sizeof layout) == 0)
        return false;

    for (int32_t line = 0; line < view->layout.height; line++) {
        if (view->row_of_line[line] != NO_ROW)
            view->first_line[view->row_of_line[line]] = 0;
    }
    for (int32_t line = layout.height - 1; line >= 0; line--) {
        const int32_t row = view->row_of_line[line] = row_of(&layout, line);
        if (row != NO_ROW) {
            view->next_line[line] = view->first_line[row];
            view->first_line[row] = (uint16_t)(line + 1);
        }
    }
    view->layout = layout;
    view->unjudged = true;
    view->frames_begun = 0;
    return true;
}

/* ---- Findings ---- */

static void judge_scroll(struct ssd1963 *chip, const struct ssd1963_layout *layout, picos time_ps) {
    const struct ssd1963_scroll *scroll = &layout->scroll;
    const int32_t sum = scroll->top + scroll->height + scroll->bottom;
    if (sum != layout->height && (sum > 0 || scroll->start > 0)) {
        struct finding *finding = raise_about(chip, sum ? OP_SET_SCROLL_AREA : OP_SET_SCROLL_START,
                                              RULE_SSD1963_SCROLL_AREA, SEVERITY_WARNING, time_ps);
        finding_say(finding,
                    "the scroll areas of %d, %d and %d lines add up to %d, not the panel's %d",
                    scroll->top, scroll->height, scroll->bottom, sum, layout->height);
        finding_measure(finding, sum, layout->height, layout->height, UNIT_LINES);
        finding_fix(finding,
                    "make them add up; \"cmd 33 00 00 %02X %02X 00 00\" scrolls everything",
                    layout->height >> 8, layout->height & UINT8_MAX);
        return;
    }
    const bool from_bottom = layout->address_mode & ADDRESS_FROM_BOTTOM;
    const int32_t lowest = from_bottom ? scroll->bottom : scroll->top;
    const int32_t highest = SSD1963_MEMORY_PIXELS / panel_width(chip) - 1 -
                            (from_bottom ? scroll->top : scroll->bottom);
    if (scroll->start == scroll->top || (scroll->start >= lowest && scroll->start <= highest))
        return;
    struct finding *finding =
        raise_about(chip, OP_SET_SCROLL_START, RULE_SSD1963_SCROLL_AREA, SEVERITY_WARNING, time_ps);
    finding_say(finding, "scrolling starts at row %d, outside rows %d to %d", scroll->start, lowest,
                highest);
    finding_measure(finding, scroll->start, lowest, highest, UNIT_LINES);
    finding_fix(finding, "count the start from the top of memory, fixed lines included");
}

void layout_judge(struct ssd1963 *chip, picos time_ps) {
    const struct ssd1963_layout *layout = &chip->view.layout;
    chip->view.unjudged = false;
    if (!knows(chip, OP_SET_LCD_MODE))
        return;
    if (knows(chip, OP_SET_SCROLL_AREA))
        judge_scroll(chip, layout, time_ps);

    const int32_t furthest = MAX(layout->partial_first, layout->partial_last);
    if (furthest < layout->height)
        return;
    struct finding *finding = raise_about(chip, OP_SET_PARTIAL_AREA, RULE_SSD1963_PARTIAL_AREA,
                                          SEVERITY_WARNING, time_ps);
    finding_say(finding, "the partial area names row %d, but the panel ends at row %d", furthest,
                layout->height - 1);
    finding_measure(finding, furthest, NOT_GIVEN, layout->height - 1, UNIT_LINES);
}
