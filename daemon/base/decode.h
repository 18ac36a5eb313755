/* Text as editors and spreadsheets save it, turned into UTF-8. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

/*
 * Returns the text without a byte-order mark and with "\n" line ends, or NULL. `encoding` is an
 * iconv name, or NULL to detect it. `name` is what errors call the file.
 */
const char *decode_text(struct arena *arena, const char *name, const char *bytes, size_t size,
                        const char *encoding, struct error *err);

/* The same for a file of at most `limit` bytes. */
const char *decode_file(struct arena *arena, const char *path, size_t limit, const char *encoding,
                        struct error *err);
