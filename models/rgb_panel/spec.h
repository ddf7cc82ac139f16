/* What a panel's datasheet says: its size, its limits, and where each limit comes from. */
#ifndef MODELS_RGB_PANEL_SPEC_H
#define MODELS_RGB_PANEL_SPEC_H

#include "models/base/units.h"
#include "models/base/video.h"

enum panel_figure {
    FIGURE_PCLK,
    FIGURE_H_TOTAL,
    FIGURE_H_SYNC,
    FIGURE_H_BACK_PORCH, /* in the datasheet's terms: see back_porch_includes_sync */
    FIGURE_H_FRONT_PORCH,
    FIGURE_V_TOTAL,
    FIGURE_V_SYNC,
    FIGURE_V_BACK_PORCH,
    FIGURE_V_FRONT_PORCH,
    FIGURE_H_BLANKING, /* sync and both porches */
    FIGURE_LINE_TIME,
    FIGURE_REFRESH,
    /* Only a capture shows these */
    FIGURE_DUTY,
    FIGURE_CLOCK_HIGH,
    FIGURE_CLOCK_LOW,
    FIGURE_SETUP, /* syncs, data and DE */
    FIGURE_HOLD,  /* syncs and data */
    FIGURE_DE_HOLD,
    FIGURE_DISP_SETUP,
    FIGURE_DISP_HOLD,
    /* The power sequence */
    FIGURE_POWER_TO_DISP,
    FIGURE_SIGNALS_TO_BACKLIGHT,
    FIGURE_BACKLIGHT_TO_STANDBY,
    FIGURE_STANDBY_TO_POWER_OFF,
    /* The driver chip's 3-wire SPI */
    FIGURE_SPI_SETUP,
    FIGURE_SPI_HOLD,
    FIGURE_SPI_WRITE_PULSE,
    FIGURE_SPI_READ_PULSE,
    FIGURE_SPI_IDLE,
    FIGURE_COUNT,
};

struct panel_figure_info {
    const char *key; /* in a module file */
    enum unit unit;
};

extern const struct panel_figure_info panel_figures[FIGURE_COUNT];

struct panel_limit {
    double min, typical, max; /* in the figure's unit; each may be NOT_GIVEN */
    double warn_above;        /* the lower of two maxima in a datasheet that gives both */
    bool second_hand;         /* not from the module's own datasheet, so at most a warning */
    bool fixed_in_sync_mode;  /* glass that follows the syncs needs exactly the typical value */
    char source[128];         /* "RVT4.3A480272CNWC36 section 8.2" */
};

enum panel_mode { PANEL_FOLLOWS_DE, PANEL_FOLLOWS_SYNCS };

struct panel_spec {
    char datasheet[64];
    int32_t width, height;
    uint32_t idle_color;    /* undriven glass */
    uint32_t standby_color; /* with DISP low */
    enum panel_mode mode;
    int32_t bits; /* data lines: 18, 24, or 0 for as many as its source drives */
    bool back_porch_includes_sync;
    struct video_polarity polarity; /* unknown where no source states it */
    bool polarity_second_hand;
    char polarity_source[128];
    struct panel_limit limits[FIGURE_COUNT];
};

#endif
