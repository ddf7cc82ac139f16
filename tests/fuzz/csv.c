/* A table of pin levels or of I2C bytes. */
#include "tests/fuzz/capture.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    replay_bytes(data, size, size % 2 ? "SCL=0,SDA=1" : NULL);
    return 0;
}
