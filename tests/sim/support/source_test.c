#include "sim/support/source.h"
#include "tests/support/harness.h"

#include <stdlib.h>
#include <string.h>

/* The lines, each followed by "|", or the error. */
static const char *lines_of(const void *bytes, size_t size) {
    struct error error;
    struct source *source = source_from_memory("in", bytes, size, &error);
    const char *all = "";
    char *line = NULL;
    size_t length = 0;
    enum read_result result = source ? READ_OK : READ_ERROR;
    while (result == READ_OK && (result = source_line(source, &line, &length, &error)) == READ_OK)
        all = text_of("%s%s|", all, length > 40 ? text_of("%zu bytes", length) : line);
    source_close(source);
    return result == READ_END ? all
                              : text_of("%s:%d: %s", error.file, (int)error.line, error.cause);
}

#define LINES_OF(literal) lines_of(literal, sizeof(literal) - 1)

Test(source, every_line_ending_ends_a_line) {
    cr_assert_str_eq(LINES_OF("a\nb\r\nc\rd"), "a|b|c|d|");
    cr_assert_str_eq(LINES_OF("a\r\n\r\n"), "a||");
}

Test(source, every_encoding_gives_utf8) {
    cr_assert_str_eq(LINES_OF("\xEF\xBB\xBFx\n\xC2\xB5"), "x|µ|");
    cr_assert_str_eq(LINES_OF("\xFF\xFEx\0\n\0\xB5\0"), "x|µ|");
    cr_assert_str_eq(LINES_OF("\xFE\xFF\0x\0\n\0\xB5"), "x|µ|");
    cr_assert_str_eq(LINES_OF("x\0\n\0\xB5\0"), "x|µ|");
    cr_assert_str_eq(LINES_OF("\0x\0\n\0\xB5"), "x|µ|");
    cr_assert_str_eq(LINES_OF("\xFF\xFE\0\0x\0\0\0\xB5\0\0\0"), "xµ|");
    cr_assert_str_eq(LINES_OF("\xFF\xFE\x3D\xD8\x00\xDE"), "\xF0\x9F\x98\x80|");
}

Test(source, what_is_not_text_is_refused_with_the_cause) {
    cr_assert_str_eq(LINES_OF(""), "in:0: the file is empty");
    cr_assert_str_eq(LINES_OF("\xEF\xBB\xBF"), "in:0: the file is empty");
    cr_assert_str_eq(LINES_OF("abc\nd\0e"), "in:2: a zero byte: this is not a text file");
    cr_assert_str_eq(LINES_OF("\xFF\xFEx\0y"), "in:0: this UTF-16 text ends inside a character");
}

Test(source, a_line_ending_or_a_character_may_straddle_two_reads) {
    enum { BLOCK = 65536 };
    static char bytes[BLOCK + 8];
    memset(bytes, 'x', sizeof bytes);
    bytes[BLOCK - 1] = '\r';
    bytes[BLOCK] = '\n';
    cr_assert_str_eq(lines_of(bytes, BLOCK + 2), "65535 bytes|x|");

    static uint16_t wide[BLOCK / 2 + 1] = {0xFEFF};
    for (size_t i = 1; i < BLOCK / 2 - 1; i++)
        wide[i] = i == BLOCK / 2 - 2 ? '\n' : 'x';
    wide[BLOCK / 2 - 1] = 0xD83D;
    wide[BLOCK / 2] = 0xDE00;
    cr_assert_str_eq(lines_of(wide, sizeof wide), "32765 bytes|\xF0\x9F\x98\x80|");
}

Test(source, a_line_has_a_limit) {
    const size_t size = SOURCE_LINE_LIMIT + (1 << 20);
    char *bytes = malloc(size);
    cr_assert_not_null(bytes);
    memset(bytes, 'x', size);
    cr_assert_str_eq(lines_of(bytes, SOURCE_LINE_LIMIT), "16777216 bytes|");
    cr_assert_str_eq(lines_of(bytes, size), "in:1: a line is longer than the limit of 16 MiB");
    free(bytes);
}

Test(source, whole_text_is_made_plain) {
    static const char bytes[] = "caf\xE9 \x80\xA0x\r\n";
    struct error error;
    struct source *source = source_from_memory("in", bytes, sizeof bytes - 1, &error);
    char *text = source_text(source, 1024, &error);
    cr_assert_str_eq(text, "café € x\n");
    free(text);
    source_close(source);
}

Test(source, a_folder_or_a_missing_file_is_an_error) {
    struct error error;
    cr_assert_null(source_open("tests", &error));
    expect_contains(error.cause, "Is a directory");
    cr_assert_null(source_open("no-such-file", &error));
    cr_assert_str_eq(error.file, "no-such-file");
}
