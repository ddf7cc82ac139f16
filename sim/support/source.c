#include "sim/support/source.h"

#include "sim/support/escape.h"
#include "sim/support/memory_file.h"
#include "sim/support/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A block stays in the processor's cache between the kernel's copy and the reader's scan. */
enum { BLOCK = 64 << 10 };

enum { KIB = 1 << 10, MIB = 1 << 20 };
enum { NO_BREAK_SPACE = 0xA0, REPLACEMENT = 0xFFFD };

/* UTF-16 spells a character from FIRST_PAIRED on as two units, of ten bits each. */
enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATES = 1 << 10,
    FIRST_PAIRED = 0x10000
};

struct encoding {
    const char *mark;
    size_t mark_size, unit_size;
    bool big_endian;
};

static const struct encoding encodings[] = {
    {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true},  {"\xFF\xFE", 2, 2, false},
    {"\xFE\xFF", 2, 2, true},      {"\xEF\xBB\xBF", 3, 1, false},
};

struct stream {
    struct source source;
    int file; /* or -1, when reading `memory` */
    const uint8_t *memory;
    bool live; /* reads what has come, without waiting for a whole block */
    char *buffer;
    size_t capacity;
    struct encoding encoding;
    uint8_t *wide; /* UTF-16 or UTF-32 that is still to be converted */
    size_t wide_size;
    char name[];
};

/* Reads until `size` bytes have come, or the end. */
static bool read_bytes(struct stream *stream, void *into, size_t size, size_t *got,
                       struct error *error) {
    struct source *source = &stream->source;
    for (*got = 0; *got < size && !source->exhausted && !(stream->live && *got >= 1);) {
        ssize_t count = (ssize_t)MIN(size - *got, source->size - source->consumed);
        if (stream->file >= 0)
            count = read(stream->file, (char *)into + *got, size - *got);
        else if (count > 0)
            memcpy((char *)into + *got, stream->memory + source->consumed, (size_t)count);
        if (count < 0 && errno != EINTR)
            return fail_system(error, source->name, "read");
        source->exhausted = count == 0;
        *got += (size_t)MAX(count, 0);
        source->consumed += (uint64_t)MAX(count, 0);
    }
    return true;
}

static uint32_t unit_at(const struct encoding *encoding, const uint8_t *at) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->unit_size; i++)
        unit = unit << 8 | at[encoding->big_endian ? i : encoding->unit_size - 1 - i];
    return unit;
}

static bool is_surrogate(uint32_t unit, uint32_t first) {
    return unit >= first && unit < first + SURROGATES;
}

/* Appends `wide` to the buffer as UTF-8, but for a character that is not yet whole. */
static bool convert(struct stream *stream, struct error *error) {
    struct source *source = &stream->source;
    const size_t step = stream->encoding.unit_size;
    const uint8_t *at = stream->wide, *end = at + stream->wide_size;
    for (; (size_t)(end - at) >= step; at += step) {
        uint32_t character = unit_at(&stream->encoding, at);
        if (step == 2 && is_surrogate(character, HIGH_SURROGATE)) {
            if (end - at < 4)
                break;
            const uint32_t low = unit_at(&stream->encoding, at + 2);
            if (is_surrogate(low, LOW_SURROGATE)) {
                character = FIRST_PAIRED + character % SURROGATES * SURROGATES + low % SURROGATES;
                at += 2;
            }
        }
        source->end += utf8_put(source->end, unicode_is_valid(character) ? character : REPLACEMENT);
    }
    stream->wide_size = (size_t)(end - at);
    memmove(stream->wide, at, stream->wide_size);
    if (source->exhausted && stream->wide_size > 0)
        return fail_at(error, source->name, 0, "this UTF-%zu text ends inside a character",
                       step * 8);
    return true;
}

