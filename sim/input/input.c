#include "sim/input/input.h"

#include "sim/input/trace.h"
#include "sim/support/json.h"

struct input *input_open(struct rig *rig, struct source *source, struct error *error) {
    if (source && capture_detect(source))
        return capture_open(rig, source, error);
    if (source && json_detect(source)) {
        fail_at(error, source->name, 0, "this is JSON; a trace or a capture is needed here");
        source_close(source);
        return NULL;
    }
    return trace_open(rig, source, error);
}

bool input_play(struct input *input, struct error *error) {
    if (!input)
        return false;
    enum read_result result = READ_OK;
    while (result == READ_OK)
        result = input->step(input, NEVER, error);
    input->close(input);
    return result == READ_END;
}
