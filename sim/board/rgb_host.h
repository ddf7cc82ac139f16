/* A host that drives a bare panel: it scans one image out, over and over. */
#ifndef SIM_BOARD_RGB_HOST_H
#define SIM_BOARD_RGB_HOST_H

#include "models/base/findings.h"
#include "models/base/scan.h"

struct rgb_host {
    struct video_timing timing; /* the latest, even after the signals stop */
    bool ever_driven, ever_sent;
    struct origin timing_origin, image_origin;
    /* Both are the size of the glass. `next` waits for the start of a frame. */
    struct image image, next;
    bool next_waiting;
    struct scan scan;
    uint32_t wide_line[IMAGE_SIDE_LIMIT]; /* for a raster that is larger than the glass */
};

/* False when memory runs out; rgb_host_free is safe either way. The host starts with black. */
bool rgb_host_init(struct rgb_host *host, int32_t width, int32_t height, struct scan_sink sink);
void rgb_host_free(struct rgb_host *host);

/* A timing that differs from the last begins a new frame. NULL stops the signals. */
void rgb_host_drive(struct rgb_host *host, const struct video_timing *timing, picos now_ps);

/* An image of another size than the glass is cut off, or filled out with black. */
void rgb_host_send(struct rgb_host *host, const struct image *image, picos now_ps);

#endif
