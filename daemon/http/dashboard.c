#include "report/dashboard.h"

#include <string.h>

#include "base/date.h"
#include "base/names.h"
#include "http/routes.h"

static bool read_day(const struct request *request, const char *key, const char **day,
                     struct error *err)
{
    long date;

    *day = request_query(request, key);
    return !*day || date_parse(*day, &date, err) || fail_in(err, "%s", key);
}

static bool read_filter(const struct request *request, struct dashboard_filter *filter,
                        struct error *err)
{
    static const char *const flags[] = {"false", "true", NULL};
    const char *flag = request_query(request, "simulated");
    int simulated = bench_simulator(request->server->options.bench) != NULL;

    if (flag && !names_parse(flags, flag, &simulated, err))
        return fail_in(err, "simulated");
    filter->simulated = simulated;
    filter->supplier = request_query(request, "supplier");
    if (!request_query_needed(request, "panel", &filter->panel, err) ||
        !read_day(request, "from", &filter->from, err) ||
        !read_day(request, "to", &filter->to, err))
        return false;
    if (filter->from && filter->to && strcmp(filter->from, filter->to) > 0)
        return fail(err, ERROR_INPUT, "from: %s is after to, %s", filter->from, filter->to);
    return true;
}

bool dashboard_get(struct request *request, struct error *err)
{
    struct dashboard_filter filter = {0};
    struct db *db = read_filter(request, &filter, err) ? request_db(request, err) : NULL;
    struct buffer json = {.arena = &request->arena};

    return db && dashboard_print(db, &filter, &json, err) &&
           reply_printed(request, MHD_HTTP_OK, &json);
}

bool dashboard_get_measurement(struct request *request, struct error *err)
{
    struct dashboard_filter filter = {0};
    const char *name;

    if (!read_filter(request, &filter, err) || !request_query_needed(request, "name", &name, err))
        return false;

    struct db *db = request_db(request, err);
    return db && reply_json(request, MHD_HTTP_OK,
                            dashboard_measurement_json(db, &request->arena, &filter, name, err));
}

bool dashboard_get_sources(struct request *request, struct error *err)
{
    struct db *db = request_db(request, err);

    return db && reply_list(request, "sources", db_dashboard_sources(db, err));
}
