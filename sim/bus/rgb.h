/*
 * The RGB bus of a bare panel. Samples are kept a frame at a time; the board then gets the timing
 * and the picture. A floating clock means that the capture leaves frames out.
 */
#ifndef SIM_BUS_RGB_H
#define SIM_BUS_RGB_H

#include "sim/bus/rgb_clock.h"
#include "sim/bus/rgb_frame.h"

/* Room for two frames of the largest timing that any module allows, several times over. */
enum { RGB_SAMPLE_LIMIT = 4 << 20 };

struct rgb_bus {
    const struct probe *probe;
    struct rgb_clock clock;
    uint64_t levels;
    bool unrecorded;
    uint32_t line;

    uint32_t *samples;
    size_t count;
    picos first_sample_ps, sample_ps; /* of the first and the last */
    size_t spare_clocks;              /* how many that the host left out may yet be filled in */
    uint64_t changed, pulsed; /* syncs that changed once, and twice, since the last sample */

    /* Frames are cut where VSYNC changes one way, or without it where DE ends a long rest. */
    bool cut, vsync_seen, vsync_cut_level;
    size_t cut_at;
    picos cut_ps, framing_ps; /* when that signal changed for the last cut, and last of all */
    size_t enable_runs[3];    /* samples between DE's changes: so far, and the two before */

    picos opened_ps, started_ps, clock_ps; /* the capture, the signals, their last clock edge */
    bool running, driven;                  /* the signals; and the board knows of them */
    struct rgb_frame frame;                /* the last that was measured */
    struct video_timing timing;            /* as the board has them */
    struct image image;
    uint64_t frames, irregular_frames;
};

/* False when memory runs out. rgb_free is safe either way, and on a zeroed bus. */
bool rgb_init(struct rgb_bus *bus, const struct probe *probe);
void rgb_free(struct rgb_bus *bus);

void rgb_start(struct rgb_bus *bus, const struct edge *edge);
void rgb_edge(struct rgb_bus *bus, const struct edge *edge);

/* Notices signals that have stopped by now. */
void rgb_wait(struct rgb_bus *bus, picos time_ps);

/*
 * Signals that have started are only known a frame later. Until then the board's clock must stay
 * where it is, or their start would seem late to the power sequence.
 */
bool rgb_holds_clock(const struct rgb_bus *bus, picos time_ps);

/* Makes what it can of a last part of a frame. */
void rgb_finish(struct rgb_bus *bus);

#endif
