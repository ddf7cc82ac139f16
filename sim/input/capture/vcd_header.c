/* The definitions of a VCD: its timescale, scopes and variables, and what its comments tell. */
#include "sim/input/capture/vcd.h"
#include "sim/support/parse.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SCOPE_SIZE = 4096, FIRST_SLOTS = 256 };

struct header {
    struct vcd *vcd;
    struct rig *rig;
    char scope[SCOPE_SIZE];            /* "tb.dut." */
    uint16_t outer_length[SCOPE_SIZE]; /* of `scope` before each open one */
    size_t depth;
    double unit_ps, rate_hz;
    bool simulated; /* it has what only a simulator writes */
    bool vectors, numbered_channels;
};

/* Splits the first word off a block's text. */
static char *take_word(char **text) {
    char *word = *text;
    *text += strcspn(word, " ");
    if (**text)
        *(*text)++ = '\0';
    return word;
}

static bool read_timescale(struct header *header, char *text, struct error *error) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    struct stamp number;
    const char *unit = stamp_read(text, &number);
    double unit_fs = 1;
    for (size_t i = 0; unit && i < COUNT_OF(units); i++, unit_fs *= 1000) {
        if (strcasecmp(unit + (*unit == ' '), units[i]) != 0)
            continue;
        double count = (double)number.whole + (double)number.trillionths / 1e12;
        header->unit_ps = count * unit_fs / 1000;
        if (header->unit_ps > 0)
            return true;
    }
    return fail(error, "\"%.40s\" is not a timescale, such as 1 ns", text);
}

static bool open_scope(struct header *header, char *text, struct error *error) {
    take_word(&text);
    size_t length = strlen(header->scope);
    if (header->depth == SCOPE_SIZE || length + strlen(text) + 1 >= SCOPE_SIZE)
        return fail(error, "the names of the nested scopes pass %d bytes, which is the limit",
                    SCOPE_SIZE);
    header->outer_length[header->depth++] = (uint16_t)length;
    if (*text)
        snprintf(header->scope + length, SCOPE_SIZE - length, "%s.", text);
    header->simulated |= header->depth > 1;
    return true;
}

static bool close_scope(struct header *header, char *text, struct error *error) {
    if (*text)
        return fail(error, "$upscope is followed by \"%.40s\", not by $end", text);
    if (header->depth > 0)
        header->scope[header->outer_length[--header->depth]] = '\0';
    return true;
}

static bool grow_slots(struct signals *signals, struct error *error) {
    struct signal *old = signals->slots;
    size_t old_count = signals->slot_count, count = MAX(old_count * 2, FIRST_SLOTS);
    struct signal *slots = calloc(count, sizeof *slots);
    if (!slots)
        return fail_memory(error);
    signals->slots = slots;
    signals->slot_count = count;
    for (size_t i = 0; i < old_count; i++) {
        if (old[i].key)
            *vcd_slot(signals, old[i].key) = old[i];
    }
    free(old);
    return true;
}

static bool read_variable(struct header *header, char *text, struct error *error) {
    const char *type = take_word(&text), *size = take_word(&text), *code = take_word(&text);
    int64_t width;
    if (!*text || strstr(text, "$var "))
        return fail(error, "a variable needs a type, a width, a code, a name and $end");
    if (!parse_integer(size, "a variable's width", 0, CHANNEL_WIDTH_LIMIT, &width, error))
        return false;
    struct signals *signals = &header->vcd->signals;
    if ((size_t)signals->count * 2 >= signals->slot_count && !grow_slots(signals, error))
        return false;
    struct signal *signal = vcd_slot(signals, vcd_key(code));
    if (!signal->key)
        *signal = (struct signal){.key = vcd_key(code), .number = signals->count++};

    header->simulated |= strcmp(type, "wire") != 0;
    header->vectors |= width != 1;
    header->numbered_channels |= starts_with(text, "Channel");
    if (strncmp(type, "real", strlen("real")) == 0 || strcmp(type, "string") == 0)
        width = 0;
    return channels_add(&header->vcd->reader.channels, header->scope, text, (uint32_t)width,
                        signal->number, error);
}

