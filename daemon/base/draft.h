/* A file that gets its name only once it is whole and on disk. */
#pragma once

#include <sys/types.h>

#include "base/arena.h"
#include "base/error.h"

struct draft {
    const char *path; /* where to write meanwhile */
    const char *target;
    int fd;
};

const char *draft_path(struct arena *arena, const char *target);

/* An empty file beside `target`. It takes the place of one that a crash left behind. */
MUST_CHECK bool draft_open(struct arena *arena, const char *target, mode_t mode,
                           struct draft *draft, struct error *err);

/* Syncs the draft and renames it if `ok`, and otherwise removes it. It need not have opened. */
MUST_CHECK bool draft_close(struct draft *draft, bool ok, struct error *err);
