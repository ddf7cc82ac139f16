#include "tools/window/pace.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define LAG_LIMIT_S 0.1

static const double speeds[] = {
    1.0 / 10000, 1.0 / 3000, 1.0 / 1000, 1.0 / 300, 1.0 / 100, 1.0 / 30, 1.0 / 10, 1.0 / 3,
    1,           2,          4,          10,        30,        100,      1000,
};

bool pace_start(struct pace *pace, const char *text, struct error *error) {
    *pace = (struct pace){.speed = 1, .paused = text && strcasecmp(text, "paused") == 0};
    if (!text || pace->paused)
        return true;

    char *end;
    pace->speed = strtod(text, &end);
    if (*end == '/')
        pace->speed /= strtod(end + 1, &end);
    const bool whole = *end == '\0' || strcasecmp(end, "x") == 0;
    if (whole && pace->speed >= speeds[0] && pace->speed <= speeds[COUNT_OF(speeds) - 1])
        return true;
    return fail(error, "the speed \"%s\" is neither \"paused\" nor a number from 1/%.0f to %.0f",
                text, 1 / speeds[0], speeds[COUNT_OF(speeds) - 1]);
}

void pace_mark(struct pace *pace, picos time_ps, double wall_s) {
    pace->mark_ps = time_ps;
    pace->mark_s = wall_s;
}

double pace_delay_s(struct pace *pace, picos time_ps, double wall_s) {
    const double due_s = pace->mark_s + to_seconds(time_ps - pace->mark_ps) / pace->speed;
    pace_mark(pace, time_ps, wall_s - due_s > LAG_LIMIT_S ? wall_s : due_s);
    return fmax(0, due_s - wall_s);
}

/* Round slices keep the times in a recording short. */
picos pace_slice(const struct pace *pace) {
    const picos slice_ps = NANOSECONDS(llround(PACE_SLICE_S * pace->speed * 1e9));
    return slice_ps > MILLISECONDS(1) ? slice_ps - slice_ps % MICROSECONDS(100) : slice_ps;
}

void pace_slower(struct pace *pace) {
    size_t next = COUNT_OF(speeds) - 1;
    while (next > 0 && speeds[next] >= pace->speed)
        next--;
    pace->speed = speeds[next];
}

void pace_faster(struct pace *pace) {
    size_t next = 0;
    while (next < COUNT_OF(speeds) - 1 && speeds[next] <= pace->speed)
        next++;
    pace->speed = speeds[next];
}

struct shown pace_show(const struct pace *pace) {
    struct shown shown;
    if (pace->speed < 1)
        snprintf(shown.text, sizeof shown.text, "1/%.5gx", 1 / pace->speed);
    else
        snprintf(shown.text, sizeof shown.text, "%.4gx", pace->speed);
    return shown;
}
