/* The trace reader, and the text layer under it. */
#include "sim/input/trace.h"
#include "sim/report/text.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

enum { TICK_LIMIT = 400 };

static picos halt_in_the_end(void *context, struct board *board) {
    uint32_t *ticks = context;
    board_halt(board, ++*ticks > TICK_LIMIT);
    return board_now(board) + MILLISECONDS(1);
}

/* A slash could lead to any file of the machine, such as a device that never answers. */
static bool names_a_folder(const uint8_t *data, size_t size) {
    return memchr(data, '/', size) || memchr(data, '\\', size);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (names_a_folder(data, size))
        return 0;
    struct rig rig;
    struct error error;
    uint32_t ticks = 0;
    FILE *nowhere = fopen("/dev/null", "w");
    /* No folder can be made below a device, so a screenshot is never written. */
    if (nowhere && rig_open(&rig, &(struct rig_options){.out = "/dev/null/out"}, &error)) {
        board_set_ticker(rig.board, halt_in_the_end, &ticks);
        struct source *source = source_from_memory("tests/cases/parts/fuzz", data, size, &error);
        if (!input_play(trace_open(&rig, source, &error), &error))
            text_error(nowhere, &error);
        board_set_ticker(rig.board, NULL, NULL);
        board_halt(rig.board, false);
        board_finish(rig.board);
        text_report(nowhere, &rig);
        rig_close(&rig);
    }
    if (nowhere)
        fclose(nowhere);
    return 0;
}
