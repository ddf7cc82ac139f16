/* Inside sim/bus: what the decoders of one set of pins share. */
#ifndef SIM_BUS_PROBE_H
#define SIM_BUS_PROBE_H

#include "sim/board/board.h"
#include "sim/bus/edge.h"

struct probe {
    struct board *board;
    const struct module *module;
    struct findings *log;
    struct evidence *evidence; /* may be NULL */
    const char *file;          /* of the capture; NULL when live */
    uint64_t present;          /* the pins that were recorded, or that a live host has driven */
    bool live;                 /* the models answer on the lines, and no time is judged */
    picos resolution_ps;
};

static inline bool is_high(uint64_t levels, enum pin pin) { return levels >> pin & 1; }

/* Findings from now on name this line of the capture. */
static inline void probe_locate(const struct probe *probe, uint32_t line) {
    if (!probe->live)
        probe->log->origin = (struct origin){probe->file, line};
}

/* The board, with its clock at this edge. */
static inline struct board *probe_board_at(const struct probe *probe, const struct edge *edge) {
    probe_locate(probe, edge->line);
    board_wait_until(probe->board, edge->time_ps);
    return probe->board;
}

#endif
