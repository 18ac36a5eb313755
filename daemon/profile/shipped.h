/* The profiles that are compiled in. Each file is named after its model number. */
#pragma once

#include "base/embedded.h"
#include "profile/profile.h"

/* Ignores case. NULL if no such panel is shipped. */
const struct embedded_file *shipped_find(const char *panel);

/* As profile_load(), but never reads a file: the name may come from the network. */
struct profile *shipped_load(const char *panel, struct error *err);
