#include "sim/bus/waveform.h"

/*
 * On either side a waveform shows this many edges, but none further off than this many times the
 * limit, so that a long pause does not squeeze the interval out of sight.
 */
enum { CONTEXT_EDGES = 8, CONTEXT_SPANS = 30 };

/* False once the waveform has all that it needs. */
static bool extend(struct waveform *waveform, const struct edge *edge, picos until_ps) {
    const uint64_t levels = edge->levels & waveform->pins;
    size_t count = waveform->count;
    if (edge->time_ps > until_ps || count == WAVEFORM_POINTS)
        return false;
    if (count > 0 && waveform->points[count - 1].levels == levels)
        return true;
    waveform->points[count].time_ps = edge->time_ps;
    waveform->points[count].levels = levels;
    waveform->count = ++count;
    return count < CONTEXT_EDGES ||
           waveform->points[count - CONTEXT_EDGES].time_ps <= waveform->to_ps;
}

void history_add(struct history *history, struct evidence *evidence, const struct edge *edge) {
    history->edges[history->count++ % HISTORY_EDGES] = *edge;
    for (size_t i = 0; i < evidence->waveform_count; i++) {
        picos *until_ps = &history->wanted_until_ps[i];
        if (*until_ps != 0 && !extend(&evidence->waveforms[i], edge, *until_ps))
            *until_ps = 0;
    }
}

static const struct edge *edge_at(const struct history *history, uint64_t index) {
    return &history->edges[index % HISTORY_EDGES];
}

/* The edge that gives a waveform its starting levels. */
static uint64_t first_edge(const struct history *history, picos from_ps, picos earliest_ps) {
    const uint64_t oldest = history->count - MIN(history->count, HISTORY_EDGES);
    uint64_t index = history->count - 1;
    for (size_t before = 0; index > oldest && before < CONTEXT_EDGES; index--) {
        const picos time_ps = edge_at(history, index)->time_ps;
        if (time_ps <= earliest_ps)
            break;
        before += time_ps < from_ps;
    }
    return index;
}

void history_illustrate(struct history *history, struct evidence *evidence, size_t finding,
                        uint64_t pins, picos from_ps, picos to_ps, picos limit_ps) {
    if (evidence->waveform_count == WAVEFORM_LIMIT || history->count == 0)
        return;
    const size_t slot = evidence->waveform_count++;
    struct waveform *waveform = &evidence->waveforms[slot];
    *waveform = (struct waveform){.finding = finding,
                                  .pins = pins,
                                  .from_ps = MIN(from_ps, to_ps),
                                  .to_ps = MAX(from_ps, to_ps)};

    const picos span_ps = MIN(MAX(limit_ps, waveform->to_ps - waveform->from_ps), SECONDS(1));
    const picos earliest_ps = waveform->from_ps - CONTEXT_SPANS * span_ps;
    const picos until_ps = waveform->to_ps + CONTEXT_SPANS * span_ps;
    bool wanted = true;
    for (uint64_t index = first_edge(history, waveform->from_ps, earliest_ps);
         wanted && index < history->count; index++)
        wanted = extend(waveform, edge_at(history, index), until_ps);
    waveform->points[0].time_ps = MAX(waveform->points[0].time_ps, earliest_ps);
    history->wanted_until_ps[slot] = wanted ? until_ps : 0;
}
