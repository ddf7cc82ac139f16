/* The host interface (section 7.1): opcodes, their parameters and their answers. */
#include "models/ssd1963/blocks.h"

/* How many bytes after one set_pll are each taken as a new value. Revision 0.20 sends two. */
enum { PLL_VALUE_LIMIT = 8 };

enum misuse { TOO_FEW, TOO_MANY, READ_TOO_FAR, NO_COMMAND };

static const struct command *current(const struct ssd1963 *chip) {
    return &ssd1963_commands[chip->transfer.opcode];
}

struct finding *raise_about(struct ssd1963 *chip, uint8_t opcode, enum rule rule,
                            enum severity severity, picos time_ps) {
    struct finding *finding = finding_raise(chip->wiring.log, rule, severity, time_ps, opcode);
    finding_place(finding, chip->registers[opcode].origin);
    finding_cite(finding, DATASHEET "section %s", ssd1963_commands[opcode].section);
    return finding;
}

static struct finding *raise_misuse(struct ssd1963 *chip, enum misuse misuse) {
    struct finding *finding = raise_now(chip, RULE_SSD1963_PARAMETERS, SEVERITY_NOTE,
                                        misuse * SSD1963_OPCODE_COUNT + chip->transfer.opcode);
    if (misuse != NO_COMMAND)
        finding_cite(finding, DATASHEET "section %s", current(chip)->section);
    return finding;
}

/* ---- Opcodes ---- */

static void report_reserved(struct ssd1963 *chip, uint8_t opcode) {
    struct finding *finding = raise_now(chip, RULE_SSD1963_UNKNOWN_COMMAND, SEVERITY_NOTE, opcode);
    if (opcode == OP_SET_PIXEL_FORMAT) {
        finding_say(finding, "command 3A was withdrawn in datasheet revision 1.0 and does nothing");
        finding_fix(finding, "leave it out; F0 alone sets the pixel format");
    } else {
        finding_say(finding, "%02X is not a command: its data is dropped, and reads give 0",
                    opcode);
    }
}

static void end_parameters(struct ssd1963 *chip) {
    struct ssd1963_register *target = &chip->registers[chip->transfer.opcode];
    if (current(chip)->end)
        current(chip)->end(chip);
    target->known = target->programmed = true;
}

static void close_with(struct ssd1963 *chip, uint8_t next_opcode) {
    struct ssd1963_transfer *transfer = &chip->transfer;
    const struct command *command = current(chip);
    if (!transfer->open)
        return;
    if (command->kind == COMMAND_WRITE_PIXELS)
        burst_judge_ending(chip, next_opcode == OP_WRITE_MEMORY_CONTINUE);
    if (command->kind == COMMAND_PLAIN && transfer->written < command->size) {
        struct finding *finding = raise_misuse(chip, TOO_FEW);
        finding_say(finding, "%s (%02X) got %u of its %u parameters; the rest keep their values",
                    command->name, transfer->opcode, (unsigned)transfer->written, command->size);
        finding_measure(finding, (double)transfer->written, command->size, command->size,
                        UNIT_NONE);
        finding_fix(finding, "send all %u, one byte a cycle on D[7:0] at any bus width",
                    command->size);
        finding_place(finding, chip->registers[transfer->opcode].origin);
        if (transfer->written > 0)
            end_parameters(chip);
    }
    transfer->open = false;
}

void transfer_close(struct ssd1963 *chip) { close_with(chip, OP_NOP); }

/* An answer is sampled once, at its opcode. */
static void prepare_answer(struct ssd1963 *chip, const struct command *command) {
    uint8_t *bytes = chip->transfer.answer;
    for (size_t i = 0; i < command->size; i++)
        bytes[i] = command->initial[i] | byte_of(chip, command->mirrors, i);
    if (command->answer)
        command->answer(chip, bytes);
}

void ssd1963_command(struct ssd1963 *chip, uint8_t opcode, picos now_ps) {
    advance(chip, now_ps);
    if (!power_takes_writes(chip))
        return;
    if (!chip->clock.reference_judged)
        pll_judge_reference(chip);
    close_with(chip, opcode);
    power_judge_pause(chip, opcode);
    chip->transfer = (struct ssd1963_transfer){.open = true, .opcode = opcode};
    chip->registers[opcode].origin = chip->wiring.log->origin;

    const struct command *command = current(chip);
    if (command->kind == COMMAND_RESERVED)
        report_reserved(chip, opcode);
    if (command->kind == COMMAND_GET)
        prepare_answer(chip, command);
    if (command->start)
        command->start(chip);
}

/* ---- Writes ---- */

static void report_overflow(struct ssd1963 *chip, size_t at, uint8_t sent) {
    const struct command *command = current(chip);
    struct finding *finding = raise_now(chip, RULE_SSD1963_RESERVED_VALUE, SEVERITY_NOTE,
                                        (at + 1) * SSD1963_OPCODE_COUNT + chip->transfer.opcode);
    finding_say(finding,
                "parameter %zu of %s is %02X, which its field cannot hold: it acts as %02X", at + 1,
                command->name, sent, sent & command->mask[at]);
    finding_measure(finding, sent, NOT_GIVEN, command->mask[at], UNIT_NONE);
    finding_cite(finding, DATASHEET "section %s", command->section);
    finding_fix(finding, "send no more than %02X", command->mask[at]);
}

