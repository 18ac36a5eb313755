/* A thread that stores a stress's log, so that the bench's never waits for a disk with power on. */
#pragma once

#include "station/station.h"

struct scribe;

struct scribe *scribe_start(struct station *station, int64_t stress_id, struct error *err);

/* Takes a list for db_log_currents(), at once. Fails if earlier rows could not be stored. */
MUST_CHECK bool scribe_add(struct scribe *scribe, json_t *rows, struct error *err);

/* Waits until all is stored, and frees the scribe. The power must be off. */
MUST_CHECK bool scribe_finish(struct scribe *scribe, struct error *err);
