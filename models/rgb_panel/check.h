/*
 * The timing checker: the one judge of a video timing, for `run`, `timing check` and the solver.
 * A value exactly at a limit is legal, and so is one that is beyond it by less than it is known to.
 */
#ifndef MODELS_RGB_PANEL_CHECK_H
#define MODELS_RGB_PANEL_CHECK_H

#include "models/base/findings.h"
#include "models/rgb_panel/spec.h"

/* ---- Judging a timing ---- */

enum timing_item {
    TIMING_PCLK,
    TIMING_LINE_TIME,
    TIMING_REFRESH,
    TIMING_H_ACTIVE,
    TIMING_H_SYNC,
    TIMING_H_BACK_PORCH,
    TIMING_H_FRONT_PORCH,
    TIMING_H_BLANKING,
    TIMING_H_TOTAL,
    TIMING_V_ACTIVE,
    TIMING_V_SYNC,
    TIMING_V_BACK_PORCH,
    TIMING_V_FRONT_PORCH,
    TIMING_V_TOTAL,
    /* Not numbers: their values are those of enum polarity and enum clock_edge. */
    TIMING_HSYNC_POLARITY,
    TIMING_VSYNC_POLARITY,
    TIMING_DE_POLARITY,
    TIMING_CLOCK_EDGE,
    TIMING_ITEM_COUNT,
};

struct timing_item_info {
    const char *key;  /* "h_back_porch" */
    const char *name; /* "horizontal back porch" */
    enum rule rule;
    enum unit unit;
};

extern const struct timing_item_info timing_items[TIMING_ITEM_COUNT];

static inline bool timing_item_is_polarity(enum timing_item item) {
    return item >= TIMING_HSYNC_POLARITY;
}

enum timing_verdict {
    VERDICT_NOT_CHECKED, /* the timing does not state the figure */
    VERDICT_NO_LIMIT,    /* the panel does not */
    VERDICT_LEGAL,
    VERDICT_TOO_LOW,
    VERDICT_TOO_HIGH,
    VERDICT_OPPOSITE, /* a polarity or an edge */
};

/* One figure against its limit. Every number may be NOT_GIVEN. */
struct timing_row {
    double value;             /* in our terms */
    double sheet_value;       /* in the datasheet's, like all that follow */
    double min, typical, max; /* for a polarity, `typical` is what the panel needs */
    double warn_above;        /* a lower maximum that the datasheet also gives */
    double margin;            /* to the nearest limit; negative beyond it */
    bool from_sync_start;     /* a back porch that the datasheet counts as "sync to data" */
    bool second_hand;
    int32_t shift; /* how far right or down this back porch moves the picture in sync mode */
    enum timing_verdict verdict;
    enum severity severity; /* of a breach */
    const char *source;     /* within the spec; may be empty */
};

static inline bool timing_row_broken(const struct timing_row *row) {
    return row->verdict >= VERDICT_TOO_LOW;
}

/* Broken, or legal but for moving the picture: either way it earns a finding. */
static inline bool timing_row_amiss(const struct timing_row *row) {
    return timing_row_broken(row) || row->shift;
}

/* Of that finding. */
static inline enum severity timing_row_severity(const struct timing_row *row) {
    return timing_row_broken(row) ? row->severity : SEVERITY_WARNING;
}

/* The most that raises nothing. */
static inline double timing_row_max(const struct timing_row *row) {
    return fmin(row->max, row->warn_above);
}

/* What makes the signals. All zero is a host that can make any timing. */
struct timing_host {
    double clock_max_hz;
    double clock_step_hz; /* its clocks are multiples of this */
    int32_t total_max, sync_max;
    bool ssd1963;      /* its datasheet's revisions disagree about the clock edge */
    uint32_t inferred; /* 1 << item for each polarity that it only implies: a note at most */
};

struct timing_table {
    struct video_timing timing;
    struct timing_row rows[TIMING_ITEM_COUNT];
};

/* A clock that is NOT_GIVEN and a polarity that is unknown are not checked. `host` may be NULL. */
void timing_judge(struct timing_table *table, const struct panel_spec *spec,
                  const struct video_timing *timing, const struct timing_host *host);

/* An item's value in our terms, or NOT_GIVEN. */
double timing_value(const struct video_timing *timing, enum timing_item item);

/* As show(), but "active low" or "rising" for a polarity, and "-" for NOT_GIVEN. */
struct shown timing_show(double value, enum timing_item item);

/* `stated`, with what it leaves unknown taken from `other`. */
static inline struct video_polarity polarity_or(struct video_polarity stated,
                                                struct video_polarity other) {
    return (struct video_polarity){
        stated.hsync ? stated.hsync : other.hsync, stated.vsync ? stated.vsync : other.vsync,
        stated.de ? stated.de : other.de, stated.sample ? stated.sample : other.sample};
}

/* The count from the start of sync at which glass in sync mode takes data, or NOT_GIVEN. */
double panel_sync_to_data(const struct panel_spec *spec, bool vertical);

/* ---- Raising the findings ---- */

/*
 * Called for each new finding, to give it an origin (finding_place) or a fix in the caller's own
 * terms (finding_fix). `legal` is the nearest timing that raises nothing, the same for all the
 * findings of one check, or NULL if the host can make none. Line time and frame rate are mended
 * through the clock where it can do that, and through the totals otherwise.
 */
typedef void timing_amend(void *context, struct finding *finding, enum timing_item item,
                          const struct video_timing *legal);

struct timing_check {
    const struct panel_spec *spec;
    struct timing_host host;
    struct findings *log;
    picos time_ps;
    timing_amend *amend; /* may be NULL */
    void *context;
};

/* The same breach again is counted as a repeat. */
void timing_check(const struct timing_check *check, const struct video_timing *timing);

/* ---- Figures that only pins show ---- */

struct panel_measurement {
    enum panel_figure figure; /* FIGURE_DUTY to FIGURE_DISP_HOLD, or one of the SPI's */
    const char *signal;       /* "HSYNC", "data", "SCL high"; NULL where the figure says it all */
    double value;             /* in the figure's unit: nanoseconds or per cent */
    double uncertainty;       /* likewise; usually the sampling period */
    picos time_ps;
};

/* Whether a value is within a figure's limit, for any figure. Cheap, and raises nothing. */
enum timing_verdict panel_judge_figure(const struct panel_spec *spec, enum panel_figure figure,
                                       double value, double uncertainty);

/* Raises the figure's rule, one variant a signal. NULL when it is legal or a repeat. */
struct finding *panel_check_figure(struct findings *log, const struct panel_spec *spec,
                                   const struct panel_measurement *measurement);

#endif
