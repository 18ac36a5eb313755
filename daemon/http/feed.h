/*
 * The station's changes, for all event streams. One of those that wait listens to the station and
 * prints its state for the rest, so that the station pays the same for fifty watchers as for one.
 */
#pragma once

#include <pthread.h>

#include "station/station.h"

#define NO_REVISION (-1)

struct edition {
    int64_t revision;
    struct arena arena;
    const char *text;
};

struct feed {
    struct station *station;
    pthread_mutex_t lock;
    pthread_cond_t heard;
    bool has_listener;
    long silences; /* waits that have ended without a change */
    bool is_over;
    struct edition latest;
};

void feed_init(struct feed *feed, struct station *station);
void feed_destroy(struct feed *feed);

/*
 * Waits for a later state than *revision, appends it to `out` and moves *revision on. NEWS_NONE
 * comes to all who wait at once, so to some of them early.
 */
enum station_news feed_next(struct feed *feed, int64_t *revision, long timeout_s,
                            struct buffer *out);