/* Moves the unread bytes to the front, with room after them for a block however it is encoded. */
static bool make_room(struct stream *stream, struct error *error) {
    struct source *source = &stream->source;
    const size_t kept = (size_t)(source->end - source->at);
    const size_t needed = kept + 2 * (size_t)BLOCK + SOURCE_PADDING;
    if (kept > 0 && source->at != stream->buffer)
        memmove(stream->buffer, source->at, kept);
    if (needed > stream->capacity) {
        char *buffer = realloc(stream->buffer, needed + kept + BLOCK);
        if (!buffer) {
            fail_memory(error);
            return false;
        }
        stream->buffer = buffer;
        stream->capacity = needed + kept + BLOCK;
    }
    source->at = stream->buffer;
    source->end = stream->buffer + kept;
    return true;
}

static struct encoding detect_encoding(const char *bytes, size_t size) {
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        if (size >= encodings[i].mark_size &&
            !memcmp(bytes, encodings[i].mark, encodings[i].mark_size))
            return encodings[i];
    }
    /* Without a mark, UTF-16 shows as a zero in every other byte of its first characters. */
    if (size >= 4 && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3] && !bytes[0] != !bytes[1])
        return (struct encoding){.unit_size = 2, .big_endian = !bytes[0]};
    return (struct encoding){.unit_size = 1};
}

/* The first bytes have been read as if they were UTF-8; they say whether they are. */
static bool settle_encoding(struct stream *stream, struct error *error) {
    struct source *source = &stream->source;
    stream->encoding = detect_encoding(source->at, (size_t)(source->end - source->at));
    source->at += stream->encoding.mark_size;
    if (stream->encoding.unit_size == 1)
        return true;

    stream->wide = malloc(BLOCK);
    if (!stream->wide)
        return fail_memory(error);
    stream->wide_size = (size_t)(source->end - source->at);
    memcpy(stream->wide, source->at, stream->wide_size);
    source->at = source->end = stream->buffer;
    return convert(stream, error);
}

enum read_result source_refill(struct source *source, struct error *error) {
    struct stream *stream = (struct stream *)source;
    if (source->exhausted)
        return READ_END;
    if (source->end - source->at > SOURCE_LINE_LIMIT) {
        fail_at(error, source->name, source->line + 1, "a line is longer than the limit of %d MiB",
                SOURCE_LINE_LIMIT / MIB);
        return READ_ERROR;
    }
    if (!make_room(stream, error))
        return READ_ERROR;

    size_t got = 0;
    bool done = false;
    if (stream->wide) {
        done = read_bytes(stream, stream->wide + stream->wide_size, BLOCK - stream->wide_size, &got,
                          error);
        stream->wide_size += got;
        done = done && convert(stream, error);
    } else {
        done = read_bytes(stream, source->end, BLOCK, &got, error);
        source->end += got;
        done = done && (stream->encoding.unit_size != 0 || settle_encoding(stream, error));
    }
    memset(source->end, 0, SOURCE_PADDING);
    return !done ? READ_ERROR : got > 0 ? READ_OK : READ_END;
}

/* Takes `file` over. */
static struct stream *create(const char *name, int file, struct error *error) {
    const size_t name_size = strlen(name) + 1;
    struct stream *stream = malloc(sizeof *stream + name_size);
    if (!stream) {
        close(file);
        fail_memory(error);
        return NULL;
    }
    *stream = (struct stream){.file = file};
    stream->source.name = memcpy(stream->name, name, name_size);
    if (!make_room(stream, error)) {
        source_close(&stream->source);
        return NULL;
    }
    memset(stream->source.end, 0, SOURCE_PADDING);
    return stream;
}

static struct source *start(const char *name, int file, const void *memory, uint64_t size,
                            struct error *error) {
    struct stream *stream = create(name, file, error);
    if (!stream)
        return NULL;
    struct source *source = &stream->source;
    source->size = size;
    stream->memory = memory;
    if (source_refill(source, error) != READ_ERROR) {
        if (source->at < source->end)
            return source;
        fail_at(error, name, 0, "the file is empty");
    }
    source_close(source);
    return NULL;
}

struct source *source_open_live(struct error *error) {
    struct stream *stream = create("<stdin>", fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0), error);
    if (!stream)
        return NULL;
    stream->live = true;
    return &stream->source;
}

struct source *source_open(const char *path, struct error *error) {
    const bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "<stdin>" : path;
    const int file =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        fail_system(error, name, "open");
        return NULL;
    }
    struct stat status;
    const bool regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);
    return start(name, file, NULL, regular ? (uint64_t)status.st_size : 0, error);
}

