/* The SPI bus to the converter of resistive glass. */
#include "sim/board/pace.h"
#include "sim/board/touch.h"

static const struct touch_spi_ops *spi_of(const struct touch *touch) {
    return touch->ops ? touch->ops->spi : NULL;
}

const char *board_conversion_name(uint8_t control) { return xpt2046_conversion_name(control); }

static void select_chip(struct board *board, bool selected, picos duration_ps) {
    struct touch *touch = board->touch;
    if (selected == touch->spi_selected)
        return;
    touch_catch_up(board);
    touch->spi_selected = selected;
    board->counts.spi_transfers += selected;
    if (spi_of(touch)) {
        spi_of(touch)->select(touch->chip, selected);
        refusals_settle(board);
    }
    board_announce(board, &(struct board_event){EVENT_SPI_SELECT, board->now_ps, duration_ps,
                                                .spi = {.selected = selected}});
}

/* A line that nothing drives reads 0. */
static bool miso(const struct touch *touch) {
    return touch->spi_selected && spi_of(touch) && spi_of(touch)->miso(touch->chip);
}

static void clock_edge(struct board *board, bool rising, bool mosi, int32_t seen) {
    const struct touch *touch = board->touch;
    if (!touch->spi_selected || !spi_of(touch))
        return;
    touch_catch_up(board);
    spi_of(touch)->clock(touch->chip, rising, mosi, seen);
}

static void announce_bit(struct board *board, bool mosi, bool answer, picos duration_ps) {
    const struct touch *touch = board->touch;
    board_announce(
        board, &(struct board_event){EVENT_SPI_BIT, board->now_ps, duration_ps,
                                     .spi = {touch->spi_selected, mosi, answer, touch->spi_mark}});
}

void board_spi_select(struct board *board, bool selected) { select_chip(board, selected, 0); }

void board_spi_mark(struct board *board, enum spi_mark mark) { board->touch->spi_mark = mark; }

bool board_spi_clock(struct board *board, bool rising, bool mosi, int32_t seen) {
    clock_edge(board, rising, mosi, seen);
    const bool answer = rising && seen != UNSEEN ? seen != 0 : miso(board->touch);
    if (rising && board->touch->spi_selected)
        announce_bit(board, mosi, answer, 0);
    return answer;
}

static uint8_t exchange(struct board *board, uint8_t sent, picos period_ps) {
    uint8_t received = 0;
    for (int32_t bit = 7; bit >= 0; bit--) {
        const picos start_ps = board->now_ps;
        const bool mosi = sent >> bit & 1, answer = miso(board->touch);
        received = (uint8_t)(received << 1 | answer);
        announce_bit(board, mosi, answer, period_ps);
        board_wait_until(board, start_ps + period_ps / 2);
        clock_edge(board, true, mosi, UNSEEN);
        board_wait_until(board, start_ps + period_ps);
        clock_edge(board, false, mosi, UNSEEN);
    }
    return received;
}

/* Chip select rises half a clock after the last edge, and then rests for as long. */
void board_spi_transfer(struct board *board, const uint8_t *sent, uint8_t *received, size_t size) {
    const picos period_ps = clock_period(board->module.spi_hz);
    if (!spi_of(board->touch))
        finding_raise(&board->findings, RULE_XPT2046_ABSENT, SEVERITY_NOTE, board->now_ps, 0);
    board->touch->world.spi_hz = board->module.spi_hz;
    select_chip(board, true, 0);
    for (size_t at = 0; at < size && !transfer_is_cut(board, at); at++) {
        const uint8_t answer = exchange(board, sent[at], period_ps);
        if (received)
            received[at] = answer;
    }
    board_wait_until(board, board->now_ps + period_ps / 2);
    select_chip(board, false, period_ps / 2);
    board_wait_until(board, board->now_ps + period_ps / 2);
    board->touch->world.spi_hz = 0;
}
