/* What a bench can measure, and by what. These look at its wiring alone, from any thread. */
#pragma once

#include "hw/reading.h"
#include "profile/profile.h"

struct wiring;

/* What the bench file says of a measurement, by its name or else its figure's. */
enum source {
    SOURCE_SENSORS, /* it says nothing: the figure is computed from readings, if they can be had */
    SOURCE_INSTRUMENT,
    SOURCE_OPERATOR,
};

enum source wiring_source(const struct wiring *wiring, const struct measurement_spec *spec);

/* If not, the error says what the bench lacks. A traced quantity needs a fast light sensor. */
MUST_CHECK bool wiring_can_read(const struct wiring *wiring, const struct reading *reading,
                                struct error *err);

/* Likewise, within the datasheet's frequency, pulse width and voltage. */
MUST_CHECK bool wiring_can_dim(const struct wiring *wiring, const struct profile *profile,
                               const struct dimming *dimming, struct error *err);
