/* Feeds files to a fuzz target without libFuzzer, so that its kept inputs run as tests. */
#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool replay(const char *path) {
    static uint8_t bytes[1 << 20];
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);

    /* A block of the exact size lets ASan see a read past its end. */
    uint8_t *exact = malloc(MAX(size, 1));
    if (!exact)
        return false;
    LLVMFuzzerTestOneInput(memcpy(exact, bytes, size), size);
    free(exact);
    return true;
}

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        if (!replay(argv[i])) {
            perror(argv[i]);
            return EXIT_FAILURE;
        }
    }
    printf("%s: %d kept inputs ran\n", argv[0], argc - 1);
    return EXIT_SUCCESS;
}
