/* NOLINTNEXTLINE(bugprone-reserved-identifier): glibc's switch for O_TMPFILE */
#define _GNU_SOURCE
#include "sim/support/output.h"

#include "sim/support/escape.h"

#include <cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { NAME_ATTEMPTS = 1000 };

#define DESCRIPTORS "/proc/self/fd"

bool output_is_standard(const char *path) {
    return path && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

/*
 * Gives a name beside the target, since a rename cannot cross file systems, to the file `nameless`,
 * or if that is -1 to a new one. Returns the file, or -1.
 */
static int name_temporary(struct output *output, int nameless) {
    char link[48];
    snprintf(link, sizeof link, DESCRIPTORS "/%d", nameless);
    char *const path = output->temporary.text;
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        char name[48];
        struct error ignored;
        snprintf(name, sizeof name, ".tftsim-%ld-%d.part", (long)getpid(), attempt);
        errno = ENAMETOOLONG;
        if (!path_beside(&output->temporary, output->target.text, name, &ignored))
            break;
        int file = nameless;
        if (nameless < 0)
            file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        else if (linkat(AT_FDCWD, link, AT_FDCWD, path, AT_SYMLINK_FOLLOW) != 0)
            file = -1;
        if (file >= 0)
            return file;
        if (errno != EEXIST)
            break;
    }
    path[0] = '\0';
    return -1;
}

/* Where the file system allows, it has no name until it is whole, so no signal can strand it. */
static int create_temporary(struct output *output) {
    struct path folder;
    struct error ignored;
    const int file =
        access(DESCRIPTORS, X_OK) == 0 && path_beside(&folder, output->target.text, ".", &ignored)
            ? open(folder.text, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666)
            : -1;
    output->nameless = file >= 0;
    return output->nameless ? file : name_temporary(output, -1);
}

static int open_file(struct output *output, const char *path) {
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && path[0] ? create_temporary(output) : -1;
    /* Replacing the file behind a descriptor would orphan it. */
    if (!S_ISREG(status.st_mode) || path_is_descriptor(path))
        return open(path, O_WRONLY | O_APPEND | O_CLOEXEC);

    /* An existing file keeps its permissions, and a link to it stays a link. */
    if (access(path, W_OK) != 0 || !realpath(path, output->target.text))
        return -1;
    const int file = create_temporary(output);
    if (file >= 0)
        fchmod(file, status.st_mode & 0777);
    return file;
}

bool output_open(struct output *output, const char *path, struct error *error) {
    const bool standard = output_is_standard(path);
    output->stream = standard ? stdout : NULL;
    output->nameless = false;
    output->temporary.text[0] = '\0';
    if (!path_format(&output->name, error, "%s", standard ? "<stdout>" : path))
        return false;
    if (standard)
        return true;

    output->target = output->name;
    const int file = open_file(output, path);
    output->stream = file < 0 ? NULL : fdopen(file, "w");
    if (output->stream)
        return true;
    fail_system(error, path, "write");
    if (file >= 0)
        close(file);
    output_discard(output);
    return false;
}

bool output_commit(struct output *output, struct error *error) {
    FILE *stream = output->stream;
    output->stream = NULL;
    bool done = fflush(stream) == 0 && !ferror(stream);
    if (done && output->nameless)
        done = name_temporary(output, fileno(stream)) >= 0;
    if (stream != stdout)
        done = fclose(stream) == 0 && done;
    if (done && output->temporary.text[0])
        done = rename(output->temporary.text, output->target.text) == 0;
    if (done) {
        output->temporary.text[0] = '\0';
        return true;
    }
    fail_system(error, output->name.text, "write");
    output_discard(output);
    return false;
}

void output_discard(struct output *output) {
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary.text[0])
        unlink(output->temporary.text);
    output->stream = NULL;
    output->temporary.text[0] = '\0';
}

/* cJSON indents with tabs and escapes those in strings, so every tab here is layout. */
static void put_json(FILE *out, const char *text) {
    for (uint32_t character = 0, before = 0; *text; before = character) {
        char bytes[4];
        character = utf8_next(&text);
        if (character == '\t')
            fputs(before == ':' ? " " : "  ", out);
        else if (character >= 0x7F && character < 0xA0)
            fprintf(out, "\\u%04X", (unsigned)character);
        else
            fwrite(bytes, 1, utf8_put(bytes, character), out);
    }
    fputc('\n', out);
}

bool output_json(const char *path, const struct cJSON *document, struct error *error) {
    char *text = document ? cJSON_Print(document) : NULL;
    if (!text)
        return fail_memory(error);
    struct output output;
    const bool opened = output_open(&output, path, error);
    if (opened)
        put_json(output.stream, text);
    cJSON_free(text);
    return opened && output_commit(&output, error);
}
