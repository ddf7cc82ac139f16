#include "sim/bus/parallel.h"

#include "sim/bus/parallel_limits.h"

#define SELECT PIN_BIT(PIN_CS)
#define BOTH_STROBES (PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD))

/* More than any command has, so that each parameter keeps its own time and line. */
enum { PARAMETER_WORDS = 10 };

/* Words in a run are spread evenly. This bounds how far that moves one: far less than a line. */
#define PACE_SLACK MICROSECONDS(1)
#define SLOWEST_PACE MICROSECONDS(10)

/* ---- Wiring ---- */

static void wire_8080(struct parallel_bus *bus) {
    bus->strobes = bus->strobes_idle = BOTH_STROBES;
    bus->direction = PIN_BIT(PIN_WR);
    bus->address = PIN_BIT(PIN_DC);
    bus->tied_high = BOTH_STROBES | PIN_BIT(PIN_DC);
    bus->pulled_high = BOTH_STROBES | SELECT;
}

static void wire_6800(struct parallel_bus *bus) {
    bus->strobes = PIN_BIT(PIN_E);
    bus->direction = PIN_BIT(PIN_RW);
    bus->address = PIN_BIT(PIN_DC) | bus->direction;
    bus->tied_high = bus->strobes | PIN_BIT(PIN_DC);
    bus->pulled_high = SELECT;
}

static void follow_system_clock(struct parallel_bus *bus) {
    for (enum cycle_pair pair = 0; !bus->probe->live && pair <= READ_THEN_ANY; pair++)
        meter_set_limit(&bus->meter, pair, board_safe_cycle(bus->probe->board, pair));
}

void parallel_hold_in_reset(struct parallel_bus *bus, bool held) {
    bus->meter.muted = held || bus->probe->module->controller == CONTROLLER_NONE;
    follow_system_clock(bus);
}

void parallel_init(struct parallel_bus *bus, const struct probe *probe, enum bus_mode mode) {
    *bus = (struct parallel_bus){.probe = probe, .mode = mode};
    if (mode == BUS_8080)
        wire_8080(bus);
    else
        wire_6800(bus);
    bus->tied_high &= probe->live ? 0 : ~probe->present;
    meter_init(&bus->meter, probe, SELECT | bus->strobes | bus->address | DATA_PINS,
               parallel_tables[mode].source, parallel_tables[mode].limits, PARALLEL_GAUGES);
    bus->select_ps = bus->address_ps = bus->data_ps = bus->start_ps = LONG_AGO;
    bus->last_start_ps = bus->last_end_ps = bus->run.last_ps = LONG_AGO;
    parallel_hold_in_reset(bus, false);
}

static inline uint64_t levels_at(struct parallel_bus *bus, const struct edge *edge) {
    const uint64_t levels = edge->levels | (edge->floating & bus->pulled_high) | bus->tied_high;
    bus->stuck &= ~levels;
    return levels | bus->stuck;
}

static inline bool is_strobed(const struct parallel_bus *bus, uint64_t levels) {
    return (levels & bus->strobes) != bus->strobes_idle;
}

static inline bool is_active(const struct parallel_bus *bus, uint64_t levels) {
    return !(levels & SELECT) && is_strobed(bus, levels);
}

void parallel_start(struct parallel_bus *bus, const struct edge *edge) {
    /* Strobes that start low along with RD or RESET are an unpowered board or a loose probe. */
    const uint64_t low = bus->probe->present & ~(edge->levels | edge->floating);
    if (bus->mode == BUS_8080 && (low & (PIN_BIT(PIN_RD) | PIN_BIT(PIN_RESET))))
        bus->stuck = BOTH_STROBES;
    bus->levels = levels_at(bus, edge);
    bus->active = is_active(bus, bus->levels);
    meter_see(&bus->meter, edge);
}

/* ---- Words ---- */

