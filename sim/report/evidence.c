#include "sim/report/evidence.h"

void evidence_free(struct evidence *evidence) {
    if (!evidence)
        return;
    for (size_t i = 0; i < evidence->comparison_count; i++) {
        image_free(&evidence->comparisons[i].expected);
        image_free(&evidence->comparisons[i].actual);
        image_free(&evidence->comparisons[i].difference);
    }
    evidence->waveform_count = evidence->comparison_count = 0;
}
