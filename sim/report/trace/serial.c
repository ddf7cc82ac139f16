/* i2c and spi. A transfer is written when it ends. */
#include "sim/report/trace/writer.h"

#include "sim/board/pace.h"

enum { BYTE_BITS = 8, SPI_START_BIT = 0x80 };

/* Without a chip select, only a pause tells one SPI transfer from the next. */
#define SPI_PAUSE MILLISECONDS(1)

static int put_bytes(FILE *out, const uint8_t *bytes, size_t size) {
    int length = 0;
    for (size_t i = 0; i < size; i++)
        length += fprintf(out, " %02X", bytes[i]);
    return length;
}

/* What a step will take on replay. */
static picos replayed_duration(const struct board_event *event, double clock_hz, int32_t clocks) {
    return event->duration_ps > 0 ? event->duration_ps : clocks * clock_period(clock_hz);
}

static void begin_transfer(struct trace_writer *writer, enum pin clock, picos start_ps,
                           picos duration_ps) {
    trace_reach(writer, start_ps, trace_is_measured(writer, PIN_BIT(clock)) ? PIN_SLACK : 0);
    trace_flush_parallel(writer);
    trace_begin_answers(writer);
    trace_spend(writer, duration_ps, MAX(board_now(writer->rig->board), writer->busy_ps));
}

/* ---- I2C ---- */

/* The bytes of every write, each after its "w"; or those of every read. */
static int put_messages(FILE *out, const struct i2c_text *text, bool answers) {
    const uint8_t *bytes = text->bytes;
    int length = 0;
    for (size_t i = 0; i < text->count; bytes += text->messages[i++].size) {
        const bool read = text->messages[i].read;
        const size_t size = text->messages[i].size;
        if (!answers)
            length += read ? fprintf(out, " r %zu", MAX(size, text->refused)) : fprintf(out, " w");
        if (read == answers)
            length += put_bytes(out, bytes, size);
    }
    return length;
}

static bool has_answers(const struct i2c_text *text) {
    for (size_t i = 0; i < text->count; i++) {
        if (text->messages[i].read && text->messages[i].size > 0)
            return true;
    }
    return false;
}

/* `ending` says how the transfer ended if not with a STOP. */
static void put_i2c(struct trace_writer *writer, const char *ending) {
    struct i2c_text *text = &writer->i2c;
    FILE *out = writer->out;
    if (text->count == 0)
        return;
    begin_transfer(writer, PIN_SCL, text->start_ps, text->duration_ps);
    int length = fprintf(out, "i2c %02X", text->address);
    length += put_messages(out, text, false);

    const char *comment = ending;
    if (text->refused && text->refusal_expected) {
        length += fprintf(out, " = nack");
    } else if (text->refused) {
        comment = "refused";
    } else if (has_answers(text)) {
        length += fprintf(out, " =");
        length += put_messages(out, text, true);
    }
    if (!comment && text->byte_refused && !text->refused)
        comment = "a byte was refused";
    if (!comment && !text->messages[0].read)
        comment = board_register_name(text->address, text->bytes, text->messages[0].size);
    trace_end_line(out, length, comment);
    text->count = 0;
}

static void add_message(struct trace_writer *writer, uint8_t address, bool read, picos time_ps) {
    struct i2c_text *text = &writer->i2c;
    if (text->count == TRANSFER_MESSAGES || text->address != address || text->refused)
        put_i2c(writer, "a repeated START follows");
    if (text->count == 0) {
        text->address = address;
        text->size = 0;
        text->refused = text->byte_refused = false;
        text->start_ps = time_ps;
        text->duration_ps = 0;
    }
    text->messages[text->count].read = read;
    text->messages[text->count++].size = 0;
}

static void add_byte(struct trace_writer *writer, const struct board_event *event) {
    struct i2c_text *text = &writer->i2c;
    if (text->size == TRANSFER_BYTES)
        put_i2c(writer, "the transfer goes on");
    if (text->count == 0)
        add_message(writer, text->address, event->kind == EVENT_I2C_READ, event->time_ps);
    text->bytes[text->size++] = event->i2c.value;
    text->messages[text->count - 1].size++;
    text->byte_refused |= !event->i2c.acknowledged;
}

