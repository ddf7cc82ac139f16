/* The --map option: PIN=CHANNEL, where each side is one line, a range or a vector. */
#include "sim/input/capture/claims.h"
#include "sim/support/parse.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_LINES = 24, ENTRY_SIZE = 512 };

/* The bits that one side of an entry names, in the order in which they are paired. */
struct bits {
    struct claim items[MOST_LINES];
    int32_t count;
};

/* The numbers of a range, from the one that is paired first. */
struct span {
    int32_t first, last;
};

static int32_t span_count(struct span span) { return abs(span.last - span.first) + 1; }

static int32_t span_at(struct span span, int32_t place) {
    return span.first + (span.last < span.first ? -place : place);
}

static bool cut_number(char *text, int32_t *number) {
    char *start = text + (closing_number(text) - text);
    if (!*start || strlen(start) > 4)
        return false;
    *number = (int32_t)strtol(start, NULL, 10);
    *start = '\0';
    return true;
}

/* Cuts "D0-7", "D0-D7" or "D0..7" down to "D". */
static bool cut_span(char *text, struct span *span) {
    char *mark = strstr(text, "..") ? strstr(text, "..") : strrchr(text, '-');
    if (!mark)
        return false;
    char *second = mark + strspn(mark, ".-");
    *mark = '\0';
    return cut_number(trim(text), &span->first) && cut_number(trim(second), &span->last);
}

/* Exporters turn the spaces of a name into underscores, so the two count as the same. */
static int32_t fold(char letter) { return letter == '_' ? ' ' : tolower((unsigned char)letter); }

/* The name may have any number of its innermost scopes in front. */
static bool is_called(const struct channel *channel, const char *name) {
    size_t length = strlen(name), whole = strlen(channel->path);
    if (length > whole || channel->width == 0)
        return false;
    const char *tail = channel->path + whole - length;
    for (size_t i = 0; i < length; i++) {
        if (fold(tail[i]) != fold(name[i]))
            return false;
    }
    return tail == channel->path || tail[-1] == '.' || tail[-1] == '/' || tail[-1] == '\\';
}

/* The outermost channel of this name; with an `index`, one that has that bit. */
static const struct channel *find(const struct channels *channels, const char *name,
                                  const int32_t *index) {
    const struct channel *best = NULL;
    for (size_t i = 0; i < channels->count; i++) {
        const struct channel *channel = &channels->items[i];
        if (index && (*index < MIN(channel->left, channel->right) ||
                      *index > MAX(channel->left, channel->right)))
            continue;
        if (is_called(channel, name) && (!best || channel->depth < best->depth))
            best = channel;
    }
    return best;
}

static bool add_indexed(const struct channels *channels, const char *name, int32_t index,
                        struct bits *bits) {
    const struct channel *channel = find(channels, name, &index);
    if (channel)
        bits->items[bits->count++] =
            (struct claim){.channel = channel, .bit = (uint32_t)abs(index - channel->right)};
    return channel;
}

/* A bare number also finds the name that an analyser gives that input. */
static bool add_numbered(const struct channels *channels, const char *stem, int32_t number,
                         struct bits *bits) {
    const char *const stems[] = {stem, "Channel ", "D", "CH"};
    for (size_t i = 0; i < (*stem ? 1 : COUNT_OF(stems)); i++) {
        char name[ENTRY_SIZE + 16];
        snprintf(name, sizeof name, "%s%d", stems[i], number);
        const struct channel *channel = find(channels, name, NULL);
        if (channel) {
            bits->items[bits->count++] = (struct claim){.channel = channel};
            return true;
        }
    }
    return add_indexed(channels, stem, number, bits);
}

/* All the bits of a name, be it one line, a vector, or a vector that is declared in pieces. */
static bool add_whole(const struct channels *channels, const char *name, struct bits *bits) {
    const struct channel *channel = find(channels, name, NULL);
    if (!channel)
        return false;
    int32_t step = channel->left < channel->right ? -1 : 1;
    int32_t index = channel->right;
    for (int32_t below = index - step; abs(below - channel->right) < MOST_LINES; below -= step) {
        if (!find(channels, channel->path, &below))
            break;
        index = below;
    }
    while (bits->count < MOST_LINES && add_indexed(channels, channel->path, index, bits))
        index += step;
    return true;
}

