/* Pictures inside the page, as data URLs. */
#include "sim/report/html_parts.h"
#include "sim/report/png.h"
#include "sim/support/memory_file.h"

#include <stdlib.h>

/* RFC 4648, section 4. */
static void put_base64(FILE *out, const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        const size_t count = MIN(size - at, 3);
        uint32_t bits = 0;
        for (size_t i = 0; i < count; i++)
            bits |= (uint32_t)bytes[at + i] << (16 - 8 * i);
        char group[] = "====";
        for (size_t i = 0; i <= count; i++)
            group[i] = digits[(bits >> (18 - 6 * i)) % 64];
        fputs(group, out);
    }
}

bool html_image(FILE *out, const struct image *image, const char *description,
                struct error *error) {
    struct memory_file png;
    if (!memory_file_open(&png, error) ||
        !memory_file_close(&png, image_write(image, png.stream, error), error))
        return false;
    fprintf(out, "<img alt=\"%s\" width=\"%d\" height=\"%d\" src=\"data:image/png;base64,",
            description, image->width, image->height);
    put_base64(out, (const uint8_t *)png.bytes, png.size);
    fputs("\"/>", out);
    free(png.bytes);
    return true;
}
