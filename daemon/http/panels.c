#include "http/routes.h"
#include "report/json.h"

static json_t *trials_json(const struct profile *profile)
{
    json_t *trials = json_array();

    for (size_t i = 0; i < profile->trial_count; i++) {
        const struct trial_spec *trial = &profile->trials[i];

        json_array_append_new(
            trials, json_pack("{s:s, s:s, s:s, s:o, s:o}", "test", trial->name, "title",
                              trial->title, "conditions", trial->conditions, "hours",
                              decimal_json(trial->hours), "sample_size",
                              trial->sample_size ? json_integer(trial->sample_size) : json_null()));
    }
    return trials;
}

static json_t *panel_json(const struct bench *bench, const struct profile *profile)
{
    struct error problem;
    bool suits = bench_suits(bench, profile, &problem);

    return json_pack("{s:s, s:s, s:i, s:i, s:s?, s:o}", "panel", profile->panel, "maker",
                     profile->maker, "columns", profile->screen.columns, "rows",
                     profile->screen.rows, "problem", suits ? NULL : problem.message, "trials",
                     trials_json(profile));
}

bool panels_get(struct request *request, struct error *err)
{
    const struct server_options *options = &request->server->options;
    json_t *panels = json_array();

    (void)err;
    for (size_t i = 0; i < options->catalog->count; i++)
        json_array_append_new(panels, panel_json(options->bench, options->catalog->profiles[i]));
    return reply_json(request, MHD_HTTP_OK, json_pack("{s:o}", "panels", panels));
}
