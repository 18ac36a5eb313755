#include "station/method.h"

size_t method_site_count(const struct profile *profile, const struct measurement_spec *spec)
{
    if (spec->figure->site == SITE_POINTS)
        return spec->points->count;
    return spec->figure->site == SITE_ALL_RAILS ? profile->rail_count : 1;
}

/* What needs no pattern shares white, which nearly every profile measures on anyway. */
struct scene method_scene(const struct profile *profile, const struct measurement_spec *spec,
                          size_t input)
{
    const struct figure_input *wanted = &spec->figure->inputs[input];
    struct scene scene = {.pattern = spec->pattern};

    if (!scene.pattern)
        scene.pattern = profile_pattern(profile, wanted->pattern ? wanted->pattern : "white");
    if (wanted->from)
        scene.from = profile_pattern(profile, wanted->from);
    if (!wanted->undimmed)
        scene.dimming = spec->dimming;
    return scene;
}

bool scene_equals(const struct scene *a, const struct scene *b)
{
    return a->pattern == b->pattern && a->from == b->from &&
           a->dimming.dimmer == b->dimming.dimmer && a->dimming.percent == b->dimming.percent;
}

struct reading method_reading(const struct profile *profile, const struct measurement_spec *spec,
                              size_t input, size_t site)
{
    struct reading reading = {.quantity = spec->figure->inputs[input].quantity, .rail = spec->rail};

    if (spec->figure->site == SITE_POINTS)
        reading.point = spec->points->points[site];
    else if (spec->figure->site == SITE_ALL_RAILS)
        reading.rail = &profile->rails[site];
    return reading;
}

static bool can_read_all(const struct wiring *wiring, const struct profile *profile,
                         const struct measurement_spec *spec, struct error *err)
{
    if (spec->figure->input_count == 0)
        return fail(err, ERROR_INPUT, "the bench gives %s to no instrument, nor to the operator",
                    spec->figure->name);

    for (size_t input = 0; input < spec->figure->input_count; input++) {
        for (size_t site = 0; site < method_site_count(profile, spec); site++) {
            struct reading reading = method_reading(profile, spec, input, site);
            if (!wiring_can_read(wiring, &reading, err))
                return false;
        }
    }
    return true;
}

bool method_find(const struct wiring *wiring, const struct profile *profile,
                 const struct measurement_spec *spec, enum source *source, struct error *err)
{
    *source = wiring_source(wiring, spec);
    if (*source == SOURCE_OPERATOR)
        return true;
    if (spec->dimming.dimmer != DIMMER_NONE &&
        !wiring_can_dim(wiring, profile, &spec->dimming, err))
        return false;
    return *source == SOURCE_INSTRUMENT || can_read_all(wiring, profile, spec, err);
}
