/*
 * libmicrohttpd with a thread per connection, so a handler may block: on a query, on the disk, or
 * on the station's next change.
 */
#include <stdlib.h>
#include <string.h>

#include "http/listener.h"
#include "http/routes.h"

#define CONNECTIONS_MAX 512U
#define IDLE_TIMEOUT_S 90U
#define THREAD_STACK_SIZE ((size_t)1 << 20)

/*
 * Any page in the operator's browser can send requests to loopback. Its Origin gives it away, or
 * its Host if it has pointed its own name at this machine.
 */
static const char *find_foreign(const struct request *request)
{
    const char *host = request_header(request, MHD_HTTP_HEADER_HOST);
    const char *origin = request_header(request, MHD_HTTP_HEADER_ORIGIN);
    const char *origin_host = origin ? strstr(origin, "://") : NULL;

    if (host && !host_is_loopback(host))
        return "this station answers only to localhost and loopback addresses";
    if (origin && (!host || !origin_host || strcasecmp(origin_host + strlen("://"), host) != 0))
        return "requests from other sites' pages are refused";
    return NULL;
}

static struct request *request_new(struct server *server, struct MHD_Connection *connection)
{
    struct request *request = allocate(1, sizeof(*request));
    const char *length =
        MHD_lookup_connection_value(connection, MHD_HEADER_KIND, MHD_HTTP_HEADER_CONTENT_LENGTH);

    request->server = server;
    request->station = server->options.station;
    request->connection = connection;
    request->upload.arena = &request->arena;
    request->upload_too_large = length && strtoull(length, NULL, 10) > BODY_SIZE_MAX;
    return request;
}

static void request_free(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode why)
{
    struct request *request = *state;

    (void)context, (void)connection, (void)why;
    if (!request)
        return;
    json_decref(request->body);
    arena_free(&request->arena);
    free(request);
    *state = NULL;
}

static enum MHD_Result answer(struct request *request, const char *method)
{
    const char *foreign = find_foreign(request);

    if (foreign)
        reply_error(request, MHD_HTTP_FORBIDDEN, foreign);
    else if (request->upload_too_large)
        reply_error(request, MHD_HTTP_CONTENT_TOO_LARGE,
                    arena_printf(&request->arena, "the body is over %d MiB", BODY_SIZE_MAX >> 20));
    else
        routes_dispatch(request, method);

    if (request->db)
        readers_return(&request->server->readers, request->db);
    if (!request->response)
        return MHD_NO;
    enum MHD_Result result =
        MHD_queue_response(request->connection, request->status, request->response);
    MHD_destroy_response(request->response);
    return result;
}

/* Called once for the headers, once for each piece of the body, and once at the end. */
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection, const char *url,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_size, void **state)
{
    struct request *request = *state;

    (void)version;
    if (!request) {
        request = *state = request_new(context, connection);
        request->path = url;
        return request->upload_too_large ? answer(request, method) : MHD_YES;
    }
    if (*piece_size == 0)
        return answer(request, method);

    request->upload_too_large |= request->upload.length + *piece_size > BODY_SIZE_MAX;
    if (!request->upload_too_large)
        buffer_append(&request->upload, piece, *piece_size);
    *piece_size = 0;
    return MHD_YES;
}

struct server *server_start(const struct server_options *options, struct error *err)
{
    struct server *server = allocate(1, sizeof(*server));

    server->options = *options;
    readers_init(&server->readers, options->db_path);
    /* clang-format off */
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC,
        0, NULL, NULL, on_request, server,
        MHD_OPTION_LISTEN_SOCKET, options->socket,
        MHD_OPTION_NOTIFY_COMPLETED, request_free, NULL,
        MHD_OPTION_CONNECTION_LIMIT, CONNECTIONS_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_S,
        MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_SIZE,
        MHD_OPTION_END);
    /* clang-format on */
    if (server->daemon)
        return server;
    error_set(err, ERROR_STATION, "cannot start the web server");
    free(server);
    return NULL;
}

void server_stop(struct server *server)
{
    MHD_stop_daemon(server->daemon);
    readers_destroy(&server->readers);
    free(server);
}
