/* Following a real chip: its answers become the registers, and its frames become touches. */
#include "models/ft5446/state.h"

#define BYTE_BIT(address) ((uint64_t)1 << (address))

enum { COUNT_BITS = 0x0F, ALL_SLOTS = (1 << FT_SLOT_COUNT) - 1 };

static void empty_slots(struct ft5446_decoder *decoder) {
    for (size_t index = 0; index < FT_SLOT_COUNT; index++)
        decoder->slots[index].event = FT_EVENT_NONE;
}

void ft5446_forget_frame(struct ft5446 *chip) {
    chip->decoder = (struct ft5446_decoder){0};
    empty_slots(&chip->decoder);
}

/*
 * A capture may begin between a register address and its read, or hold no address at all, since
 * some drivers read from 00 for ever. Such a read counts only while it looks like a frame.
 */
static bool looks_like_frame(const struct ft5446 *chip, uint8_t address, uint8_t value) {
    if (address == FT_DEVICE_MODE)
        return value == FT_OPERATING;
    return chip->decoder.fresh & BYTE_BIT(MIN(address, FT_FRAME_END) - 1) &&
           (address != FT_COUNT || value <= TRACK_LIMIT);
}

void ft5446_learn(struct ft5446 *chip, uint8_t address, uint8_t value) {
    if (!chip->pointer_known && !looks_like_frame(chip, address, value))
        return;
    if (address == FT_DEVICE_MODE) {
        const uint8_t mode = value & FT_MODE_BITS;
        if (mode == FT_OPERATING || mode == FT_FACTORY)
            chip->registers[address] = mode;
        chip->decoder.fresh |= BYTE_BIT(address);
        return;
    }
    if (ft5446_mode(chip) == FT_FACTORY || address >= FT_SETTINGS_END)
        return;
    if (address < FT_FRAME_END)
        chip->decoder.fresh |= BYTE_BIT(address);
    /* A chip that answers is not hibernating, whatever it says. */
    if (address != FT_POWER_MODE || value != FT_HIBERNATE)
        chip->registers[address] = value;
}

/* Takes in the slots whose bytes have all been read, and returns a bit for each. */
static uint32_t take_slots(struct ft5446 *chip) {
    struct ft5446_decoder *decoder = &chip->decoder;
    uint32_t taken = 0;
    for (size_t index = 0; index < FT_SLOT_COUNT; index++) {
        const uint64_t bytes = (BYTE_BIT(FT_SLOT_USED) - 1) << (FT_SLOTS + index * FT_SLOT_SIZE);
        if ((decoder->fresh & bytes) == bytes) {
            decoder->fresh &= ~bytes;
            decoder->slots[index] = ft5446_unpack_slot(chip->registers, index);
            taken |= 1U << index;
        }
    }
    return taken;
}

/* Without a count to go by, a slot of zeros is one that was never used. */
static void report_slots(const struct ft5446 *chip, bool counted) {
    const int32_t count = chip->registers[FT_COUNT] & COUNT_BITS;
    struct contacts contacts = {0};
    int32_t left = counted ? count : FT_SLOT_COUNT;
    if (left > FT_SLOT_COUNT)
        return;
    for (size_t index = 0; index < FT_SLOT_COUNT && left > 0; index++) {
        const struct ft5446_slot *slot = &chip->decoder.slots[index];
        const bool down = slot->event == FT_EVENT_DOWN || slot->event == FT_EVENT_CONTACT;
        const bool blank = (slot->event | slot->id | slot->x | slot->y) == 0;
        if (!down || (blank && !counted) || slot->id >= FINGER_LIMIT ||
            contacts.finger[slot->id].down)
            continue;
        const struct spot spot = {slot->x, slot->y, chip->range[0], chip->range[1]};
        touch_check_range(chip->world, RULE_FT5446_RANGE, chip->kind->name, spot);
        contacts.finger[slot->id] = touch_on_screen(chip->world, spot);
        left--;
    }
    const uint32_t slots_in_use = (1U << count) - 1;
    touch_report(chip->world, contacts, !(chip->decoder.awaited & slots_in_use));
}

void ft5446_decode(struct ft5446 *chip) {
    struct ft5446_decoder *decoder = &chip->decoder;
    const bool new_count = decoder->fresh & BYTE_BIT(FT_COUNT);
    decoder->fresh &= ~(BYTE_BIT(FT_SLOTS) - 1);
    if (new_count) {
        empty_slots(decoder);
        decoder->awaited = ALL_SLOTS;
    }

    const uint32_t taken = take_slots(chip);
    const bool counted = decoder->awaited & taken;
    decoder->awaited &= ~taken;
    if (new_count && (chip->registers[FT_COUNT] & COUNT_BITS) == 0) {
        empty_slots(decoder);
        report_slots(chip, true);
    } else if (taken) {
        report_slots(chip, counted);
    }
}
