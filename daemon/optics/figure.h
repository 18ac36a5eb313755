/* The figures that datasheets state, each as a formula over readings. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* What a sensor channel senses, in V, mA and cd/m2. */
enum quantity { QUANTITY_VOLTAGE, QUANTITY_CURRENT, QUANTITY_LUMINANCE };

extern const char *const quantity_names[];
extern const char *const quantity_units[];

/* Where a figure is read. The profile names the rail or the points. */
enum figure_site { SITE_RAIL, SITE_ALL_RAILS, SITE_POINTS };

/* One series of readings: a quantity at each of the figure's sites. */
struct figure_input {
    enum quantity quantity;
    const char *pattern; /* NULL for the one that the profile names */
};

#define FIGURE_INPUTS_MAX 9

struct figure {
    const char *name;
    const char *unit;
    int digits; /* after the point; the rounded value is the one stored and judged */
    enum figure_site site;
    struct figure_input inputs[FIGURE_INPUTS_MAX];
    size_t input_count;
    /* series[input][site]. NAN where the readings give no figure, as for 0 / 0. */
    double (*compute)(const double *const *series, size_t site_count);
    bool rises_with_inputs; /* so a least value of a reading gives a least value of the figure */
};

/* Ends with a NULL name. */
extern const struct figure figures[];

/* NULL if there is none. */
const struct figure *figure_find(const char *name);

/* Whether a measurement of it must name a pattern. */
bool figure_takes_pattern(const struct figure *figure);
