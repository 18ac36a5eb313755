#include <limits.h>

#include "base/version.h"
#include "http/routes.h"

bool health_get(struct request *request, struct error *err)
{
    (void)err;
    return reply_json(request, MHD_HTTP_OK,
                      json_pack("{s:s, s:s}", "status", "ok", "version", PANELD_VERSION));
}

bool station_get(struct request *request, struct error *err)
{
    (void)err;
    return reply_json(request, MHD_HTTP_OK, station_json(request->station));
}

bool station_put_lot(struct request *request, struct error *err)
{
    static const char *const fields[] = {"lot_id", NULL};
    long lot_id;

    return body_parse(request, fields, err) &&
           body_integer(request, "lot_id", 1, LONG_MAX, &lot_id, err) &&
           station_select_lot(request->station, lot_id, err) && station_get(request, err);
}