/* The datasheet does not say when a parameter takes effect. Each byte does so as it arrives. */
static void store_parameter(struct ssd1963 *chip, size_t at, uint8_t sent) {
    const struct command *command = current(chip);
    uint8_t *byte = &chip->registers[chip->transfer.opcode].bytes[at];
    const uint8_t kept = sent & command->mask[at];
    if (kept != sent && command->counts)
        report_overflow(chip, at, sent);
    if (kept != *byte) {
        *byte = kept;
        if (command->change)
            command->change(chip);
    }
    if (at + 1 == command->size)
        end_parameters(chip);
}

static void report_surplus(struct ssd1963 *chip, uint64_t taken) {
    const struct command *command = current(chip);
    struct finding *finding = raise_misuse(chip, TOO_MANY);
    if (chip->transfer.opcode == OP_SET_PLL) {
        finding_say(finding, "set_pll (E0) got a second parameter, which is taken as a new value");
        finding_fix(finding, "send the opcode E0 again before each value");
        return;
    }
    finding_say(finding, "%s (%02X) takes %u parameter%s; the data after that is dropped",
                command->name, chip->transfer.opcode, (unsigned)taken, taken == 1 ? "" : "s");
    finding_fix(finding,
                "leave the data out, or look for a lost opcode: pixels need 2C or 3C first");
}

static void write_parameters(struct ssd1963 *chip, const struct ssd1963_run *run) {
    struct ssd1963_transfer *transfer = &chip->transfer;
    const uint64_t taken = current(chip)->kind == COMMAND_PLAIN ? current(chip)->size : 0;
    const uint64_t heeded = transfer->opcode == OP_SET_PLL ? PLL_VALUE_LIMIT : taken;
    for (uint64_t i = 0; i < run_length(run) && transfer->written + i <= heeded; i++) {
        const uint64_t at = transfer->written + i;
        advance(chip, run_time(run, i));
        if (at == taken)
            report_surplus(chip, taken);
        if (at < heeded)
            store_parameter(chip, MIN(at, taken - 1), (uint8_t)(run_word(run, i) & bus_mask(chip)));
    }
}

static void report_no_command(struct ssd1963 *chip) {
    struct finding *finding = raise_misuse(chip, NO_COMMAND);
    finding_say(finding, "data comes with no command before it, and is dropped");
    finding_fix(finding, "send an opcode first, with D/C low");
}

void ssd1963_write(struct ssd1963 *chip, const struct ssd1963_run *run) {
    struct ssd1963_transfer *transfer = &chip->transfer;
    if (run_length(run) == 0)
        return;
    if (transfer->open && current(chip)->kind == COMMAND_WRITE_PIXELS) {
        memory_write(chip, run);
    } else if (transfer->open && current(chip)->kind != COMMAND_RESERVED) {
        write_parameters(chip, run);
    } else if (!transfer->open && transfer->written == 0) {
        /* A capture may begin in the middle of a command. */
        advance(chip, run_time(run, 0));
        if (power_takes_writes(chip) && knows(chip, OP_NOP))
            report_no_command(chip);
    }
    transfer->written += run_length(run);
}

/* ---- Reads ---- */

static void report_read_too_far(struct ssd1963 *chip, uint64_t given) {
    struct finding *finding = raise_misuse(chip, READ_TOO_FAR);
    finding_say(finding, "%s (%02X) answers with %u byte%s; further reads give 0",
                current(chip)->name, chip->transfer.opcode, (unsigned)given, given == 1 ? "" : "s");
    finding_fix(finding, "read no more than that; the SSD1963 needs no dummy read");
}

uint32_t ssd1963_read(struct ssd1963 *chip, bool data, picos now_ps) {
    struct ssd1963_transfer *transfer = &chip->transfer;
    const struct command *command = current(chip);
    advance(chip, now_ps);
    if (!power_takes_read(chip) || !data || !transfer->open || command->kind == COMMAND_RESERVED)
        return 0;
    const uint64_t at = transfer->read++;
    if (command->kind == COMMAND_READ_PIXELS)
        return memory_read(chip) & bus_mask(chip);

    const uint64_t given = command->kind == COMMAND_GET ? command->size : 0;
    if (at == given)
        report_read_too_far(chip, given);
    return at < given ? transfer->answer[at] : 0;
}

void ssd1963_follow_read(struct ssd1963 *chip, uint32_t seen) {
    const struct ssd1963_transfer *transfer = &chip->transfer;
    if (transfer->open && transfer->opcode == OP_GET_PLL_STATUS && transfer->read == 1)
        chip->clock.seen_locked |= (seen & PLL_LOCKED) != 0;
}
