#pragma once

#include <jansson.h>

#include "profile/profile.h"

/* What a page needs to build its forms; see docs/api.md. A new reference. */
json_t *profile_json(const struct profile *profile);
