#include "http/routes.h"

#define WAIT_MAX_S 60

bool attempt_get_prompt(struct request *request, struct error *err)
{
    long wait_s = 0;

    return request_query_integer(request, "wait", 0, WAIT_MAX_S, &wait_s, err) &&
           reply_json(request, MHD_HTTP_OK,
                      station_wait_prompt(request->station, request->ids[0], wait_s));
}

bool attempt_post_answer(struct request *request, struct error *err)
{
    return station_answer(request->station, request->ids[0], request->ids[1], err) &&
           station_get(request, err);
}
