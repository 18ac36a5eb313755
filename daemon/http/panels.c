#include "http/routes.h"

static json_t *panel_json(const struct bench *bench, const struct profile *profile)
{
    struct error problem;
    bool suits = bench_suits(bench, profile, &problem);

    return json_pack("{s:s, s:s, s:i, s:i, s:s?}", "panel", profile->panel, "maker", profile->maker,
                     "columns", profile->screen.columns, "rows", profile->screen.rows, "problem",
                     suits ? NULL : problem.message);
}

bool panels_get(struct request *request, struct error *err)
{
    json_t *panels = json_array();

    for (const struct embedded_file *file = embedded_panels; file->path; file++) {
        struct profile *profile = profile_parse(file->path, file->data, err);
        if (!profile) {
            json_decref(panels);
            return false;
        }
        json_array_append_new(panels, panel_json(request->server->options.bench, profile));
        profile_free(profile);
    }
    return reply_json(request, MHD_HTTP_OK, json_pack("{s:o}", "panels", panels));
}
