#pragma once

#include "base/error.h"

struct listener {
    int socket;
    bool is_loopback;
    char authority[64]; /* ADDRESS:PORT, with the port that was really given for port 0 */
};

/* `address` is ADDRESS:PORT, with an IPv6 address in brackets. */
MUST_CHECK bool listener_open(struct listener *listener, const char *address, bool has_accounts,
                              struct error *err);

/* Whether a Host header, with or without its port, is a numeric address or "localhost". */
bool host_is_address(const char *host);
