#include "sim/library/link.h"

#include "sim/library/own_board.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>

/* A turn within one process costs little, so the queue is kept to the first-level cache. */
enum { OWN_QUEUE_WORDS = 4096 };

static bool join_host(struct link *link, const char *description, struct error *error) {
    char *at;
    const long version = strtol(description, &at, 10);
    const int memory = *at == ',' ? (int)strtol(at + 1, &at, 10) : -1;
    const int socket = *at == ',' ? (int)strtol(at + 1, &at, 10) : -1;
    if (version < CHANNEL_VERSION)
        return fail(error, "the tftsim that started this program is older than its library");

    struct stat status;
    struct channel *channel = MAP_FAILED;
    if (fstat(memory, &status) == 0 && status.st_size >= (off_t)sizeof *channel)
        channel = mmap(NULL, sizeof *channel, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (channel != MAP_FAILED)
        link->channel = channel;
    if (channel == MAP_FAILED || channel->magic != CHANNEL_MAGIC)
        return fail(error, "the descriptors that " CHANNEL_VARIABLE " names were not passed on");
    if (atomic_exchange(&channel->claimed, 1))
        return fail(error, "a program that tftsim starts has one module, and has opened it before");

    link->capacity = QUEUE_WORDS;
    link->socket = socket;
    return true;
}

bool link_open(struct link *link, struct error *error) {
    *link = (struct link){.socket = -1};
    const char *description = getenv(CHANNEL_VARIABLE);
    if (description)
        return join_host(link, description, error);

    link->board = own_board_open(error);
    if (!link->board)
        return false;
    link->channel = own_board_channel(link->board);
    link->capacity = OWN_QUEUE_WORDS;
    return true;
}

bool link_take_turn(struct link *link, struct error *error) {
    if (link->board)
        return own_board_play(link->board, error);

    /* tftsim may end us in any turn, and what the firmware has printed should not go with us. */
    fflush(stdout);
    send(link->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    vigil_keep(&link->vigil, link->socket);
    char byte;
    ssize_t size;
    do
        size = recv(link->socket, &byte, 1, 0);
    while (size < 0 && errno == EINTR);
    return size == 1 || fail(error, "the tftsim that started this program has gone");
}

bool link_close(struct link *link, struct error *error) {
    if (link->board)
        return own_board_close(link->board, error);
    if (link->channel)
        munmap(link->channel, sizeof *link->channel);
    return true;
}
