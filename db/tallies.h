/* For the files of db/. */
#pragma once

#include <stdint.h>

#include "db/db.h"

/* Judges the lot anew from its stored attempts, within the transaction that changed them. */
MUST_CHECK bool db_retally(struct db *db, int64_t lot_id, struct error *err);
