/* The date that SQLite puts on records. */
#pragma once

/* Moves it by whole days, for every connection that is opened from now on. Call it once. */
void db_shift_calendar(long days);
