/* What a run keeps for the HTML report beyond its findings. */
#ifndef SIM_REPORT_EVIDENCE_H
#define SIM_REPORT_EVIDENCE_H

#include "models/base/pins.h"
#include "models/base/time.h"
#include "models/base/video.h"

enum { WAVEFORM_POINTS = 48, WAVEFORM_LIMIT = 32, COMPARISON_LIMIT = 8 };

/* The pins around the first occurrence of a finding. */
struct waveform {
    size_t finding;       /* its index in the log */
    uint64_t pins;        /* PIN_BIT of each line to draw; data lines are drawn as one bus */
    picos from_ps, to_ps; /* the interval that broke the limit */
    size_t count;
    struct {
        picos time_ps;
        uint64_t levels;
    } points[WAVEFORM_POINTS];
};

/* A screen that differed from its golden image. */
struct comparison {
    size_t finding;
    struct image expected, actual, difference; /* owned; without pixels where there is none */
};

/* All zero is empty. */
struct evidence {
    struct waveform waveforms[WAVEFORM_LIMIT];
    size_t waveform_count;
    struct comparison comparisons[COMPARISON_LIMIT];
    size_t comparison_count;
};

void comparison_free(struct comparison *comparison);

/* Leaves it empty. Harmless on NULL. */
void evidence_free(struct evidence *evidence);

#endif
