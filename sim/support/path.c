#include "sim/support/path.h"

#include "models/base/array.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

bool path_format(struct path *path, struct error *error, const char *format, ...) {
    struct path made;
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length >= sizeof made.text)
        return fail(error, "the path \"%.64s...\" is too long", made.text);
    memcpy(path->text, made.text, (size_t)length + 1);
    return true;
}

bool path_beside(struct path *path, const char *beside, const char *name, struct error *error) {
    const char *slash = beside && name[0] != '/' ? strrchr(beside, '/') : NULL;
    const int folder_length = slash ? (int)(slash + 1 - beside) : 0;
    /* In a file, "-" is a name like any other, not standard input. */
    const char *prefix = !slash && strcmp(name, "-") == 0 ? "./" : "";
    if (!path_format(path, error, "%.*s%s%s", folder_length, slash ? beside : "", prefix, name))
        return false;

    /* A name written on Windows. */
    char *backslash = strchr(path->text + folder_length, '\\');
    if (backslash && access(path->text, F_OK) != 0) {
        for (; backslash; backslash = strchr(backslash, '\\'))
            *backslash = '/';
    }
    return true;
}

bool path_from(struct path *path, const char *file, const char *target, struct error *error) {
    struct path folder, from, to;
    const bool in_no_folder = path_is_descriptor(file) || strcmp(file, "/dev/stdout") == 0;
    if (!path_beside(&folder, in_no_folder ? NULL : file, ".", error))
        return false;
    if (!realpath(folder.text, from.text))
        return fail_system(error, file, "write");
    if (!realpath(target, to.text))
        return fail_system(error, target, "open");
    if (strcmp(from.text, "/") != 0 && !path_format(&from, error, "%s/", from.text))
        return false;

    size_t shared = 0;
    for (size_t i = 0; from.text[i] && from.text[i] == to.text[i]; i++)
        shared = from.text[i] == '/' ? i + 1 : shared;
    bool done = path_format(path, error, "%s", to.text + shared);
    for (const char *at = from.text + shared; done && (at = strchr(at, '/')); at++)
        done = path_format(path, error, "../%s", path->text);
    return done;
}

bool path_make_parents(const char *file, struct error *error) {
    struct path path;
    if (!path_format(&path, error, "%s", file))
        return false;
    for (char *slash = strchr(path.text, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (path.text[0] && mkdir(path.text, 0777) != 0 && errno != EEXIST)
            return fail_system(error, path.text, "create the folder");
        *slash = '/';
    }
    return true;
}

/* Whether any step of `path` from `start` on is ".." or a symbolic link. */
static bool leaves_folder(struct path path, size_t start) {
    for (char *step = path.text + start;; step++) {
        const size_t length = strcspn(step, "/");
        const bool last = step[length] == '\0';
        struct stat status;
        step[length] = '\0';
        if (strcmp(step, "..") == 0 ||
            (length > 0 && lstat(path.text, &status) == 0 && S_ISLNK(status.st_mode)))
            return true;
        if (last)
            return false;
        step += length;
        *step = '/';
    }
}

bool path_under(struct path *path, const char *folder, const char *name, struct error *error) {
    const bool absolute = name[0] == '/';
    folder = folder[0] ? folder : ".";
    const size_t start = strlen(folder) + 1;
    if (!path_format(path, error, "%s/%s", folder, name))
        return false;
    if (absolute || leaves_folder(*path, start))
        return fail(error, "\"%s\" is outside --out, the only folder where an input may write",
                    path->text + start);
    return path_make_parents(path->text, error);
}

bool path_is_descriptor(const char *path) {
    return strcmp(path, "/dev/stdin") == 0 || strcmp(path, "/dev/stderr") == 0 ||
           strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/self/fd/", 14) == 0;
}

bool path_check_ordinary(const char *path, struct error *error) {
    struct stat status;
    return stat(path, &status) != 0 || S_ISREG(status.st_mode) || path_is_descriptor(path) ||
           fail_at(error, path, 0, "this is a %s, not an ordinary file",
                   S_ISDIR(status.st_mode)    ? "folder"
                   : S_ISFIFO(status.st_mode) ? "named pipe"
                                              : "device");
}

bool path_same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool path_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool path_list_add(struct path_list *list, const char *path) {
    char **paths = array_grow(list->paths, &list->capacity, list->count + 1, sizeof *paths);
    if (!paths)
        return false;
    list->paths = paths;
    paths[list->count] = strdup(path);
    if (!paths[list->count])
        return false;
    list->count++;
    return true;
}

void path_list_free(struct path_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (struct path_list){0};
}
