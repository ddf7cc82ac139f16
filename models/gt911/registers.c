/* The register map (programming guide section 3). */
#include "models/gt911/state.h"

/* Goodix's driver sends no configuration unless it reads this at GT_FIRMWARE_ALIVE. */
enum { FIRMWARE_RUNNING = 0xBE };

static const struct field {
    uint16_t address;
    uint8_t size;
    const char *name;
    const char *meaning; /* NULL for a field that is named but not listed */
} fields[] = {
    {GT_COMMAND, 1, "Command", "last command"},
    {GT_ESD_CHECK, 1, "ESD_Check", "kept until reset"},
    {GT_GUARD, 1, "Command_Check", "guard for commands above 07"},
    {GT_VERSION, 1, "Config_Version", "version of the table"},
    {GT_X_MAX, 2, "X_Output_Max", "range of X"},
    {GT_Y_MAX, 2, "Y_Output_Max", "range of Y"},
    {GT_TOUCH_NUMBER, 1, "Touch_Number", "most fingers reported"},
    {GT_SWITCH_1, 1, "Module_Switch1", "7 mirror Y, 6 mirror X, 3 swap, 1:0 INT mode"},
    {GT_SWITCH_2, 1, "Module_Switch2"},
    {GT_LARGE_TOUCH, 1, "Large_Touch", "size that sets status bit 6"},
    {GT_GREEN_DELAY, 1, "Low_Power_Control", "idle seconds before green mode"},
    {GT_REFRESH, 1, "Refresh_Rate", "3:0 period less 5 ms"},
    {GT_X_THRESHOLD, 1, "X_Threshold", "movement for a new report"},
    {GT_Y_THRESHOLD, 1, "Y_Threshold", "movement for a new report"},
    {GT_GESTURE_CONTROL, 1, "Gesture_Control", "7:4 double-tap time in 100 ms"},
    {GT_GESTURES_1, 1, "Gesture_Switch1", "7 left, 6 up, 5 right"},
    {GT_GESTURES_2, 1, "Gesture_Switch2", "1 double tap, 0 down"},
    {GT_GESTURE_REFRESH, 1, "Gesture_Refresh_Rate", "period less 5 ms"},
    {GT_CHECKSUM, 1, "Config_Chksum", "of 8047 to 80FE"},
    {GT_CONFIG, GT_TABLE_SIZE, "Configuration"},
    {GT_FRESH, 1, "Config_Fresh", "1 until the table is consumed"},
    {GT_PRODUCT_ID, 4, "Product_ID", "in ASCII"},
    {GT_FIRMWARE, 2, "Firmware_Version", "low byte first"},
    {GT_RESOLUTION, GT_POINT_SIZE, "Resolution", "X and Y in force"},
    {GT_VENDOR_ID, 1, "Vendor_ID"},
    {GT_GESTURE, 1, "Gesture_Type", "in gesture mode"},
    {GT_STATUS, 1, "Status", "7 ready, 6 large touch, 3:0 fingers"},
    {GT_RECORDS, GT_RECORD_SIZE, "Point_1"},
    {GT_RECORDS + GT_RECORD_SIZE, GT_RECORD_SIZE, "Point_2"},
    {GT_RECORDS + 2 * GT_RECORD_SIZE, GT_RECORD_SIZE, "Point_3"},
    {GT_RECORDS + 3 * GT_RECORD_SIZE, GT_RECORD_SIZE, "Point_4"},
    {GT_RECORDS + 4 * GT_RECORD_SIZE, GT_RECORD_SIZE, "Point_5"},
    {GT_GESTURE_TRACE, 2 * GT_POINT_SIZE, "Gesture_Trace"},
};

static bool within(uint16_t address, int32_t first, size_t size) {
    return address >= first && (size_t)(address - first) < size;
}

const char *gt911_register_name(uint16_t address) {
    for (size_t index = 0; index < COUNT_OF(fields); index++) {
        if (within(address, fields[index].address, fields[index].size))
            return fields[index].name;
    }
    return NULL;
}

