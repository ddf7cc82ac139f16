/* The VCD syntax. Every signal is one bit wide, because sigrok reads no vectors. */
#include "sim/report/vcd/writer.h"

/* From here on, no identifier is a digit, "#" or "$", which some readers mistake. */
enum { FIRST_CODE = 'A' };

/* sigrok takes a change only if a sample follows it, and may be told to sample coarsely. */
enum { TAIL_TICKS = 1000 };

_Static_assert(FIRST_CODE + PIN_COUNT <= '~', "each pin needs a printable code");

bool vcd_dump_open(struct vcd_dump *dump, uint64_t levels, uint64_t floating, struct error *error) {
    *dump = (struct vcd_dump){tmpfile(), .levels = levels, .floating = floating};
    return dump->changes || fail_system(error, "", "create a temporary file");
}

static char value_of(enum pin pin, uint64_t levels, uint64_t unknown, uint64_t floating) {
    if ((unknown | floating) & PIN_BIT(pin))
        return unknown & PIN_BIT(pin) ? 'x' : 'z';
    return levels & PIN_BIT(pin) ? '1' : '0';
}

static void put_change(FILE *out, enum pin pin, char value) {
    putc_unlocked(value, out);
    putc_unlocked(FIRST_CODE + (int)pin, out);
    putc_unlocked('\n', out);
}

/* By hand, because fprintf would take most of the writer's time. */
static void put_time(FILE *out, int64_t tick) {
    char digits[20];
    size_t count = 0;
    for (; tick > 0; tick /= 10)
        digits[count++] = (char)('0' + tick % 10);
    putc_unlocked('#', out);
    while (count > 0)
        putc_unlocked(digits[--count], out);
    putc_unlocked('\n', out);
}

/* What is set at time 0 becomes the first values. */
static void move_to(struct vcd_dump *dump, int64_t tick) {
    if (tick <= dump->tick)
        return;
    if (dump->tick == 0) {
        dump->first_levels = dump->levels;
        dump->first_unknown = dump->unknown;
        dump->first_floating = dump->floating;
    }
    dump->tick = tick;
    put_time(dump->changes, tick);
}

static uint64_t with_bit(uint64_t bits, enum pin pin, bool set) {
    return (bits & ~PIN_BIT(pin)) | (set ? PIN_BIT(pin) : 0);
}

void vcd_dump_pin(struct vcd_dump *dump, picos time_ps, enum pin pin, char value) {
    if (value == value_of(pin, dump->levels, dump->unknown, dump->floating))
        return;
    move_to(dump, time_ps / VCD_TICK);
    dump->levels = with_bit(dump->levels, pin, value == '1');
    dump->unknown = with_bit(dump->unknown, pin, value == 'x');
    dump->floating = with_bit(dump->floating, pin, value == 'z');
    if (dump->tick == 0)
        return;
    dump->used |= PIN_BIT(pin);
    put_change(dump->changes, pin, value);
}

void vcd_dump_levels(struct vcd_dump *dump, picos time_ps, uint64_t pins, uint64_t levels) {
    uint64_t changed = pins & ((levels ^ dump->levels) | dump->unknown | dump->floating);
    dump->used |= pins;
    for (; changed != 0; changed &= changed - 1) {
        const enum pin pin = (enum pin)__builtin_ctzll(changed);
        vcd_dump_pin(dump, time_ps, pin, levels & PIN_BIT(pin) ? '1' : '0');
    }
}

static void put_variable(FILE *out, enum pin pin, bool rgb_names) {
    fprintf(out, "$var wire 1 %c ", FIRST_CODE + (int)pin);
    if (rgb_names && pin >= PIN_B0)
        fprintf(out, "%c%u", "BGR"[(pin - PIN_B0) / 8], (pin - PIN_B0) % 8);
    else
        fputs(pin_names[pin], out);
    fputs(" $end\n", out);
}

static void put_definitions(const struct vcd_dump *dump, FILE *out, bool rgb_names) {
    fputs("$timescale 1 ns $end\n$scope module tftsim $end\n", out);
    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        if (dump->used & PIN_BIT(pin))
            put_variable(out, pin, rgb_names);
    }
    fputs("$upscope $end\n$enddefinitions $end\n#0\n", out);
    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        if (dump->used & PIN_BIT(pin))
            put_change(
                out, pin,
                value_of(pin, dump->first_levels, dump->first_unknown, dump->first_floating));
    }
}

bool vcd_dump_copy(struct vcd_dump *dump, FILE *out, picos end_ps, bool rgb_names,
                   struct error *error) {
    move_to(dump, MAX(end_ps / VCD_TICK, dump->tick + TAIL_TICKS));
    if (fflush(dump->changes) != 0 || ferror(dump->changes) || fseek(dump->changes, 0, SEEK_SET))
        return fail_system(error, "", "write a temporary file");
    put_definitions(dump, out, rgb_names);
    char block[1 << 16];
    for (size_t size = 1; size > 0 && !ferror(out);) {
        size = fread(block, 1, sizeof block, dump->changes);
        fwrite(block, 1, size, out);
    }
    return !ferror(dump->changes) || fail_system(error, "", "read a temporary file");
}
