#include "tests/tools/live.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_MS = 60000, PAUSE_MS = 50 };

/* Gives the test's two descriptors in `live`, and the program's in `theirs`. */
static void open_link(struct live *live, enum live_link link, int theirs[2]) {
    if (link == ON_A_TERMINAL) {
        live->in = live->out = posix_openpt(O_RDWR | O_NOCTTY);
        cr_assert(live->in >= 0 && grantpt(live->in) == 0 && unlockpt(live->in) == 0);
        ioctl(live->in, TIOCSWINSZ, &(struct winsize){.ws_row = 50, .ws_col = 200});
        theirs[0] = open(ptsname(live->in), O_RDWR | O_NOCTTY);
        theirs[1] = dup(theirs[0]);
    } else {
        int down[2] = {0}, up[2] = {0};
        cr_assert(pipe(down) == 0 && pipe(up) == 0);
        theirs[0] = down[0], live->in = down[1];
        live->out = up[0], theirs[1] = up[1];
    }
    fcntl(live->in, F_SETFD, FD_CLOEXEC);
    fcntl(live->out, F_SETFD, FD_CLOEXEC);
}

void live_start(struct live *live, enum live_link link, const char *const *argv) {
    int theirs[2] = {0};
    live->size = 0;
    live->text[0] = '\0';
    open_link(live, link, theirs);
    live->pid = fork();
    cr_assert_geq(live->pid, 0);
    if (live->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        setsid();
        ioctl(theirs[0], TIOCSCTTY, 0);
        dup2(theirs[0], STDIN_FILENO);
        dup2(theirs[1], STDOUT_FILENO);
        dup2(theirs[1], STDERR_FILENO);
        execvp(argv[0], (char *const *)argv);
        _exit(127);
    }
    close(theirs[0]);
    close(theirs[1]);
}

void live_type(const struct live *live, const char *text) {
    cr_assert_eq(write(live->in, text, strlen(text)), (ssize_t)strlen(text));
}

/* False at the end of the output. */
static bool read_more(struct live *live, const char *awaited) {
    const int ready = poll(&(struct pollfd){.fd = live->out, .events = POLLIN}, 1, PATIENCE_MS);
    cr_assert_gt(ready, 0, "still waiting for \"%s\" after:\n%s", awaited, live->text);
    const ssize_t size =
        read(live->out, live->text + live->size, sizeof live->text - 1 - live->size);
    live->size += (size_t)MAX(size, 0);
    live->text[live->size] = '\0';
    return size > 0;
}

const char *live_expect(struct live *live, const char *text) {
    const char *found = NULL;
    while (!(found = strstr(live->text, text)))
        cr_assert(read_more(live, text), "\"%s\" never came after:\n%s", text, live->text);
    const char *before = text_of("%.*s", (int)(found - live->text), live->text);
    live->size -= (size_t)(found - live->text) + strlen(text);
    memmove(live->text, found + strlen(text), live->size + 1);
    return before;
}

int live_wait(struct live *live) {
    while (read_more(live, "the end"))
        continue;
    int status = 0;
    cr_assert_eq(waitpid(live->pid, &status, 0), live->pid);
    cr_assert(!strstr(live->text, "Sanitizer:") && !strstr(live->text, "runtime error:"), "%s",
              live->text);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void live_pause(int32_t *tries, const char *what) {
    cr_assert_lt(++*tries, PATIENCE_MS / PAUSE_MS, "gave up waiting for %s", what);
    poll(NULL, 0, PAUSE_MS);
}