void gt911_store(struct gt911 *chip, uint16_t address, uint8_t value) {
    if (address == GT_COMMAND)
        gt911_command(chip, value);
    else if (address == GT_ESD_CHECK)
        chip->esd_check = value;
    else if (address == GT_GUARD)
        chip->guard = value;
    else if (address >= GT_CONFIG && address <= GT_FRESH)
        gt911_config_store(chip, address, value);
    else if (address == GT_GESTURE && chip->mode == GT_GESTURE_MODE && value == 0)
        chip->gesture.data[0] = 0;
    else if (address == GT_STATUS && chip->mode != GT_GESTURE_MODE)
        gt911_store_status(chip, value);
}

static uint8_t fetch_gesture(const struct gt911 *chip, uint16_t address) {
    static const char id[] = "GEST";
    const struct gt911_gesture *gesture = &chip->gesture;
    if (within(address, GT_PRODUCT_ID, sizeof id - 1))
        return (uint8_t)id[address - GT_PRODUCT_ID];
    if (address < GT_GESTURE)
        return GT_DATA(chip, address);
    if (within(address, GT_GESTURE, sizeof gesture->data))
        return gesture->data[address - GT_GESTURE];
    if (within(address, GT_GESTURE_TRACE, sizeof gesture->trace))
        return gesture->trace[address - GT_GESTURE_TRACE];
    return 0;
}

uint8_t gt911_fetch(const struct gt911 *chip, uint16_t address) {
    if (address >= GT_PRODUCT_ID && chip->mode == GT_GESTURE_MODE)
        return fetch_gesture(chip, address);
    if (within(address, GT_CONFIG, GT_TABLE_SIZE))
        return gt911_blank(chip) ? 0 : chip->config.shown[address - GT_CONFIG];
    switch (address) {
    case GT_FIRMWARE_ALIVE:
        return FIRMWARE_RUNNING;
    case GT_COMMAND:
        return chip->command;
    case GT_ESD_CHECK:
        return chip->esd_check;
    case GT_GUARD:
        return chip->guard;
    case GT_FRESH:
        return chip->config.fresh;
    case GT_STATUS:
        return gt911_status(chip);
    default:
        return within(address, GT_PRODUCT_ID, sizeof chip->data) ? GT_DATA(chip, address) : 0;
    }
}

static void describe_field(const struct gt911 *chip, const struct register_sink *sink,
                           const struct field *field) {
    uint8_t bytes[GT_POINT_SIZE];
    bool in_force = true;
    for (size_t at = 0; at < field->size; at++) {
        const uint16_t address = (uint16_t)(field->address + at);
        bytes[at] = gt911_fetch(chip, address);
        in_force &=
            !within(address, GT_CONFIG, GT_TABLE_SIZE) || bytes[at] == GT_ACTIVE(chip, address);
    }
    touch_describe(sink, field->address, field->name, bytes, field->size, "%s%s", field->meaning,
                   in_force ? "" : " (written, but not in force)");
}

void gt911_describe(const void *context, const struct register_sink *sink) {
    static const char *const modes[] = {"normal", "green", "sleep", "gesture"};
    const struct gt911 *chip = context;
    touch_describe(sink, -1, gt911_chip.name, NULL, 0,
                   "address %02X, %s mode, positions in %d x %d, a scan every %s", chip->address,
                   modes[chip->mode], gt911_get16(&GT_ACTIVE(chip, GT_X_MAX)),
                   gt911_get16(&GT_ACTIVE(chip, GT_Y_MAX)), show_time(gt911_period(chip)).text);
    for (size_t index = 0; index < COUNT_OF(fields); index++) {
        if (fields[index].meaning)
            describe_field(chip, sink, &fields[index]);
    }
    for (int32_t index = 0; index < MIN(gt911_status(chip) & GT_COUNT_BITS, TRACK_LIMIT); index++) {
        const uint16_t address = (uint16_t)(GT_RECORDS + index * GT_RECORD_SIZE);
        const uint8_t *record = &GT_DATA(chip, address);
        touch_describe(sink, address, gt911_register_name(address), record, GT_RECORD_SIZE,
                       "ID %d at %d, %d, size %d", record[GT_RECORD_ID],
                       gt911_get16(&record[GT_RECORD_X]), gt911_get16(&record[GT_RECORD_Y]),
                       gt911_get16(&record[GT_RECORD_AREA]));
    }
}
