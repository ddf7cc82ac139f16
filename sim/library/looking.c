/* The screen, the findings and the settings. */
#include "sim/library/handle.h"

#include "models/base/rules.h"
#include "sim/report/png.h"

#include <string.h>

_Static_assert((int)TFTSIM_NOTE == (int)SEVERITY_NOTE && (int)TFTSIM_ERROR == (int)SEVERITY_ERROR,
               "these numbers are built into users' programs");

const char *tftsim_setting(struct tftsim *sim, const char *key) {
    if (begin_look(sim, __func__) != TFTSIM_OK)
        return NULL;
    const char *name = key ? key : "";
    queue_bytes(sim, CALL_SETTING, NULL, 0, name, strnlen(name, PAYLOAD_LIMIT));
    if (ask(sim) && sim->board.result) {
        memcpy(sim->setting, sim->link.channel->reply.text, sizeof sim->setting - 1);
        return sim->setting;
    }
    if (status_of(sim) == TFTSIM_OK)
        misuse(sim, "%s: %s", __func__, sim->link.channel->reply.text);
    return NULL;
}

/* ---- The screen ---- */

int tftsim_width(struct tftsim *sim) {
    const int status = begin_look(sim, __func__);
    return status ? status : sim->board.width;
}

int tftsim_height(struct tftsim *sim) {
    const int status = begin_look(sim, __func__);
    return status ? status : sim->board.height;
}

int check_position(struct tftsim *sim, const char *function, int x, int y) {
    if (x >= 0 && x < sim->board.width && y >= 0 && y < sim->board.height)
        return TFTSIM_OK;
    return misuse(sim, "%s: %d, %d is outside the screen of %d x %d", function, x, y,
                  sim->board.width, sim->board.height);
}

int tftsim_wait_for_frame(struct tftsim *sim) {
    int status = begin_act(sim, __func__);
    /* The frame under way has begun too early, and the one after it has not. */
    for (int32_t frame = 0; frame < 2 && status == TFTSIM_OK; frame++) {
        queue(sim, CALL_FRAME, NULL, 0);
        ask(sim);
        const picos whole_ps = sim->board.result;
        status =
            wait_until(sim, whole_ps != NEVER ? whole_ps : sim->board.now_ps + sim->pin_time_ps);
    }
    return status;
}

static int fetch_pixels(struct tftsim *sim, uint32_t *pixels, size_t first, size_t count) {
    for (size_t done = 0; done < count;) {
        const size_t part = MIN(count - done, REPLY_BYTES / sizeof *pixels);
        queue(sim, CALL_SCREEN, ARGUMENTS((uint32_t)(first + done), (uint32_t)part));
        if (!ask(sim))
            return status_of(sim);
        memcpy(pixels + done, sim->link.channel->reply.bytes, part * sizeof *pixels);
        done += part;
    }
    return TFTSIM_OK;
}

int32_t tftsim_pixel(struct tftsim *sim, int x, int y) {
    int status = begin_look(sim, __func__);
    if (status == TFTSIM_OK)
        status = check_position(sim, __func__, x, y);
    uint32_t pixel = 0;
    if (status == TFTSIM_OK)
        status = fetch_pixels(sim, &pixel, (size_t)y * (size_t)sim->board.width + (size_t)x, 1);
    return status ? status : (int32_t)pixel;
}

int tftsim_screen(struct tftsim *sim, uint32_t *pixels, size_t capacity) {
    const int status = begin_look(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    const size_t area = (size_t)sim->board.width * (size_t)sim->board.height;
    if (!pixels || capacity < area)
        return misuse(sim, "%s: the screen needs room for %zu pixels", __func__, area);
    return fetch_pixels(sim, pixels, 0, area);
}

int tftsim_save_png(struct tftsim *sim, const char *path) {
    int status = begin_look(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    if (!path)
        return misuse(sim, "%s: the path is NULL", __func__);
    struct error error;
    struct image screen;
    if (!image_create(&screen, sim->board.width, sim->board.height)) {
        fail_memory(&error);
        return complain(TFTSIM_FAILED, &error);
    }
    status = fetch_pixels(sim, screen.pixels, 0, image_area(&screen));
    if (status == TFTSIM_OK && !image_save(&screen, path, &error))
        status = complain(TFTSIM_FAILED, &error);
    image_free(&screen);
    return status;
}

/* ---- Findings ---- */

int tftsim_count_findings(struct tftsim *sim, int severity) {
    const int status = begin_look(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    if (severity < TFTSIM_NOTE || severity > TFTSIM_ERROR)
        return misuse(sim, "%s: %d is not a tftsim_severity", __func__, severity);
    queue(sim, CALL_COUNT, ARGUMENTS((uint32_t)severity));
    return ask(sim) ? (int)sim->board.result : status_of(sim);
}

const struct tftsim_finding *tftsim_get_finding(struct tftsim *sim, int index) {
    if (begin_look(sim, __func__) != TFTSIM_OK)
        return NULL;
    queue(sim, CALL_FINDING, ARGUMENTS((uint32_t)index));
    ask(sim);
    if (status_of(sim) != TFTSIM_OK || !sim->board.result)
        return NULL;
    const struct reply_finding *text = &sim->finding_text;
    sim->finding_text = sim->link.channel->reply.finding;
    sim->finding = (struct tftsim_finding){
        .rule = text->rule,
        .severity = (int)text->severity,
        .count = text->count,
        .time_ns = text->time_ps / NANOSECONDS(1),
        .message = text->message,
        .source = text->source,
        .fix = text->fix,
    };
    return &sim->finding;
}

int tftsim_print_report(struct tftsim *sim, FILE *out) {
    const int status = begin_look(sim, __func__);
    if (status != TFTSIM_OK)
        return status;
    if (!out)
        return misuse(sim, "%s: the stream is NULL", __func__);
    queue(sim, CALL_REPORT, NULL, 0);
    if (!ask(sim))
        return status_of(sim);
    if (fprintf(out, "%.*s", REPLY_BYTES, sim->link.channel->reply.text) >= 0 && fflush(out) == 0)
        return TFTSIM_OK;
    struct error error;
    fail_system(&error, "", "write the report");
    return complain(TFTSIM_FAILED, &error);
}
