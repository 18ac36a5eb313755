/* Server-sent events. Each carries the whole state, so a slow client just skips to the latest. */
#include <stdlib.h>
#include <string.h>

#include "http/guard.h"
#include "http/routes.h"
#include "report/json.h"

/* Lets a page notice a dead station, and the station a page that is gone. */
#define PING_INTERVAL_S 5
#define BLOCK_SIZE 8192

struct stream {
    struct station *station;
    struct access *access;
    char *secret; /* may be NULL */
    int64_t revision;
    struct arena arena;
    struct buffer event;
    size_t sent;
};

/* A stream must not outlast the session or token that opened it. */
static bool is_admitted(struct stream *stream)
{
    struct holder holder;
    struct error err;

    return access_identify(stream->access, &stream->arena, stream->secret, &holder, &err) &&
           holder.role != ROLE_PUBLIC;
}

/* False when the stream is over. */
static bool await_event(struct stream *stream)
{
    enum station_news news = station_wait(stream->station, stream->revision, PING_INTERVAL_S);

    arena_free(&stream->arena);
    stream->event = (struct buffer){.arena = &stream->arena};
    stream->sent = 0;
    if (!is_admitted(stream))
        return false;
    if (news != NEWS_CHANGED) {
        buffer_printf(&stream->event, "event: ping\ndata: {}\n\n");
        return news == NEWS_NONE;
    }

    json_t *station = station_json(stream->station);
    stream->revision = json_integer_value(json_object_get(station, "revision"));
    buffer_printf(&stream->event, "retry: 1000\nevent: station\ndata: ");
    json_append(&stream->event, station);
    buffer_printf(&stream->event, "\n\n");
    json_decref(station);
    return true;
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room)
{
    struct stream *stream = context;

    (void)position;
    if (stream->sent == stream->event.length && !await_event(stream))
        return MHD_CONTENT_READER_END_OF_STREAM;

    size_t left = stream->event.length - stream->sent;
    size_t size = left < room ? left : room;
    memcpy(out, buffer_text(&stream->event) + stream->sent, size);
    stream->sent += size;
    return (ssize_t)size;
}

static void free_stream(void *context)
{
    struct stream *stream = context;

    arena_free(&stream->arena);
    free(stream->secret);
    free(stream);
}

bool events_get(struct request *request, struct error *err)
{
    struct stream *stream = allocate(1, sizeof(*stream));
    const char *secret = guard_secret(request);

    (void)err;
    stream->station = request->station;
    stream->access = request->server->options.access;
    stream->secret = secret ? strdup(secret) : NULL;
    stream->revision = -1;
    return reply_with(request, MHD_HTTP_OK, "text/event-stream",
                      MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE, read_stream,
                                                        stream, free_stream));
}
