/* Readings from a bench's sensors: which one, when to ask it, and what to do when it fails. */
#pragma once

#include "base/clock.h"
#include "hw/buses.h"
#include "hw/reading.h"

struct sensing {
    const struct wiring *wiring;
    struct buses *buses;
    struct clock *clock;
};

/* Whether every sensor answers as the chip that it should be. */
MUST_CHECK bool sensing_identify(const struct sensing *sensing, struct error *err);

/* As bench_can_read() and bench_read(). */
MUST_CHECK bool sensing_can_read(const struct sensing *sensing, const struct reading *reading,
                                 struct error *err);
MUST_CHECK bool sensing_read(const struct sensing *sensing, struct reading *readings, size_t count,
                             const struct latch *stop, struct error *err);
