/* A request's body on its way in, and the limits that it must keep before it is parsed. */
#pragma once

#include "http/request.h"

/* These are false if the body is refused, and the rest of it is not worth waiting for. */
bool upload_begin(struct request *request);
bool upload_take(struct request *request, const char *piece, size_t size);

/* Fails if the body was refused on the way, or would take too much memory once parsed. */
MUST_CHECK bool upload_finish(struct request *request, struct error *err);

/* Frees the body and its parsed form, which a slow reader of the answer must not keep. */
void upload_discard(struct request *request);
