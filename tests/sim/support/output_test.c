#include "sim/support/escape.h"
#include "sim/support/output.h"
#include "tests/support/harness.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static struct error error;

static const char *files_in(const char *folder) {
    return run_argv(NULL, (const char *const[]){"ls", "-A", scratch_path(folder), NULL}).out;
}

Test(output, the_old_file_stands_until_the_commit) {
    const char *path = scratch_file("d/file", "old");
    chmod(path, 0640);
    struct output output;
    cr_assert(output_open(&output, path, &error));
    fputs("new", output.stream);
    fflush(output.stream);
    cr_assert_str_eq(file_contents(path, NULL), "old");
    cr_assert(output_commit(&output, &error));
    cr_assert_str_eq(file_contents(path, NULL), "new");
    cr_assert_str_eq(files_in("d"), "file\n");
    struct stat status;
    cr_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0640);
}

Test(output, a_signal_would_find_nothing_to_strand) {
    struct output output;
    cr_assert(output_open(&output, scratch_file("d/file", "old"), &error));
    const bool nameless = output.nameless;
    const char *files = files_in("d");
    output_discard(&output);
    if (!nameless)
        cr_skip_test("this file system has no nameless files");
    cr_assert_str_eq(files, "file\n");
}

Test(output, a_failed_write_leaves_the_old_file_and_no_other) {
    const char *path = scratch_file("d/file", "old");
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, limit.rlim_max});
    struct output output;
    const bool opened = output_open(&output, path, &error);
    const bool committed =
        opened && fprintf(output.stream, "%2000s", "") && output_commit(&output, &error);
    setrlimit(RLIMIT_FSIZE, &limit);

    cr_assert(opened && !committed);
    cr_assert_str_eq(error.file, path);
    cr_assert_str_eq(file_contents(path, NULL), "old");
    cr_assert_str_eq(files_in("d"), "file\n");
}

Test(output, an_input_cannot_write_outside_its_folder) {
    const char *out = scratch_path("out");
    struct path path;
    cr_assert(path_under(&path, out, "menus/a..b.png", &error));
    cr_assert_eq(access(scratch_path("out/menus"), F_OK), 0);
    cr_assert_eq(symlink("..", scratch_path("out/up")), 0);
    cr_assert_eq(symlink("../nothing", scratch_path("out/link.png")), 0);

    const char *const escapes[] = {"../a.png", "menus/../../a.png", scratch_path("a.png"),
                                   "up/a.png", "link.png",          ".."};
    for (size_t i = 0; i < COUNT_OF(escapes); i++) {
        cr_assert_not(path_under(&path, out, escapes[i], &error), "%s", escapes[i]);
        expect_contains(error.cause, "outside --out");
    }
}

Test(output, paths_are_relative_to_the_file_that_names_them) {
    struct path path;
    cr_assert(path_beside(&path, "a/b.trace", "parts\\c.trace", &error));
    cr_assert_str_eq(path.text, "a/parts/c.trace");
    cr_assert(path_beside(&path, "a/b.trace", "/c", &error));
    cr_assert_str_eq(path.text, "/c");
    cr_assert(path_beside(&path, "b.trace", "-", &error));
    cr_assert_str_eq(path.text, "./-");
    cr_assert(path_from(&path, scratch_file("ab/c/x", ""), scratch_file("abc/y", ""), &error));
    cr_assert_str_eq(path.text, "../../abc/y");
}

static const char *escaped(void (*put)(FILE *, const char *), const char *text) {
    const char *path = scratch_path("escaped");
    FILE *out = fopen(path, "w");
    cr_assert_not_null(out);
    put(out, text);
    fclose(out);
    return file_contents(path, NULL);
}

Test(output, text_stays_text) {
    cr_assert_str_eq(escaped(put_text, "a\033[2J\n\xC2\x9B caf\xE9 µ"),
                     "a\\x1B[2J\\x0A\\x9B café µ");
    cr_assert_str_eq(escaped(put_markup, "<a b=\"'\">&\001]]>"),
                     "&lt;a b=&quot;&#39;&quot;&gt;&amp;\\x01]]&gt;");
}
