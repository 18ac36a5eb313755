/* How far a figure could lie from its value, given how far each of its readings could. */
#pragma once

#include "optics/figure.h"

struct interval {
    double low;
    double high; /* INFINITY where a divisor could be 0 */
};

/* readings[input][site] */
struct interval figure_bounds(const struct figure *figure, const struct interval *const *readings,
                              size_t site_count);
