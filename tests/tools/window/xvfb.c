#include "tests/tools/window/xvfb.h"

#include <X11/XWDFile.h>
#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static struct live server;
static struct point corner;
static int32_t scale;

void xvfb_start(void) {
    /* The server names its display when it is ready, and keeps its screen in a file. */
    static const char script[] = "exec Xvfb -displayfd 1 -nolisten tcp -noreset -screen 0 "
                                 "1280x800x24 -fbdir \"$0\" 2>/dev/null";
    live_start(&server, ON_A_PIPE,
               (const char *const[]){"sh", "-c", script, scratch_path("."), NULL});
    setenv("DISPLAY", text_of(":%s", live_expect(&server, "\n")), 1);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    /* SDL talks to D-Bus, which does not free all that it takes. */
    setenv(
        "LSAN_OPTIONS",
        text_of("print_suppressions=0:suppressions=%s", scratch_file("leaks", "leak:libdbus-1\n")),
        1);
    setenv("XDG_STATE_HOME", scratch_path("state"), 1);
}

void xvfb_stop(void) {
    kill(server.pid, SIGTERM);
    waitpid(server.pid, NULL, 0);
}

struct ran xdotool(const char *const *argv) {
    const struct ran ran = run_argv(NULL, argv);
    cr_assert(ran.status == 0 || strcmp(argv[1], "search") == 0, "xdotool: %s", ran.err);
    return ran;
}

static int32_t field(const char *listing, const char *name) {
    const char *found = strstr(listing, name);
    return found ? (int32_t)strtol(found + strlen(name), NULL, 10) : 0;
}

struct box xvfb_window(void) {
    const char *out =
        XDOTOOL("search", "--onlyvisible", "--name", " - tftsim$", "getwindowgeometry", "--shell")
            .out;
    return (struct box){field(out, "\nX="), field(out, "\nY="), field(out, "WIDTH="),
                        field(out, "HEIGHT=")};
}

static uint32_t screen_pixel(int32_t x, int32_t y) {
    const int file = open(scratch_path("Xvfb_screen0"), O_RDONLY);
    XWDFileHeader header;
    cr_assert_eq(read(file, &header, sizeof header), sizeof header);
    const size_t start = ntohl(header.header_size) + (size_t)ntohl(header.ncolors) * sz_XWDColor;
    uint32_t pixel = 0;
    const size_t offset =
        start + (size_t)y * ntohl(header.bytes_per_line) + (size_t)x * sizeof pixel;
    cr_assert_eq(pread(file, &pixel, sizeof pixel, (off_t)offset), sizeof pixel);
    close(file);
    return pixel & 0xFFFFFF;
}

void xvfb_find_window(void) {
    struct box box;
    /* The strip is never black once it has been drawn. */
    WAIT_UNTIL((box = xvfb_window()).width > 0 && screen_pixel(box.x, box.y + box.height - 1) != 0);
    corner = (struct point){box.x, box.y};
    scale = box.width / 480;
    xvfb_point(479, 271);
}

uint32_t xvfb_pixel(int32_t x, int32_t y) {
    return screen_pixel(corner.x + x * scale, corner.y + y * scale);
}

void xvfb_point(int32_t x, int32_t y) {
    XDOTOOL("mousemove", text_of("%d", corner.x + x * scale), text_of("%d", corner.y + y * scale));
}
