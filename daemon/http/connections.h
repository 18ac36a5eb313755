/*
 * Who is connected, and for how long each may keep the station waiting. libmicrohttpd's own
 * time-out starts anew with every byte, and at its own limit it turns the newcomer away, who may be
 * the operator. Here the one that has been silent longest makes room.
 */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* The last two leave a third of the first, so that there is always an old connection to close. */
#define CONNECTIONS_MAX 300
#define REQUESTS_MAX 100 /* whose handlers run or wait */
#define STREAMS_MAX 100

#define PATIENCE_S 30

struct connections;
struct connection;

struct connections *connections_start(bool is_tls, struct error *err);
void connections_stop(struct connections *all);

/* The socket must stay open until the connection is removed. */
struct connection *connection_add(struct connections *all, int socket);
void connection_remove(struct connection *connection);

/* The steps of each request, in their order. */

void connection_begin_body(struct connection *connection);
void connection_note_piece(struct connection *connection, size_t size);

/* Fails if too many requests are under way, unless this one is urgent. */
MUST_CHECK bool connection_begin_work(struct connection *connection, bool is_urgent,
                                      struct error *err);

/* `held` is the memory that the answer ties up; with none, it may take as long as it moves. */
void connection_begin_answer(struct connection *connection, size_t held);
void connection_begin_stream(struct connection *connection);

void connection_rest(struct connection *connection);
