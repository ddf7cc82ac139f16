/* tftsim test: plays the scenarios under some folders and reports on each. */
#include "sim/report/html.h"
#include "sim/report/junit.h"
#include "sim/report/text.h"
#include "sim/scenario/discover.h"
#include "sim/scenario/suite.h"
#include "sim/support/escape.h"
#include "sim/support/parse.h"
#include "tools/cli.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SHARD_LIMIT = 1000000 };

struct request {
    const char *junit, *html, *jobs_text, *shard_text;
    bool update;
    int64_t jobs, shard, shards;
};

static bool read_jobs(struct request *request, struct error *error) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    request->jobs = MAX(cores, 1);
    return !request->jobs_text ||
           parse_integer(request->jobs_text, "--jobs", 1, SUITE_JOB_LIMIT, &request->jobs, error);
}

/* glibc reserves 64 MB of address space for each thread's heap, which "ulimit -v" counts. */
static void share_one_heap_if_limited(void) {
#ifdef M_ARENA_MAX
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 1);
#endif
}

static bool read_shard(struct request *request, struct error *error) {
    const char *text = request->shard_text ? request->shard_text : "1/1";
    const char *slash = strchr(text, '/');
    char index[32];
    if (!slash || (size_t)(slash - text) >= sizeof index)
        return fail(error, "--shard takes I/N, such as 1/4 for the first of four, not \"%s\"",
                    text);
    snprintf(index, sizeof index, "%.*s", (int)(slash - text), text);
    return parse_integer(slash + 1, "the N of --shard I/N", 1, SHARD_LIMIT, &request->shards,
                         error) &&
           parse_integer(index, "the I of --shard I/N", 1, request->shards, &request->shard, error);
}

static bool discover(struct path_list *list, const struct cli *cli, const char *out_folder,
                     struct error *error) {
    if (!scenarios_discover(list, cli->operands, cli->operand_count, out_folder, error))
        return false;
    return list->count > 0 ||
           fail(error, "no scenario found in %s%s; a scenario is a .json file with \"steps\"",
                cli->operands[0], cli->operand_count > 1 ? " or the other paths" : "");
}

/* With its FILE forgotten, --html would take the first of the scenarios after it for one. */
static bool looks_like_input(const char *path) {
    return access(path, F_OK) == 0 &&
           (path_has_extension(path, ".json") || path_has_extension(path, ".trace") ||
            path_has_extension(path, ".png"));
}

/* A CI job keeps the --out folder and puts its reports there, even when nothing else made it. */
static bool prepare_report(const char *path, const struct path_list *list, const char *out_folder,
                           struct error *error) {
    if (!path)
        return true;
    for (size_t i = 0; i < list->count; i++) {
        if (path_same_file(path, list->paths[i]))
            return fail_at(error, path, 0, "this is a scenario, which a report would overwrite");
    }
    if (looks_like_input(path))
        return fail_at(error, path, 0, "this looks like an input, which a report would overwrite");
    const size_t length = strlen(out_folder);
    const bool inside = length > 0 && strncmp(path, out_folder, length) == 0 &&
                        (path[length] == '/' || path[length - 1] == '/');
    return !inside || path_make_parents(path, error);
}

static void print_result(void *context, const struct result *result) {
    static const char *const words[OUTCOME_COUNT] = {"PASS", "FAIL", "ERROR"};
    FILE *out = context;
    fprintf(out, "%s%-5s%s ",
            text_style(out, result->outcome == OUTCOME_PASSED ? STYLE_GOOD : STYLE_ERROR),
            words[result->outcome], text_style(out, STYLE_PLAIN));
    put_text(out, result->path);
    if (result->name) {
        fprintf(out, "  %s", text_style(out, STYLE_FAINT));
        put_text(out, result->name);
        fputs(text_style(out, STYLE_PLAIN), out);
    }
    fputc('\n', out);
    for (size_t i = 0; i < result->updated.count; i++) {
        fputs("      wrote ", out);
        put_text(out, result->updated.paths[i]);
        fputc('\n', out);
    }
    if (result->outcome != OUTCOME_PASSED)
        result_explain(out, result);
    fflush(out);
}

