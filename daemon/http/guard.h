/* Where a request comes from, and whom it speaks for. */
#pragma once

#include "http/request.h"

#define SESSION_COOKIE "paneld_session"

/* Refuses a request that is meant for another host, or that another site's page has sent. */
MUST_CHECK bool guard_check_origin(const struct request *request, struct error *err);

/* The bearer token, or else the session's cookie, or NULL. */
const char *guard_secret(const struct request *request);

/* Sets the request's `signed_in` and `role`. */
MUST_CHECK bool guard_identify(struct request *request, struct error *err);

/* `what` is the subject of "needs the role ...". */
MUST_CHECK bool guard_require(const struct request *request, enum role role, const char *what,
                              struct error *err);
