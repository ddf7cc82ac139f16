/* Files that hold a capture in a form that we do not read, and how to get one that we do. */
#include "sim/input/capture/reader.h"

#include <string.h>

#define FROM_LOGIC_2 "in Logic 2 choose File, Export Data, and export the digital channels as CSV"
#define FROM_LOGIC_1 "in Logic choose Options, Export Data, and export as CSV or VCD"

struct signature {
    size_t offset;
    const char *bytes;
    size_t size;
    const char *advice;
};

#define BYTES(text) text, sizeof(text) - 1

static const struct signature signatures[] = {
    {0, BYTES("<SALEAE>"),
     "this is Saleae's binary export, which holds one channel and not its name; " FROM_LOGIC_2},
    {5, BYTES("Data save2"),
     "this is a Saleae .logicdata session, whose format is not published; " FROM_LOGIC_1},
    {0, BYTES("\x1F\x8B"), "this file is compressed; unpack it, as in: zcat FILE | tftsim run -"},
    {0, BYTES("\0\0\0\0\0\0\0\x01\x49"),
     "this is an FST dump; convert it, as in: fst2vcd FILE | tftsim run -"},
    /* It has no header, but begins with a small sample number. */
    {4, BYTES("\0\0\0\0"),
     "this is a binary file with no header, such as the binary export of Saleae Logic "
     "1; " FROM_LOGIC_1},
};

static const struct signature *signature_of(const struct source *source) {
    size_t size = (size_t)(source->end - source->at);
    for (const struct signature *each = signatures; each < signatures + COUNT_OF(signatures);
         each++) {
        if (size >= each->offset + each->size &&
            memcmp(source->at + each->offset, each->bytes, each->size) == 0)
            return each;
    }
    return NULL;
}

bool fail_foreign_archive(bool saleae, bool dsview, struct error *error) {
    if (saleae)
        return fail(error,
                    "this is a Saleae .sal session, whose format is not published; " FROM_LOGIC_2);
    if (dsview)
        return fail(error, "this is a DSView .dsl session; in DSView choose File, Export, and "
                           "export as VCD or CSV");
    return fail(error, "this zip archive has no \"metadata\", so it is not a sigrok session; "
                       "unpack it, or export the capture as VCD or CSV");
}

static bool detect(const struct source *source) { return signature_of(source) != NULL; }

static struct input *advise(struct rig *rig, struct source *source, struct error *error) {
    (void)rig;
    fail_at(error, source->name, 0, "%s", signature_of(source)->advice);
    source_close(source);
    return NULL;
}

const struct format foreign_format = {.detect = detect, .play = advise};
