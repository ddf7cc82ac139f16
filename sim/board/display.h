/* The display side of a board: the glass, and the controller or the host that scans it. */
#ifndef SIM_BOARD_DISPLAY_H
#define SIM_BOARD_DISPLAY_H

#include "models/rgb_panel/glass.h"
#include "models/rgb_panel/power.h"
#include "models/ssd1963/ssd1963.h"
#include "sim/board/parts.h"
#include "sim/board/rgb_host.h"

struct display {
    struct glass glass;
    struct panel_power power;
    struct ssd1963 *controller; /* a module has this, or else */
    struct rgb_host *host;      /* this */
    struct scan *scan;          /* of either */
    struct image memory;        /* for board_frame_buffer, made when first asked for */
    bool finishing;             /* the input has ended */
    bool excused;               /* a timing has been put down to start-up */
};

/* The display, brought up to the clock. */
struct display *display_now(struct board *board);

/* The judge of a scan_sink; the context is the board. */
bool display_judge_timing(void *context, picos time_ps);

#endif
