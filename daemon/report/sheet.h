/* A profile in words and tables, to be proofread against its datasheet and pinned up. */
#pragma once

#include "profile/profile.h"

const char *sheet_text(struct arena *arena, const struct profile *profile);
