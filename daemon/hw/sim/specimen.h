/* What a simulated unit is really like, and how that follows from its datasheet and its serial. */
#pragma once

#include "hw/sim/units_file.h"

/* The share by which good units differ from the typical one, either way. */
#define SPECIMEN_SPREAD 0.01

struct specimen {
    double white_cd_m2; /* both at the centre of the screen */
    double black_cd_m2;
    double falloff;                  /* the corners get exp(-falloff) of the centre's light */
    double rail_ma[POWER_STEPS_MAX]; /* for each of the profile's rails, at a load of 1 */
    const struct blemish *blemishes;
    size_t blemish_count;
};

/* At the profile's typical values, and clear of each limit by more than the spread. */
struct specimen specimen_typical(const struct profile *profile);

/* The same serial always gives the same unit. `entry` is NULL for one that is not listed. */
struct specimen specimen_of(const struct profile *profile, const struct specimen *typical,
                            const char *serial, const struct unit_entry *entry);

/* The share of the centre's light at a point, and its mean over several. */
double falloff_at(double falloff, const struct screen *screen, struct point point);
double falloff_mean(double falloff, const struct screen *screen, const struct point_set *points);

/* The falloff that makes the brightest point `ratio` times the dimmest. NAN if none does. */
double falloff_for(double ratio, const struct screen *screen, const struct point_set *points);

bool spec_is(const struct measurement_spec *spec, const char *figure);
