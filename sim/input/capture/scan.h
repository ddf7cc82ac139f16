/*
 * Reads digits eight at a time, in the bytes of one 64-bit word. Each function looks up to eight
 * bytes past the last that it takes, which a source's padding allows.
 */
#ifndef SIM_INPUT_CAPTURE_SCAN_H
#define SIM_INPUT_CAPTURE_SCAN_H

#include "models/base/common.h"

#include <string.h>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum {
    WORD_BYTES = 8,
    VECTOR_BYTES = 16,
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

/*
 * Reads the `count` digits before `end`, for a caller that can guess their number. It looks at
 * VECTOR_BYTES bytes whatever the count, and takes no more. False if one is not a digit.
 */
static inline bool scan_decimal_before(const char *end, size_t count, uint64_t *value) {
#ifdef __x86_64__
    static const uint64_t kept[] = {0, 0, UINT64_MAX, UINT64_MAX};
    __m128i digits = _mm_loadu_si128((const __m128i *)(end - VECTOR_BYTES));
    digits = _mm_and_si128(_mm_xor_si128(digits, _mm_set1_epi8('0')),
                           _mm_loadu_si128((const __m128i *)((const char *)kept + count)));
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
    __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
    uint64_t halves = (uint64_t)_mm_cvtsi128_si64(eights);
    *value = (halves & UINT32_MAX) * 100000000 + (halves >> 32);
    return _mm_movemask_epi8(_mm_adds_epu8(digits, _mm_set1_epi8(0x7F - 9))) == 0;
#else
    return scan_decimal(end - count, value) == end;
#endif
}

/* Like scan_decimal, for 0 and 1. The value holds the last 64 of them. */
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
