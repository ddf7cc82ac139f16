/* A VCD is tokens between white space; its lines mean nothing. */
#include "sim/input/capture/scan.h"
#include "sim/input/capture/vcd.h"

#include <stdio.h>

uint64_t vcd_key(const char *code) {
    uint64_t key = 0;
    for (size_t i = 0; code[i]; i++) {
        if (i > 0 && i % WORD_BYTES == 0)
            key = random_next(&key);
        key ^= (uint64_t)(uint8_t)code[i] << (i % WORD_BYTES * 8);
    }
    return key;
}

enum read_result vcd_token(struct vcd *vcd, struct error *error) {
    if (vcd->held) {
        vcd->held = false;
        return READ_OK;
    }
    struct source *source = vcd->source;
    size_t length = 0;
    for (;; source->at++) {
        enum read_result result = READ_OK;
        while (source->at == source->end && result == READ_OK)
            result = source_refill(source, error);
        if (result == READ_ERROR || (result == READ_END && length == 0))
            return result;
        char letter = *source->at;
        if (result == READ_END || (length > 0 && vcd_is_space(letter)))
            break;
        if (vcd_is_space(letter)) {
            vcd->line += letter == '\n';
            continue;
        }
        if (!letter || length == VCD_TOKEN_LIMIT) {
            fail_at(error, source->name, vcd->line,
                    letter ? "a word is longer than 1 MiB, which is the limit"
                           : "a zero byte: the file is corrupt");
            return READ_ERROR;
        }
        vcd->token[length++] = letter;
    }
    vcd->token[length] = '\0';
    vcd->token_line = vcd->line;
    return READ_OK;
}

bool vcd_require(struct vcd *vcd, const char *what, struct error *error) {
    enum read_result result = vcd_token(vcd, error);
    if (result == READ_END)
        return fail_at(error, vcd->source->name, vcd->token_line,
                       "the file ends %s: it is cut short", what);
    return result == READ_OK;
}

bool vcd_block(struct vcd *vcd, struct error *error) {
    char what[96];
    snprintf(what, sizeof what, "before the $end of the %.32s on line %llu", vcd->token,
             (unsigned long long)vcd->token_line);
    size_t used = 0;
    vcd->value[0] = '\0';
    while (vcd_require(vcd, what, error)) {
        if (strcmp(vcd->token, "$end") == 0)
            return true;
        size_t length = strlen(vcd->token);
        if (used + 1 + length > VCD_TOKEN_LIMIT)
            continue;
        if (used > 0)
            vcd->value[used++] = ' ';
        memcpy(vcd->value + used, vcd->token, length + 1);
        used += length;
    }
    return false;
}
