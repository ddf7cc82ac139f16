/* cmd, data, fill, read and cycle. */
#include "sim/report/trace/writer.h"

#include "models/ssd1963/opcodes.h"
#include "sim/report/spelling.h"

#include <inttypes.h>
#include <string.h>

#define PARALLEL_PINS (PIN_BIT(PIN_CS) | PIN_BIT(PIN_WR) | PIN_BIT(PIN_RD) | PIN_BIT(PIN_E))

/* A pause among data words counts once it is as long as the PLL's wait, and out of step. */
#define DATA_PAUSE MICROSECONDS(90)
enum { OUT_OF_STEP = 4 };

/* A measured cycle is the mean of this many. */
enum { PACE_WORDS = 256 };

/* The largest count that a fill may have. */
enum { FILL_LIMIT = 1000000000 };

/* ---- Lines ---- */

static int put_words(FILE *out, const uint32_t *words, size_t count) {
    static const char hex[] = "0123456789ABCDEF";
    const int digits = spell_width(words, count);
    for (size_t i = 0; i < count; i++) {
        putc_unlocked(' ', out);
        for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4)
            putc_unlocked(hex[words[i] >> shift & 0xF], out);
    }
    return (int)MIN(count, LINE_WORDS) * (digits + 1);
}

static void put_command(struct trace_writer *writer, size_t parameters) {
    struct parallel_text *text = &writer->parallel;
    int length = fprintf(writer->out, "cmd %02" PRIX32, text->opcode);
    length += put_words(writer->out, text->words, parameters);
    trace_end_line(writer->out, length, board_command_name((uint8_t)text->opcode));
    text->has_opcode = false;
}

/* Writes the first `count` of the words that wait, and the opcode that they follow. */
static void put_literals(struct trace_writer *writer, size_t count) {
    struct parallel_text *text = &writer->parallel;
    if (text->has_opcode) {
        put_command(writer, count);
    } else if (count > 0) {
        fputs("data", writer->out);
        put_words(writer->out, text->words, count);
        fputc('\n', writer->out);
    }
    text->count -= count;
    memmove(text->words, text->words + count, text->count * sizeof *text->words);
}

static void put_fill(FILE *out, const uint32_t *words, size_t count, uint64_t repeat) {
    for (; repeat > 0; repeat -= MIN(repeat, FILL_LIMIT)) {
        fprintf(out, "fill %" PRIu64, MIN(repeat, FILL_LIMIT));
        put_words(out, words, count);
        fputc('\n', out);
    }
}

/* The start of a repeat that was not completed goes back to the literal words. */
static void end_fill(struct trace_writer *writer) {
    struct parallel_text *text = &writer->parallel;
    if (text->period == 0)
        return;
    put_fill(writer->out, text->pattern, text->period, text->matched / text->period);
    text->count = text->matched % text->period;
    memcpy(text->words, text->pattern, text->count * sizeof *text->words);
    memset(text->repeats, 0, sizeof text->repeats);
    text->period = 0;
}

static void put_answers(struct trace_writer *writer) {
    struct parallel_text *text = &writer->parallel;
    const bool recorded =
        !trace_is_measured(writer, PARALLEL_PINS) || trace_is_measured(writer, DATA_PINS);
    if (text->answer_count == 0)
        return;
    trace_begin_answers(writer);
    fprintf(writer->out, "read %zu%s%s", text->answer_count, text->answers_are_data ? "" : " cmd",
            recorded ? " =" : "");
    put_words(writer->out, text->answers, recorded ? text->answer_count : 0);
    fputc('\n', writer->out);
    text->answer_count = 0;
}

void trace_flush_parallel(struct trace_writer *writer) {
    struct parallel_text *text = &writer->parallel;
    end_fill(writer);
    while (text->has_opcode || text->count > 0)
        put_literals(writer, MIN(text->count, LINE_WORDS));
    put_answers(writer);
}

/* ---- Words ---- */

static void begin_fill(struct trace_writer *writer, const uint32_t *pattern, size_t period,
                       uint64_t matched) {
    struct parallel_text *text = &writer->parallel;
    memcpy(text->pattern, pattern, period * sizeof *pattern);
    trace_flush_parallel(writer);
    text->period = period;
    text->matched = matched;
}

static void add_word(struct trace_writer *writer, uint32_t word) {
    struct parallel_text *text = &writer->parallel;
    if (text->period > 0 && word == text->pattern[text->matched % text->period]) {
        text->matched++;
        return;
    }
    end_fill(writer);
    if (text->count == COUNT_OF(text->words))
        put_literals(writer, LINE_WORDS);
    const size_t at = text->count++;
    text->words[at] = word;
    for (size_t period = 1; period <= FILL_PERIOD; period++) {
        size_t *repeats = &text->repeats[period];
        *repeats = at >= period && word == text->words[at - period] ? *repeats + 1 : 0;
        if (*repeats + period == FILL_WORDS) {
            text->count -= FILL_WORDS;
            begin_fill(writer, text->words + text->count, period, FILL_WORDS);
            return;
        }
    }
}

static void add_repeats(struct trace_writer *writer, const struct write_run *run) {
    struct parallel_text *text = &writer->parallel;
    if (text->period == run->count && text->matched % text->period == 0 &&
        memcmp(text->pattern, run->words, run->count * sizeof *run->words) == 0) {
        text->matched += run->count * run->repeat;
        return;
    }
    trace_flush_parallel(writer);
    if (run->count <= LINE_WORDS)
        begin_fill(writer, run->words, run->count, run->count * run->repeat);
    else
        put_fill(writer->out, run->words, run->count, run->repeat);
}

