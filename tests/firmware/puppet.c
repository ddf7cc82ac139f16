/* Firmware for the tests. Its first argument says what to do. */
#include "tests/firmware/bring_up.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static struct tftsim *sim;

static void draw(void) {
    bring_up(sim);
    SEND(sim, 0x2C, "");
    for (int32_t i = 0; i < AREA; i++)
        tftsim_data(sim, RED_565);
}

static void crash(void) {
    draw();
    signal(SIGSEGV, SIG_DFL); /* a sanitizer would turn it into an exit */
    raise(SIGSEGV);
}

static _Noreturn void stop(void) {
    for (;;)
        pause();
}

static void spin(void) {
    draw();
    stop();
}

static void fail(void) { exit(3); }

static void idle(void) {
    for (;;)
        tftsim_delay_ms(sim, 1);
}

static void ask_in_vain(void) {
    for (;;)
        tftsim_count_findings(sim, TFTSIM_NOTE);
}

/* Leaves its own number and that of a child of its own in a file. */
static void breed(void) {
    const pid_t child = fork();
    if (child == 0)
        stop();
    FILE *out = fopen("pids", "w");
    fprintf(out, "%d %d\n", getpid(), child);
    fclose(out);
    tftsim_delay_ms(sim, 10);
    stop();
}

/* As a stray pointer would. */
static void scribble(void) {
    const char *channel = getenv("TFTSIM_CHANNEL");
    const int memory = channel ? atoi(strchr(channel, ',') + 1) : -1;
    memset(mmap(NULL, 4096, PROT_WRITE, MAP_SHARED, memory, 0), 0xEE, 4096);
    stop();
}

static void open_again(void) { exit(tftsim_open(NULL, NULL) ? 1 : 0); }

/* Every time that the firmware sees goes into the pixels that it draws. */
static uint32_t digest;

static void stir(int64_t value) { digest = digest * 31 + (uint32_t)value; }

static void on_edge(struct tftsim *from, int pin, int level, void *context) {
    (void)context;
    uint8_t report[5] = {0};
    stir(tftsim_now_ns(from) + level);
    if (pin == TFTSIM_TP_INT)
        tftsim_i2c(from, 0x38, &(uint8_t){0x02}, 1, report, sizeof report);
    stir(report[0] + report[2] + report[4]);
}

static void react(void) {
    draw();
    tftsim_delay_ms(sim, 310);
    SEND(sim, 0x35, "\x00");
    tftsim_on_edge(sim, TFTSIM_TE, TFTSIM_BOTH_EDGES, on_edge, NULL);
    tftsim_on_edge(sim, TFTSIM_TP_INT, TFTSIM_FALLING, on_edge, NULL);
    for (;;) {
        SEND(sim, 0x2C, "");
        for (int32_t i = 0; i < 20000; i++)
            tftsim_data(sim, digest);
        tftsim_fill(sim, digest, 5000);
        for (int32_t i = 0; i < 2000; i++)
            stir(tftsim_get_pin(sim, TFTSIM_TP_INT));
        tftsim_delay_us(sim, 777);
        stir(tftsim_wait_for_interrupt(sim, 3000));
    }
}

static void peek(void) { tftsim_pixel(sim, WIDTH - 1, HEIGHT - 1); }

static void look(void) {
    draw();
    tftsim_finish(sim);
    printf("%s %06X %d\n", tftsim_setting(sim, "touch"), tftsim_pixel(sim, WIDTH - 1, HEIGHT - 1),
           tftsim_count_findings(sim, TFTSIM_WARNING));
    exit(tftsim_close(sim) == TFTSIM_OK ? 0 : 4);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*act)(void);
    } acts[] = {
        {"draw", draw},   {"crash", crash},       {"spin", spin},
        {"fail", fail},   {"idle", idle},         {"ask-in-vain", ask_in_vain},
        {"breed", breed}, {"scribble", scribble}, {"open-again", open_again},
        {"react", react}, {"peek", peek},         {"look", look},
    };
    sim = tftsim_open(argc > 2 ? argv[2] : NULL, argc > 3 ? argv[3] : NULL);
    for (size_t i = 0; sim && i < sizeof acts / sizeof *acts; i++)
        if (strcmp(acts[i].name, argv[1]) == 0) {
            acts[i].act();
            return 0;
        }
    fprintf(stderr, "puppet: %s\n", sim ? "no such act" : tftsim_error());
    return 2;
}
