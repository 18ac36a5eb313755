/* What the files that write an inspection sheet share. */
#pragma once

#include "profile/profile.h"
#include "report/page.h"

#define SHEET_INDENT 2

void sheet_drive(struct buffer *page, const struct profile *profile);
void sheet_measurements(struct buffer *page, const struct profile *profile);
void sheet_patterns(struct buffer *page, const struct profile *profile);
void sheet_rules(struct buffer *page, const struct profile *profile);
void sheet_trials(struct buffer *page, const struct profile *profile);

/* " (R3, R4)" for the readings of an entry, or of a whole section if `name` is NULL; or "". */
const char *sheet_readings_of(struct buffer *page, const struct profile *profile,
                              const char *section, const char *name);

/* "" for a range without bounds. */
const char *sheet_range(struct buffer *page, const struct range *range, const char *symbol);