static enum exit_status run_and_report(struct suite *suite, const struct request *request,
                                       FILE *out) {
    suite->finished = print_result;
    suite->context = out;
    share_one_heap_if_limited();
    suite_run(suite);

    const size_t passed = results_count(suite->results, suite->count, OUTCOME_PASSED);
    enum exit_status status = passed == suite->count ? EXIT_PASSED : EXIT_FAILED;
    fprintf(out, "%s%zu passed, %zu failed%s\n",
            text_style(out, status == EXIT_PASSED ? STYLE_GOOD : STYLE_ERROR), passed,
            suite->count - passed, text_style(out, STYLE_PLAIN));
    fflush(out);
    if (results_count(suite->results, suite->count, OUTCOME_BROKEN) > 0)
        status = EXIT_TROUBLE;

    struct error error;
    if (request->junit && !junit_save(suite->results, suite->count, request->junit, &error))
        status = cli_trouble(&error);
    if (request->html &&
        !html_save_suite(suite->results, suite->count, suite->html_spool, request->html, &error))
        status = cli_trouble(&error);
    return status;
}

/* Dealing the list out in turn spreads a folder of slow scenarios over all the shards. */
static bool prepare(struct suite *suite, const struct path_list *list,
                    const struct request *request, struct error *error) {
    const size_t shards = (size_t)request->shards;
    suite->results = calloc(list->count / shards + 1, sizeof *suite->results);
    if (!suite->results)
        return fail_memory(error);
    for (size_t i = (size_t)request->shard - 1; i < list->count; i += shards)
        suite->results[suite->count++].path = list->paths[i];

    suite->update = request->update;
    suite->jobs = (size_t)request->jobs;
    suite->html_spool = request->html ? tmpfile() : NULL;
    return !request->html || suite->html_spool ||
           fail_system(error, request->html, "create a temporary file");
}

static enum exit_status test(const struct cli *cli, struct request *request) {
    struct path_list list = {0};
    struct suite suite = {.options = &cli->rig};
    struct error error;

    /* Opening one rig first finds a bad --module or --set once, not in every scenario. */
    struct rig rig;
    bool ready = rig_open(&rig, &cli->rig, &error);
    const char *out_folder = rig_out_folder(&rig);
    rig_close(&rig);

    ready = ready && read_jobs(request, &error) && read_shard(request, &error) &&
            discover(&list, cli, out_folder, &error) &&
            prepare_report(request->junit, &list, out_folder, &error) &&
            prepare_report(request->html, &list, out_folder, &error) &&
            prepare(&suite, &list, request, &error);
    const enum exit_status status =
        ready ? run_and_report(&suite, request, cli_text_stream(cli)) : cli_trouble(&error);

    if (suite.html_spool)
        fclose(suite.html_spool);
    for (size_t i = 0; i < suite.count; i++)
        result_free(&suite.results[i]);
    free(suite.results);
    path_list_free(&list);
    return status;
}

enum exit_status command_test(int argc, char **argv) {
    struct request request = {0};
    const struct cli_option options[] = {
        {"junit", "FILE", "write the results as JUnit XML", &request.junit, .output = true},
        {"html", "FILE", "write them as one page, with the screens", &request.html, .output = true},
        {"update", NULL, "write the golden images that differ or are missing",
         .flag = &request.update},
        {"jobs", "N", "play N scenarios at a time (default: one a core)", &request.jobs_text},
        {"shard", "I/N", "play only part I of N, counting from 1", &request.shard_text},
    };
    struct cli cli = {.usage = "test PATH... [OPTION]...",
                      .about = "Plays the JSON scenarios in these files and folders.",
                      .options = options,
                      .option_count = COUNT_OF(options),
                      .shared = CLI_MODULE | CLI_VERDICT | CLI_OUT,
                      .min_operands = 1,
                      .max_operands = SIZE_MAX};
    return cli_parse(&cli, argc, argv) ? test(&cli, &request) : cli.status;
}
