/*
 * libmicrohttpd with a thread per connection, so a handler may block: on a query, on the disk, or
 * on the station's next change.
 */
#include <stdlib.h>
#include <string.h>

#include "http/guard.h"
#include "http/routes.h"

#define CONNECTIONS_MAX 512U
#define STRANGER_BODY_MAX 4096 /* enough to sign in */
#define IDLE_TIMEOUT_S 90U
#define THREAD_STACK_SIZE ((size_t)1 << 20)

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
    struct error err;

    if (!guard_check_origin(request, &err) ||
        (request->upload_unwanted && !guard_require(request, ROLE_OPERATOR, "this", &err)))
        reply_failure(request, &err);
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

static bool is_stranger(struct request *request)
{
    struct error err;

    return !guard_identify(request, &err) || request->role == ROLE_PUBLIC;
}

/* Whoever can reach the port must not be able to fill the memory. */
static void take_piece(struct request *request, const char *piece, size_t size)
{
    size_t before = request->upload.length, after = before + size;

    if (request->upload_too_large || request->upload_unwanted)
        return;
    if (after > BODY_SIZE_MAX)
        request->upload_too_large = true;
    else if (before <= STRANGER_BODY_MAX && after > STRANGER_BODY_MAX && is_stranger(request))
        request->upload_unwanted = true;
    else
        buffer_append(&request->upload, piece, size);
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

    take_piece(request, piece, *piece_size);
    *piece_size = 0;
    return MHD_YES;
}

struct server *server_start(const struct server_options *options, struct error *err)
{
    struct server *server = allocate(1, sizeof(*server));
    const struct tls *tls = options->tls;
    struct MHD_OptionItem tls_options[] = {
        {tls ? MHD_OPTION_HTTPS_PRIORITIES : MHD_OPTION_END, 0, TLS_PRIORITIES},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, tls ? tls->certificate : NULL},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, tls ? tls->key : NULL},
        {MHD_OPTION_END, 0, NULL},
    };

    server->options = *options;
    readers_init(&server->readers, options->db_path);
    feed_init(&server->feed, options->station);
    camera_init(&server->camera);
    /* clang-format off */
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC |
            (tls ? MHD_USE_TLS : 0),
        0, NULL, NULL, on_request, server,
        MHD_OPTION_LISTEN_SOCKET, options->socket,
        MHD_OPTION_NOTIFY_COMPLETED, request_free, NULL,
        MHD_OPTION_CONNECTION_LIMIT, CONNECTIONS_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_TIMEOUT_S,
        MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_SIZE,
        MHD_OPTION_ARRAY, tls_options,
        MHD_OPTION_END);
    /* clang-format on */
    if (server->daemon)
        return server;
    if (tls)
        error_set(err, ERROR_INPUT, "cannot start TLS: %s must be the unencrypted key of %s",
                  tls->key_path, tls->certificate_path);
    else
        error_set(err, ERROR_STATION, "cannot start the web server");
    free(server);
    return NULL;
}

void server_stop(struct server *server)
{
    MHD_stop_daemon(server->daemon);
    readers_destroy(&server->readers);
    feed_destroy(&server->feed);
    camera_destroy(&server->camera);
    free(server);
}
