#include "sim/scenario/suite.h"

#include "sim/report/html.h"
#include "sim/scenario/scenario.h"
#include "sim/support/wall_clock.h"

#include <pthread.h>

/* Ample, and small enough that many workers fit under a limit on address space. */
enum { WORKER_STACK_SIZE = 1 << 20 };

struct queue {
    const struct suite *suite;
    pthread_mutex_t lock;   /* for the two below, each `known` and the calls of `finished` */
    size_t taken, reported; /* how many results a worker has begun, and the caller seen */
};

/* Should memory run out, the image is still written, and only goes unlisted. */
static void note_update(void *context, const char *path) {
    struct result *result = context;
    path_list_add(&result->updated, path);
}

static bool play(const struct suite *suite, struct rig *rig, struct result *result,
                 struct error *error) {
    const struct scenario_options options = {suite->update, note_update, result};
    struct scenario *scenario =
        scenario_play(rig, source_open(result->path, error), &options, error);
    if (!scenario)
        return false;
    board_finish(rig->board);
    scenario_finish(scenario);
    const bool kept =
        board_check(rig->board, error) && result_keep(result, rig, scenario_name(scenario), error);
    scenario_free(scenario);
    return kept && (!suite->html_spool || html_spool(suite->html_spool, rig, result, error));
}

static void run_one(const struct suite *suite, struct result *result) {
    const double start_seconds = wall_s();
    struct evidence evidence = {0};
    struct error error;
    struct rig rig;
    const bool opened = rig_open(&rig, suite->options, &error);
    rig.evidence = suite->html_spool ? &evidence : NULL;
    if (!opened || !play(suite, &rig, result, &error)) {
        fail_within(&error, result->path, 0);
        result_break(result, &error);
    }
    rig_close(&rig);
    evidence_free(&evidence);
    result->seconds = wall_s() - start_seconds;
}

static void *work(void *context) {
    struct queue *queue = context;
    const struct suite *suite = queue->suite;
    pthread_mutex_lock(&queue->lock);
    while (queue->taken < suite->count) {
        struct result *result = &suite->results[queue->taken++];
        pthread_mutex_unlock(&queue->lock);
        run_one(suite, result);
        pthread_mutex_lock(&queue->lock);

        result->known = true;
        while (queue->reported < suite->count && suite->results[queue->reported].known)
            suite->finished(suite->context, &suite->results[queue->reported++]);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

/* The caller is one of the workers, so the suite runs even where no thread can be started. */
void suite_run(const struct suite *suite) {
    struct queue queue = {.suite = suite, .lock = PTHREAD_MUTEX_INITIALIZER};
    const size_t workers = MIN(MIN(suite->jobs, suite->count), SUITE_JOB_LIMIT);
    pthread_t threads[SUITE_JOB_LIMIT];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WORKER_STACK_SIZE);
    size_t started = 0;
    while (started + 1 < workers &&
           pthread_create(&threads[started], &attributes, work, &queue) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    work(&queue);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    pthread_mutex_destroy(&queue.lock);
}