static void add_opcode(struct trace_writer *writer, uint32_t opcode) {
    struct parallel_text *text = &writer->parallel;
    trace_flush_parallel(writer);
    text->has_opcode = true;
    text->opcode = opcode;
    text->polling = false;
    if ((uint8_t)opcode == OP_WRITE_MEMORY_START || (uint8_t)opcode == OP_WRITE_MEMORY_CONTINUE)
        put_command(writer, 0);
}

static void add_run(struct trace_writer *writer, const struct write_run *run) {
    if (writer->parallel.answer_count > 0)
        trace_flush_parallel(writer);
    if (run->data && run->repeat > 1 && run->count * run->repeat >= FILL_WORDS) {
        add_repeats(writer, run);
        return;
    }
    for (uint64_t round = 0; round < run->repeat; round++) {
        for (size_t i = 0; i < run->count; i++)
            (run->data ? add_word : add_opcode)(writer, run->words[i]);
    }
}

/* ---- Time ---- */

static void set_cycle(struct trace_writer *writer, picos cycle_ps) {
    if (cycle_ps == writer->parallel.cycle_ps)
        return;
    trace_flush_parallel(writer);
    fprintf(writer->out, "cycle %s\n", cycle_ps ? show_exact_time(cycle_ps).text : "default");
    writer->parallel.cycle_ps = cycle_ps;
}

static picos cycle_or(const struct parallel_text *text, picos default_ps) {
    return text->cycle_ps ? text->cycle_ps : default_ps;
}

/*
 * A stated cycle is judged on replay. A measured one is only a mean, and the capture itself is the
 * place to judge speed, so it is never stated where it would be too short.
 */
static void keep_cycle_safe(struct trace_writer *writer, enum cycle_pair pair) {
    if (writer->parallel.cycle_ps < board_safe_cycle(writer->rig->board, pair))
        set_cycle(writer, 0);
}

/* A slow replay is late for good, whereas a fast one is held back by waits. */
static void follow_pace(struct trace_writer *writer) {
    struct parallel_text *text = &writer->parallel;
    if (text->paced_words < PACE_WORDS)
        return;
    const picos now_ps = cycle_or(text, DEFAULT_WRITE_CYCLE);
    const picos safe_ps = board_safe_cycle(writer->rig->board, WRITE_THEN_WRITE);
    const picos mean_ns = llround(to_ns(text->paced_ps) / (double)text->paced_words);
    const picos pace_ps = MAX(NANOSECONDS(MAX(mean_ns, 1)), safe_ps);
    text->paced_ps = 0;
    text->paced_words = 0;
    if (now_ps > pace_ps + pace_ps / 64 || now_ps < pace_ps / 2)
        set_cycle(writer, pace_ps);
}

static void time_measured_write(struct trace_writer *writer, const struct board_event *event) {
    struct parallel_text *text = &writer->parallel;
    const struct write_run *run = &event->write;
    const uint64_t words = run->count * run->repeat;
    const picos first_ps = event->time_ps + run->cycle_ps, gap_ps = first_ps - text->word_ps;
    const bool pause = gap_ps >= DATA_PAUSE && gap_ps / OUT_OF_STEP > text->gap_ps;

    text->paced_ps += (picos)(words - 1) * run->cycle_ps + (gap_ps < DATA_PAUSE ? gap_ps : 0);
    text->paced_words += words - 1 + (gap_ps < DATA_PAUSE);
    text->gap_ps = words > 1 ? run->cycle_ps : gap_ps;
    text->word_ps = event->time_ps + (picos)words * run->cycle_ps;
    keep_cycle_safe(writer, WRITE_THEN_WRITE);
    follow_pace(writer);

    /* A loop that polls ends just as a wait is over, which leaves no time to spare. */
    const bool ends_polling = text->polling && run->words[0] != text->opcode;
    if (!run->data || pause)
        trace_reach(writer, first_ps - cycle_or(text, DEFAULT_WRITE_CYCLE),
                    ends_polling ? 0 : PIN_SLACK);
}

void trace_hear_write(struct trace_writer *writer, const struct board_event *event) {
    const struct write_run *run = &event->write;
    if (trace_is_measured(writer, PARALLEL_PINS)) {
        time_measured_write(writer, event);
    } else {
        trace_reach(writer, event->time_ps, 0);
        set_cycle(writer, board_cycle(writer->rig->board));
    }
    add_run(writer, run);
    const uint64_t words = run->count * run->repeat;
    const picos cycle_ps = cycle_or(&writer->parallel, DEFAULT_WRITE_CYCLE);
    const uint64_t room = (uint64_t)(TIME_LIMIT / cycle_ps);
    trace_spend(writer, (picos)MIN(words, room) * cycle_ps,
                event->time_ps + (picos)words * run->cycle_ps);
}

void trace_hear_read(struct trace_writer *writer, const struct board_event *event) {
    struct parallel_text *text = &writer->parallel;
    if (event->duration_ps > 0) {
        trace_reach(writer, event->time_ps, 0);
        set_cycle(writer, board_cycle(writer->rig->board));
    } else {
        keep_cycle_safe(writer, READ_THEN_ANY);
        if (text->answer_count == 0)
            trace_reach(writer, event->time_ps - cycle_or(text, DEFAULT_READ_CYCLE), PIN_SLACK);
    }
    if (text->answer_count == 0 || text->answer_count == LINE_WORDS ||
        text->answers_are_data != event->read.data)
        trace_flush_parallel(writer);
    text->answers[text->answer_count++] = event->read.value;
    text->answers_are_data = event->read.data;
    text->polling = true;
    trace_spend(writer, cycle_or(text, DEFAULT_READ_CYCLE), event->time_ps + event->duration_ps);
}
