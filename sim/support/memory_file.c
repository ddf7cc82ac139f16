#include "sim/support/memory_file.h"

#include <stdlib.h>

bool memory_file_open(struct memory_file *file, struct error *error) {
    *file = (struct memory_file){0};
    file->stream = open_memstream(&file->bytes, &file->size);
    return file->stream || fail_memory(error);
}

bool memory_file_close(struct memory_file *file, bool keep, struct error *error) {
    const bool written = !ferror(file->stream);
    const bool whole = fclose(file->stream) == 0 && written && file->bytes;
    file->stream = NULL;
    if (keep && (whole || fail_memory(error)))
        return true;
    free(file->bytes);
    *file = (struct memory_file){0};
    return false;
}