void parallel_flush(struct parallel_bus *bus) {
    struct gathered_run *run = &bus->run;
    if (run->count == 0)
        return;
    struct board *board = bus->probe->board;
    const picos count = (picos)run->count;
    const picos pace_ps = count > 1 ? (run->last_ps - run->first_ps) / (count - 1) : run->pace_ps;
    const picos cycle_ps = CLAMP((run->last_ps - board_now(board)) / count, 0, pace_ps);

    probe_locate(bus->probe, run->line);
    board_wait_until(board, run->last_ps - count * cycle_ps);
    board_write_run(board, &(struct write_run){run->data, run->words, run->count, 1, cycle_ps});
    run->count = 0;
    follow_system_clock(bus);
}

static void begin_run(struct parallel_bus *bus, uint32_t word, bool data, const struct edge *edge) {
    struct gathered_run *run = &bus->run;
    parallel_flush(bus);
    const picos gap_ps = edge->time_ps - run->last_ps;
    run->words[run->count++] = word;
    run->data = data;
    run->line = edge->line;
    run->first_ps = run->last_ps = edge->time_ps;
    run->pace_ps = gap_ps <= SLOWEST_PACE ? gap_ps : 0;
    run->next_ps = edge->time_ps + run->pace_ps;

    const bool alone = !data || run->single_words > 0;
    run->single_words = data ? MAX(run->single_words - 1, 0) : PARAMETER_WORDS;
    if (alone)
        parallel_flush(bus);
}

static inline bool is_on_pace(picos time_ps, picos due_ps) {
    return (uint64_t)(time_ps - due_ps + PACE_SLACK) <= 2 * PACE_SLACK;
}

static inline void take_word(struct parallel_bus *bus, uint64_t levels, const struct edge *edge) {
    struct gathered_run *run = &bus->run;
    const uint32_t word = (uint32_t)(levels >> PIN_D0);
    const bool data = is_high(levels, PIN_DC);
    if (!data || run->count == 0 || run->count == RUN_WORDS ||
        !is_on_pace(edge->time_ps, run->next_ps)) {
        begin_run(bus, word, data, edge);
        return;
    }
    run->words[run->count++] = word;
    run->last_ps = edge->time_ps;
    run->next_ps += run->pace_ps;
}

static uint32_t read_word(struct parallel_bus *bus, uint64_t levels, const struct edge *edge) {
    parallel_flush(bus);
    const bool seen = !bus->probe->live && (bus->probe->present & DATA_PINS);
    const uint32_t word = board_read_now(probe_board_at(bus->probe, edge), is_high(levels, PIN_DC),
                                         seen ? (int32_t)(levels >> PIN_D0) : UNSEEN);
    follow_system_clock(bus);
    return word;
}

/* ---- Cycles ---- */

static void judge_cycle_time(struct parallel_bus *bus, enum cycle_pair pair, uint32_t line) {
    const struct interval cycle = {bus->last_start_ps, bus->start_ps, line};
    if (!meter_breaks(&bus->meter, pair, cycle))
        return;
    const size_t known = bus->probe->log->count;
    board_judge_cycle(bus->probe->board, pair, cycle.to_ps - cycle.from_ps, cycle.to_ps);
    meter_illustrate(&bus->meter, known, cycle, bus->meter.gauges[pair].limit.min_ps);
}

static void raise_contention(struct parallel_bus *bus, const struct edge *edge) {
    /* A host that sets its pins up makes such a cycle by the way, so the first one is let pass. */
    if (bus->meter.muted || bus->last_end_ps == LONG_AGO)
        return;
    const size_t known = bus->probe->log->count;
    probe_locate(bus->probe, edge->line);
    finding_raise(bus->probe->log, RULE_BUS_CONTENTION, SEVERITY_WARNING, edge->time_ps, 0);
    meter_illustrate(&bus->meter, known,
                     (struct interval){bus->start_ps, edge->time_ps, edge->line}, 0);
}

