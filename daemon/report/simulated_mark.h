/* The column by which an exported file says that its rows come from a simulated lot. */
#pragma once

#include "base/error.h"

#define SIMULATED_COLUMN "simulated"

/* Sets *first_line, which starts as 0, to the line of the first cell that says yes. */
MUST_CHECK bool simulated_mark_read(const char *cell, long line, long *first_line,
                                    struct error *err);

/* Refuses a file with such a line for a lot that is real. */
MUST_CHECK bool simulated_mark_check(const char *file, long first_line, bool lot_is_simulated,
                                     struct error *err);
