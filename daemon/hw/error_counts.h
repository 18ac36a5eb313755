/* How often each sensor and instrument has failed. Counts last while wirings come and go. */
#pragma once

#include <stdatomic.h>

#include "base/arena.h"
#include "base/error.h"

struct error_count {
    const char *name;
    atomic_long errors;
    struct error_count *_Atomic next;
};

/* The list only grows, and only on the bench's thread. Any other may walk it without a lock. */
struct error_counts {
    struct arena arena;
    struct error_count *_Atomic first;
};

/* One that is not listed yet starts at 0. */
struct error_count *error_count_named(struct error_counts *counts, const char *name);

/* `count` may be NULL. A reading that was stopped on request is no error. */
void error_count_note(struct error_count *count, const struct error *err);
