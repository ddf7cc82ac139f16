/* Any text as a timing fragment, then everything that is done with a timing that was read. */
#include "sim/report/timing_svg.h"
#include "sim/report/timing_text.h"
#include "sim/timing/fragment.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static void report(struct rig *rig, const struct fragment *fragment) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fragment_check(fragment, rig);
    if (out) {
        timing_text(out, &rig->module, &fragment->timing, &fragment->host);
        timing_svg(out, &rig->module, &fragment->timing, &fragment->host);
        fclose(out);
    }
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* This keeps the text from being taken for a trace, which can name files. */
    static const char opening[] = "/**/\n";
    const size_t before = sizeof opening - 1;
    char *text = malloc(before + size);
    if (!text)
        return 0;
    memcpy(text, opening, before);
    memcpy(text + before, data, size);

    const struct rig_options options = {builtin_modules[size % builtin_module_count].name,
                                        {size & 8 ? "panel.mode=sync" : "panel.mode=de"},
                                        1};
    const struct timing_overrides none = timing_no_overrides();
    struct error error;
    struct rig rig;
    struct fragment fragment;
    struct source *source = rig_open(&rig, &options, &error)
                                ? source_from_memory("fuzz", text, before + size, &error)
                                : NULL;
    if (source && fragment_read(&fragment, &rig, source, &none, &error))
        report(&rig, &fragment);
    rig_close(&rig);
    free(text);
    return 0;
}
