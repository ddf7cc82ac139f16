/*
 * 4-wire resistive glass: two plates, each split in two by the contact, and the contact between
 * them. It knows nothing of what drives or measures it.
 */
#ifndef MODELS_XPT2046_NETWORK_H
#define MODELS_XPT2046_NETWORK_H

#include "models/base/units.h"

enum electrode { X_PLUS, X_MINUS, Y_PLUS, Y_MINUS, ELECTRODE_COUNT };

struct network {
    double x_plate_ohms, y_plate_ohms;
    double contact_ohms; /* INFINITY with no touch */
    double x, y;         /* of the contact: 0 at the minus electrode, 1 at the plus */
};

/* A voltage behind a resistance: a switch or a pull-up. All zero leaves the electrode floating. */
struct drive {
    double volts, ohms;
};

/* The voltage on each electrode, or NOT_GIVEN where nothing sets it. */
void network_solve(const struct network *network, const struct drive drives[ELECTRODE_COUNT],
                   double volts[ELECTRODE_COUNT]);

#endif
