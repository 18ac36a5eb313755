#include "optics/figure.h"

#include <math.h>
#include <string.h>

const char *const quantity_names[] = {"voltage", "current", "luminance", NULL};
const char *const quantity_units[] = {"V", "mA", "cd/m2", NULL};

static double ratio(double above, double below)
{
    return below > 0 ? above / below : NAN;
}

static double mean(const double *const *series, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count; i++)
        sum += series[0][i];
    return ratio(sum, (double)count);
}

static double extreme(double (*pick)(double, double), const double *values, size_t count)
{
    double found = values[0];

    for (size_t i = 1; i < count; i++)
        found = pick(found, values[i]);
    return found;
}

/* A negative supply delivers power too, whichever way its sensors are signed. */
static double total_power(const double *const *series, size_t count)
{
    double milliwatts = 0;

    for (size_t i = 0; i < count; i++)
        milliwatts += fabs(series[0][i] * series[1][i]);
    return milliwatts / 1000;
}

static double contrast(const double *const *series, size_t count)
{
    return ratio(mean(&series[0], count), mean(&series[1], count));
}

static double uniformity(const double *const *series, size_t count)
{
    return 100 * ratio(extreme(fmin, series[0], count), extreme(fmax, series[0], count));
}

static double unevenness(const double *const *series, size_t count)
{
    return ratio(extreme(fmax, series[0], count), extreme(fmin, series[0], count));
}

/* clang-format off */
const struct figure figures[] = {
    {"voltage",    "V",     3, SITE_RAIL,      {{QUANTITY_VOLTAGE, NULL}}, 1, mean, true},
    {"current",    "mA",    2, SITE_RAIL,      {{QUANTITY_CURRENT, NULL}}, 1, mean, true},
    {"power",      "W",     3, SITE_ALL_RAILS, {{QUANTITY_VOLTAGE, NULL},
                                                {QUANTITY_CURRENT, NULL}}, 2, total_power, true},
    {"luminance",  "cd/m2", 1, SITE_POINTS,    {{QUANTITY_LUMINANCE, NULL}}, 1, mean, true},
    {"contrast",   "",      0, SITE_POINTS,    {{QUANTITY_LUMINANCE, "white"},
                                                {QUANTITY_LUMINANCE, "black"}}, 2, contrast, false},
    {"uniformity", "%",     1, SITE_POINTS,    {{QUANTITY_LUMINANCE, NULL}}, 1, uniformity, false},
    {"unevenness", "",      3, SITE_POINTS,    {{QUANTITY_LUMINANCE, NULL}}, 1, unevenness, false},
    {0},
};
/* clang-format on */

const struct figure *figure_find(const char *name)
{
    for (const struct figure *figure = figures; figure->name; figure++)
        if (strcmp(figure->name, name) == 0)
            return figure;
    return NULL;
}

bool figure_takes_pattern(const struct figure *figure)
{
    return figure->input_count > 0 && !figure->inputs[0].pattern;
}
