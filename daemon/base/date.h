/* Days of the calendar, in UTC, counted from 1970-01-01. */
#pragma once

#include <limits.h>

#include "base/error.h"

#define DATE_NONE LONG_MIN
#define S_PER_DAY 86400

long date_today(void);

/* Takes YYYY-MM-DD alone. */
MUST_CHECK bool date_parse(const char *text, long *date, struct error *err);

struct date_text {
    char text[16];
};

/* "" for DATE_NONE. */
struct date_text date_format(long date);
