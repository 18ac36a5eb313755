/* A flag that one thread sets to cut another's waits short. It stays set until cleared. */
#pragma once

#include <stdatomic.h>

#include "base/error.h"

struct latch {
    int fd; /* readable while set, for poll() */
    atomic_bool is_set;
};

MUST_CHECK bool latch_init(struct latch *latch, struct error *err);
void latch_destroy(struct latch *latch);

/* Setting and clearing must not race with each other; waiting may race with both. */
void latch_set(struct latch *latch);
void latch_clear(struct latch *latch);
