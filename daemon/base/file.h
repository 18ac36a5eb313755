#pragma once

#include "base/buffer.h"
#include "base/error.h"

/* Appends a whole file to `contents`; "-" is standard input. Refuses more than `limit` bytes. */
MUST_CHECK bool file_read(const char *path, size_t limit, struct buffer *contents,
                          struct error *err);
