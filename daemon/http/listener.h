#pragma once

#include "base/error.h"

struct listener {
    int socket;
    char url[80]; /* with the port that was really given, for port 0 */
};

/* `address` is ADDRESS:PORT, with an IPv6 address in brackets. It must be a loopback address. */
MUST_CHECK bool listener_open(struct listener *listener, const char *address, struct error *err);

/* Whether the name of a Host header, with or without its port, can only mean this machine. */
bool host_is_loopback(const char *host);
