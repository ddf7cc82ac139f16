/* The host's side of the buffer handshake (programming guide section 5). */
#include "models/gt911/state.h"

/*
 * The guide wants a report cleared within one period, but a late clear only costs some reports.
 * These many periods show that the clear is not coming: between two reads of one report (ST reads
 * it twice in a row), with no second read, and with no read at all while a touch waits.
 */
enum { PERIODS_TO_READ_AGAIN = 2, PERIODS_TO_GIVE_UP = 20, PERIODS_UNREAD = 100 };

enum stale { STALE_NOT_READY, STALE_BEYOND_COUNT };

uint8_t gt911_status(const struct gt911 *chip) {
    return chip->world->now_ps < chip->handshake.posted_ps ? 0 : GT_DATA(chip, GT_STATUS);
}

void gt911_drop_report(struct gt911 *chip) {
    struct gt911_handshake *handshake = &chip->handshake;
    GT_DATA(chip, GT_STATUS) = 0;
    handshake->posted_ps = LONG_AGO;
    handshake->read_ps = NEVER;
    handshake->edges = 0;
    handshake->blamed = false;
    const bool held = !chip->world->following && contacts_down(&chip->world->contacts) > 0;
    handshake->touched_ps = held ? chip->world->now_ps : NEVER;
}

void gt911_store_status(struct gt911 *chip, uint8_t value) {
    if (value & GT_READY) {
        struct finding *finding =
            touch_raise(chip->world, RULE_GT911_STATUS_WRITE, SEVERITY_WARNING, 0);
        finding_say(finding, "%02X in the status register clears nothing, because bit 7 is set",
                    value);
    } else if (chip->world->now_ps >= chip->handshake.posted_ps) {
        gt911_drop_report(chip);
    }
}

/* In a capture, a long run of pulses with no clear shows since when a report has been waiting. */
void gt911_count_edge(struct gt911 *chip) {
    struct gt911_handshake *handshake = &chip->handshake;
    if (!gt911_running(chip) || !gt911_awake(chip) || GT_DATA(chip, GT_STATUS) & GT_READY)
        return;
    if (handshake->edges++ == 0)
        handshake->first_edge_ps = chip->world->now_ps;
    if (handshake->edges == 2 * PERIODS_TO_GIVE_UP) {
        GT_DATA(chip, GT_STATUS) = GT_READY;
        handshake->posted_ps = handshake->first_edge_ps;
    }
}

static void blame(struct gt911 *chip, enum severity severity, const char *what) {
    struct gt911_handshake *handshake = &chip->handshake;
    const picos age_ps = chip->world->now_ps - handshake->posted_ps;
    handshake->blamed = true;
    struct finding *finding = touch_raise(chip->world, RULE_GT911_STATUS_NOT_CLEARED, severity, 0);
    finding_say(finding, "a report is %s, so the touch data has been frozen for %s", what,
                show_time(age_ps).text);
    finding_measure(finding, to_ns(age_ps), NOT_GIVEN, to_ns(gt911_period(chip)), UNIT_NS);
    finding_fix(finding,
                "send \"i2c %02X w 81 4E 00\" after every status with bit 7 set, also "
                "one with no finger",
                chip->address);
    if (handshake->read_ps != NEVER)
        finding_place(finding, handshake->read_origin);
}

static bool periods_passed(const struct gt911 *chip, picos since_ps, int32_t periods) {
    const struct touch_world *world = chip->world;
    return since_ps < world->now_ps - world->resolution_ps - periods * gt911_period(chip);
}

static void note_read(struct gt911 *chip) {
    struct gt911_handshake *handshake = &chip->handshake;
    if (handshake->read_ps == NEVER) {
        handshake->read_ps = chip->world->now_ps;
        handshake->read_origin = chip->world->findings->origin;
    } else if (!handshake->blamed &&
               periods_passed(chip, handshake->read_ps, PERIODS_TO_READ_AGAIN)) {
        blame(chip, SEVERITY_WARNING, "read again and again but not cleared");
    }
}

void gt911_check_status_read(struct gt911 *chip, uint8_t status) {
    chip->handshake.reads_status = true;
    chip->handshake.status = status;
    if (status & GT_READY)
        note_read(chip);
}

/* For a read that begins in the records. Drivers that begin at the status read on regardless. */
void gt911_check_record_read(struct gt911 *chip, uint16_t address) {
    const struct gt911_handshake *handshake = &chip->handshake;
    if (!handshake->reads_status) {
        if (gt911_status(chip) & GT_READY)
            note_read(chip);
        return;
    }
    const int32_t index = (address - GT_RECORDS) / GT_RECORD_SIZE;
    const int32_t count = handshake->status & GT_COUNT_BITS;
    if (!(handshake->status & GT_READY)) {
        finding_say(
            touch_raise(chip->world, RULE_GT911_STALE_RECORD, SEVERITY_NOTE, STALE_NOT_READY),
            "a record is read after status %02X, which means no new data and not no finger",
            handshake->status);
    } else if (index >= count) {
        finding_say(
            touch_raise(chip->world, RULE_GT911_STALE_RECORD, SEVERITY_NOTE, STALE_BEYOND_COUNT),
            "record %d is read after status %02X, whose count is %d, so it is an old one", index,
            handshake->status, count);
    }
}

/*
 * When the host next acts, so that the finding does not depend on how its wait was cut up. A slow
 * poller leaves a report waiting too, so the wait before a read may be longer unless the input
 * ends.
 */
void gt911_check_uncleared(struct gt911 *chip, bool at_end) {
    const struct gt911_handshake *handshake = &chip->handshake;
    if (!(GT_DATA(chip, GT_STATUS) & GT_READY) || handshake->blamed || !chip->addressed)
        return;
    const picos held_up_ps = MAX(handshake->posted_ps, handshake->touched_ps);
    if (handshake->read_ps != NEVER) {
        if (periods_passed(chip, at_end ? handshake->posted_ps : handshake->read_ps,
                           PERIODS_TO_GIVE_UP))
            blame(chip, SEVERITY_WARNING, "read but not cleared");
    } else if (periods_passed(chip, held_up_ps, PERIODS_UNREAD)) {
        blame(chip, SEVERITY_WARNING, "neither read nor cleared");
    } else if (at_end && periods_passed(chip, held_up_ps, PERIODS_TO_GIVE_UP)) {
        blame(chip, SEVERITY_NOTE, "neither read nor cleared");
    }
}
