/* Module files, and the JSON layer under them. What is accepted must also power on and run. */
#include "sim/board/board.h"
#include "tests/fuzz/fuzz.h"

enum { AREA_LIMIT = 800 * 480 };

static void run(const struct module *module) {
    struct error error;
    struct board *board = board_create(&error);
    if (board && board_power_on(board, module, &error)) {
        const struct video_timing timing = {.pclk_hz = 9e6,
                                            .h = {module->panel.width, 4, 39, 8},
                                            .v = {module->panel.height, 4, 8, 8}};
        board_drive_rgb(board, &timing);
        board_command(board, 0x29);
        board_touch(board, 0, module->panel.width - 1, module->panel.height - 1);
        board_wait_until(board, SECONDS(1));
        board_finish(board);
        board_screen(board);
    }
    board_destroy(board);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct error error;
    struct module module;
    struct source *source = source_from_memory("fuzz.json", data, size, &error);
    if (source && module_read(&module, source, &error) &&
        module.panel.width * module.panel.height <= AREA_LIMIT)
        run(&module);
    source_close(source);
    return 0;
}
