/*
 * A sigrok session: a zip archive of INI text and raw samples, in one member or in numbered chunks.
 */
#include "sim/input/capture/reader.h"
#include "sim/input/capture/samples.h"
#include "sim/support/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

enum {
    METADATA_LIMIT = 1 << 20,
    MEMBER_LIMIT_GIB = 2, /* unpacked */
    SAMPLES_LIMIT_GIB = 64,
    PACKING_LIMIT = 1100, /* deflate reaches 1032 to 1 */
    CHANGE_LIMIT_MILLIONS = 500,
    BLOCKS_A_READ = 64,
    NAME_SIZE = 64,
};

struct sigrok {
    struct reader reader;
    zip_t *archive;
    uint64_t archive_bytes;
    char base[NAME_SIZE]; /* of the members that hold samples */
    double rate_hz;

    bool chunked;
    uint64_t chunk, chunk_count; /* the one that is open, from 1 */
    char member[NAME_SIZE + 24];
    zip_file_t *file;
    uint64_t member_left, total_bytes, bytes_read, changes;

    struct samples samples;
};

static bool fail_member(const char *member, zip_error_t *cause, struct error *error) {
    return fail(error, "the archive's member \"%s\" is corrupt: %s", member,
                zip_error_strerror(cause));
}

/* ---- Members ---- */

static bool member_size(const struct sigrok *sigrok, const char *name, uint64_t *size) {
    zip_stat_t facts;
    if (zip_stat(sigrok->archive, name, 0, &facts) != 0)
        return false;
    *size = facts.size;
    return true;
}

static bool open_member(struct sigrok *sigrok, struct error *error) {
    sigrok->file = zip_fopen(sigrok->archive, sigrok->member, 0);
    return (sigrok->file && member_size(sigrok, sigrok->member, &sigrok->member_left)) ||
           fail_member(sigrok->member, zip_get_error(sigrok->archive), error);
}

/* Adds to `*size`. The member is closed at its end, where libzip has checked its CRC. */
static bool read_member(struct sigrok *sigrok, void *bytes, size_t room, size_t *size,
                        struct error *error) {
    zip_int64_t count = zip_fread(sigrok->file, (uint8_t *)bytes + *size, room - *size);
    if (count < 0)
        return fail_member(sigrok->member, zip_file_get_error(sigrok->file), error);
    if ((uint64_t)count > sigrok->member_left || (count == 0 && sigrok->member_left > 0))
        return fail(error,
                    "the archive's member \"%s\" is corrupt: it is not the size that it states",
                    sigrok->member);
    sigrok->member_left -= (uint64_t)count;
    *size += (size_t)count;
    if (count == 0) {
        zip_fclose(sigrok->file);
        sigrok->file = NULL;
    }
    return true;
}

static void name_chunk(struct sigrok *sigrok, uint64_t chunk) {
    snprintf(sigrok->member, sizeof sigrok->member, sigrok->chunked ? "%s-%llu" : "%s",
             sigrok->base, (unsigned long long)chunk);
}

static uint64_t count_chunks(const struct sigrok *sigrok) {
    size_t length = strlen(sigrok->base);
    uint64_t count = 0;
    for (zip_int64_t i = 0; i < zip_get_num_entries(sigrok->archive, 0); i++) {
        const char *name = zip_get_name(sigrok->archive, (zip_uint64_t)i, ZIP_FL_ENC_RAW);
        count += name && strncmp(name, sigrok->base, length) == 0 && name[length] == '-';
    }
    return count;
}

