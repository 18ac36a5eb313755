#pragma once

#include <jansson.h>

#include "profile/profile.h"

/* What a page needs to build its forms; see the folder openapi. A new reference. */
json_t *profile_json(const struct profile *profile);
