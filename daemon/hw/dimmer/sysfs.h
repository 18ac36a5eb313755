/* The attributes of a device's folder in sysfs. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* Without the newline at its end. */
MUST_CHECK bool sysfs_read(const char *folder, const char *name, char *text, size_t size,
                           struct error *err);

MUST_CHECK bool sysfs_write(const char *folder, const char *name, long value, struct error *err);
MUST_CHECK bool sysfs_write_text(const char *folder, const char *name, const char *text,
                                 struct error *err);

/* As access(2). */
bool sysfs_allows(const char *folder, const char *name, int mode);
