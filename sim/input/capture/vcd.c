/*
 * The value changes of a VCD, a token at a time and in every dialect. vcd_scan takes the usual
 * forms faster, and leaves the rest to this file.
 */
#include "sim/input/capture/vcd.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A stretch with no change on our pins still lets the caller draw progress after so many bytes. */
enum { BYTES_A_READ = 4 << 20 };

#define PULLED_UP_PINS (PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SDA))

static void add_edge(struct vcd *vcd, picos time_ps, struct batch *batch) {
    if (vcd->levels == vcd->sent_levels && vcd->floating == vcd->sent_floating)
        return;
    batch->edges[batch->count++] =
        (struct edge){time_ps, vcd->levels, (uint32_t)vcd->floating, (uint32_t)vcd->time_line};
    vcd->sent_levels = vcd->levels;
    vcd->sent_floating = vcd->floating;
}

/* A token that the end of the file has cut may look like another mistake. */
static bool is_cut(const struct vcd *vcd) { return vcd->source->at == vcd->source->end; }

static bool read_time(struct vcd *vcd, struct batch *batch, struct error *error) {
    struct stamp stamp;
    const char *end = stamp_read(vcd->token + 1, &stamp);
    picos before_ps = vcd->timebase.latest_ps;
    bool valid = end && !*end;
    if (!valid || !timebase_advance(&vcd->timebase, stamp, error)) {
        if (is_cut(vcd))
            return fail(error, "the file ends inside the time \"%.40s\": it is cut short",
                        vcd->token);
        return !valid && fail(error, "\"%.40s\" is not a time", vcd->token);
    }
    if (vcd->timebase.latest_ps > before_ps)
        add_edge(vcd, before_ps, batch);
    vcd->time_line = vcd->token_line;
    return true;
}

static const struct signal *read_code(struct vcd *vcd, const char *code, struct error *error) {
    if (!*code) {
        if (!vcd_require(vcd, "between a value and its code", error))
            return NULL;
        code = vcd->token;
    }
    const struct signal *signal = vcd_slot(&vcd->signals, vcd_key(code));
    if (signal->key)
        return signal;
    fail(error, "no variable has the code \"%.40s\"%s", code,
         is_cut(vcd) ? ": the file is cut short" : "");
    return NULL;
}

/* Besides Verilog's 0, 1, x and z there are the levels of VHDL's std_logic. */
static const char *const level_letters = "01xXzZuUwWlLhH-";

/* A value that is too short is filled on the left with 0, or with its first digit if unknown. */
static void set_pins(struct vcd *vcd, const struct signal *signal, const char *digits) {
    size_t count = strlen(digits);
    for (uint64_t rest = signal->pins; rest; rest &= rest - 1) {
        int32_t pin = __builtin_ctzll(rest);
        uint32_t bit = vcd->pinout->taps[pin].bit;
        int32_t level = tolower((unsigned char)digits[bit < count ? count - 1 - bit : 0]);
        bool high = level == '1' || level == 'h', known = high || level == '0' || level == 'l';
        high = high && bit < count;
        if (level == 'z' && (PIN_BIT(pin) & PULLED_UP_PINS))
            high = known = true;
        vcd->levels = (vcd->levels & ~PIN_BIT(pin)) | (high ? PIN_BIT(pin) : 0);
        vcd->floating = (vcd->floating & ~PIN_BIT(pin)) | (known ? 0 : PIN_BIT(pin));
    }
}

static bool read_change(struct vcd *vcd, struct error *error) {
    const char *token = vcd->token, *code = "";
    char *digits = vcd->value;
    if (strchr(level_letters, *token)) {
        memcpy(digits, (char[]){*token, '\0'}, 2);
        code = token + 1;
    } else if (*token == 'b' || *token == 'B') {
        /* PyMTL writes b0b0101. */
        const char *first = token + (strncmp(token + 1, "0b", 2) == 0 ? 3 : 1);
        if (first[strspn(first, level_letters)])
            return fail(error, "\"%.40s\" is not a binary value", token);
        memcpy(digits, first, strlen(first) + 1);
    } else if (strchr("rRsS", *token)) {
        digits[0] = '\0';
    } else {
        return fail(error, "expected a time or a value change, not \"%.40s\"", token);
    }
    const struct signal *signal = read_code(vcd, code, error);
    if (signal && *digits)
        set_pins(vcd, signal, digits);
    return signal != NULL;
}

