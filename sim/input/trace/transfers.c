/* The statements that use the parallel bus, I2C and SPI. */
#include "models/base/strings.h"
#include "sim/input/trace/player.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { I2C_MESSAGE_LIMIT = 256, SHOWN_VALUES = 16 };

static bool begin_parallel(struct player *player, struct error *error) {
    const struct module *module = &player->rig->module;
    if (module->controller == CONTROLLER_NONE)
        return fail(error,
                    "%s is a bare panel: drive it with \"rgb\", or add --set controller=ssd1963",
                    module->name);
    return player_begin(player, error);
}

static bool read_sent(struct player *player, uint32_t max, struct error *error) {
    return words_values(&player->words, &player->sent, max, false, error) &&
           (player->sent.count > 0 || fail(error, "a value is missing"));
}

bool play_cmd(struct player *player, struct error *error) {
    uint32_t opcode = 0;
    if (!words_opcode(&player->words, &opcode, error) ||
        !words_values(&player->words, &player->sent, BUS_VALUE_MAX, false, error) ||
        !begin_parallel(player, error))
        return false;
    board_command(player->rig->board, opcode);
    board_write(player->rig->board, player->sent.items, player->sent.count);
    return true;
}

bool play_data(struct player *player, struct error *error) {
    if (!read_sent(player, BUS_VALUE_MAX, error) || !begin_parallel(player, error))
        return false;
    board_write(player->rig->board, player->sent.items, player->sent.count);
    return true;
}

static void resume_fill(struct player *player, picos until_ps) {
    struct board *board = player->rig->board;
    const picos cycle_ps = board_write_cycle(board);
    const uint64_t room = (uint64_t)((until_ps - board_now(board)) / cycle_ps) / player->sent.count;
    const uint64_t repeats = MIN(MAX(room, 1), player->repeats_left);
    board_fill(board, player->sent.items, player->sent.count, repeats);
    player->repeats_left -= repeats;
    if (player->repeats_left == 0)
        player->resume = NULL;
}

bool play_fill(struct player *player, struct error *error) {
    int64_t count = 0;
    if (!words_integer(&player->words, "the count", 0, TRACE_REPEAT_LIMIT, &count, error) ||
        !read_sent(player, BUS_VALUE_MAX, error) ||
        !player_charge(player, WORK_FILL_CYCLES, (uint64_t)count * player->sent.count, error) ||
        !begin_parallel(player, error))
        return false;
    player->repeats_left = (uint64_t)count;
    player->resume = resume_fill;
    return true;
}

bool play_answers(struct player *player, struct error *error) {
    static const char *const modes[] = {"checked", "recorded"};
    const char *word = words_require(&player->words, "checked or recorded", error);
    size_t recorded = 0;
    if (!word || !parse_choice(word, "kind of answers", modes, COUNT_OF(modes), &recorded, error) ||
        !words_end(&player->words, error))
        return false;
    if (player->depth == 0)
        return fail(error, "\"answers\" applies to the rest of a trace file, and this is none");
    player->files[player->depth - 1].answers_recorded = recorded;
    return true;
}

static bool checks_answers(const struct player *player) {
    return player->depth == 0 || !player->files[player->depth - 1].answers_recorded;
}

/* What follows "=": one value for each that is read. */
static bool read_expected(struct player *player, uint32_t max, size_t count, struct error *error) {
    if (!words_values(&player->words, &player->expected, max, true, error))
        return false;
    return player->expected.count == count ||
           fail(error, "%zu read, but %zu given after \"=\"; xx matches any value", count,
                player->expected.count);
}

/* Makes room for the answers that will be compared, and counts the others. */
static bool prepare_to_read(struct player *player, size_t count, struct error *error) {
    return player_charge(player, WORK_UNCHECKED_READS, count - player->expected.count, error) &&
           values_reserve(&player->sent, player->expected.count, error);
}

struct hex_list {
    char text[SHOWN_VALUES * 7 + 8];
};

static struct hex_list list_values(const uint32_t *values, size_t count) {
    struct hex_list list = {""};
    for (size_t i = 0; i < MIN(count, SHOWN_VALUES); i++) {
        const char *space = i > 0 ? " " : "";
        if (values[i] == ANY_VALUE)
            string_append(list.text, sizeof list.text, "%sxx", space);
        else
            string_append(list.text, sizeof list.text, "%s%0*" PRIX32, space,
                          values[i] > UINT8_MAX ? 4 : 2, values[i] & BUS_VALUE_MAX);
    }
    if (count > SHOWN_VALUES)
        string_append(list.text, sizeof list.text, " ...");
    return list;
}

/* Compares the answers, which have taken the place of the values sent, with those expected. */
static void compare(struct player *player, const char *what) {
    const uint32_t *got = player->sent.items, *expected = player->expected.items;
    const size_t count = player->expected.count;
    struct board *board = player->rig->board;
    size_t at = 0;
    while (at < count && (expected[at] == ANY_VALUE || expected[at] == got[at]))
        at++;
    if (at == count || board_halted(board) || !checks_answers(player))
        return;
    char where[48] = "";
    at = at < SHOWN_VALUES ? 0 : at;
    if (at > 0)
        snprintf(where, sizeof where, "from value %zu on, ", at + 1);
    finding_unmet(board_findings(board), board_now(board), "%s%s gave %s, expected %s", where, what,
                  list_values(got + at, count - at).text,
                  list_values(expected + at, count - at).text);
}

