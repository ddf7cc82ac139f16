#include "sim/report/evidence.h"

void comparison_free(struct comparison *comparison) {
    image_free(&comparison->expected);
    image_free(&comparison->actual);
    image_free(&comparison->difference);
}

void evidence_free(struct evidence *evidence) {
    if (!evidence)
        return;
    for (size_t i = 0; i < evidence->comparison_count; i++)
        comparison_free(&evidence->comparisons[i]);
    evidence->waveform_count = evidence->comparison_count = 0;
}