static inline void begin_cycle(struct parallel_bus *bus, uint64_t levels, const struct edge *edge) {
    bus->start_ps = edge->time_ps;
    bus->framed_by_select = is_strobed(bus, bus->levels);
    if (!bus->framed_by_select)
        meter_check(&bus->meter, SELECT_SETUP, bus->select_ps, edge);
    if (!bus->last_was_read)
        meter_check(&bus->meter, WRITE_PAUSE, bus->last_end_ps, edge);
    if (bus->probe->live && (levels & bus->direction))
        bus->answer = read_word(bus, levels, edge);
}

/* The checks of a cycle that ends at this edge, and whose start was seen. */
static inline void judge_cycle(struct parallel_bus *bus, bool read, const struct edge *edge) {
    struct meter *meter = &bus->meter;
    const enum cycle_pair pair = cycle_pair_of(bus->last_was_read, read);
    if (bus->start_ps - bus->last_start_ps < meter->gauges[pair].watch_ps)
        judge_cycle_time(bus, pair, edge->line);
    /* Judged now, so that a change inside the strobe shows as a negative set-up time. */
    if (bus->start_ps - bus->address_ps < meter->gauges[ADDRESS_SETUP].watch_ps)
        meter_judge(meter, ADDRESS_SETUP,
                    (struct interval){bus->address_ps, bus->start_ps, edge->line});
    meter_check(meter, read ? READ_PULSE : WRITE_PULSE, bus->start_ps, edge);
    if (read)
        return;
    meter_check(meter, DATA_SETUP, bus->data_ps, edge);
    if (bus->mode == BUS_8080 && is_high(bus->stuck | ~bus->levels, PIN_RD))
        raise_contention(bus, edge);
}

/* The cycle takes the levels from before the edge, whatever else changes in the same sample. */
static inline void end_cycle(struct parallel_bus *bus, const struct edge *edge) {
    const bool read = bus->levels & bus->direction;
    if (bus->start_ps != LONG_AGO) {
        judge_cycle(bus, read, edge);
        bus->last_start_ps = bus->start_ps;
        bus->last_end_ps = edge->time_ps;
    }
    bus->last_was_read = read;
    if (!read)
        take_word(bus, bus->levels, edge);
    else if (!bus->probe->live)
        read_word(bus, bus->levels, edge);
}

/* After a read, CS must outlast RD. It rises first only where it is itself the strobe. */
static void judge_deselect(struct parallel_bus *bus, uint64_t levels, const struct edge *edge) {
    if (bus->framed_by_select || !(levels & SELECT) || is_strobed(bus, levels))
        return;
    if (!(bus->levels & SELECT))
        meter_check(&bus->meter, SELECT_HOLD, bus->last_end_ps, edge);
    else if (is_strobed(bus, bus->levels) && bus->select_ps == bus->last_end_ps)
        meter_judge(&bus->meter, SELECT_HOLD,
                    (struct interval){edge->time_ps, bus->last_end_ps, edge->line});
    bus->framed_by_select = true; /* later strobes may be for another chip */
}

static inline void take_edge(struct parallel_bus *bus, const struct edge *edge) {
    const uint64_t levels = levels_at(bus, edge);
    const uint64_t changed = levels ^ bus->levels;
    const bool was_active = bus->active;
    bus->active = is_active(bus, levels);
    meter_see(&bus->meter, edge);

    if (was_active && !bus->active)
        end_cycle(bus, edge);
    if (changed & DATA_PINS) {
        if (!bus->last_was_read)
            meter_check(&bus->meter, DATA_HOLD, bus->last_end_ps, edge);
        bus->data_ps = edge->time_ps;
    }
    if (changed & bus->address) {
        meter_check(&bus->meter, ADDRESS_HOLD, bus->last_end_ps, edge);
        bus->address_ps = edge->time_ps;
    }
    if (changed & SELECT)
        bus->select_ps = edge->time_ps;
    if (bus->last_was_read)
        judge_deselect(bus, levels, edge);
    if (!was_active && bus->active)
        begin_cycle(bus, levels, edge);
    bus->levels = levels;
}

