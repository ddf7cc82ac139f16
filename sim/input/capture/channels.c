#include "sim/input/capture/channels.h"

#include "models/base/array.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool read_index(char **at, int32_t *index) {
    char *end;
    long value = strtol(*at, &end, 10);
    if (end == *at || value < -CHANNEL_WIDTH_LIMIT || value > CHANNEL_WIDTH_LIMIT)
        return false;
    *index = (int32_t)value;
    *at = end + strspn(end, " ");
    return true;
}

bool cut_range(char *name, int32_t *left, int32_t *right) {
    char *open = strrchr(name, '[');
    if (!open || open == name)
        return false;
    char *at = open + 1;
    if (!read_index(&at, left))
        return false;
    *right = *left;
    if (*at == ':' && (at++, !read_index(&at, right)))
        return false;
    if (strcmp(at, "]") != 0)
        return false;
    while (open > name && open[-1] == ' ')
        open--;
    *open = '\0';
    return true;
}

const char *closing_number(const char *name) {
    const char *start = name + strlen(name);
    while (start > name && isdigit((unsigned char)start[-1]))
        start--;
    return start;
}

static bool make_room(struct channels *channels, size_t name_bytes, struct error *error) {
    if (channels->count == CHANNEL_LIMIT)
        return fail(error, "the capture has more than %d channels, which is the limit",
                    CHANNEL_LIMIT);
    channels->name_bytes += name_bytes;
    if (channels->name_bytes > CHANNEL_NAMES_LIMIT)
        return fail(error, "the channels' names take more than %d MiB, which is the limit",
                    CHANNEL_NAMES_LIMIT >> 20);
    struct channel *items =
        array_grow(channels->items, &channels->capacity, channels->count + 1, sizeof *items);
    if (!items)
        return fail_memory(error);
    channels->items = items;
    return true;
}

bool channels_add(struct channels *channels, const char *scope, const char *name, uint32_t width,
                  uint32_t signal, struct error *error) {
    size_t scope_length = strlen(scope);
    size_t size = scope_length + strlen(name) + 1;
    if (!make_room(channels, size, error))
        return false;
    char *path = malloc(size);
    if (!path)
        return fail_memory(error);
    snprintf(path, size, "%s%s", scope, name);

    struct channel *channel = &channels->items[channels->count++];
    *channel = (struct channel){
        .path = path, .name = path + scope_length, .signal = signal, .width = width};
    for (const char *at = scope; *at; at++)
        channel->depth += *at == '.';
    channel->indexed = cut_range(path + scope_length, &channel->left, &channel->right);
    if (!channel->indexed || (uint32_t)abs(channel->left - channel->right) + 1 != width) {
        channel->left = (int32_t)width - 1;
        channel->right = 0;
    }
    return true;
}

void channels_free(struct channels *channels) {
    for (size_t i = 0; i < channels->count; i++)
        free(channels->items[i].path);
    free(channels->items);
    *channels = (struct channels){0};
}

struct channel_list channels_list(const struct channels *channels) {
    enum { ROOM_FOR_THE_REST = 32 };
    struct channel_list list = {"none"};
    size_t used = 0;
    uint32_t outermost = 1;
    for (size_t i = 0; i < channels->count; i++)
        outermost = MIN(outermost, channels->items[i].depth);
    for (size_t i = 0; i < channels->count; i++) {
        const struct channel *channel = &channels->items[i];
        char range[32] = "";
        if (channel->width > 1)
            snprintf(range, sizeof range, "[%d:%d]", channel->left, channel->right);
        else if (channel->indexed)
            snprintf(range, sizeof range, "[%d]", channel->left);
        const char *name = channel->depth > outermost ? channel->path : channel->name;
        size_t room = sizeof list.text - used;
        if (strlen(name) + strlen(range) + ROOM_FOR_THE_REST > room) {
            snprintf(list.text + used, room, "%s%zu more", i ? " and " : "", channels->count - i);
            break;
        }
        used += (size_t)snprintf(list.text + used, room, "%s%s%s", i ? ", " : "", name, range);
    }
    return list;
}
