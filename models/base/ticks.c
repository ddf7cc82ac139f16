#include "models/base/ticks.h"

__extension__ typedef unsigned __int128 wide;

static const picos second_ps = SECONDS(1), limit_ps = TIME_LIMIT;

static wide span_ps(struct rate rate) { return (wide)rate.seconds * (wide)second_ps; }

uint64_t ticks_at(const struct ticks *ticks, picos time_ps) {
    if (time_ps <= ticks->origin_ps)
        return ticks->origin_count;
    const wide elapsed_ps = (uint64_t)(time_ps - ticks->origin_ps);
    return ticks->origin_count + (uint64_t)(elapsed_ps * ticks->rate.ticks / span_ps(ticks->rate));
}

picos ticks_time(const struct ticks *ticks, uint64_t count) {
    if (count <= ticks->origin_count)
        return ticks->origin_ps;
    const wide scaled = (count - ticks->origin_count) * span_ps(ticks->rate);
    const wide time_ps = (uint64_t)ticks->origin_ps + (scaled - 1) / ticks->rate.ticks + 1;
    return time_ps > (wide)limit_ps ? NEVER : (picos)time_ps;
}

void ticks_retune(struct ticks *ticks, struct rate rate, picos now_ps) {
    if (rate.ticks != ticks->rate.ticks || rate.seconds != ticks->rate.seconds)
        *ticks = (struct ticks){rate, now_ps, ticks_at(ticks, now_ps)};
}
