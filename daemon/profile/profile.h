/* A panel's datasheet as checked data. docs/profiles.md describes the file. */
#pragma once

#include <regex.h>

#include "base/arena.h"
#include "patterns/pattern.h"
#include "profile/drive.h"
#include "profile/kind.h"
#include "profile/measurement_spec.h"
#include "profile/trial_spec.h"
#include "sampling/scheme.h"

#define PROFILE_FORMAT 1
#define PROFILE_SIZE_MAX (4 << 20) /* with all that it refers to */
#define INSPECTION_STEPS_MAX 64

/* One thing for the operator to look at. */
struct inspection_step {
    const char *title;
    const char *prompt;
    const struct pattern *pattern; /* NULL where the unit is looked at with its power off */
    const struct kind **kinds;     /* what tends to show here; any kind may still be recorded */
    size_t kind_count;
    bool is_checklist; /* its yes/no kinds are items to go through one by one */
};

/* How the profile's author read an unclear clause: the text of a `reading` key. */
struct interpretation {
    const char *path;
    const char *text;
};

/* Whether it stands anywhere in the section's entry, or in the section if `name` is NULL. */
bool interpretation_is_of(const struct interpretation *reading, const char *section,
                          const char *name);

/* Does not change once loaded, so threads may share it. */
struct profile {
    struct arena arena;
    const char *text; /* all that profile_parse() needs to build this profile again */

    const char *panel;
    const char *maker;
    const char *datasheet;
    regex_t *serial_format; /* NULL if any serial will do */
    const char *serial_example;

    struct screen screen;
    struct rail *rails;
    size_t rail_count;
    struct strap *straps;
    size_t strap_count;
    struct power_order power;
    struct backlight backlight;

    struct pattern *patterns;
    size_t pattern_count;
    struct point_set *point_sets;
    size_t point_set_count;
    struct measurement_spec *measurements;
    size_t measurement_count;

    struct kind *kinds;
    size_t kind_count;
    struct rule *rules;
    size_t rule_count;
    const char **grades; /* best first, down to the lowest that passes; most profiles have none */
    size_t grade_count;

    const char *viewing_conditions;
    struct inspection_step *steps;
    size_t step_count;

    struct trial_spec *trials;
    size_t trial_count;

    struct scheme scheme;
    struct interpretation *interpretations;
    size_t interpretation_count;
};

/* `panel` is a shipped model number or a file's path. Release the result with profile_free(). */
struct profile *profile_load(const char *panel, struct error *err);

/* `name` is what errors call the text, which is UTF-8. Never reads a file. */
struct profile *profile_parse(const char *name, const char *text, struct error *err);

void profile_free(struct profile *profile);

MUST_CHECK bool profile_check_serial(const struct profile *profile, const char *serial,
                                     struct error *err);

/* Each gives NULL for a name that the profile lacks. */
const struct rail *profile_rail(const struct profile *profile, const char *name);
const struct pattern *profile_pattern(const struct profile *profile, const char *name);
const struct measurement_spec *profile_measurement(const struct profile *profile, const char *name);
const struct kind *profile_kind(const struct profile *profile, const char *name);

/* As profile_pattern(), with an error that lists the names there are. */
const struct pattern *profile_need_pattern(const struct profile *profile, const char *name,
                                           struct error *err);
