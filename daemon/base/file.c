#include "base/file.h"

#include <stdio.h>
#include <string.h>

static bool read_stream(FILE *stream, size_t limit, struct buffer *contents, struct error *err)
{
    char chunk[16384];
    size_t total = 0;

    buffer_append(contents, "", 0);
    while (!feof(stream)) {
        size_t length = fread(chunk, 1, sizeof(chunk), stream);
        if (ferror(stream))
            return fail(err, ERROR_INPUT, "%m");
        total += length;
        if (total > limit)
            return fail(err, ERROR_INPUT, "larger than the limit of %zu KiB", limit / 1024);
        buffer_append(contents, chunk, length);
    }
    return true;
}

bool file_read(const char *path, size_t limit, struct buffer *contents, struct error *err)
{
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (!stream)
        return fail(err, ERROR_INPUT, "%s: %m", path);

    bool ok = read_stream(stream, limit, contents, err) || fail_in(err, "%s", path);
    if (stream != stdin)
        fclose(stream);
    return ok;
}
