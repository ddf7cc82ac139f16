/* Finds the scenarios among files and folders. */
#ifndef SIM_SCENARIO_DISCOVER_H
#define SIM_SCENARIO_DISCOVER_H

#include "sim/support/path.h"

enum { FOLDER_DEPTH_LIMIT = 100 };

/*
 * Lists each file once, sorted. Folders are searched to any depth, but for hidden ones and
 * `out_folder`. A file that is meant as a scenario is listed even if it is broken. A path that is
 * absent, or a folder that cannot be read, is an error. path_list_free is safe either way.
 */
bool scenarios_discover(struct path_list *list, char *const *paths, size_t count,
                        const char *out_folder, struct error *error);

#endif
