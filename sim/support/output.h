/* Files that are written whole or not at all. */
#ifndef SIM_SUPPORT_OUTPUT_H
#define SIM_SUPPORT_OUTPUT_H

#include "sim/support/path.h"

#include <stdio.h>

struct output {
    FILE *stream; /* write here; failures are caught by output_commit */
    struct path name, target, temporary;
    bool nameless; /* the temporary file is in no folder yet */
};

/* "-" is standard output. A device or a pipe is written directly. */
bool output_open(struct output *output, const char *path, struct error *error);

/* Whether this path, which may be NULL, means standard output. */
bool output_is_standard(const char *path);

/* Closes the stream and moves the file into place. On failure the old file is as it was. */
bool output_commit(struct output *output, struct error *error);

/* Drops what was written. Harmless on an output that is zeroed or already closed. */
void output_discard(struct output *output);

/* Writes a JSON document, indented, with its strings made valid UTF-8. */
struct cJSON;
bool output_json(const char *path, const struct cJSON *document, struct error *error);

#endif
