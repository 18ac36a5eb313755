#include "http/routes.h"

#include <stdlib.h>
#include <string.h>

#include "base/log.h"

#define API "/api/v1"
#define ID "{id}"
#define ID_DIGITS_MAX 18

static const struct route {
    const char *method;
    const char *path;
    handler_fn *handle;
} routes[] = {
    {"GET", "/health", health_get},
    {"GET", "/panels", panels_get},
    {"GET", "/plan", plan_get},
    {"GET", "/lots", lots_get},
    {"POST", "/lots", lots_post},
    {"GET", "/lots/{id}", lot_get},
    {"GET", "/lots/{id}/profile", lot_get_profile},
    {"GET", "/lots/{id}/units", lot_get_units},
    {"GET", "/lots/{id}/attempts", lot_get_attempts},
    {"GET", "/lots/{id}/draw", lot_get_draw},
    {"GET", "/lots/{id}/risk", lot_get_risk},
    {"GET", "/lots/{id}/report", lot_get_report},
    {"POST", "/lots/{id}/imports", lot_post_import},
    {"POST", "/lots/{id}/close", lot_post_close},
    {"POST", "/lots/{id}/disposition", lot_post_disposition},
    {"GET", "/switching", switching_get},
    {"POST", "/switching", switching_post},
    {"POST", "/attempts", attempts_post},
    {"GET", "/attempts/{id}", attempt_get},
    {"PUT", "/attempts/{id}/step", attempt_put_step},
    {"POST", "/attempts/{id}/findings", attempt_post_finding},
    {"DELETE", "/attempts/{id}/findings/{id}", attempt_delete_finding},
    {"PUT", "/attempts/{id}/measurements", attempt_put_measurements},
    {"GET", "/attempts/{id}/prompt", attempt_get_prompt},
    {"POST", "/attempts/{id}/prompts/{id}", attempt_post_answer},
    {"POST", "/attempts/{id}/finish", attempt_post_finish},
    {"POST", "/attempts/{id}/abort", attempt_post_abort},
    {"POST", "/attempts/{id}/void", attempt_post_void},
    {"POST", "/holds", holds_post},
    {"GET", "/errands/{id}", errand_get},
    {"PUT", "/errands/{id}/pattern", errand_put_pattern},
    {"POST", "/errands/{id}/abort", errand_post_abort},
    {"GET", "/calibrations", calibrations_get},
    {"POST", "/calibrations", calibrations_post},
    {"POST", "/golden/units", golden_units_post},
    {"POST", "/golden/checks", golden_checks_post},
    {"GET", "/station", station_get},
    {"PUT", "/station/lot", station_put_lot},
    {"GET", "/events", events_get},
    {"GET", "/simulator/units", simulator_get_units},
    {"GET", "/simulator/lamps", simulator_get_lamps},
    {"POST", "/simulator/inputs", simulator_post_inputs},
    {"GET", "/simulator/screen.png", simulator_get_screen},
};

static const unsigned error_statuses[] = {
    [ERROR_INPUT] = MHD_HTTP_BAD_REQUEST,
    [ERROR_NOT_FOUND] = MHD_HTTP_NOT_FOUND,
    [ERROR_CONFLICT] = MHD_HTTP_CONFLICT,
    [ERROR_BUSY] = MHD_HTTP_CONFLICT,
    [ERROR_STATION] = MHD_HTTP_INTERNAL_SERVER_ERROR,
    [ERROR_STOPPED] = MHD_HTTP_INTERNAL_SERVER_ERROR,
};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool match_path(const char *pattern, const char *path, int64_t *ids)
{
    while (*pattern) {
        if (starts_with(pattern, ID)) {
            size_t digits = strspn(path, "0123456789");
            if (digits == 0 || digits > ID_DIGITS_MAX)
                return false;
            *ids++ = strtoll(path, NULL, 10);
            pattern += strlen(ID);
            path += digits;
        } else if (*pattern++ != *path++) {
            return false;
        }
    }
    return *path == '\0';
}

/* Without a handler, `allowed` lists the methods that the path does have. */
static handler_fn *find_handler(struct request *request, const char *method, struct buffer *allowed)
{
    if (!starts_with(request->path, API "/")) {
        buffer_list(allowed, "GET");
        return strcmp(method, "GET") == 0 ? web_get : NULL;
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (!match_path(routes[i].path, request->path + strlen(API), request->ids))
            continue;
        if (strcmp(routes[i].method, method) == 0)
            return routes[i].handle;
        buffer_list(allowed, routes[i].method);
    }
    return NULL;
}

void routes_dispatch(struct request *request, const char *method)
{
    struct buffer allowed = {.arena = &request->arena};
    handler_fn *handle = find_handler(request, strcmp(method, "HEAD") ? method : "GET", &allowed);
    struct error err;

    if (!handle && allowed.length == 0) {
        reply_error(request, MHD_HTTP_NOT_FOUND, "there is no such route");
    } else if (!handle) {
        reply_error(request, MHD_HTTP_METHOD_NOT_ALLOWED, "the route does not take this method");
        MHD_add_response_header(request->response, MHD_HTTP_HEADER_ALLOW, allowed.data);
    } else if (!handle(request, &err)) {
        if (err.kind == ERROR_STATION)
            log_error("%s %s: %s", method, request->path, err.message);
        reply_error(request, error_statuses[err.kind], err.message);
        if (err.kind == ERROR_BUSY)
            MHD_add_response_header(request->response, MHD_HTTP_HEADER_RETRY_AFTER, "1");
    }
}
