/* What the files of db/central share: statements and their answers. */
#pragma once

#include "base/buffer.h"
#include "db/central/central.h"

/* One or more statements, with no user's text in them. The last one's rows are the answer. */
MUST_CHECK bool central_ask(struct central *central, struct error *err, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* One statement, with $1 and so on in PostgreSQL's binary form. That of a text is its bytes. */
MUST_CHECK bool central_ask_with(struct central *central, const char *sql,
                                 const struct buffer *values, size_t count, struct error *err);

/* The latest answer, until the next statement. */
int central_rows(const struct central *central);
int64_t central_int(const struct central *central, int row, int column); /* 0 for NULL */
const char *central_text(const struct central *central, int row, int column);

/* migrate.c: fails unless the schema has all that this program needs. A newer one will do. */
MUST_CHECK bool central_check_schema(struct central *central, struct error *err);
