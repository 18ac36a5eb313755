/* Prometheus' text format, version 0.0.4. */
#pragma once

#include "base/buffer.h"

#define EXPOSITION_TYPE "text/plain; version=0.0.4; charset=utf-8"

/* Names and values by turns. A value may be any text. */
#define LABELS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Opens a family, whose samples must all follow it. `help` has no backslash and is one line. */
void expose_family(struct buffer *out, const char *type, const char *name, const char *help);

/* `labels` may be NULL. */
void expose_sample(struct buffer *out, const char *name, const char *const *labels, double value);

/* A family of one sample. */
void expose_gauge(struct buffer *out, const char *name, double value, const char *help);
