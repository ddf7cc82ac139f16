/* Opening, closing and errors. */
#include "sim/library/handle.h"

#include "models/base/strings.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Two clocks of a 16 MHz AVR, the quickest that a small microcontroller sets a pin. */
#define DEFAULT_PIN_TIME NANOSECONDS(125)

/* Not in the handle, which a failed open or close does not leave. */
static _Thread_local char latest_error[sizeof(struct error) + 32];

const char *tftsim_error(void) { return latest_error; }
const char *tftsim_version(void) { return VERSION_TEXT; }

int complain(enum tftsim_status status, const struct error *error) {
    if (error->file[0] && error->line)
        snprintf(latest_error, sizeof latest_error, "%s:%" PRIu64 ": %s", error->file, error->line,
                 error->cause);
    else
        snprintf(latest_error, sizeof latest_error, "%s%s%s", error->file,
                 error->file[0] ? ": " : "", error->cause);
    return status;
}

int misuse(struct tftsim *sim, const char *format, ...) {
    FORMAT_INTO(latest_error, format);
    if (sim)
        queue_bytes(sim, CALL_MISUSE, NULL, 0, latest_error, strlen(latest_error));
    return TFTSIM_MISUSE;
}

int status_of(struct tftsim *sim) {
    return sim->failed ? complain(TFTSIM_FAILED, &sim->failure) : TFTSIM_OK;
}

int begin_look(struct tftsim *sim, const char *function) {
    if (!sim)
        return misuse(NULL, "%s: the handle is NULL", function);
    end_run(sim);
    return status_of(sim);
}

int begin_act(struct tftsim *sim, const char *function) {
    const int status = begin_look(sim, function);
    if (status == TFTSIM_OK && sim->finished)
        return misuse(sim, "%s: called after tftsim_finish", function);
    return status;
}

static bool power_on(struct tftsim *sim, const char *module, const char *settings) {
    char text[PAYLOAD_LIMIT];
    const int size = snprintf(text, sizeof text, "%s%c%s", module, '\0', settings);
    if (size < 0 || (size_t)size >= sizeof text)
        return fail(&sim->failure, "the module and the settings are over %d bytes", PAYLOAD_LIMIT);
    queue_bytes(sim, CALL_OPEN, NULL, 0, text, (size_t)size);
    if (!ask(sim))
        return false;
    sim->bus_mask = ((uint32_t)1 << sim->board.bus_width) - 1;
    sim->pin_time_ps = DEFAULT_PIN_TIME;
    sim->clock_read_ps = NEVER;
    return true;
}

struct tftsim *tftsim_open(const char *module, const char *settings) {
    struct tftsim *sim = calloc(1, sizeof *sim);
    if (!sim) {
        snprintf(latest_error, sizeof latest_error, "out of memory");
        return NULL;
    }
    if (link_open(&sim->link, &sim->failure) &&
        power_on(sim, module ? module : "", settings ? settings : ""))
        return sim;
    complain(TFTSIM_FAILED, &sim->failure);
    link_close(&sim->link, &sim->failure);
    free(sim);
    return NULL;
}

int tftsim_finish(struct tftsim *sim) {
    const int status = begin_look(sim, __func__);
    if (status != TFTSIM_OK || sim->finished)
        return status;
    if (sim->in_handler)
        return misuse(sim, "%s: called from a handler", __func__);
    sim->foretold = sim->watched = sim->rose = sim->fell = 0;
    queue(sim, CALL_FINISH, NULL, 0);
    ask(sim);
    /* tftsim finishes its own board, after us. */
    if (!sim->link.board)
        tftsim_wait_for_frame(sim);
    sim->finished = true;
    return status_of(sim);
}

int tftsim_close(struct tftsim *sim) {
    if (!sim)
        return TFTSIM_OK;
    int status = begin_look(sim, __func__);
    if (sim->in_handler)
        return misuse(sim, "%s: called from a handler", __func__);
    if (!link_close(&sim->link, &sim->failure))
        status = complain(TFTSIM_FAILED, &sim->failure);
    free(sim);
    return status;
}
