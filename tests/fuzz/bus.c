/* Random edges into every decoder, from a capture or a live host, with both writers on. */
#include "sim/bus/bus.h"
#include "sim/report/evidence.h"
#include "sim/report/trace_writer.h"
#include "sim/report/vcd_writer.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

enum { EDGE_LIMIT = 20000, REPEAT_LIMIT = 64 };
#define TIME_BUDGET SECONDS(2)

static const char *const modules[] = {"rvt43-ft5446", "rvt43-resistive", "afy43-gt911", "kwh43"};

struct session {
    struct rig rig;
    struct bus *bus;
    bool live;
    uint64_t present;
    struct edge edge;
};

static void play_edge(struct session *session, uint64_t pins, bool floats, picos delay_ps) {
    struct edge *edge = &session->edge;
    pins &= session->present;
    edge->time_ps = MIN(edge->time_ps + delay_ps, TIME_BUDGET);
    edge->floating = (uint32_t)(floats ? edge->floating | pins : edge->floating & ~pins);
    edge->levels = (edge->levels ^ pins) & ~(uint64_t)edge->floating;
    edge->line++;
    if (!session->live) {
        bus_feed(session->bus, edge, 1);
        return;
    }
    board_wait_until(session->rig.board, edge->time_ps);
    if (floats)
        bus_release(session->bus, pins);
    else
        bus_drive(session->bus, pins, edge->levels);
    bus_sense(session->bus);
}

/* One step toggles a pin and the data lines, and may go on toggling the pin like a clock. */
static void play(struct session *session, struct choices *choices) {
    while (choices->left > 0 && session->edge.line < EDGE_LIMIT) {
        const uint32_t what = choose(choices, 1), how = choose(choices, 1);
        const enum pin pin = what % PIN_D0;
        const picos delay_ps = (how & 0x0F) == 0 ? 0 : (picos)40 << 2 * (how & 0x0F);
        const uint64_t data = what & 0x20 ? (uint64_t)choose(choices, 2) << PIN_D0 : 0;
        const uint64_t other = what & 0x40 ? PIN_BIT(choose(choices, 1) % PIN_D0) : 0;
        play_edge(session, PIN_BIT(pin) | other | data, how >> 4 == 1, delay_ps);
        for (uint32_t left = what & 0x80 ? choose(choices, 1) % REPEAT_LIMIT : 0; left > 0; left--)
            play_edge(session, PIN_BIT(pin), false, delay_ps);
        if (how >> 4 == 2 && !session->live)
            bus_flush(session->bus, session->edge.time_ps);
    }
    if (!session->live)
        bus_finish(session->bus, session->edge.time_ps);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct choices choices = {data, size};
    const uint32_t setup = choose(&choices, 1);
    /* No image can be saved under a device, so the trace writer leaves no file behind. */
    const struct rig_options options = {.module = modules[setup % COUNT_OF(modules)],
                                        .sets = {setup & 4 ? "bus.mode=6800" : "bus.mode=8080"},
                                        .set_count = 1,
                                        .out = "/dev/null"};
    struct session session = {.live = setup & 8};
    struct evidence *evidence = calloc(1, sizeof *evidence);
    FILE *sink = fopen("/dev/null", "w");
    struct error error;
    if (!sink || !rig_open(&session.rig, &options, &error) || !rig_start(&session.rig, &error))
        abort();
    struct rig *rig = &session.rig;
    rig->evidence = evidence;
    struct trace_writer *trace = trace_writer_open(rig, sink, NULL, &error);
    struct vcd_writer *vcd = setup & 16 ? vcd_writer_open(rig, sink, &error) : NULL;

    session.present = (PIN_BIT(PIN_COUNT) - 1) ^ choose(&choices, 4);
    session.bus = session.live ? bus_open_live(rig, &error)
                               : bus_open_capture(rig, "fuzz", session.present, &error);
    if (!session.bus)
        abort();
    if (!session.live)
        bus_set_resolution(session.bus, (picos)(setup >> 5) * NANOSECONDS(3));
    play(&session, &choices);
    bus_close(session.bus);
    board_finish(rig->board);

    vcd_writer_close(vcd, &error);
    trace_writer_close(trace, &error);
    rig_close(rig);
    free(evidence);
    fclose(sink);
    return 0;
}
