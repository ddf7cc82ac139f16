/* A set of files and folders, by what they are rather than by name. */
#ifndef SIM_SUPPORT_FILE_SET_H
#define SIM_SUPPORT_FILE_SET_H

#include "sim/support/error.h"

/* All zero is empty. */
struct file_set {
    void *tree;
};

/* Sets `added` unless the file was in the set already, under any name. */
bool file_set_add(struct file_set *set, const char *path, bool *added, struct error *error);

void file_set_clear(struct file_set *set);

#endif
