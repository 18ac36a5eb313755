#include "http/readers.h"

#include "base/pace.h"

void readers_init(struct readers *readers, const char *path)
{
    *readers = (struct readers){
        .path = path,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .returned = PTHREAD_COND_INITIALIZER,
    };
}

void readers_destroy(struct readers *readers)
{
    while (readers->idle_count > 0)
        db_close(readers->idle[--readers->idle_count]);
}

struct db *readers_borrow(struct readers *readers, struct error *err)
{
    pthread_mutex_lock(&readers->lock);
    while (readers->lent_count == READERS_MAX)
        pthread_cond_wait(&readers->returned, &readers->lock);

    struct db *db = readers->idle_count > 0 ? readers->idle[--readers->idle_count]
                                            : db_open_reader(readers->path, err);
    if (db)
        readers->lent_count++;
    pthread_mutex_unlock(&readers->lock);

    if (db)
        pace_set(PACE_BULK);
    return db;
}

void readers_return(struct readers *readers, struct db *db)
{
    pace_set(PACE_PROMPT);
    pthread_mutex_lock(&readers->lock);
    readers->idle[readers->idle_count++] = db;
    readers->lent_count--;
    pthread_cond_signal(&readers->returned);
    pthread_mutex_unlock(&readers->lock);
}