struct source *source_open_named(const char *path, struct error *error) {
    struct source *source = path_check_ordinary(path, error) ? source_open(path, error) : NULL;
    if (!source)
        fail_unplaced(error);
    return source;
}

struct source *source_from_memory(const char *name, const void *bytes, size_t size,
                                  struct error *error) {
    return start(name, -1, bytes, size, error);
}

void source_close(struct source *source) {
    struct stream *stream = (struct stream *)source;
    if (!stream)
        return;
    if (stream->file >= 0)
        close(stream->file);
    free(stream->buffer);
    free(stream->wide);
    free(stream);
}

enum read_result source_line(struct source *source, char **line, size_t *length,
                             struct error *error) {
    /* After a CR one more byte is needed, to tell it from CRLF. */
    size_t size = strcspn(source->at, "\n\r");
    while (source->at + size + (source->at[size] == '\r') >= source->end && !source->exhausted) {
        if (source_refill(source, error) == READ_ERROR)
            return READ_ERROR;
        size += strcspn(source->at + size, "\n\r");
    }
    if (source->at == source->end)
        return READ_END;

    char *stop = source->at + size;
    source->line++;
    if (stop < source->end && *stop == '\0') {
        fail_at(error, source->name, source->line, "a zero byte: this is not a text file");
        return READ_ERROR;
    }
    *line = source->at;
    *length = size;
    source->at = stop == source->end ? stop : stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : 1);
    *stop = '\0';
    return READ_OK;
}

static void put_plain_line(FILE *out, const char *line) {
    while (*line) {
        char bytes[4];
        const uint32_t character = utf8_next(&line);
        const size_t size = utf8_put(bytes, character == NO_BREAK_SPACE ? ' ' : character);
        for (size_t i = 0; i < size; i++)
            putc_unlocked(bytes[i], out);
    }
    putc_unlocked('\n', out);
}

static bool fail_too_large(const struct source *source, size_t limit, struct error *error) {
    const bool in_mib = limit >= MIB;
    return fail_at(error, source->name, 0, "the file is larger than the limit of %zu %s",
                   limit / (in_mib ? MIB : KIB), in_mib ? "MiB" : "KiB");
}

static bool copy_lines(struct source *source, size_t limit, FILE *out, struct error *error) {
    char *line = NULL;
    size_t length = 0, total = 0;
    enum read_result result = READ_OK;
    while ((result = source_line(source, &line, &length, error)) == READ_OK) {
        total += length;
        if (total++ > limit)
            return fail_too_large(source, limit, error);
        put_plain_line(out, line);
    }
    return result == READ_END;
}

char *source_text(struct source *source, size_t limit, struct error *error) {
    struct memory_file text;
    if (memory_file_open(&text, error))
        memory_file_close(&text, copy_lines(source, limit, text.stream, error), error);
    return text.bytes;
}

static bool spool(struct source *source, FILE *copy, struct error *error) {
    enum read_result result = READ_OK;
    for (; result == READ_OK && !ferror(copy); result = source_refill(source, error)) {
        fwrite(source->at, 1, (size_t)(source->end - source->at), copy);
        source->at = source->end;
    }
    if (fflush(copy) != 0 || ferror(copy))
        return fail_system(error, source->name, "keep a temporary copy");
    return result == READ_END;
}

int source_seekable(struct source *source, struct error *error) {
    const struct stream *stream = (const struct stream *)source;
    FILE *copy = NULL;
    if (stream->file < 0 || source->size == 0) {
        copy = tmpfile();
        if (copy && !spool(source, copy, error)) {
            fclose(copy);
            return -1;
        }
    }
    const int original = copy ? fileno(copy) : source->size > 0 ? stream->file : -1;
    const int file = original < 0 ? -1 : fcntl(original, F_DUPFD_CLOEXEC, 0);
    if (file < 0)
        fail_system(error, source->name, "reopen");
    else
        lseek(file, 0, SEEK_SET);
    if (copy)
        fclose(copy);
    return file;
}
