#include "sim/library/own_board.h"

#include "models/base/cache_line.h"
#include "sim/input/firmware/executor.h"
#include "sim/report/json_report.h"
#include "sim/report/png.h"
#include "sim/report/text.h"
#include "sim/report/trace_writer.h"
#include "sim/support/output.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct own_board {
    struct rig rig;
    struct executor executor;
    char *sets; /* what the rig's options point into */
    pid_t process;
    struct output record;
    struct trace_writer *recorder;
    struct channel channel;
};

_Static_assert(_Alignof(struct own_board) <= CACHE_LINE, "cache_line_allocate aligns no further");

/*
 * The environment belongs to the process, so its files go to one board at a time: the first to
 * open. Firmware seldom closes what it opens, and the exit has to find that board.
 */
static struct own_board *_Atomic writer_of_files;

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static bool open_rig(struct own_board *own, struct error *error) {
    struct rig_options options = {.module = variable("TFTSIM_MODULE")};
    const char *sets = variable("TFTSIM_SET");
    char *list = own->sets = strdup(sets ? sets : "");
    if (!list)
        return fail_memory(error);
    for (const char *set = next_setting(&list); set; set = next_setting(&list)) {
        if (options.set_count == RIG_LIST_LIMIT)
            return fail(error, "TFTSIM_SET has more than %d settings", RIG_LIST_LIMIT);
        options.sets[options.set_count++] = set;
    }
    return rig_open(&own->rig, &options, error);
}

static bool start_files(struct own_board *own, struct error *error) {
    struct own_board *nobody = NULL;
    const char *path = variable("TFTSIM_RECORD");
    if (!atomic_compare_exchange_strong(&writer_of_files, &nobody, own) || !path)
        return true;
    if (output_open(&own->record, path, error))
        own->recorder = trace_writer_open(&own->rig, own->record.stream, path, error);
    return own->recorder != NULL;
}

/* One file that fails does not hold back the others. */
static bool write_files(struct own_board *own, struct error *error) {
    const char *png = variable("TFTSIM_PNG"), *json = variable("TFTSIM_JSON");
    if (!own->executor.opened || !(own->recorder || png || json))
        return true;
    bool written = own_board_play(own, error);
    executor_finish(&own->executor);
    if (own->recorder)
        written &= trace_writer_close(own->recorder, error) && output_commit(&own->record, error);
    own->recorder = NULL;
    if (png)
        written &= image_save(board_screen(own->rig.board), png, error);
    if (json)
        written &= json_report_save(&own->rig, json, error);
    return written;
}

static bool give_up_files(struct own_board *own) {
    return atomic_compare_exchange_strong(&writer_of_files, &own, NULL);
}

/* The user has asked for these files, and at an exit no caller is left to tell of a failure. */
__attribute__((destructor)) static void write_files_at_exit(void) {
    struct own_board *own = writer_of_files;
    struct error error;
    if (own && own->process == getpid() && give_up_files(own) && !write_files(own, &error))
        text_error(stderr, &error);
}

struct own_board *own_board_open(struct error *error) {
    struct own_board *own = cache_line_allocate(sizeof *own);
    if (!own) {
        fail_memory(error);
        return NULL;
    }
    memset(own, 0, offsetof(struct own_board, channel.queue));
    own->process = getpid();
    own->executor = (struct executor){&own->rig, &own->channel, .finishes = true};
    if (open_rig(own, error) && start_files(own, error))
        return own;
    own_board_close(own, &(struct error){0});
    return NULL;
}

struct channel *own_board_channel(struct own_board *own) {
    return &own->channel;
}

bool own_board_play(struct own_board *own, struct error *error) {
    enum execution execution;
    do
        execution = executor_run(&own->executor, NEVER, error);
    while (execution == EXECUTION_PAUSED);
    if (execution == EXECUTION_GARBLED)
        return fail(error, "the program has overwritten the library's memory");
    return execution != EXECUTION_FAILED;
}

bool own_board_close(struct own_board *own, struct error *error) {
    const bool written = !give_up_files(own) || write_files(own, error);
    trace_writer_close(own->recorder, &(struct error){0});
    output_discard(&own->record);
    executor_close(&own->executor);
    rig_close(&own->rig);
    free(own->sets);
    cache_line_free(own);
    return written;
}