static bool survey_samples(struct sigrok *sigrok, struct error *error) {
    uint64_t size;
    sigrok->chunked = !member_size(sigrok, sigrok->base, &size);
    sigrok->chunk_count = sigrok->chunked ? MAX(count_chunks(sigrok), 1) : 1;
    for (uint64_t chunk = 1; chunk <= sigrok->chunk_count; chunk++) {
        name_chunk(sigrok, chunk);
        if (!member_size(sigrok, sigrok->member, &size))
            return fail(error, "the archive lacks the samples \"%s\"", sigrok->member);
        if (size > (uint64_t)MEMBER_LIMIT_GIB << 30)
            return fail(error, "the member \"%s\" unpacks to more than %d GiB, which is the limit",
                        sigrok->member, MEMBER_LIMIT_GIB);
        sigrok->total_bytes += size;
        if (sigrok->total_bytes > (uint64_t)SAMPLES_LIMIT_GIB << 30)
            return fail(error, "the samples unpack to more than %d GiB, which is the limit",
                        SAMPLES_LIMIT_GIB);
    }
    if (sigrok->total_bytes / PACKING_LIMIT > sigrok->archive_bytes)
        return fail(error,
                    "the samples unpack to more than %d times the file's size, which is the limit",
                    PACKING_LIMIT);
    if (sigrok->total_bytes == 0 || sigrok->total_bytes % sigrok->samples.size != 0)
        return fail(error, "\"%s\" ends %s: it is cut short", sigrok->member,
                    sigrok->total_bytes ? "inside a sample" : "before its first sample");
    return true;
}

/* ---- The metadata ---- */

static bool read_key(struct sigrok *sigrok, const char *key, const char *value,
                     struct error *error) {
    int64_t number;
    if (strcmp(key, "capturefile") == 0) {
        snprintf(sigrok->base, sizeof sigrok->base, "%s", value);
    } else if (strcmp(key, "samplerate") == 0) {
        return *value == '0' || parse_hz(value, &sigrok->rate_hz, error);
    } else if (strcmp(key, "unitsize") == 0) {
        if (!parse_integer(value, "unitsize", 1, SAMPLE_SIZE_LIMIT, &number, error))
            return false;
        sigrok->samples.size = (size_t)number;
    } else if (strncmp(key, "probe", strlen("probe")) == 0) {
        return parse_integer(key + strlen("probe"), "a probe's number", 1, CHANNEL_LIMIT, &number,
                             error) &&
               channels_add(&sigrok->reader.channels, "", value, 1, (uint32_t)number - 1, error);
    }
    return true;
}

static bool read_keys(struct sigrok *sigrok, char *text, struct error *error) {
    bool in_device = false;
    char *rest;
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        char *equals = strchr(line, '=');
        if (*line == '[')
            in_device = strcasecmp(trim(line), "[device 1]") == 0;
        if (*line == '[' || !in_device || !equals)
            continue;
        *equals = '\0';
        struct error cause;
        if (!read_key(sigrok, trim(line), trim(equals + 1), &cause))
            return fail(error, "in the archive's metadata: %s", cause.cause);
    }
    return true;
}

static bool read_metadata(struct sigrok *sigrok, struct error *error) {
    uint64_t stated;
    if (!member_size(sigrok, "metadata", &stated))
        return fail_foreign_archive(member_size(sigrok, "meta.json", &stated),
                                    member_size(sigrok, "header", &stated), error);
    if (stated > METADATA_LIMIT)
        return fail(error, "the archive's metadata is larger than %d MiB, which is the limit",
                    METADATA_LIMIT >> 20);
    char *text = allocate((size_t)stated + 1, error);
    if (!text)
        return false;
    snprintf(sigrok->member, sizeof sigrok->member, "metadata");
    bool good = open_member(sigrok, error);
    for (size_t size = 0; good && sigrok->file;)
        good = read_member(sigrok, text, (size_t)stated + 1, &size, error);
    good = good && read_keys(sigrok, text, error);
    free(text);
    return good;
}

/* ---- The samples ---- */

/* READ_END after the last. */
static enum read_result read_block(struct sigrok *sigrok, struct error *error) {
    struct samples *samples = &sigrok->samples;
    size_t room;
    uint8_t *block = samples_next_block(samples, &room);
    while (samples->filled < room && (sigrok->file || sigrok->chunk < sigrok->chunk_count)) {
        if (!sigrok->file)
            name_chunk(sigrok, ++sigrok->chunk);
        if ((!sigrok->file && !open_member(sigrok, error)) ||
            !read_member(sigrok, block, room, &samples->filled, error))
            return READ_ERROR;
    }
    sigrok->bytes_read += samples->filled;
    return samples->filled > 0 ? READ_OK : READ_END;
}

