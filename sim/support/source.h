/*
 * The one layer that reads input. Text arrives as UTF-8 whatever it was saved as: a byte-order
 * mark is dropped and UTF-16 and UTF-32 are converted. Memory use is constant but for the longest
 * line.
 */
#ifndef SIM_SUPPORT_SOURCE_H
#define SIM_SUPPORT_SOURCE_H

#include "sim/support/error.h"

enum {
    SOURCE_LINE_LIMIT = 16 << 20,
    SOURCE_PADDING = 64, /* zero bytes after `end`, so that a scanner may read by the vector */
};

struct source {
    const char *name;  /* for messages; "-" becomes "<stdin>" */
    char *at, *end;    /* the unread bytes in hand. On opening: the first 16 KiB or more, or all */
    bool exhausted;    /* nothing follows `end` */
    uint64_t line;     /* of the line that source_line gave last */
    uint64_t size;     /* of the file, or 0 for a pipe */
    uint64_t consumed; /* bytes taken from the file so far, for progress */
};

enum read_result { READ_OK, READ_END, READ_ERROR };

/* An empty file is an error. */
struct source *source_open(const char *path, struct error *error);

/*
 * The same for a file that another input names, which may be no named pipe or device. An error has
 * no place yet, so that it can be given that of the line which names the file.
 */
struct source *source_open_named(const char *path, struct error *error);

/* Standard input as a conversation: each line is given as it comes, and none is no error. */
struct source *source_open_live(struct error *error);

/* The same over bytes that outlive the source. */
struct source *source_from_memory(const char *name, const void *bytes, size_t size,
                                  struct error *error);
void source_close(struct source *source);

/* How far through the file the reading is, from 0 to 1. It stays 0 for a pipe. */
static inline double source_progress(const struct source *source) {
    return source->size ? MIN((double)source->consumed / (double)source->size, 1) : 0;
}

/* Reads on, keeping the bytes from `at`, which may move. READ_END when nothing more came. */
enum read_result source_refill(struct source *source, struct error *error);

/*
 * The next line, ended by LF, CRLF, CR or the end of the file, as a string without that ending.
 * The caller may change it; it is good until the next call. A zero byte in it is an error.
 */
enum read_result source_line(struct source *source, char **line, size_t *length,
                             struct error *error);

/*
 * All that is left, as a string to free: valid UTF-8 (stray bytes are taken as Windows-1252) with
 * LF line ends and plain spaces for no-break ones. More than `limit` bytes is an error.
 */
char *source_text(struct source *source, size_t limit, struct error *error);

/*
 * For a binary format that needs to seek: a descriptor, to close, of the whole unread input. A
 * pipe is first copied to a nameless temporary file. -1 on an error.
 */
int source_seekable(struct source *source, struct error *error);

#endif
