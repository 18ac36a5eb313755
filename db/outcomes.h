/* For the files of db/. */
#pragma once

#include "db/attempts.h"

/* Within a transaction, and without the lot's new tally. */
MUST_CHECK bool db_insert_outcome(struct db *db, const struct outcome *outcome, struct error *err);
