/*
 * The thread that sends the station's records to the central database. It only reads the station's
 * file, and shares no lock with the bench, so no server can make a test wait.
 */
#pragma once

#include "db/central/central.h"

struct forwarder;

/* Returns at once, whether or not the server answers. The arguments must outlast the forwarder. */
struct forwarder *forwarder_start(const struct central_address *address, const char *db_path,
                                  const char *station, struct error *err);

/* Takes NULL too. It may wait for an attempt to connect, which gives up after 5 s a host. */
void forwarder_stop(struct forwarder *forwarder);

enum forwarding_state { FORWARDING_OFF, FORWARDING_STARTING, FORWARDING_OK, FORWARDING_FAILING };

extern const char *const forwarding_state_names[];

struct forwarding {
    enum forwarding_state state;
    const char *server;
    struct backlog backlog;
    time_t reached_at; /* 0 if not since the start */
    time_t error_at;   /* likewise; the last error stays when forwarding works again */
    struct error error;
};

/* For any thread, with its own connection. Without a forwarder, forwarding is off. */
MUST_CHECK bool forwarder_status(struct forwarder *forwarder, struct db *db,
                                 struct forwarding *status, struct error *err);
