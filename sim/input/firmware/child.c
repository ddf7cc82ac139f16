/* NOLINTNEXTLINE(bugprone-reserved-identifier): glibc's switch for memfd_create and F_SETSIG */
#define _GNU_SOURCE
#include "sim/input/firmware/child.h"

#include "sim/support/path.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum inherited { INHERITED_MEMORY, INHERITED_SOCKET, INHERITED_LIFELINE, INHERITED_COUNT };

static void close_once(int *descriptor) {
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

/* Every descriptor closes on exec, so that a child of another thread does not get it. */
static bool make_channel(struct child *child, int *inherited) {
    const int memory = memfd_create("tftsim", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    inherited[INHERITED_MEMORY] = memory;
    if (memory < 0 || ftruncate(memory, sizeof *child->channel) != 0 ||
        fcntl(memory, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW) != 0)
        return false;
    void *mapping =
        mmap(NULL, sizeof *child->channel, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0);
    if (mapping == MAP_FAILED)
        return false;
    child->channel = mapping;
    child->channel->magic = CHANNEL_MAGIC;

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return false;
    child->socket = ends[0];
    inherited[INHERITED_SOCKET] = ends[1];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    inherited[INHERITED_LIFELINE] = ends[0];
    child->lifeline = ends[1];
    return true;
}

/*
 * Nothing is ever written to the lifeline, so its only event is that our end closes, however we
 * die. The kernel then kills the child's whole group, with no help from the child.
 */
static bool arm_lifeline(int lifeline, pid_t group) {
    return fcntl(lifeline, F_SETOWN, -group) == 0 && fcntl(lifeline, F_SETSIG, SIGKILL) == 0 &&
           fcntl(lifeline, F_SETFL, O_ASYNC) == 0;
}

/* Ours, with `channel` in place of any that we inherited. Free the array alone. */
static char **environment_with(char *channel) {
    size_t count = 0;
    while (environ[count])
        count++;
    char **variables = calloc(count + 2, sizeof *variables);
    if (!variables)
        return NULL;
    char **next = variables;
    *next++ = channel;
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], CHANNEL_VARIABLE "=", strlen(CHANNEL_VARIABLE "=")) != 0)
            *next++ = environ[i];
    return variables;
}

static bool is_program(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

/* The name to start from within the working folder. One without a slash is left to PATH. */
static bool find_program(struct path *program, const char *name, const char *beside,
                         struct error *error) {
    if (!strchr(name, '/')) {
        if (path_beside(program, beside, name, error) && is_program(program->text))
            return path_format(program, error, "./%s", name);
        struct path self = {0}, example;
        if (readlink("/proc/self/exe", self.text, sizeof self.text - 1) > 0 &&
            path_format(&example, error, "examples/%s", name) &&
            path_beside(program, self.text, example.text, error) && is_program(program->text))
            return true;
    }
    return path_format(program, error, "%s", name);
}

/* Returns 0, or the number of the error. */
static int spawn(pid_t *pid, const char *program, const char *const *argv, const char *folder,
                 const int *inherited) {
    char channel[64];
    snprintf(channel, sizeof channel, CHANNEL_VARIABLE "=%d,%d,%d", CHANNEL_VERSION,
             inherited[INHERITED_MEMORY], inherited[INHERITED_SOCKET]);
    char **environment = environment_with(channel);
    if (!environment)
        return ENOMEM;

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    for (size_t i = 0; i < INHERITED_COUNT; i++) /* onto itself, which keeps it open */
        posix_spawn_file_actions_adddup2(&actions, inherited[i], inherited[i]);

    /* Its group is not the terminal's, and printing there must not stop it. */
    sigset_t all, blocked;
    sigfillset(&all);
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGTTOU);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETSIGMASK);

    const int failure =
        posix_spawnp(pid, program, &actions, &attributes, (char *const *)argv, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    free(environment);
    return failure;
}

bool child_start(struct child *child, const char *const *argv, const char *beside,
                 struct error *error) {
    *child = (struct child){.socket = -1, .lifeline = -1};
    struct path program, folder;
    if (!find_program(&program, argv[0], beside, error) ||
        !path_beside(&folder, beside, ".", error))
        return false;

    int inherited[INHERITED_COUNT] = {-1, -1, -1};
    int failure = make_channel(child, inherited)
                      ? spawn(&child->pid, program.text, argv, folder.text, inherited)
                      : errno;
    if (!failure && !arm_lifeline(inherited[INHERITED_LIFELINE], child->pid))
        failure = errno;
    for (size_t i = 0; i < INHERITED_COUNT; i++)
        close_once(&inherited[i]);

    if (failure == ENOENT)
        return fail(error, "cannot find the firmware \"%s\"; has it been built?", argv[0]);
    if (failure)
        return fail(error, "cannot start the firmware \"%s\": %s", argv[0], strerror(failure));
    return true;
}

void child_wake(struct child *child) {
    if (child->socket >= 0)
        send(child->socket, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

void child_wait(struct child *child, int32_t time_ms) {
    if (child->socket >= 0)
        vigil_keep(&child->vigil, child->socket);
    /* A socket that has closed can tell no more, but the exit is usually a moment away. */
    struct pollfd watch = {child->socket, POLLIN};
    if (poll(&watch, 1, child->socket < 0 ? 1 : time_ms) > 0) {
        char calls[64];
        if (recv(child->socket, calls, sizeof calls, MSG_DONTWAIT) > 0)
            return;
        close_once(&child->socket);
    }
    /* It is left unreaped, so that its number cannot pass to a stranger before child_stop. */
    siginfo_t info = {0};
    const bool known = waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
    child->ended = !known || info.si_pid != 0;
    if (child->ended && info.si_code == CLD_EXITED)
        child->status = info.si_status;
    else if (child->ended)
        child->signal = info.si_status;
}

void child_stop(struct child *child) {
    if (child->pid > 0) {
        kill(-child->pid, SIGKILL);
        kill(child->pid, SIGKILL); /* in case it has left its group */
        while (waitpid(child->pid, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    if (child->channel)
        munmap(child->channel, sizeof *child->channel);
    close_once(&child->socket);
    close_once(&child->lifeline);
    child->pid = 0;
    child->channel = NULL;
}
