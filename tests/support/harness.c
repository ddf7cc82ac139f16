#include "tests/support/harness.h"

#include "sim/input/trace.h"
#include "sim/support/path.h"

#include <fcntl.h>
#include <ftw.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static struct kept {
    struct kept *next;
    void *block;
    bool is_rig;
} * kept;

static char scratch[1024];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where) {
    (void)status, (void)kind, (void)where;
    return remove(path);
}

static void clean_up(void) {
    while (kept) {
        struct kept *first = kept;
        kept = first->next;
        if (first->is_rig)
            rig_close(first->block);
        free(first->block);
        free(first);
    }
    if (scratch[0])
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static void *keep(size_t size, bool is_rig) {
    if (!kept)
        atexit(clean_up);
    struct kept *entry = malloc(sizeof *entry);
    void *block = calloc(1, size);
    if (!entry || !block)
        abort();
    *entry = (struct kept){kept, block, is_rig};
    kept = entry;
    return block;
}

PRINTF_LIKE(1, 0) static const char *format_text(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = keep(size, false);
    vsnprintf(text, size, format, arguments);
    return text;
}

#define FORMATTED(text, format)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *const text = format_text(format, arguments);                                       \
    va_end(arguments)

const char *text_of(const char *format, ...) {
    FORMATTED(text, format);
    return text;
}

static const char *environment_or(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

const char *scratch_path(const char *name) {
    if (!scratch[0]) {
        snprintf(scratch, sizeof scratch, "%s/tftsim-test-XXXXXX",
                 environment_or("TMPDIR", "/tmp"));
        cr_assert_not_null(mkdtemp(scratch));
    }
    return text_of("%s/%s", scratch, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    struct error error;
    cr_assert(path_make_parents(path, &error), "%s", error.cause);
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file, "cannot write %s", path);
    cr_assert_eq(fwrite(bytes, 1, size, file), size);
    fclose(file);
    return path;
}

const char *scratch_file(const char *name, const char *text) {
    return scratch_bytes(name, text, strlen(text));
}

const char *file_contents(const char *path, size_t *size) {
    struct stat status = {0};
    FILE *file = fopen(path, "rb");
    cr_assert(file && fstat(fileno(file), &status) == 0, "cannot read %s", path);
    char *bytes = keep((size_t)status.st_size + 1, false);
    const size_t got = fread(bytes, 1, (size_t)status.st_size, file);
    fclose(file);
    if (size)
        *size = got;
    return bytes;
}

const char *shared_path(const char *name) {
    const char *path = text_of("../shared/%s", name);
    if (access("../shared/captures", F_OK) != 0)
        cr_skip_test("../shared is absent");
    return path;
}

struct rig *new_rig(const struct rig_options *options) {
    struct rig_options own = options ? *options : (struct rig_options){0};
    own.out = own.out ? own.out : scratch_path("out");
    struct rig *rig = keep(sizeof *rig, true);
    struct error error;
    cr_assert(rig_open(rig, &own, &error), "%s", error.cause);
    return rig;
}

void play_on(struct rig *rig, const char *format, ...) {
    FORMATTED(text, format);
    struct error error;
    struct source *source = source_from_memory("test.trace", text, strlen(text), &error);
    cr_assert(input_play(trace_open(rig, source, &error), &error) && rig_start(rig, &error),
              "%s:%d: %s", error.file, (int)error.line, error.cause);
}

struct rig *play(const char *format, ...) {
    FORMATTED(text, format);
    struct rig *rig = new_rig(NULL);
    play_on(rig, "%s", text);
    board_finish(rig->board);
    return rig;
}

struct ran run_argv(const char *input, const char *const *argv) {
    const char *in = scratch_file(".stdin", input ? input : "");
    const char *out = scratch_path(".stdout"), *err = scratch_path(".stderr");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, in, O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out, O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err, O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
    pid_t child = 0;
    const int failure = posix_spawnp(&child, argv[0], &actions, NULL, (char *const *)argv, environ);
    posix_spawn_file_actions_destroy(&actions);
    cr_assert_eq(failure, 0, "cannot start %s: %s", argv[0], strerror(failure));

    int status = 0;
    cr_assert_eq(waitpid(child, &status, 0), child);
    const struct ran ran = {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                            file_contents(out, NULL), file_contents(err, NULL)};
    /* A sanitizer's status, 1, could pass for that of a failed run. */
    cr_assert(!strstr(ran.err, "Sanitizer:") && !strstr(ran.err, "runtime error:"), "%s", ran.err);
    return ran;
}

const char *built(const char *name) {
    return text_of("%s/%s", environment_or("TEST_BUILD", "build"), name);
}

static const char *listing(const struct findings *log) {
    const char *text = log->count ? "" : "no findings";
    for (size_t i = 0; i < log->count; i++)
        text = text_of("%s\n  %s %s: %s", text, severity_name(log->items[i].severity),
                       rules[log->items[i].rule].name, log->items[i].message);
    return text;
}

static void record(const char *what, enum rule rule) {
    FILE *file = fopen(environment_or("TEST_RULE_LOG", "/dev/null"), "a");
    cr_assert_not_null(file);
    fprintf(file, "%s %s\n", what, rules[rule].name);
    fclose(file);
}

const struct finding *expect_raised(const struct findings *log, enum rule rule,
                                    enum severity severity) {
    const struct finding *finding = findings_worst(log, rule);
    cr_assert(finding && finding->severity == severity, "expected %s %s, got %s",
              severity_name(severity), rules[rule].name, listing(log));
    cr_assert_leq(severity, rules[rule].worst, "%s is worse than its table says", rules[rule].name);
    record("raised", rule);
    return finding;
}

void expect_avoided(const struct findings *log, enum rule rule) {
    cr_assert_null(findings_worst(log, rule), "expected no %s, got %s", rules[rule].name,
                   listing(log));
    record("avoided", rule);
}

void expect_clean(const struct findings *log) {
    cr_assert_eq(findings_count(log, SEVERITY_NOTE), log->count, "expected notes at most, got %s",
                 listing(log));
}

void expect_contains(const char *text, const char *part) {
    cr_assert_not_null(strstr(text, part), "expected \"%s\" in:\n%s", part, text);
}

void expect_same_file(const char *first, const char *second) {
    size_t sizes[2] = {0};
    const char *a = file_contents(first, &sizes[0]), *b = file_contents(second, &sizes[1]);
    cr_assert(sizes[0] == sizes[1] && memcmp(a, b, sizes[0]) == 0, "%s differs from %s", first,
              second);
}

const struct findings *findings_of(struct rig *rig) {
    board_catch_up(rig->board);
    return board_findings(rig->board);
}
