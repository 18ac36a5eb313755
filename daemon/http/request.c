#include "http/request.h"

struct db *request_db(struct request *request, struct error *err)
{
    if (!request->db)
        request->db = readers_borrow(&request->server->readers, err);
    return request->db;
}

const char *request_header(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

const char *request_query(const struct request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_GET_ARGUMENT_KIND, name);
}

bool request_query_integer(const struct request *request, const char *name, long min, long max,
                           long *value, struct error *err)
{
    const char *text = request_query(request, name);

    return !text || integer_parse(text, min, max, value, err) || fail_in(err, "%s", name);
}
