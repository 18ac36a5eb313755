#include "http/feed.h"

#include <string.h>

void feed_init(struct feed *feed, struct station *station)
{
    *feed = (struct feed){
        .station = station,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .heard = PTHREAD_COND_INITIALIZER,
        .latest.revision = NO_REVISION,
    };
}

void feed_destroy(struct feed *feed)
{
    arena_free(&feed->latest.arena);
}

static struct edition print_edition(struct station *station)
{
    struct edition edition = {0};
    struct buffer text = {.arena = &edition.arena};

    edition.revision = station_describe(station, &text);
    edition.text = buffer_text(&text);
    return edition;
}

/*
 * Needs the lock, and lets go of it meanwhile. It goes by the feed's revision, since the listener's
 * own may be ahead of another stream's.
 */
static void listen_for_all(struct feed *feed, long timeout_s)
{
    int64_t revision = feed->latest.revision;

    feed->has_listener = true;
    pthread_mutex_unlock(&feed->lock);
    enum station_news news = station_wait(feed->station, revision, timeout_s);
    struct edition fresh =
        news == NEWS_CHANGED ? print_edition(feed->station) : (struct edition){0};
    pthread_mutex_lock(&feed->lock);

    if (news == NEWS_CHANGED) {
        arena_free(&feed->latest.arena);
        feed->latest = fresh;
    } else {
        feed->silences++;
        feed->is_over = news == NEWS_STOPPED;
    }
    feed->has_listener = false;
    pthread_cond_broadcast(&feed->heard);
}

enum station_news feed_next(struct feed *feed, int64_t *revision, long timeout_s,
                            struct buffer *out)
{
    pthread_mutex_lock(&feed->lock);
    for (long silences = feed->silences;
         feed->latest.revision <= *revision && feed->silences == silences;) {
        if (feed->has_listener)
            pthread_cond_wait(&feed->heard, &feed->lock);
        else
            listen_for_all(feed, timeout_s);
    }

    enum station_news news = feed->is_over ? NEWS_STOPPED : NEWS_NONE;
    if (feed->latest.revision > *revision) {
        news = NEWS_CHANGED;
        *revision = feed->latest.revision;
        buffer_append(out, feed->latest.text, strlen(feed->latest.text));
    }
    pthread_mutex_unlock(&feed->lock);
    return news;
}
