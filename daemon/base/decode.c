#include "base/decode.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/file.h"
#include "base/log.h"
#include "base/utf8.h"

#define GUESSED_CODE_PAGE "WINDOWS-1252"
#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"
#define DOS_END_OF_FILE '\x1A'

struct source {
    const char *name;
    const char *bytes;
    size_t size;
    const char *encoding; /* NULL for UTF-8 */
    bool guessed;
};

static bool starts_with(const struct source *source, const char *mark, size_t length)
{
    return source->size >= length && memcmp(source->bytes, mark, length) == 0;
}

static bool take_byte_order_mark(struct source *source)
{
    static const struct {
        const char *bytes;
        size_t length;
        const char *encoding;
    } marks[] = {
        {"\xEF\xBB\xBF", 3, NULL},       {"\xFF\xFE\0\0", 4, "UTF-32LE"},
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE", 2, "UTF-16LE"},
        {"\xFE\xFF", 2, "UTF-16BE"},
    };

    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (starts_with(source, marks[i].bytes, marks[i].length)) {
            source->bytes += marks[i].length;
            source->size -= marks[i].length;
            source->encoding = marks[i].encoding;
            return true;
        }
    }
    return false;
}

/* Our files are largely ASCII, which in UTF-16 has a zero in every other byte. */
static const char *unmarked_utf16(const struct source *source)
{
    size_t zeros[2] = {0, 0};

    if (source->size == 0 || !memchr(source->bytes, '\0', source->size))
        return NULL;
    for (size_t i = 0; i < source->size; i++)
        zeros[i % 2] += source->bytes[i] == '\0';
    if (zeros[0] + zeros[1] <= source->size / 16)
        return NULL;
    if (zeros[1] > 4 * zeros[0])
        return "UTF-16LE";
    return zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

static void choose_encoding(struct source *source)
{
    if (take_byte_order_mark(source) || source->encoding)
        return;
    source->encoding = unmarked_utf16(source);
    if (!source->encoding && utf8_span(source->bytes, source->size) < source->size) {
        source->encoding = GUESSED_CODE_PAGE;
        source->guessed = true;
    }
}

static long line_at(const char *text, size_t offset)
{
    long line = 1;

    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'));
    return line;
}

static bool convert(const struct source *source, struct buffer *out, struct error *err)
{
    /* An empty name means the locale's encoding, and "//IGNORE" would drop characters. */
    bool plain_name = *source->encoding && !strchr(source->encoding, '/');
    iconv_t converter = plain_name ? iconv_open("UTF-8", source->encoding) : NULL;
    if (!plain_name || converter == (iconv_t)-1)
        return fail(err, ERROR_INPUT, "%s: unknown encoding \"%s\"; `iconv -l` lists the names",
                    source->name, source->encoding);

    char *in = (char *)source->bytes;
    size_t left = source->size;
    bool ok = true;
    for (bool flushed = false; ok && !flushed;) {
        char chunk[4096];
        char *end = chunk;
        size_t room = sizeof(chunk);

        /* Some converters hold a character back until they see whether an accent follows. */
        flushed = left == 0;
        size_t result = iconv(converter, flushed ? NULL : &in, &left, &end, &room);
        ok = result != (size_t)-1 || errno == E2BIG;
        buffer_append(out, chunk, sizeof(chunk) - room);
        if (!ok && source->guessed) {
            buffer_append(out, REPLACEMENT_CHARACTER, strlen(REPLACEMENT_CHARACTER));
            in++;
            left--;
            ok = true;
        }
    }
    iconv_close(converter);
    return ok || fail(err, ERROR_INPUT, "%s:%ld: this line is not valid %s", source->name,
                      line_at(buffer_text(out), out->length), source->encoding);
}

static bool check_text(const char *name, const char *text, size_t size, struct error *err)
{
    size_t length = strnlen(text, size);
    if (length < size)
        return fail(err, ERROR_INPUT, "%s:%ld: a NUL byte: the file is damaged or is not text",
                    name, line_at(text, length));

    length = utf8_span(text, size);
    if (length < size)
        return fail(err, ERROR_INPUT, "%s:%ld: this line is not valid UTF-8", name,
                    line_at(text, length));
    return true;
}

static char *copy_lines(struct arena *arena, const char *text, size_t size)
{
    char *copy = ARENA_NEW(arena, char, size + 1);
    char *end = copy;

    if (size > 0 && text[size - 1] == DOS_END_OF_FILE)
        size--;
    if (size > 0 && !memchr(text, '\r', size))
        return memcpy(copy, text, size);
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '\r')
            *end++ = '\n';
        else if (text[i] != '\n' || i == 0 || text[i - 1] != '\r')
            *end++ = text[i];
    }
    return copy;
}

bool decode_bytes(struct arena *arena, const char *name, const char *bytes, size_t size,
                  const char *encoding, struct decoded *decoded, struct error *err)
{
    struct source source = {name, bytes, size, encoding, false};
    if (starts_with(&source, "PK\x03\x04", 4) || starts_with(&source, "\xD0\xCF\x11\xE0", 4))
        return fail(err, ERROR_INPUT,
                    "%s:1: this is a workbook or an archive, not text; save a sheet as CSV", name);
    choose_encoding(&source);

    struct arena scratch = {0};
    bool ok = true;
    if (source.encoding) {
        struct buffer converted = {.arena = &scratch};
        ok = convert(&source, &converted, err);
        source.bytes = buffer_text(&converted);
        source.size = converted.length;
    }
    ok = ok && check_text(name, source.bytes, source.size, err);
    if (ok)
        *decoded = (struct decoded){copy_lines(arena, source.bytes, source.size), source.guessed};
    arena_free(&scratch);
    return ok;
}

const char *decode_text(struct arena *arena, const char *name, const char *bytes, size_t size,
                        const char *encoding, struct error *err)
{
    struct decoded decoded;

    if (!decode_bytes(arena, name, bytes, size, encoding, &decoded, err))
        return NULL;
    if (decoded.guessed)
        log_warning("%s:%ld: not UTF-8, so read as Windows-1252; save it as UTF-8 to be sure", name,
                    line_at(bytes, utf8_span(bytes, size)));
    return decoded.text;
}

const char *decode_file(struct arena *arena, const char *path, size_t limit, const char *encoding,
                        struct error *err)
{
    struct arena scratch = {0};
    struct buffer contents = {.arena = &scratch};
    const char *text = NULL;

    if (file_read(path, limit, &contents, err))
        text = decode_text(arena, path, buffer_text(&contents), contents.length, encoding, err);
    arena_free(&scratch);
    return text;
}
