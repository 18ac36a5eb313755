/* What the switching rules share with their bookmarks. */
#pragma once

#include "sampling/switching.h"

#define REDUCE_AFTER_LOTS 10

struct replay {
    struct arena *arena;
    const struct scheme *scheme;
    struct switching now;
    struct switching_event *lots; /* those that count in this spell */
    size_t lot_count;
    int *scores; /* before each of them */
    size_t score_count;
    size_t accepted_in_a_row;
    const char *merit;           /* why inspection may be reduced */
    const char *discontinued_at; /* a lot's name */
    size_t markable; /* events up to the last that left a spell under way, as a bookmark needs */
};

struct replay replay_from(struct arena *arena, const struct scheme *scheme,
                          const struct switching_bookmark *bookmark,
                          const struct switching_event *events, size_t count);