static bool read_token(struct vcd *vcd, struct batch *batch, struct error *error) {
    /* These only frame changes, and some writers never close them. */
    static const char *const frames[] = {"$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end"};
    if (vcd->token[0] == '#')
        return read_time(vcd, batch, error);
    if (vcd->token[0] != '$')
        return read_change(vcd, error);
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        if (strcmp(vcd->token, frames[i]) == 0)
            return true;
    }
    return vcd_block(vcd, error);
}

static enum read_result read_changes(struct reader *reader, struct batch *batch,
                                     struct error *error) {
    struct vcd *vcd = (struct vcd *)reader;
    uint64_t pause_at = vcd->source->consumed + BYTES_A_READ;
    enum read_result result = READ_OK;
    while (result == READ_OK && vcd->source->consumed < pause_at) {
        if (!vcd->held)
            vcd_scan(vcd, batch);
        if (batch->count == EDGE_BATCH)
            break;
        result = vcd_token(vcd, error);
        if (result == READ_END)
            add_edge(vcd, vcd->timebase.latest_ps, batch);
        if (result == READ_OK && !read_token(vcd, batch, error)) {
            fail_within(error, vcd->source->name, vcd->token_line);
            return READ_ERROR;
        }
    }
    reader->reached_ps = vcd->timebase.latest_ps;
    reader->progress = source_progress(vcd->source);
    return result;
}

static void connect_signal(struct signal *signal, const struct pinout *pinout) {
    int64_t offset = -1; /* from each bit to its pin */
    bool parallel = true;
    for (int32_t pin = 0; signal->key && pin < PIN_COUNT; pin++) {
        if (!(pinout->present & PIN_BIT(pin)) || pinout->taps[pin].signal != signal->number)
            continue;
        int64_t distance = pin - (int64_t)pinout->taps[pin].bit;
        parallel = parallel && distance >= 0 && (!signal->pins || distance == offset);
        offset = distance;
        signal->pins |= PIN_BIT(pin);
    }
    signal->spread = parallel ? PIN_BIT(MAX(offset, 0)) : 0;
}

static void connect(struct reader *reader, const struct pinout *pinout) {
    struct vcd *vcd = (struct vcd *)reader;
    struct signals *signals = &vcd->signals;
    vcd->pinout = pinout;
    vcd->floating = vcd->sent_floating = pinout->present;
    for (size_t i = 0; i < COUNT_OF(signals->single); i++) {
        struct signal *signal = &signals->single[i];
        connect_signal(signal, pinout);
        bool scalar = signal->key && (signal->pins == 0 || signal->pins == signal->spread);
        vcd->scalar_pins[i] = scalar ? signal->pins : NOT_A_SCALAR;
    }
    for (size_t i = 0; i < signals->slot_count; i++)
        connect_signal(&signals->slots[i], pinout);
}

static bool detect(const struct source *source) {
    static const char *const keywords[] = {"$date",  "$version", "$timescale",
                                           "$scope", "$var",     "$comment"};
    const char *at = source->at + strspn(source->at, " \t\r\n");
    if (strncmp(at, "META ", strlen("META ")) == 0)
        at += strcspn(at, "\n") + (strchr(at, '\n') != NULL);
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (strncmp(at, keywords[i], strlen(keywords[i])) == 0)
            return true;
    }
    return *at == '$' && strstr(at, "$end");
}

static bool open_vcd(struct reader *reader, struct source *source, struct rig *rig,
                     struct error *error) {
    struct vcd *vcd = (struct vcd *)reader;
    vcd->source = source;
    vcd->line = 1;
    vcd->token = calloc(1, VCD_TOKEN_LIMIT + SOURCE_PADDING);
    vcd->value = calloc(1, VCD_TOKEN_LIMIT + SOURCE_PADDING);
    if (!vcd->token || !vcd->value)
        return fail_memory(error);
    bool read = vcd_read_header(vcd, rig, error);
    vcd->time_line = vcd->token_line;
    return read;
}

static void release(struct reader *reader) {
    struct vcd *vcd = (struct vcd *)reader;
    free(vcd->signals.slots);
    free(vcd->token);
    free(vcd->value);
}

const struct format vcd_format = {
    .detect = detect,
    .size = sizeof(struct vcd),
    .open = open_vcd,
    .connect = connect,
    .read = read_changes,
    .release = release,
};
