/* Where the central database is: a libpq connection string, which may hold a password. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct central_address {
    const char *conninfo; /* for libpq alone */
    const char *shown;    /* its host, database and user */
};

/*
 * From --central or --central-file, of which one is NULL. Any user can read a command line, so only
 * the file may hold a password. No error quotes the string.
 */
MUST_CHECK bool central_address_load(struct central_address *address, struct arena *arena,
                                     const char *conninfo, const char *path, struct error *err);
