#include "sim/scenario/discover.h"

#include "sim/board/module.h"
#include "sim/scenario/script.h"
#include "sim/support/file_set.h"
#include "sim/support/path.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* ---- Telling scenarios from other JSON ---- */

enum json_kind { JSON_SCENARIO, JSON_MODULE, JSON_OTHER };

static bool has_key(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) && cJSON_GetObjectItem(object, key);
}

static bool is_step_list(const cJSON *list) {
    for (const cJSON *item = cJSON_IsArray(list) ? list->child : NULL; item; item = item->next) {
        for (size_t kind = 0; kind < STEP_KIND_COUNT; kind++) {
            if (has_key(item, step_names[kind]) && cJSON_GetArraySize(item) == 1)
                return true;
        }
    }
    return false;
}

/* A scenario whose "steps" is misspelt or left out still shows what it was meant to be. */
static enum json_kind judge_document(const cJSON *root) {
    if (has_key(root, "steps") || is_step_list(root))
        return JSON_SCENARIO;
    if (!cJSON_IsObject(root) || has_key(root, "findings"))
        return JSON_OTHER;
    for (const cJSON *member = root->child; member; member = member->next) {
        if (is_step_list(member))
            return JSON_SCENARIO;
    }
    if (has_key(root, "panel"))
        return JSON_MODULE;
    const char *module = cJSON_GetStringValue(cJSON_GetObjectItem(root, "module"));
    struct error unknown;
    return module && module_builtin(module, &unknown) ? JSON_SCENARIO : JSON_OTHER;
}

static bool mentions(const struct source *source, const char *text) {
    const size_t length = strlen(text);
    for (const char *at = source->at; at + length <= source->end; at++) {
        if (strncasecmp(at, text, length) == 0)
            return true;
    }
    return false;
}

/* A file that is not valid JSON is taken for a broken scenario unless its start says otherwise. */
static enum json_kind judge_text(const struct source *source) {
    if (mentions(source, "\"steps\""))
        return JSON_SCENARIO;
    if (mentions(source, "\"panel\""))
        return JSON_MODULE;
    return source->size > JSON_SIZE_LIMIT ? JSON_OTHER : JSON_SCENARIO;
}

static enum json_kind judge_file(const char *path) {
    struct error unreadable;
    struct source *source = source_open(path, &unreadable);
    if (!source)
        return JSON_SCENARIO;
    enum json_kind kind = judge_text(source);
    cJSON *root = json_read(source, &unreadable);
    if (root)
        kind = judge_document(root);
    cJSON_Delete(root);
    source_close(source);
    return kind;
}

/* ---- Walking ---- */

struct walk {
    struct path_list *list;
    const char *out_folder;
    struct file_set seen; /* ends loops of links and drops duplicates */
};

static bool add(struct path_list *list, const char *path, struct error *error) {
    return path_list_add(list, path) || fail_memory(error);
}

static bool is_wanted(const struct walk *walk, const char *path, const struct stat *status,
                      bool named) {
    if (S_ISDIR(status->st_mode))
        return named || !path_same_file(path, walk->out_folder);
    if (!S_ISREG(status->st_mode))
        return named;
    /* A shell's *.json names the module files too. */
    return named ? judge_file(path) != JSON_MODULE
                 : path_has_extension(path, ".json") && judge_file(path) == JSON_SCENARIO;
}

static bool visit(struct walk *walk, const char *path, int32_t depth, struct error *error);

static int is_visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }

/* Not alphasort, whose order depends on the locale: every shard must see the same list. */
static int compare_entries(const struct dirent **first, const struct dirent **second) {
    return strcmp((*first)->d_name, (*second)->d_name);
}

static bool search(struct walk *walk, const char *folder, int32_t depth, struct error *error) {
    if (depth > FOLDER_DEPTH_LIMIT)
        return fail_at(error, folder, 0, "folders are nested more than %d deep",
                       FOLDER_DEPTH_LIMIT);
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, compare_entries);
    if (count < 0)
        return fail_system(error, folder, "read the folder");

    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    bool done = true;
    for (int i = 0; i < count; i++) {
        struct path path;
        done = done && path_format(&path, error, "%s%s%s", folder, separator, entries[i]->d_name) &&
               visit(walk, path.text, depth + 1, error);
        free(entries[i]);
    }
    free(entries);
    return done;
}

/* At depth 0 the user named it. */
static bool visit(struct walk *walk, const char *path, int32_t depth, struct error *error) {
    struct stat status;
    if (strcmp(path, "-") == 0)
        return add(walk->list, path, error);
    if (stat(path, &status) != 0) {
        if (depth == 0)
            return fail_system(error, path, "open");
        return !path_has_extension(path, ".json") ||
               add(walk->list, path, error); /* a link to nowhere */
    }
    if (!is_wanted(walk, path, &status, depth == 0))
        return true;

    bool first = false;
    if (!file_set_add(&walk->seen, path, &first, error))
        return false;
    if (!first)
        return true;
    return S_ISDIR(status.st_mode) ? search(walk, path, depth, error)
                                   : add(walk->list, path, error);
}

static int compare_paths(const void *first, const void *second) {
    return strcmp(*(char *const *)first, *(char *const *)second);
}

bool scenarios_discover(struct path_list *list, char *const *paths, size_t count,
                        const char *out_folder, struct error *error) {
    *list = (struct path_list){0};
    struct walk walk = {list, out_folder};
    bool done = true;
    for (size_t i = 0; done && i < count; i++)
        done = visit(&walk, paths[i], 0, error);
    file_set_clear(&walk.seen);
    if (done && list->count > 0)
        qsort(list->paths, list->count, sizeof *list->paths, compare_paths);
    return done;
}
