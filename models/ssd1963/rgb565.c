#include "models/ssd1963/rgb565.h"

#include "models/base/color.h"
#include "models/base/lanes.h"

#if defined(__x86_64__)
#include <immintrin.h>

enum { BLOCK = 16 };

/*
 * Sixteen pixels at a time, in 16-bit lanes. The top half of a product repeats a channel's high
 * bits below it: five bits at the top of a lane, times 0x0108, come out as eight at the bottom.
 * Packing and unpacking both work within halves of a register, so they leave the order as it was.
 */
WIDE_LANES static void decode_with_avx2(uint32_t *pixels, const uint32_t *words, size_t count,
                                        uint32_t mask) {
    const __m256i wired = _mm256_set1_epi32((int32_t)(mask & UINT16_MAX));
    const __m256i red_bits = _mm256_set1_epi16((int16_t)0xF800),
                  green_bits = _mm256_set1_epi16(0x07E0);
    const __m256i from_five = _mm256_set1_epi16(0x0108), from_six = _mm256_set1_epi16(0x2080);
    for (size_t done = 0; done < count; done += BLOCK) {
        /* The last block may overlap the one before it. */
        const size_t at = MIN(done, count - BLOCK);
        const __m256i *in = (const __m256i *)(words + at);
        const __m256i packed =
            _mm256_packus_epi32(_mm256_loadu_si256(in) & wired, _mm256_loadu_si256(in + 1) & wired);
        const __m256i red = _mm256_mulhi_epu16(packed & red_bits, from_five);
        const __m256i green = _mm256_mulhi_epu16(packed & green_bits, from_six);
        const __m256i blue = _mm256_mulhi_epu16(_mm256_slli_epi16(packed, 11), from_five);
        const __m256i green_blue = _mm256_slli_epi16(green, 8) | blue;
        __m256i *out = (__m256i *)(pixels + at);
        _mm256_storeu_si256(out, _mm256_unpacklo_epi16(green_blue, red));
        _mm256_storeu_si256(out + 1, _mm256_unpackhi_epi16(green_blue, red));
    }
}
#endif

void rgb565_decode(uint32_t *restrict pixels, const uint32_t *restrict words, size_t count,
                   uint32_t mask) {
#if defined(__x86_64__)
    if (count >= BLOCK && HAVE_WIDE_LANES()) {
        decode_with_avx2(pixels, words, count, mask);
        return;
    }
#endif
    FOR_EACH_LANE(i, count, pixels[i] = color_from_565(words[i] & mask));
}