/* Between two cycles of a run, with nothing but data and the write strobe moved since the last. */
static inline bool is_in_burst(const struct parallel_bus *bus) {
    return !bus->active && bus->run.count > 0 && !bus->stuck && !bus->probe->evidence &&
           !bus->framed_by_select && MAX(bus->select_ps, bus->address_ps) < bus->last_start_ps &&
           bus->last_end_ps == bus->run.last_ps;
}

/*
 * Nearly every edge of a capture is in a burst of pixels, so this is take_edge for those alone,
 * with its state in registers. It stops before any edge that is not plainly legal and on pace, and
 * returns how many it took of the `count` that follow `edge`.
 */
static size_t take_burst(struct parallel_bus *bus, const struct edge *edge, size_t count) {
    struct gathered_run *run = &bus->run;
    const struct gauge *gauges = bus->meter.gauges;
    const uint64_t strobe = bus->mode == BUS_8080 ? PIN_BIT(PIN_WR) : bus->strobes;
    const uint64_t steady = ~(DATA_PINS | strobe);
    const struct edge *const first = edge, *const last = edge + count;
    picos data_ps = bus->data_ps, start_ps = bus->start_ps, next_ps = run->next_ps;
    picos last_start_ps = bus->last_start_ps, last_end_ps = bus->last_end_ps;
    const picos rest_ps = MAX(gauges[DATA_HOLD].watch_ps, gauges[WRITE_PAUSE].watch_ps);
    size_t words = run->count;
    bool active = false;

    for (; edge < last; edge++) {
        const uint64_t changed = edge[1].levels ^ edge->levels;
        const picos time_ps = edge[1].time_ps;
        if ((changed & steady) || edge[1].floating != edge->floating)
            break;
        if (active && (changed & strobe)) {
            if ((changed & DATA_PINS) || words == RUN_WORDS ||
                time_ps - start_ps < gauges[WRITE_PULSE].watch_ps ||
                time_ps - data_ps < gauges[DATA_SETUP].watch_ps ||
                start_ps - last_start_ps < gauges[WRITE_CYCLE].watch_ps ||
                !is_on_pace(time_ps, next_ps))
                break;
            run->words[words++] = (uint32_t)(edge->levels >> PIN_D0);
            next_ps += run->pace_ps;
            last_start_ps = start_ps;
            last_end_ps = time_ps;
            active = false;
            continue;
        }
        if (time_ps - last_end_ps < rest_ps)
            break;
        data_ps = changed & DATA_PINS ? time_ps : data_ps;
        start_ps = changed & strobe ? time_ps : start_ps;
        active |= (changed & strobe) != 0;
    }

    bus->levels ^= edge->levels ^ first->levels;
    bus->active = active;
    bus->data_ps = data_ps;
    bus->start_ps = start_ps;
    bus->last_start_ps = last_start_ps;
    bus->last_end_ps = run->last_ps = last_end_ps;
    run->next_ps = next_ps;
    run->count = words;
    return (size_t)(edge - first);
}

size_t parallel_feed(struct parallel_bus *bus, const struct edge *edges, size_t count,
                     const struct edge *state, uint64_t others) {
    const uint64_t levels = state->levels;
    const uint32_t floating = state->floating;
    for (size_t i = 0; i < count; i++) {
        if (((edges[i].levels ^ levels) | (edges[i].floating ^ floating)) & others)
            return i;
        take_edge(bus, &edges[i]);
        if (is_in_burst(bus))
            i += take_burst(bus, &edges[i], count - i - 1);
    }
    return count;
}

uint64_t parallel_sense(const struct parallel_bus *bus, uint64_t levels) {
    if (!bus->active || !(bus->levels & bus->direction))
        return levels;
    return (levels & ~DATA_PINS) | ((uint64_t)bus->answer << PIN_D0 & DATA_PINS);
}
