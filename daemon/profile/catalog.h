/* The panels that a station offers: a site's own profiles, and the shipped ones. */
#pragma once

#include "profile/profile.h"

/* Does not change once loaded, so threads may share it. */
struct catalog {
    struct arena arena;
    struct profile **profiles;
    size_t count;
};

/*
 * Loads every *.yaml and *.yml of the folder, which may be NULL. A site's profile takes the place
 * of the shipped one for the same panel. Call catalog_free() even after a failure.
 */
MUST_CHECK bool catalog_load(struct catalog *catalog, const char *folder, struct error *err);
void catalog_free(struct catalog *catalog);

/* Ignores case. The error lists the panels that there are. */
const struct profile *catalog_find(const struct catalog *catalog, const char *panel,
                                   struct error *err);
