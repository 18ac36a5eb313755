/* From readings to measurements. */
#include <math.h>

#include "base/buffer.h"
#include "optics/bounds.h"
#include "station/survey.h"

/* A value whose bounds lie further apart than this share of it gets them as its note. */
#define ROUGH_SHARE 0.2

/* A sensor at the end of its range proves that a figure is too high, and nothing else. */
static void qualify_saturated(struct survey *survey, struct measurement *measurement,
                              const char *sensor)
{
    const struct measurement_spec *spec = measurement->spec;
    bool too_high = spec->figure->rises_with_inputs && spec->high != DECIMAL_NONE &&
                    measurement->value > spec->high;

    if (!too_high)
        measurement->value = DECIMAL_NONE;
    measurement->note = arena_printf(survey->arena, "%ssensor \"%s\" is at the end of its range",
                                     too_high ? "at least this much: " : "", sensor);
}

/* What went into a figure. */
struct ingredients {
    const double *series[FIGURE_INPUTS_MAX];
    const struct interval *bounds[FIGURE_INPUTS_MAX];
    struct buffer sensors;
    const char *saturated; /* a sensor's name */
    const char *problem;
};

static struct interval bounds_of(const struct reading *reading)
{
    double low = reading->value - reading->uncertainty;

    return (struct interval){reading->quantity == QUANTITY_LUMINANCE ? fmax(low, 0) : low,
                             reading->value + reading->uncertainty};
}

static void gather(struct survey *survey, const struct measurement_spec *spec, size_t input,
                   struct ingredients *ingredients)
{
    size_t sites = method_site_count(survey->profile, spec);
    double *values = ARENA_NEW(survey->arena, double, sites);
    struct interval *bounds = ARENA_NEW(survey->arena, struct interval, sites);

    for (size_t site = 0; site < sites; site++) {
        const struct reading *reading = survey_reading_for(survey, spec, input, site);
        values[site] = reading->value;
        bounds[site] = bounds_of(reading);
        if (reading->saturated)
            ingredients->saturated = reading->sensor;
        if (isnan(reading->value))
            ingredients->problem = survey_exposure_for(survey, spec, input, site)->problem;
        if (input == 0)
            buffer_list(&ingredients->sensors, reading->sensor);
    }
    ingredients->series[input] = values;
    ingredients->bounds[input] = bounds;
}

/* -1 below the limits, 1 above them, and 0 within. */
static int side_of(const struct measurement_spec *spec, decimal value)
{
    if (spec->low != DECIMAL_NONE && value < spec->low)
        return -1;
    return spec->high != DECIMAL_NONE && value > spec->high;
}

/* A value stands only if the verdict would be the same wherever its readings' truth lies. */
static void qualify_coarse(struct survey *survey, struct measurement *measurement,
                           struct interval bounds)
{
    const struct measurement_spec *spec = measurement->spec;
    const char *unit = spec->figure->unit;
    decimal low = decimal_round(bounds.low, spec->figure->digits);
    decimal high = decimal_round(bounds.high, spec->figure->digits);
    bool decides = side_of(spec, low) == side_of(spec, high == DECIMAL_NONE ? DECIMAL_MAX : high);
    bool is_rough =
        bounds.high - bounds.low > ROUGH_SHARE * fabs(decimal_to_double(measurement->value));

    if (low == high || (decides && !is_rough))
        return;
    if (!decides)
        measurement->value = DECIMAL_NONE;
    measurement->note = arena_printf(survey->arena, "%s: it could be anything from %s %s%s%s%s",
                                     decides ? "the sensor gives this only roughly"
                                             : "the sensor is too coarse to judge this",
                                     decimal_format(low).text, high == DECIMAL_NONE ? "up" : "to ",
                                     decimal_format(high).text, *unit ? " " : "", unit);
}

static void compute(struct survey *survey, struct measurement *measurement)
{
    const struct figure *figure = measurement->spec->figure;
    struct ingredients ingredients = {.sensors.arena = survey->arena};

    for (size_t input = 0; input < figure->input_count; input++)
        gather(survey, measurement->spec, input, &ingredients);

    size_t sites = method_site_count(survey->profile, measurement->spec);
    double value = figure->compute(ingredients.series, sites);
    measurement->value = decimal_round(ingredients.problem ? NAN : value, figure->digits);
    measurement->source = ingredients.sensors.data;
    measurement->note = ingredients.problem;
    if (ingredients.saturated)
        qualify_saturated(survey, measurement, ingredients.saturated);
    else if (measurement->value == DECIMAL_NONE && !ingredients.problem)
        measurement->note = "there is too little light to give this figure";
    else if (measurement->value != DECIMAL_NONE)
        qualify_coarse(survey, measurement, figure_bounds(figure, ingredients.bounds, sites));
}

static bool has_readings(struct survey *survey, const struct measurement_spec *spec)
{
    for (size_t input = 0; input < spec->figure->input_count; input++)
        for (size_t site = 0; site < method_site_count(survey->profile, spec); site++)
            if (!survey_exposure_for(survey, spec, input, site)->done)
                return false;
    return true;
}

void survey_compute(struct survey *survey)
{
    for (size_t i = 0; i < survey->profile->measurement_count; i++) {
        if (survey->progress[i] == PROGRESS_SENSORS &&
            has_readings(survey, survey->measurements[i].spec)) {
            compute(survey, &survey->measurements[i]);
            survey->progress[i] = PROGRESS_SETTLED;
        }
    }
}
