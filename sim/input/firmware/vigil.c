#include "sim/input/firmware/vigil.h"

#include "sim/support/wall_clock.h"

#include <poll.h>

#define VIGIL_S 300e-6

/* After n misses in a row, 2^n - 1 turns pass before the next try. */
enum { MISS_LIMIT = 8 };

void vigil_keep(struct vigil *vigil, int socket) {
    if (vigil->rest > 0) {
        vigil->rest--;
        return;
    }
    struct pollfd watch = {socket, POLLIN};
    const double end_s = wall_s() + VIGIL_S;
    bool ready = false;
    while (!ready && wall_s() < end_s)
        ready = poll(&watch, 1, 0) != 0;
    vigil->misses = ready ? 0 : MIN(vigil->misses + 1, MISS_LIMIT);
    vigil->rest = (1U << vigil->misses) - 1;
}
