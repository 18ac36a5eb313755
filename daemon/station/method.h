/* How a bench takes a measurement: which readings, on which pictures. Touches no device. */
#pragma once

#include "hw/sources.h"

/* What the panel is doing while something is read. */
struct scene {
    const struct pattern *pattern;
    const struct pattern *from; /* for a transition: what was up before */
    struct dimming dimming;
};

bool scene_equals(const struct scene *a, const struct scene *b);

/* Where the measurement comes from. If the bench cannot take it, the error says what it lacks. */
MUST_CHECK bool method_find(const struct wiring *wiring, const struct profile *profile,
                            const struct measurement_spec *spec, enum source *source,
                            struct error *err);

/* A figure reads each of its inputs at each of its sites. */
size_t method_site_count(const struct profile *profile, const struct measurement_spec *spec);
struct scene method_scene(const struct profile *profile, const struct measurement_spec *spec,
                          size_t input);
struct reading method_reading(const struct profile *profile, const struct measurement_spec *spec,
                              size_t input, size_t site);
