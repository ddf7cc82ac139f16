#include "sim/bus/parallel_limits.h"

#define NS NANOSECONDS

/*
 * The limits on CS are warnings, because memory controllers move CS together with the strobe, and
 * work. tACC (32 ns) lies within the read pulse, and tDHR is the chip's own to keep.
 */
static const struct ac_limit limits_8080[PARALLEL_GAUGES] = {
    [WRITE_CYCLE] = {"write cycle time"},
    [TURNAROUND_CYCLE] = {"write-to-read time"},
    [READ_CYCLE] = {"read cycle time"},
    [SELECT_SETUP] = {"CS set-up (tCS)", NS(2), RULE_BUS_SETUP, SEVERITY_WARNING,
                      "lower CS earlier"},
    [SELECT_HOLD] = {"CS hold after a read (tCSH)", NS(3), RULE_BUS_HOLD, SEVERITY_WARNING,
                     "raise CS later"},
    [ADDRESS_SETUP] = {"D/C set-up (tAS)", NS(1), RULE_BUS_SETUP, SEVERITY_ERROR,
                       "set D/C earlier"},
    [ADDRESS_HOLD] = {"D/C hold (tAH)", NS(2), RULE_BUS_HOLD, SEVERITY_ERROR, "change D/C later"},
    [WRITE_PULSE] = {"WR low time (tPWLW)", NS(12), RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR,
                     "lengthen the WR pulse"},
    [READ_PULSE] = {"RD low time (tPWLR)", NS(36), RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR,
                    "lengthen the RD pulse"},
    [DATA_SETUP] = {"data set-up (tDSW)", NS(4), RULE_BUS_SETUP, SEVERITY_ERROR,
                    "before WR rises, set the data earlier"},
    [DATA_HOLD] = {"data hold (tDHW)", NS(1), RULE_BUS_HOLD, SEVERITY_ERROR,
                   "after WR rises, change the data later"},
};

static const struct ac_limit limits_6800[PARALLEL_GAUGES] = {
    [WRITE_CYCLE] = {"write cycle time"},
    [TURNAROUND_CYCLE] = {"write-to-read time"},
    [READ_CYCLE] = {"read cycle time"},
    [ADDRESS_SETUP] = {"D/C and R/W set-up (tAS)", NS(2), RULE_BUS_SETUP, SEVERITY_ERROR,
                       "set them earlier"},
    [ADDRESS_HOLD] = {"D/C and R/W hold (tAH)", NS(2), RULE_BUS_HOLD, SEVERITY_ERROR,
                      "change them later"},
    [WRITE_PULSE] = {"write strobe (tPLW, tPHW)", NS(14), RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR,
                     "lengthen the strobe"},
    [WRITE_PAUSE] = {"pause after a write strobe (tPLW, tPHW)", NS(14), RULE_BUS_PULSE_WIDTH,
                     SEVERITY_ERROR, "lengthen the pause"},
    [READ_PULSE] = {"read strobe (tPLWR, tPHWR)", NS(38), RULE_BUS_PULSE_WIDTH, SEVERITY_ERROR,
                    "lengthen the strobe"},
    [DATA_SETUP] = {"data set-up (tDSW)", NS(4), RULE_BUS_SETUP, SEVERITY_ERROR,
                    "before the strobe ends, set the data earlier"},
    [DATA_HOLD] = {"data hold (tDHW)", NS(1), RULE_BUS_HOLD, SEVERITY_ERROR,
                   "after the strobe ends, change the data later"},
};

const struct parallel_table parallel_tables[BUS_6800 + 1] = {
    [BUS_8080] = {"SSD1963 Rev 1.5 table 13-6", limits_8080},
    [BUS_6800] = {"SSD1963 Rev 1.5 tables 13-4 and 13-5", limits_6800},
};