void trace_hear_i2c(struct trace_writer *writer, const struct board_event *event) {
    struct i2c_text *text = &writer->i2c;
    const double clock_hz = writer->rig->module.i2c_hz;
    if (event->kind == EVENT_I2C_ADDRESS) {
        /* A decoder tells of a step at its end, and the board at its start. */
        const picos duration_ps = replayed_duration(event, clock_hz, I2C_ADDRESS_CLOCKS);
        add_message(writer, event->i2c.value, event->i2c.read,
                    event->time_ps + event->duration_ps - duration_ps);
        text->duration_ps += duration_ps;
        text->refused = !event->i2c.acknowledged;
        text->refusal_expected = event->i2c.refusal_expected || event->duration_ps == 0;
    } else if (event->kind == EVENT_I2C_STOP) {
        text->duration_ps += replayed_duration(event, clock_hz, I2C_STOP_CLOCKS);
        put_i2c(writer, NULL);
    } else {
        add_byte(writer, event);
        text->duration_ps +=
            text->refused ? 0 : replayed_duration(event, clock_hz, I2C_BYTE_CLOCKS);
    }
}

/* ---- SPI ---- */

static const char *spi_name(const struct trace_writer *writer) {
    static const char *const marks[] = {[SPI_COMMAND] = "command", [SPI_DATA] = "data"};
    const struct spi_text *text = &writer->spi;
    const bool converts =
        writer->rig->module.touch_kind == TOUCH_XPT2046 && (text->sent[0] & SPI_START_BIT);
    return converts ? board_conversion_name(text->sent[0]) : marks[text->mark];
}

/* A trace has whole bytes, so the last is filled up with zeros, and its answer left open. */
static void put_spi(struct trace_writer *writer) {
    struct spi_text *text = &writer->spi;
    FILE *out = writer->out;
    const size_t whole = text->bits / BYTE_BITS, odd_bits = text->bits % BYTE_BITS;
    const bool measured = trace_is_measured(writer, PIN_BIT(PIN_SPI_CLK));
    if (text->bits == 0)
        return;
    begin_transfer(writer, PIN_SPI_CLK, text->start_ps, text->duration_ps);
    int length = fprintf(out, "spi");
    length += put_bytes(out, text->sent, whole + (odd_bits > 0));
    if (!measured || trace_is_measured(writer, PIN_BIT(PIN_SPI_MISO))) {
        length += fprintf(out, " =");
        length += put_bytes(out, text->received, whole);
        length += fprintf(out, "%s", odd_bits ? " xx" : "");
    }

    const char *name = spi_name(writer);
    char comment[96];
    snprintf(comment, sizeof comment, "%s%s%zu clocks", name ? name : "", name ? ", " : "",
             text->bits);
    trace_end_line(out, length, odd_bits ? comment : name);
    text->bits = 0;
}

/* A display reads D/C with a byte's last bit. Where it has changed, that byte begins a line. */
static void mark_byte(struct trace_writer *writer, enum spi_mark mark) {
    struct spi_text *text = &writer->spi;
    const size_t last = text->bits / BYTE_BITS - 1;
    if (last > 0 && mark != text->mark) {
        text->bits -= BYTE_BITS;
        put_spi(writer);
        text->sent[0] = text->sent[last];
        text->received[0] = text->received[last];
        text->bits = BYTE_BITS;
        text->start_ps = text->bit_ps;
        text->duration_ps = 0;
    }
    text->mark = mark;
}

static void add_bit(struct trace_writer *writer, const struct board_event *event) {
    struct spi_text *text = &writer->spi;
    const bool unframed =
        event->duration_ps == 0 && !trace_is_measured(writer, PIN_BIT(PIN_SPI_CS));
    const bool paused = event->time_ps - text->bit_ps > SPI_PAUSE;
    if (text->bits == (size_t)TRANSFER_BYTES * BYTE_BITS ||
        (unframed && paused && text->bits % BYTE_BITS == 0))
        put_spi(writer);
    if (text->bits == 0) {
        text->start_ps = event->time_ps;
        text->duration_ps = 0;
    }
    const size_t at = text->bits / BYTE_BITS, bit = text->bits % BYTE_BITS;
    const uint8_t mask = (uint8_t)(SPI_START_BIT >> bit);
    text->sent[at] = (uint8_t)((bit ? text->sent[at] : 0) | (event->spi.mosi ? mask : 0));
    text->received[at] = (uint8_t)((bit ? text->received[at] : 0) | (event->spi.miso ? mask : 0));
    text->bits++;
    text->bit_ps = event->time_ps;
    text->duration_ps += replayed_duration(event, writer->rig->module.spi_hz, 1);
    if (text->bits % BYTE_BITS == 0)
        mark_byte(writer, event->spi.mark);
}

void trace_hear_spi(struct trace_writer *writer, const struct board_event *event) {
    if (event->kind == EVENT_SPI_BIT) {
        add_bit(writer, event);
    } else if (!event->spi.selected) {
        /* Half a period passes before chip select rises, and half after. */
        writer->spi.duration_ps += clock_period(writer->rig->module.spi_hz) / 2 * 2;
        put_spi(writer);
    }
}

void trace_flush_serial(struct trace_writer *writer) {
    put_i2c(writer, "no STOP yet");
    put_spi(writer);
}