static enum read_result read_samples(struct reader *reader, struct batch *batch,
                                     struct error *error) {
    struct sigrok *sigrok = (struct sigrok *)reader;
    enum read_result result = READ_OK;
    for (int32_t i = 0; i < BLOCKS_A_READ && result == READ_OK; i++) {
        if (!samples_scan(&sigrok->samples, batch))
            break;
        result = read_block(sigrok, error);
    }
    sigrok->changes += batch->count;
    if (sigrok->changes > CHANGE_LIMIT_MILLIONS * UINT64_C(1000000)) {
        fail(error, "the pins change more than %d million times, which is the limit",
             CHANGE_LIMIT_MILLIONS);
        return READ_ERROR;
    }
    reader->reached_ps = samples_reached(&sigrok->samples);
    reader->progress = (double)sigrok->bytes_read / (double)sigrok->total_bytes;
    return result;
}

/* ---- The format ---- */

static void connect(struct reader *reader, const struct pinout *pinout) {
    samples_connect(&((struct sigrok *)reader)->samples, pinout);
}

static bool open_archive(struct sigrok *sigrok, struct source *source, struct error *error) {
    int descriptor = source_seekable(source, error);
    if (descriptor < 0)
        return false;
    struct stat facts;
    sigrok->archive_bytes = fstat(descriptor, &facts) == 0 ? (uint64_t)facts.st_size : UINT64_MAX;
    int code;
    sigrok->archive = zip_fdopen(descriptor, 0, &code);
    if (sigrok->archive)
        return true;
    close(descriptor);
    if (code == ZIP_ER_NOZIP)
        return fail(error,
                    "the zip archive has no directory at its end: it is cut short or corrupt");
    zip_error_t cause;
    zip_error_init_with_code(&cause, code);
    fail(error, "the zip archive is corrupt: %s", zip_error_strerror(&cause));
    zip_error_fini(&cause);
    return false;
}

static bool open_session(struct reader *reader, struct source *source, struct rig *rig,
                         struct error *error) {
    struct sigrok *sigrok = (struct sigrok *)reader;
    if (!open_archive(sigrok, source, error) || !read_metadata(sigrok, error))
        return false;
    if (!*sigrok->base || sigrok->samples.size == 0)
        return fail(error, "the session has no logic channels: its metadata gives no capturefile "
                           "and unitsize");
    if (rig->module.capture_rate_hz > 0)
        sigrok->rate_hz = rig->module.capture_rate_hz;
    if (sigrok->rate_hz == 0)
        return fail(error, "the session states no sample rate: give --set capture.rate=RATE");
    /* Some files name more probes than a sample holds. */
    for (size_t i = 0; i < reader->channels.count; i++)
        reader->channels.items[i].width =
            reader->channels.items[i].signal / 8 < sigrok->samples.size;
    if (!survey_samples(sigrok, error))
        return false;
    reader->sampling = sampling_at(sigrok->rate_hz);
    timebase_set(&sigrok->samples.timebase, 1e12 / sigrok->rate_hz);
    uint64_t samples = sigrok->total_bytes / sigrok->samples.size;
    if ((double)samples / sigrok->rate_hz > to_seconds(TIME_LIMIT))
        return fail(error,
                    "at %s the capture is longer than can be simulated; if that rate is "
                    "wrong, give --set capture.rate=RATE",
                    show_hz(sigrok->rate_hz).text);
    return true;
}

static void release(struct reader *reader) {
    struct sigrok *sigrok = (struct sigrok *)reader;
    if (sigrok->file)
        zip_fclose(sigrok->file);
    if (sigrok->archive)
        zip_discard(sigrok->archive);
}

static bool detect(const struct source *source) { return memcmp(source->at, "PK\3\4", 4) == 0; }

const struct format sigrok_format = {
    .detect = detect,
    .size = sizeof(struct sigrok),
    .open = open_session,
    .connect = connect,
    .read = read_samples,
    .release = release,
};
