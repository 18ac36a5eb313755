/* Light at one point, sampled quickly, and the figures that come from its shape. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

struct trace {
    const int64_t *times_ns; /* rising; they need not be evenly spaced */
    const double *values;    /* proportional to the light, in any unit */
    size_t count;
    double step; /* the sensor's smallest step, in the same unit */
    bool saturated;
};

/* Both fail, and say why, where the sensor was too slow or too coarse for the figure. */

/* From 10 to 90 % of the way between the levels at the trace's two ends, up or down. */
MUST_CHECK bool trace_transition_ms(const struct trace *trace, double *ms, struct error *err);

/* The contrast method: 100 x (max - min) / ((max + min) / 2). */
MUST_CHECK bool trace_flicker_percent(const struct trace *trace, double *percent,
                                      struct error *err);
