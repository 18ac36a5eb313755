#include "report/sheet_parts.h"

static void add_trial(struct grid *grid, const struct profile *profile,
                      const struct trial_spec *trial)
{
    grid_addf(grid, "%s%s", trial->title,
              sheet_readings_of(grid->page, profile, "reliability.trials", trial->name));
    grid_add(grid, trial->conditions);
    grid_add(grid, trial->is_operating ? "on" : "off");
    grid_addf(grid, "%s", decimal_format(trial->hours).text);
    if (trial->sample_size)
        grid_addf(grid, "%ld", trial->sample_size);
    else
        grid_add(grid, "");
}

static void print_criterion(struct buffer *page, const struct criterion *criterion)
{
    struct decimal_text limit = decimal_format(criterion->limit);

    if (criterion->measurement)
        page_text(page, SHEET_INDENT, "%s: %s at most %s times its first value.", criterion->title,
                  criterion->measurement->name, limit.text);
    else
        page_text(page, SHEET_INDENT, "%s: at most %s new findings.", criterion->title, limit.text);
}

void sheet_trials(struct buffer *page, const struct profile *profile)
{
    static const char *const titles[] = {"Trial", "Conditions", "Power", "Hours", "Units", NULL};

    if (profile->trial_count == 0)
        return;

    const struct trial_spec *any = &profile->trials[0]; /* they share recovery and criteria */
    struct grid grid = grid_titled(page, SHEET_INDENT, titles);
    page_heading(page, "Reliability trials");
    for (size_t i = 0; i < profile->trial_count; i++)
        add_trial(&grid, profile, &profile->trials[i]);
    grid_print(&grid);
    buffer_printf(page, "\n");
    if (any->recovery_hours)
        page_text(page, SHEET_INDENT, "Recovery: %s h.", decimal_format(any->recovery_hours).text);
    page_text(page, SHEET_INDENT, "A unit must pass its inspection before and after the stress.%s",
              sheet_readings_of(page, profile, "reliability", NULL));
    for (size_t i = 0; i < any->criterion_count; i++)
        print_criterion(page, &any->criteria[i]);
}
