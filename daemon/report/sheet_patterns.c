/* The sheet's part on patterns: those that a step or a measurement shows, with all parameters. */
#include <string.h>

#include "report/sheet_parts.h"

static bool is_named(const struct pattern *pattern, const char *name)
{
    return name && strcmp(pattern->name, name) == 0;
}

static bool measures_on(const struct measurement_spec *spec, const struct pattern *pattern)
{
    const struct figure *figure = spec->figure;

    for (size_t i = 0; i < figure->input_count; i++)
        if (is_named(pattern, figure->inputs[i].pattern) ||
            is_named(pattern, figure->inputs[i].from))
            return true;
    return spec->pattern == pattern;
}

static bool is_shown(const struct profile *profile, const struct pattern *pattern)
{
    for (size_t i = 0; i < profile->step_count; i++)
        if (profile->steps[i].pattern == pattern)
            return true;
    for (size_t i = 0; i < profile->measurement_count; i++)
        if (measures_on(&profile->measurements[i], pattern))
            return true;
    return false;
}

void sheet_patterns(struct buffer *page, const struct profile *profile)
{
    struct grid grid = {page, .columns = 2, .indent = SHEET_INDENT};

    for (size_t i = 0; i < profile->pattern_count; i++) {
        const struct pattern *pattern = &profile->patterns[i];

        if (!is_shown(profile, pattern))
            continue;
        grid_add(&grid, pattern->name);
        grid_addf(&grid, "%s%s", pattern->parameters,
                  sheet_readings_of(page, profile, "patterns", pattern->name));
    }
    if (grid.count == 0)
        return;
    page_heading(page, "Patterns");
    grid_print(&grid);
}
