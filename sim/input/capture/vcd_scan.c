/*
 * The loop in which a VCD replay spends its time. It takes rising times and changes to 0 and 1, and
 * stops at a token that is rare, wrong, or cut by the end of the bytes in hand. The zeros after
 * those bytes match nothing, so it needs no check of bounds.
 */
#include "sim/input/capture/scan.h"
#include "sim/input/capture/vcd.h"

#define LIKELY(condition) __builtin_expect(condition, true)

/* What the loop changes, apart from the reader so that it can stay in registers. */
struct cursor {
    const char *at;
    uint64_t line;
    uint64_t levels;
    uint64_t refused;  /* NOT_A_SCALAR and the floating pins, whose changes are rare */
    struct edge *next; /* its time, line and floating pins are filled in; its levels are not */
    size_t digits;     /* of the last time */
    const char *roomy; /* from here on, a whole vector of bytes lies behind */
};

/* For a vector whose bits do not lie side by side on the pins. */
static uint64_t scatter(const struct pinout *pinout, uint64_t pins, uint64_t value) {
    uint64_t levels = 0;
    for (; pins; pins &= pins - 1) {
        int32_t pin = __builtin_ctzll(pins);
        uint32_t bit = pinout->taps[pin].bit;
        levels |= bit < 64 ? (value >> bit & 1) << pin : 0;
    }
    return levels;
}

/* Steps past the token that ends in the white space at `end`. */
static inline void pass(struct cursor *cursor, const char *end) {
    cursor->line += *end == '\n';
    cursor->at = end + 1;
}

/* Any number of changes such as "1!", each followed by `space`. */
static inline void take_scalars(const struct vcd *vcd, struct cursor *cursor, char space) {
    const uint32_t pattern = '0' | (uint32_t)space << 16;
    for (uint64_t bytes; ((bytes = load_word(cursor->at)) & 0xFF00FE) == pattern;) {
        uint64_t pins = vcd->scalar_pins[(uint8_t)(bytes >> 8)];
        if (pins & cursor->refused)
            break;
        cursor->levels ^= (cursor->levels ^ -(bytes & 1)) & pins;
        cursor->line += space == '\n';
        cursor->at += 3;
    }
}

static inline bool take_value(struct vcd *vcd, struct cursor *cursor, uint64_t value,
                              const char *code) {
    const struct signal *signal = &vcd->signals.single[(uint8_t)*code];
    size_t length = 1;
    if (!LIKELY(vcd_is_space(code[1]))) {
        uint64_t word = load_word(code);
        uint64_t spaces = (word - EACH_BYTE(' ' + 1)) & ~word & EACH_BYTE(0x80);
        length = spaces ? bytes_before(spaces) : 0;
        if (!vcd_is_space(code[length]))
            return false;
        signal = vcd_slot(&vcd->signals, word & ((UINT64_C(1) << (8 * length)) - 1));
    }
    if (!signal->key || (signal->pins & cursor->refused))
        return false;
    value = LIKELY(signal->spread != 0) ? value * signal->spread
                                        : scatter(vcd->pinout, signal->pins, value);
    cursor->levels ^= (cursor->levels ^ value) & signal->pins;
    pass(cursor, code + length);
    return true;
}

static inline bool take_change(struct vcd *vcd, struct cursor *cursor) {
    const char *code = cursor->at + 1;
    uint64_t value = (uint8_t)(*cursor->at ^ '0');
    if (*cursor->at == 'b') {
        const char *end = scan_binary(code, &value);
        if (*end != ' ' || (size_t)(end - code - 1) >= 64)
            return false;
        code = end + 1;
    } else if (value > 1) {
        if (!vcd_is_space(*cursor->at))
            return false;
        pass(cursor, cursor->at);
        return true;
    }
    return take_value(vcd, cursor, value, code);
}

/* Most times have as many digits as the one before, and knowing that spares the search. */
static inline const char *read_time(struct cursor *cursor, uint64_t *units) {
    const char *digits = cursor->at + 1, *end = digits + cursor->digits;
    if (LIKELY(end >= cursor->roomy && vcd_is_space(*end) &&
               scan_decimal_before(end, cursor->digits, units)))
        return end;
    end = scan_decimal(digits, units);
    size_t count = (size_t)(end - digits);
    cursor->digits = CLAMP(count, 1, VECTOR_BYTES);
    return count > 0 && count <= DECIMAL_DIGITS && vcd_is_space(*end) ? end : NULL;
}

/* A new time closes the edge of the one before, if the pins have changed. */
static inline bool take_time(struct vcd *vcd, struct cursor *cursor, const struct edge *last) {
    uint64_t units;
    const char *end = read_time(cursor, &units);
    units -= (uint64_t)vcd->timebase.origin;
    if (!end || units >= vcd->timebase.reach || cursor->next == last)
        return false;
    picos time_ps = timebase_at(&vcd->timebase, (int64_t)units);
    if (time_ps <= cursor->next->time_ps)
        return false;
    if (cursor->levels != vcd->sent_levels) {
        cursor->next->levels = vcd->sent_levels = cursor->levels;
        cursor->next++;
    }
    cursor->next->time_ps = time_ps;
    cursor->next->floating = (uint32_t)cursor->refused;
    cursor->next->line = (uint32_t)cursor->line;
    cursor->at = end + 1;
    if (LIKELY(*end == '\n')) {
        cursor->line++;
        take_scalars(vcd, cursor, '\n');
    } else {
        take_scalars(vcd, cursor, ' ');
    }
    return true;
}

void vcd_scan(struct vcd *vcd, struct batch *batch) {
    if (vcd->floating != vcd->sent_floating || batch->count == EDGE_BATCH)
        return;
    const struct edge *last = &batch->edges[EDGE_BATCH - 1];
    struct cursor cursor = {vcd->source->at,
                            vcd->line,
                            vcd->levels,
                            vcd->floating | NOT_A_SCALAR,
                            &batch->edges[batch->count],
                            1,
                            vcd->source->at + VECTOR_BYTES};
    *cursor.next = (struct edge){vcd->timebase.latest_ps, 0, (uint32_t)vcd->floating,
                                 (uint32_t)vcd->time_line};
    while (LIKELY(*cursor.at == '#') ? take_time(vcd, &cursor, last) : take_change(vcd, &cursor))
        continue;
    vcd->source->at += cursor.at - vcd->source->at;
    vcd->line = cursor.line;
    vcd->levels = cursor.levels;
    vcd->timebase.latest_ps = cursor.next->time_ps;
    vcd->time_line = cursor.next->line;
    batch->count = (size_t)(cursor.next - batch->edges);
}
