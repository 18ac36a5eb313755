/*
 * An answer that grows with a lot. All of it is written before any is sent, and a long one goes to
 * disk, so that a slow client holds neither memory nor the database.
 */
#pragma once

#include <stdio.h>

#include "http/request.h"

typedef bool spool_writer(void *context, FILE *out, struct error *err);

MUST_CHECK bool reply_spooled(struct request *request, const char *type, spool_writer *writer,
                              void *context, struct error *err);

struct spooled_list {
    struct request *request;
    const char *key;
    bool (*lister)(struct spooled_list *list, struct error *err);
    FILE *out;
    long count;
};

/* Answers {key: [...]}, with the items that `lister` gives to spooled_list_add(). */
MUST_CHECK bool reply_spooled_list(struct request *request, const char *key,
                                   bool (*lister)(struct spooled_list *, struct error *),
                                   struct error *err);
void spooled_list_add(void *context, const json_t *item);
