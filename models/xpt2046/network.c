#include "models/xpt2046/network.h"

#include "models/base/common.h"

/* All that feeds one plate's side of the contact, as a current source and a conductance. */
struct feed {
    double amperes, siemens;
};

/* The voltage on one side of the contact, where `other` feeds the other side. */
static double contact_volts(struct feed own, struct feed other, double contact_ohms) {
    const double share = isinf(contact_ohms) ? 0 : 1 / (1 + other.siemens * contact_ohms);
    const double siemens = own.siemens + other.siemens * share;
    return siemens > 0 ? (own.amperes + other.amperes * share) / siemens : NOT_GIVEN;
}

void network_solve(const struct network *network, const struct drive drives[ELECTRODE_COUNT],
                   double volts[ELECTRODE_COUNT]) {
    const double to_contact_ohms[ELECTRODE_COUNT] = {
        [X_PLUS] = network->x_plate_ohms * (1 - network->x),
        [X_MINUS] = network->x_plate_ohms * network->x,
        [Y_PLUS] = network->y_plate_ohms * (1 - network->y),
        [Y_MINUS] = network->y_plate_ohms * network->y,
    };
    struct feed plates[2] = {{0}};
    double siemens[ELECTRODE_COUNT];
    for (size_t at = 0; at < ELECTRODE_COUNT; at++) {
        siemens[at] = drives[at].ohms > 0 ? 1 / (drives[at].ohms + to_contact_ohms[at]) : 0;
        plates[at >= Y_PLUS].siemens += siemens[at];
        plates[at >= Y_PLUS].amperes += siemens[at] * drives[at].volts;
    }
    for (size_t at = 0; at < ELECTRODE_COUNT; at++) {
        const bool plate = at >= Y_PLUS;
        const double contact = contact_volts(plates[plate], plates[!plate], network->contact_ohms);
        volts[at] = contact + (drives[at].volts - contact) * siemens[at] * to_contact_ohms[at];
    }
}
