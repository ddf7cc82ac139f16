/* File names. */
#ifndef SIM_SUPPORT_PATH_H
#define SIM_SUPPORT_PATH_H

#include "sim/support/error.h"

struct path {
    char text[4096];
};

bool path_format(struct path *path, struct error *error, const char *format, ...) PRINTF_LIKE(3, 4);

/* `name` as the file `beside` means it: relative to that file's folder. `beside` may be NULL. */
bool path_beside(struct path *path, const char *beside, const char *name, struct error *error);

/*
 * The inverse: how `file`, whose folder must exist, would name `target`, which must too. Standard
 * output, or any other descriptor, counts as a file in the working folder.
 */
bool path_from(struct path *path, const char *file, const char *target, struct error *error);

/*
 * Where an input may write `name`: under `folder`, which is created along with the folders in
 * `name`. A name that is absolute, climbs out or passes through a symbolic link is an error.
 */
bool path_under(struct path *path, const char *folder, const char *name, struct error *error);

/* Creates the folders above a file. */
bool path_make_parents(const char *file, struct error *error);

/* Whether this names a descriptor that is already open, as a shell's <(...) does. */
bool path_is_descriptor(const char *path);

/*
 * Fails on a named pipe or a device, for a file that an input names: reading one could wait for
 * ever. A file that is absent passes, for the caller's open to report.
 */
bool path_check_ordinary(const char *path, struct error *error);

/* Whether both exist and are one file. */
bool path_same_file(const char *first, const char *second);

/* `extension` has its dot, and matches in any letter case. */
bool path_has_extension(const char *path, const char *extension);

/* Copies of names. All zero is empty. */
struct path_list {
    char **paths;
    size_t count, capacity;
};

/* False when memory runs out. */
bool path_list_add(struct path_list *list, const char *path);
void path_list_free(struct path_list *list);

#endif
