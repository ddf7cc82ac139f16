/*
 * Inside the trace writer. Statements are gathered until something else happens, then written.
 *
 * The writer follows the clock that a replay will have, and writes a wait where that falls behind.
 * For whole cycles and transfers this is exact. Times that were measured on pins are never even,
 * so there a replay may fall behind by PIN_SLACK, and is never made to catch up by a shorter wait.
 */
#ifndef SIM_REPORT_TRACE_WRITER_PARTS_H
#define SIM_REPORT_TRACE_WRITER_PARTS_H

#include "sim/report/trace_writer.h"
#include "sim/support/path.h"

/* A tenth of the shortest wait that any chip asks for. */
#define PIN_SLACK MICROSECONDS(10)

enum {
    LINE_WORDS = 16,
    FILL_WORDS = 12, /* this many words that repeat become a fill */
    FILL_PERIOD = 3, /* the longest pattern that is looked for: a pixel on 8 lines */
    TRANSFER_BYTES = 1 << 16,
    TRANSFER_MESSAGES = 256,
};

struct parallel_text {
    bool has_opcode; /* that is yet to be written */
    uint32_t opcode;
    uint32_t words[LINE_WORDS + FILL_WORDS];
    size_t count;
    size_t repeats[FILL_PERIOD + 1]; /* how many of the last words equal the one so far back */

    uint32_t pattern[LINE_WORDS];
    size_t period;    /* 0 without a fill */
    uint64_t matched; /* words */

    uint32_t answers[LINE_WORDS];
    size_t answer_count;
    bool answers_are_data;
    bool polling; /* there was a read after the last opcode */

    picos cycle_ps;        /* as the trace has set it */
    picos word_ps, gap_ps; /* when the last word was latched, and how long after the one before */
    picos paced_ps;        /* the time that `paced_words` took */
    uint64_t paced_words;
};

struct i2c_text {
    uint8_t address;
    struct {
        bool read;
        size_t size;
    } messages[TRANSFER_MESSAGES];
    size_t count; /* 0 between transfers */
    uint8_t bytes[TRANSFER_BYTES];
    size_t size;
    bool refused, refusal_expected, byte_refused;
    picos start_ps, duration_ps;
};

struct spi_text {
    uint8_t sent[TRANSFER_BYTES], received[TRANSFER_BYTES];
    size_t bits;
    enum spi_mark mark; /* of its whole bytes */
    picos start_ps, bit_ps, duration_ps;
};

struct trace_writer {
    struct board_observer observer;
    struct rig *rig;
    FILE *out;
    struct path path;      /* empty where the trace has no name */
    bool answers_recorded; /* the trace has said so */
    bool ended, failed;
    struct error error;

    picos reached_ps; /* how far the statements so far, written or not, take a replay */
    picos busy_ps;    /* when the last of them ended on the board */
    struct parallel_text parallel;
    struct i2c_text i2c;
    struct spi_text spi;

    /* A capture shows TP_INT whoever drives it. */
    enum level wire_int, written_int;
    bool touch_in_reset;
};

/* Whether any of these pins comes through a decoder. */
static inline bool trace_is_measured(const struct trace_writer *writer, uint64_t pins) {
    return writer->rig->decoded_pins & pins;
}

/* Writes a wait if the replay is more than `slack_ps` behind. */
void trace_reach(struct trace_writer *writer, picos time_ps, picos slack_ps);

/* Counts a statement that takes a replay `duration_ps`, and that ended on the board at `end_ps`. */
static inline void trace_spend(struct trace_writer *writer, picos duration_ps, picos end_ps) {
    writer->reached_ps = MIN(writer->reached_ps + duration_ps, TIME_LIMIT);
    writer->busy_ps = end_ps;
}

/* Comes before a line with a chip's answers, which a replay cannot repeat if they were measured. */
void trace_begin_answers(struct trace_writer *writer);

/* Ends a line of which `length` characters are written. `comment` may be NULL. */
void trace_end_line(FILE *out, int length, const char *comment);

void trace_hear_write(struct trace_writer *writer, const struct board_event *event);
void trace_hear_read(struct trace_writer *writer, const struct board_event *event);
void trace_flush_parallel(struct trace_writer *writer);

void trace_hear_i2c(struct trace_writer *writer, const struct board_event *event);
void trace_hear_spi(struct trace_writer *writer, const struct board_event *event);

/* Writes the transfers that are still under way. */
void trace_flush_serial(struct trace_writer *writer);

#endif
