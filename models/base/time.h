/* Simulated time: picoseconds since power-on. */
#ifndef MODELS_BASE_TIME_H
#define MODELS_BASE_TIME_H

#include <stdint.h>

typedef int64_t picos;

#define NANOSECONDS(n) ((picos)(n)*1000)
#define MICROSECONDS(n) ((picos)(n)*1000000)
#define MILLISECONDS(n) ((picos)(n)*1000000000)
#define SECONDS(n) ((picos)(n)*1000000000000)

#define NEVER INT64_MAX

/* Thirty days. No time or duration is larger, so the sum of any three cannot overflow. */
#define TIME_LIMIT SECONDS(30 * 24 * 3600)

/* Before anything that an input shows. No interval from it is too short. */
#define LONG_AGO (-TIME_LIMIT)

static inline double to_seconds(picos time_ps) { return (double)time_ps / 1e12; }

#endif