static void compare_bytes(struct player *player, const char *what, const uint8_t *bytes) {
    for (size_t i = 0; i < player->expected.count; i++)
        player->sent.items[i] = bytes[i];
    compare(player, what);
}

bool play_read(struct player *player, struct error *error) {
    int64_t count = 0;
    if (!words_integer(&player->words, "the count", 1, TRACE_READ_LIMIT, &count, error))
        return false;
    const bool data = !words_take(&player->words, "cmd");
    if ((words_take(&player->words, "=") &&
         !read_expected(player, BUS_VALUE_MAX, (size_t)count, error)) ||
        !prepare_to_read(player, (size_t)count, error) || !begin_parallel(player, error))
        return false;
    struct board *board = player->rig->board;
    for (size_t i = 0; i < (size_t)count && !board_halted(board); i++) {
        const uint32_t value = board_read(board, data);
        if (i < player->expected.count)
            player->sent.items[i] = value;
    }
    compare(player, "the read");
    return true;
}

/* The values sent as bytes, with room for `more` after them. To be freed. */
static uint8_t *sent_bytes(const struct player *player, size_t more, struct error *error) {
    uint8_t *bytes = allocate(player->sent.count + more + 1, error);
    for (size_t i = 0; bytes && i < player->sent.count; i++)
        bytes[i] = (uint8_t)player->sent.items[i];
    return bytes;
}

struct transfer {
    uint32_t address;
    struct i2c_message messages[I2C_MESSAGE_LIMIT];
    size_t count, read_size;
    bool refusal_expected;
};

static bool read_message(struct player *player, struct transfer *transfer, struct error *error) {
    static const char *const directions[] = {"w", "r"};
    struct words *words = &player->words;
    size_t read = 0;
    if (!words_require(words, "w or r", error) ||
        !parse_choice(words->text, "direction", directions, COUNT_OF(directions), &read, error))
        return false;
    if (transfer->count == I2C_MESSAGE_LIMIT)
        return fail(error, "more messages in a transfer than the limit of %d", I2C_MESSAGE_LIMIT);

    const size_t before = player->sent.count;
    int64_t size = 0;
    if (read ? !words_integer(words, "the count", 0,
                              TRACE_READ_LIMIT - (int64_t)transfer->read_size, &size, error)
             : !words_values(words, &player->sent, UINT8_MAX, false, error))
        return false;
    transfer->read_size += (size_t)size;
    transfer->messages[transfer->count++] =
        (struct i2c_message){.read = read, .size = (size_t)size + player->sent.count - before};
    return true;
}

static bool read_transfer(struct player *player, struct transfer *transfer, struct error *error) {
    struct words *words = &player->words;
    if (!words_require(words, "the address", error) ||
        !parse_hex(words->text, "an address", UINT8_MAX, &transfer->address, error))
        return false;
    if (transfer->address > I2C_ADDRESS_MAX)
        return fail(error,
                    "an address has 7 bits: %02" PRIX32 " is %02" PRIX32 " with the direction bit",
                    transfer->address, transfer->address >> 1);
    do {
        if (!read_message(player, transfer, error))
            return false;
    } while (words_left(words) && *words->at != '=');
    if (!words_take(words, "="))
        return true;
    transfer->refusal_expected = words_take(words, "nack");
    return transfer->refusal_expected ||
           read_expected(player, UINT8_MAX, transfer->read_size, error);
}

/* Gives each message its share of the bytes to send, or of the room for answers. */
static void place_messages(struct transfer *transfer, uint8_t *sent, uint8_t *answers) {
    for (size_t i = 0; i < transfer->count; i++) {
        struct i2c_message *message = &transfer->messages[i];
        uint8_t **next = message->read ? &answers : &sent;
        message->bytes = *next;
        *next += message->size;
    }
}

bool play_i2c(struct player *player, struct error *error) {
    struct transfer transfer;
    transfer.count = transfer.read_size = 0;
    transfer.refusal_expected = false;
    if (!read_transfer(player, &transfer, error) ||
        !prepare_to_read(player, transfer.read_size, error) || !player_begin(player, error))
        return false;
    uint8_t *bytes = sent_bytes(player, transfer.read_size, error);
    if (!bytes)
        return false;
    uint8_t *const answers = bytes + player->sent.count;
    place_messages(&transfer, bytes, answers);

    struct board *board = player->rig->board;
    const bool checked = checks_answers(player);
    const bool answered = board_i2c_transfer(board, (uint8_t)transfer.address, transfer.messages,
                                             transfer.count, transfer.refusal_expected || !checked);
    if (checked && (answered ? transfer.refusal_expected : player->expected.count > 0))
        finding_unmet(
            board_findings(board), board_now(board), "address %02" PRIX32 " %s, expected %s",
            transfer.address, answered ? "answered" : "was refused",
            answered ? "nack" : list_values(player->expected.items, player->expected.count).text);
    else
        compare_bytes(player, "the I2C read", answers);
    free(bytes);
    return true;
}

bool play_spi(struct player *player, struct error *error) {
    if (!read_sent(player, UINT8_MAX, error))
        return false;
    const size_t size = player->sent.count;
    if ((words_take(&player->words, "=") && !read_expected(player, UINT8_MAX, size, error)) ||
        !player_begin(player, error))
        return false;
    uint8_t *bytes = sent_bytes(player, size, error);
    if (!bytes)
        return false;
    board_spi_transfer(player->rig->board, bytes, bytes + size, size);
    compare_bytes(player, "the SPI transfer", bytes + size);
    free(bytes);
    return true;
}