/* Our own files say which module and settings they were made with. */
static bool read_own_comment(struct header *header, char *text, struct error *error) {
    const char *word = take_word(&text);
    char *equals = strchr(text, '=');
    header->simulated = true;
    if (board_module(header->rig->board))
        return true;
    if (strcmp(word, "module") == 0)
        return !module_builtin(text, error) || rig_choose_module(header->rig, text, NULL, error);
    if (strcmp(word, "set") != 0 || !equals)
        return true;
    *equals = '\0';
    return rig_set(header->rig, text, equals + 1, error);
}

static bool read_comment(struct header *header, char *text, struct error *error) {
    static const char *const before_rate = " channels at ";
    const char *rate = strstr(text, before_rate);
    struct error ignored;
    if (rate && !parse_hz(rate + strlen(before_rate), &header->rate_hz, &ignored))
        header->rate_hz = 0;
    return strcmp(take_word(&text), "tftsim") != 0 || read_own_comment(header, text, error);
}

static const struct {
    const char *keyword;
    bool (*read)(struct header *header, char *text, struct error *error);
} blocks[] = {
    {"$var", read_variable},        {"$scope", open_scope},     {"$upscope", close_scope},
    {"$timescale", read_timescale}, {"$comment", read_comment},
};

/* Blocks of any other kind are skipped. */
static bool read_block(struct header *header, struct error *error) {
    struct vcd *vcd = header->vcd;
    uint64_t line = vcd->token_line;
    size_t kind = 0;
    while (kind < COUNT_OF(blocks) && strcmp(vcd->token, blocks[kind].keyword) != 0)
        kind++;
    if (!vcd_block(vcd, error))
        return false;
    return kind == COUNT_OF(blocks) || blocks[kind].read(header, vcd->value, error) ||
           fail_within(error, vcd->source->name, line);
}

/* Old Migen has no $enddefinitions, and sigrok-cli may put a line of its own in front. */
static bool read_definitions(struct header *header, struct error *error) {
    struct vcd *vcd = header->vcd;
    for (bool begun = false; vcd_require(vcd, "inside its definitions", error);) {
        if (strcmp(vcd->token, "$enddefinitions") == 0)
            return vcd_block(vcd, error);
        vcd->held = strcmp(vcd->token, "$dumpvars") == 0 || strcmp(vcd->token, "#0") == 0;
        if (vcd->held)
            return true;
        if (vcd->token[0] != '$' && !begun)
            continue;
        if (vcd->token[0] != '$' || strcmp(vcd->token, "$end") == 0)
            return fail_at(error, vcd->source->name, vcd->token_line,
                           "expected a definition such as $var, not \"%.40s\"", vcd->token);
        if (!read_block(header, error))
            return false;
        begun = true;
    }
    return false;
}

/* Saleae writes single wires, with names like Channel_0 or a first time that is not 0. */
static enum timing_source guess_source(const struct header *header) {
    const struct vcd *vcd = header->vcd;
    if (header->simulated)
        return TIMES_SETTLED;
    bool starts_late = vcd->held && vcd->token[0] == '#' && vcd->token[1] != '0';
    return !header->vectors && (header->numbered_channels || starts_late) ? TIMES_SAMPLED
                                                                          : TIMES_UNKNOWN;
}

bool vcd_read_header(struct vcd *vcd, struct rig *rig, struct error *error) {
    struct header header = {.vcd = vcd, .rig = rig, .unit_ps = (double)NANOSECONDS(1)};
    if (!grow_slots(&vcd->signals, error) || !read_definitions(&header, error))
        return false;
    enum read_result result = vcd_token(vcd, error);
    if (result == READ_ERROR)
        return false;
    vcd->held = result == READ_OK;

    if (rig->module.capture_timescale_ps > 0)
        header.unit_ps = (double)rig->module.capture_timescale_ps;
    timebase_set(&vcd->timebase, header.unit_ps);
    struct sampling *sampling = &vcd->reader.sampling;
    sampling->source = guess_source(&header);
    if (header.rate_hz > 0)
        *sampling = sampling_at(header.rate_hz);
    sampling->unit_ps = MAX(sampling->unit_ps, MAX(vcd->timebase.whole_ps, 1));
    return true;
}
