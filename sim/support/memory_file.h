/* A stream that writes into memory. */
#ifndef SIM_SUPPORT_MEMORY_FILE_H
#define SIM_SUPPORT_MEMORY_FILE_H

#include "sim/support/error.h"

#include <stdio.h>

struct memory_file {
    FILE *stream; /* write here; failures are caught by memory_file_close */
    char *bytes;  /* once it is closed: what was written and a zero, to free */
    size_t size;
};

/* The struct must stay where it is until it is closed. */
bool memory_file_open(struct memory_file *file, struct error *error);

/* `keep` is false if the writer has failed. Unless this gives true, there are no bytes. */
bool memory_file_close(struct memory_file *file, bool keep, struct error *error);

#endif
