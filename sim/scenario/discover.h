/* Finds the scenarios among files and folders. */
#ifndef SIM_SCENARIO_DISCOVER_H
#define SIM_SCENARIO_DISCOVER_H

#include "sim/support/error.h"

enum { FOLDER_DEPTH_LIMIT = 100 };

struct scenario_list {
    char **paths; /* sorted, each file once */
    size_t count;
};

/*
 * Folders are searched to any depth, but for hidden ones and `out_folder`. A file that is meant as
 * a scenario is listed even if it is broken. A path that is absent, or a folder that cannot be
 * read, is an error. scenario_list_free is safe either way.
 */
bool scenarios_discover(struct scenario_list *list, char *const *paths, size_t count,
                        const char *out_folder, struct error *error);
void scenario_list_free(struct scenario_list *list);

#endif
