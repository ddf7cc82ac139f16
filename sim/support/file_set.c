#include "sim/support/file_set.h"

#include <search.h>
#include <stdlib.h>
#include <sys/stat.h>

struct identity {
    dev_t device;
    ino_t inode;
};

static int compare_identities(const void *first, const void *second) {
    const struct identity *a = first, *b = second;
    if (a->device != b->device)
        return a->device < b->device ? -1 : 1;
    return (a->inode > b->inode) - (a->inode < b->inode);
}

bool file_set_add(struct file_set *set, const char *path, bool *added, struct error *error) {
    struct stat status;
    if (stat(path, &status) != 0)
        return fail_system(error, path, "open");
    struct identity *identity = malloc(sizeof *identity);
    if (!identity)
        return fail_memory(error);
    *identity = (struct identity){status.st_dev, status.st_ino};
    struct identity *const *kept = tsearch(identity, &set->tree, compare_identities);
    *added = kept && *kept == identity;
    if (!*added)
        free(identity);
    return kept || fail_memory(error);
}

void file_set_clear(struct file_set *set) {
    while (set->tree) {
        struct identity *identity = *(struct identity **)set->tree;
        tdelete(identity, &set->tree, compare_identities);
        free(identity);
    }
}