static bool find_bits(const struct channels *channels, const char *text, struct bits *bits) {
    bits->count = 0;
    if (add_whole(channels, text, bits))
        return true;
    char stem[ENTRY_SIZE];
    snprintf(stem, sizeof stem, "%s", text);
    struct span span;
    bool indexed = cut_range(stem, &span.last, &span.first);
    if (!indexed && !cut_span(stem, &span))
        return cut_number(stem, &span.first) && !*stem &&
               add_numbered(channels, "", span.first, bits);
    for (int32_t place = 0; place < MIN(span_count(span), MOST_LINES); place++) {
        if (!(indexed ? add_indexed : add_numbered)(channels, stem, span_at(span, place), bits))
            return false;
    }
    return true;
}

/* A name may itself begin with the mark that inverts, so it is first tried as it stands. */
static bool read_channels(const struct channels *channels, const char *text, struct bits *bits,
                          struct error *error) {
    if (find_bits(channels, text, bits))
        return true;
    if ((*text == '!' || *text == '~') && find_bits(channels, text + 1, bits)) {
        for (int32_t i = 0; i < bits->count; i++)
            bits->items[i].inverted = true;
        return true;
    }
    bits->count = 0;
    return strcasecmp(text, "none") == 0 ||
           fail(error, "--map names \"%s\", which the capture does not have; its channels are %s",
                text, channels_list(channels).text);
}

/* `span` becomes the lines of the group that are meant; UNNUMBERED for as many as are given. */
static bool read_pins(const char *text, struct meaning *meaning, struct span *span,
                      struct error *error) {
    char stem[ENTRY_SIZE];
    snprintf(stem, sizeof stem, "%s", text);
    bool ranged = cut_range(stem, &span->last, &span->first) || cut_span(stem, span);
    if (!name_meaning(ranged ? stem : text, meaning))
        return fail_unknown(error, "pin in --map", text, pin_names, PIN_COUNT);
    if (!ranged)
        span->first = span->last = meaning->lines == 1 ? 0 : meaning->number;
    else if (MIN(span->first, span->last) < 0 || MAX(span->first, span->last) >= meaning->lines)
        return fail(error, "--map names \"%s\", but there are only D0-23, R0-7, G0-7 and B0-7",
                    text);
    return true;
}

static bool read_entry(struct claims *claims, char *entry, struct error *error) {
    char *equals = strchr(entry, '=');
    if (!equals || !*trim(equals + 1))
        return fail(error, "--map takes PIN=CHANNEL, not \"%s\"", entry);
    *equals = '\0';
    const char *pins = trim(entry), *channels = trim(equals + 1);
    struct meaning meaning;
    struct span span;
    struct bits bits;
    if (!read_pins(pins, &meaning, &span, error) ||
        !read_channels(claims->channels, channels, &bits, error))
        return false;
    if (span.first == UNNUMBERED) {
        /* A narrow colour gives the top bits, and a narrow bus the bottom ones. */
        int32_t count = bits.count ? MIN(bits.count, meaning.lines) : meaning.lines;
        span.first = meaning.role == PIN_D0 ? 0 : meaning.lines - count;
        span.last = span.first + count - 1;
    }
    if (bits.count && bits.count != span_count(span))
        return fail(error, "--map %s=%s pairs %d pin%s with %d channel%s", pins, channels,
                    span_count(span), span_count(span) == 1 ? "" : "s", bits.count,
                    bits.count == 1 ? "" : "s");
    for (int32_t place = 0; place < span_count(span); place++) {
        struct claim *claim = &claims->roles[meaning.role + span_at(span, place)];
        *claim = bits.count ? bits.items[place] : (struct claim){0};
        claim->mapped = true;
    }
    claims->lines_mapped |= meaning.role == PIN_D0 && bits.count > 1;
    return true;
}

bool claims_from_map(struct claims *claims, const char *map, struct error *error) {
    while (*map) {
        char entry[ENTRY_SIZE];
        size_t length = strcspn(map, ",");
        if (length >= sizeof entry)
            return fail(error, "an entry of --map is longer than %d bytes", ENTRY_SIZE - 1);
        snprintf(entry, sizeof entry, "%.*s", (int)length, map);
        if (*trim(entry) && !read_entry(claims, trim(entry), error))
            return false;
        map += length + (map[length] == ',');
    }
    return true;
}
