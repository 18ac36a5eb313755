#include "http/upload.h"

#include <stdlib.h>
#include <sys/param.h>

#include "http/guard.h"

#define BODY_SIZE_MAX (10 << 20) /* the largest import, in base64, is 8 MiB */
#define STRANGER_BODY_MAX 4096   /* enough to sign in */
#define VALUES_MAX 200000        /* a unit's most findings, with every field, are fewer */
#define DEPTH_MAX 32

/* A client that is cut off while it sends may never see the answer, so a refused body is read. */
#define REFUSED_BODY_MAX ((size_t)100 << 20)

/* Bytes of memory. A text is held as it came, by the parser, as a value, and decoded. */
#define COST_PER_BYTE 4
#define COST_PER_VALUE 256 /* an empty object, which is the dearest */

static bool check_sender(struct request *request, struct error *err)
{
    return guard_identify(request, err) && guard_require(request, ROLE_OPERATOR, "this", err);
}

/* Makes room for a body of `size` bytes in all. */
static bool admit(struct request *request, size_t size, struct error *err)
{
    size_t before = request->upload_admitted;

    if (size <= before)
        return true;
    if (size > BODY_SIZE_MAX)
        return fail(err, ERROR_TOO_LARGE, "the body is over %d MiB", BODY_SIZE_MAX >> 20);
    if (before <= STRANGER_BODY_MAX && size > STRANGER_BODY_MAX && !check_sender(request, err))
        return false;
    request->upload_admitted = size;
    return share_grow(&request->share, (size - before) * COST_PER_BYTE, err);
}

static void admit_or_refuse(struct request *request, size_t size)
{
    if (request->is_refused || admit(request, size, &request->refusal))
        return;
    request->is_refused = true;
    upload_discard(request);
}

bool upload_begin(struct request *request)
{
    const char *header = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    unsigned long long length = header ? strtoull(header, NULL, 10) : 0;

    request->upload.arena = &request->upload_arena;
    admit_or_refuse(request, MIN(length, REFUSED_BODY_MAX));
    if (request->is_refused)
        return length <= REFUSED_BODY_MAX && !request_header(request, MHD_HTTP_HEADER_EXPECT);
    if (length > 0)
        buffer_reserve(&request->upload, length);
    return true;
}

bool upload_take(struct request *request, const char *piece, size_t size)
{
    request->upload_received += size;
    admit_or_refuse(request, request->upload_received);
    if (!request->is_refused)
        buffer_append(&request->upload, piece, size);
    return request->upload_received <= REFUSED_BODY_MAX;
}

struct outline {
    long values;
    long depth;
};

/* Right for as far as the text is JSON, which is as far as the parser will go. */
static struct outline outline_of(const char *text, size_t length)
{
    struct outline outline = {.values = 1};
    bool quoted = false, opened = false;
    long depth = 0;

    for (size_t i = 0; i < length; i++) {
        unsigned char c = text[i];

        if (quoted) {
            i += c == '\\';
            quoted = c != '"';
        } else if (c > ' ') {
            bool closes = c == ']' || c == '}';

            outline.values += c == ',' || (opened && !closes);
            opened = c == '[' || c == '{';
            quoted = c == '"';
            depth += opened - closes;
            outline.depth = MAX(outline.depth, depth);
        }
    }
    return outline;
}

bool upload_finish(struct request *request, struct error *err)
{
    struct outline outline = outline_of(request->upload.data, request->upload.length);

    if (request->is_refused) {
        *err = request->refusal;
        return false;
    }
    if (outline.depth > DEPTH_MAX)
        return fail(err, ERROR_TOO_LARGE, "the body is nested more than %d deep", DEPTH_MAX);
    if (outline.values > VALUES_MAX)
        return fail(err, ERROR_TOO_LARGE, "the body has more than %d values", VALUES_MAX);
    return share_grow(&request->share, outline.values * COST_PER_VALUE, err);
}

void upload_discard(struct request *request)
{
    json_decref(request->body);
    request->body = NULL;
    arena_free(&request->upload_arena);
    request->upload = (struct buffer){.arena = &request->upload_arena};
    share_release(&request->share);
}
