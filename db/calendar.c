/* SQLite asks its VFS for the time, so a copy of that with another clock dates every table. */
#include "db/calendar.h"

#include <sqlite3.h>
#include <stddef.h>

#define MS_PER_DAY 86400000

static sqlite3_vfs *real;
static sqlite3_vfs shifted;
static sqlite3_int64 shift_ms;

static int shifted_time(sqlite3_vfs *vfs, sqlite3_int64 *now_ms)
{
    (void)vfs;
    int status = real->xCurrentTimeInt64(real, now_ms);

    *now_ms += shift_ms;
    return status;
}

void db_shift_calendar(long days)
{
    shift_ms = (sqlite3_int64)days * MS_PER_DAY;
    real = sqlite3_vfs_find(NULL);
    shifted = *real;
    shifted.zName = "shifted";
    shifted.xCurrentTimeInt64 = shifted_time;
    sqlite3_vfs_register(&shifted, 1);
}
