/*
 * A sigrok session. Changed bytes seldom pass a zip's checksums, so an input that is not an archive
 * is packed into one: the metadata up to its first zero byte, and the samples after it.
 */
#include "tests/fuzz/capture.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <zip.h>

static void add_member(zip_t *archive, const char *name, const uint8_t *bytes, size_t size) {
    zip_int64_t index = zip_file_add(archive, name, zip_source_buffer(archive, bytes, size, 0), 0);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

static void replay_packed(const uint8_t *data, size_t text_size, size_t size) {
    enum { ZIP_OVERHEAD = 1024 };
    zip_source_t *packed = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(packed, ZIP_TRUNCATE, NULL);
    size_t half = (size - text_size) / 2;
    zip_source_keep(packed);
    add_member(archive, "metadata", data, text_size);
    add_member(archive, "logic-1-1", data + text_size, half);
    add_member(archive, "logic-1-2", data + text_size + half, size - text_size - half);
    uint8_t *bytes = malloc(size + ZIP_OVERHEAD);
    if (!bytes || zip_close(archive) != 0 || zip_source_open(packed) != 0)
        abort();
    replay_bytes(bytes, (size_t)zip_source_read(packed, bytes, size + ZIP_OVERHEAD), NULL);
    zip_source_close(packed);
    zip_source_free(packed);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2 || memcmp(data, "PK", 2) == 0)
        replay_bytes(data, size, NULL);
    else
        replay_packed(data, strnlen((const char *)data, size), size);
    return 0;
}
