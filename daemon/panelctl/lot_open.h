#pragma once

#include "panelctl/client.h"
#include "profile/profile.h"

/*
 * The lot that --lot names. It is opened if it is new, and otherwise checked against what the
 * flags say. The result is the client's answer, valid until its next call.
 */
json_t *lot_find_or_open(const struct invocation *call, struct client *client,
                         const struct profile *profile, long lot_size, struct error *err);
