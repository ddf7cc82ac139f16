/* Playing an input while a terminal shows how far it has come. */
#ifndef TOOLS_PROGRESS_H
#define TOOLS_PROGRESS_H

#include "sim/input/input.h"

/* Like input_play, but only up to `until_ps`. Nothing shows in a short run, or in a pipe. */
bool play_with_progress(struct input *input, const struct board *board, picos until_ps,
                        struct error *error);

#endif
