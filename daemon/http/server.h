/* The web UI and the API of docs/api.md. */
#pragma once

#include "base/embedded.h"
#include "profile/catalog.h"
#include "station/station.h"

struct server;

struct server_options {
    int socket; /* bound and listening; the server takes it over */
    struct station *station;
    struct bench *bench; /* only for what any thread may ask of it */
    const struct catalog *catalog;
    const char *db_path;
    const struct embedded_file *web;
};

struct server *server_start(const struct server_options *options, struct error *err);

/* Stop the station first: that ends the requests that wait on it. */
void server_stop(struct server *server);
