#include "sim/board/rgb_host.h"

#include <string.h>

/* The pixel clock is counted in millihertz, within limits that no panel comes near. */
enum { PARTS_OF_A_HERTZ = 1000 };
#define CLOCK_LIMIT_HZ 1e11

static struct scan_axis axis_of(const struct video_axis *axis) {
    return scan_axis_of(video_total(axis), video_sync_to_data(axis), axis->active);
}

static void take_next_image(struct rgb_host *host) {
    if (!host->next_waiting)
        return;
    const struct image shown = host->image;
    host->image = host->next;
    host->next = shown;
    host->next_waiting = false;
    scan_mark_all_stale(&host->scan);
}

static void begin_frame(void *context, struct scan_raster *raster) {
    struct rgb_host *host = context;
    const struct video_axis *h = &host->timing.h, *v = &host->timing.v;
    *raster =
        (struct scan_raster){axis_of(h), axis_of(v), video_sync_to_data(h), video_sync_to_data(v)};
    take_next_image(host);
}

/* Copies a row of the image, which may have no such row, into a line of another length. */
static void fit_row(uint32_t *line, int32_t length, const struct image *image, int32_t y) {
    const size_t kept = y < image->height ? (size_t)MIN(length, image->width) : 0;
    if (kept > 0)
        memcpy(line, image_row(image, y), kept * sizeof *line);
    memset(line + kept, 0, ((size_t)length - kept) * sizeof *line);
}

static const uint32_t *make_line(void *context, int32_t y) {
    struct rgb_host *host = context;
    if (y < host->image.height && host->scan.raster.h.count <= host->image.width)
        return image_row(&host->image, y);
    fit_row(host->wide_line, host->scan.raster.h.count, &host->image, y);
    return host->wide_line;
}

bool rgb_host_init(struct rgb_host *host, int32_t width, int32_t height, struct scan_sink sink) {
    memset(host, 0, sizeof *host);
    scan_init(&host->scan, (struct scan_source){begin_frame, make_line, host}, sink);
    return image_create(&host->image, width, height) && image_create(&host->next, width, height);
}

void rgb_host_free(struct rgb_host *host) {
    image_free(&host->image);
    image_free(&host->next);
}

static bool same_timing(const struct video_timing *a, const struct video_timing *b) {
    return a->pclk_hz == b->pclk_hz && memcmp(&a->h, &b->h, sizeof a->h) == 0 &&
           memcmp(&a->v, &b->v, sizeof a->v) == 0 &&
           memcmp(&a->polarity, &b->polarity, sizeof a->polarity) == 0;
}

void rgb_host_drive(struct rgb_host *host, const struct video_timing *timing, picos now_ps) {
    scan_advance(&host->scan, now_ps);
    if (!timing) {
        scan_stop(&host->scan);
        return;
    }
    if (host->scan.running && same_timing(timing, &host->timing))
        return;
    const double ticks = fmin(timing->pclk_hz, CLOCK_LIMIT_HZ) * PARTS_OF_A_HERTZ;
    const struct rate rate = {(uint64_t)llround(fmax(ticks, 1)), PARTS_OF_A_HERTZ};
    host->timing = *timing;
    host->ever_driven = true;
    scan_retime(&host->scan, rate, now_ps);
    scan_start(&host->scan, rate, now_ps);
}

void rgb_host_send(struct rgb_host *host, const struct image *image, picos now_ps) {
    scan_advance(&host->scan, now_ps);
    for (int32_t y = 0; y < host->next.height; y++)
        fit_row(image_row(&host->next, y), host->next.width, image, y);
    host->next_waiting = host->ever_sent = true;
    /* A frame that has sent no pixel yet is as good as the next. */
    if (!host->scan.running || host->scan.line == 0)
        take_next_image(host);
}
