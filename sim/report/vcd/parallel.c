/* 8080 and 6800 cycles, within tables 13-4 to 13-6 of the SSD1963. CS stays low throughout. */
#include "sim/report/vcd/writer.h"

/* The longest set-up or hold time of D/C, R/W and CS. */
#define SETTLE NANOSECONDS(2)
#define ACCESS_TIME NANOSECONDS(32)
#define SHORTEST_READ NANOSECONDS(38)
#define LONGEST_STROBE NANOSECONDS(500)

static const struct {
    picos write_ps, pause_ps;
} shortest[] = {
    [BUS_8080] = {NANOSECONDS(12), 2 * SETTLE},
    [BUS_6800] = {NANOSECONDS(14), NANOSECONDS(14)},
};

struct cycle {
    picos start_ps, length_ps; /* on the board's clock */
    bool read, data;
    uint32_t word;
};

/*
 * The least time from the last strobe to this one. A stated cycle that is too fast stays so, and
 * is found again on replay; any other is made legal.
 */
static picos spacing(const struct vcd_writer *writer, bool read) {
    const struct vcd_parallel *last = &writer->parallel;
    struct board *board = writer->rig->board;
    const picos safe_ps = board_safe_cycle(board, cycle_pair_of(last->read, read));
    return last->judged_ps && board_cycle(board) ? MIN(safe_ps, last->judged_ps) : safe_ps;
}

/* The strobe ends with the cycle, which is when the board takes the word. */
static void draw_cycle(struct vcd_writer *writer, const struct cycle *cycle, picos spacing_ps) {
    struct vcd_parallel *last = &writer->parallel;
    const struct module *module = &writer->rig->module;
    const enum bus_mode mode = module->bus_mode;
    const picos shortest_ps = cycle->read ? SHORTEST_READ : shortest[mode].write_ps;
    const picos width_ps = CLAMP(cycle->length_ps / 2, shortest_ps, LONGEST_STROBE);

    picos earliest_ps = writer->pen_ps + SETTLE;
    if (last->begun)
        earliest_ps = MAX(earliest_ps,
                          MAX(last->end_ps + shortest[mode].pause_ps, last->start_ps + spacing_ps));
    const picos start_ps =
        vcd_claim(writer, cycle->start_ps + cycle->length_ps - width_ps, earliest_ps);
    const picos free_ps = last->begun ? last->end_ps + SETTLE : 0;
    const picos setup_ps = MAX(start_ps - width_ps / 2, free_ps);

    const uint64_t data_pins = (PIN_BIT(module->bus_width) - 1) << PIN_D0;
    const uint64_t word = (uint64_t)cycle->word << PIN_D0;
    const enum pin strobe = mode == BUS_6800 ? PIN_E : (cycle->read ? PIN_RD : PIN_WR);
    vcd_draw(writer, setup_ps, PIN_BIT(PIN_CS) | PIN_BIT(PIN_DC) | (cycle->read ? 0 : data_pins),
             word | (cycle->data ? PIN_BIT(PIN_DC) : 0));
    if (mode == BUS_6800)
        vcd_draw_pin(writer, setup_ps, PIN_RW, cycle->read);
    else
        writer->dump.used |= PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD);
    vcd_draw_pin(writer, start_ps, strobe, mode == BUS_6800);
    if (cycle->read)
        vcd_draw(writer, start_ps + ACCESS_TIME, data_pins, word);
    vcd_draw_pin(writer, start_ps + width_ps, strobe, mode != BUS_6800);

    *last = (struct vcd_parallel){start_ps, start_ps + width_ps, board_cycle(writer->rig->board),
                                  cycle->read, .begun = true};
}

void vcd_hear_write(struct vcd_writer *writer, const struct board_event *event) {
    const struct write_run *run = &event->write;
    const uint64_t cycles = run->count * run->repeat;
    struct cycle cycle = {event->time_ps, run->cycle_ps, .data = run->data};
    picos spacing_ps = 0;
    for (uint64_t i = 0; i < cycles; i++, cycle.start_ps += run->cycle_ps) {
        if (i < 2) /* after which each cycle is like the one before */
            spacing_ps = spacing(writer, false);
        cycle.word = run->words[i % run->count];
        draw_cycle(writer, &cycle, spacing_ps);
    }
}

void vcd_hear_read(struct vcd_writer *writer, const struct board_event *event) {
    draw_cycle(writer,
               &(struct cycle){event->time_ps, event->duration_ps, true, event->read.data,
                               event->read.value},
               spacing(writer, true));
}
