/*
 * How far the records had been forwarded, in the file DB-central. It only lets a station that
 * starts during an outage show its backlog. The server says what is to be sent, so the file may be
 * lost, torn or stale, and is never synced.
 */
#pragma once

#include "db/journal.h"

/* Entry 0 if there is none, or it is not of this database. */
int64_t memo_read(const char *db_path, struct db *db);

/* False on a full disk, say, which the caller may ignore. */
bool memo_write(const char *db_path, struct journal_place place);
