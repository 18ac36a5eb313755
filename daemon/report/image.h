/* A canvas as an image file's bytes, appended to `out`. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "patterns/canvas.h"

MUST_CHECK bool image_write_png(const struct canvas *canvas, struct buffer *out, struct error *err);

/* Binary P6 with 255 levels. */
void image_write_ppm(const struct canvas *canvas, struct buffer *out);
