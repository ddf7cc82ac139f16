/*
 * Reads digits eight at a time, in the bytes of one 64-bit word. Each function looks up to eight
 * bytes past the last that it takes, which a source's padding allows.
 */
#ifndef SIM_INPUT_CAPTURE_SCAN_H
#define SIM_INPUT_CAPTURE_SCAN_H

#include "models/base/common.h"

#include <string.h>

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum {
    WORD_BYTES = 8,
    DECIMAL_DIGITS = 18, /* so many always fit an int64_t */
};

extern const int64_t powers_of_ten[DECIMAL_DIGITS + 1];

/* The first byte lands lowest, on any machine. */
static inline uint64_t load_word(const void *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* How many bytes come before the first that is not zero. There must be one. */
static inline size_t bytes_before(uint64_t marks) { return (size_t)__builtin_ctzll(marks) / 8; }

/* Eight bytes of 0 to 9 as a number, by joining neighbours into pairs, fours and the whole. */
static inline uint64_t join_decimal(uint64_t digits) {
    digits = (digits * (10 << 8 | 1)) >> 8 & UINT64_C(0x00FF00FF00FF00FF);
    digits = (digits * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000FFFF0000FFFF);
    return (digits * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Eight bytes of 0 or 1 as a number: the product gathers them in its top byte. */
static inline uint64_t join_binary(uint64_t digits) {
    return (digits * UINT64_C(0x8040201008040201)) >> 56;
}

/* Returns the end of the digits. The value wraps round beyond DECIMAL_DIGITS of them. */
static inline const char *scan_decimal(const char *at, uint64_t *value) {
    uint64_t sum = 0;
    do {
        uint64_t digits = load_word(at) ^ EACH_BYTE('0');
        uint64_t others = ((digits + EACH_BYTE(0x7F - 9)) | digits) & EACH_BYTE(0x80);
        if (others) {
            size_t count = bytes_before(others);
            *value = sum * (uint64_t)powers_of_ten[count] +
                     join_decimal(digits << 8 << (56 - 8 * count));
            return at + count;
        }
        sum = sum * 100000000 + join_decimal(digits);
        at += WORD_BYTES;
    } while (*at >= '0' && *at <= '9');
    *value = sum;
    return at;
}

/* The same for 0 and 1. The value holds the last 64 of them. */
static inline const char *scan_binary(const char *at, uint64_t *value) {
    uint64_t sum = 0;
    do {
        uint64_t digits = load_word(at) ^ EACH_BYTE('0');
        uint64_t others = digits & ~EACH_BYTE(1);
        if (others) {
            size_t count = bytes_before(others);
            *value = sum << count | join_binary(digits << 8 << (56 - 8 * count));
            return at + count;
        }
        sum = sum << 8 | join_binary(digits);
        at += WORD_BYTES;
    } while (*at == '0' || *at == '1');
    *value = sum;
    return at;
}

#endif
