/* A report goes to disk first, so that a slow client holds neither memory nor the database. */
#include <ctype.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "db/lots.h"
#include "http/routes.h"
#include "report/lot_report.h"

/* Beside the database, since /tmp may be memory. It has no name by the time it is returned. */
static FILE *open_spool(struct request *request, struct error *err)
{
    char *path =
        arena_printf(&request->arena, "%s-report-XXXXXX", request->server->options.db_path);
    int fd = mkostemp(path, O_CLOEXEC);
    FILE *file = fd >= 0 && unlink(path) == 0 ? fdopen(fd, "w") : NULL;

    if (!file)
        error_set(err, ERROR_STATION, "%s: %m", path);
    if (!file && fd >= 0)
        close(fd);
    return file;
}

static bool reply_spool(struct request *request, const char *type, FILE *spool, struct error *err)
{
    int fd = fcntl(fileno(spool), F_DUPFD_CLOEXEC, 0);
    if (fd < 0)
        return fail(err, ERROR_STATION, "cannot send the report: %m");

    struct MHD_Response *response = MHD_create_response_from_fd64(ftello(spool), fd);
    if (response)
        return reply_with(request, MHD_HTTP_OK, type, response);
    close(fd);
    return fail(err, ERROR_STATION, "cannot send the report");
}

/* RFC 6266: a name in plain ASCII, and then one that keeps the letters of other scripts. */
static const char *disposition_of(struct arena *arena, const struct report_format *format,
                                  const json_t *lot)
{
    const char *name =
        arena_printf(arena, "lot-%s%s-%s.%s", json_string_value(json_object_get(lot, "lot")),
                     json_is_true(json_object_get(lot, "simulated")) ? "-SIMULATED" : "",
                     format->name, format->extension);
    struct buffer plain = {.arena = arena}, encoded = {.arena = arena};

    for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
        char safe = (char)(*at < 0x80 && (isalnum(*at) || strchr("-.", *at)) ? *at : '_');

        buffer_append(&plain, &safe, 1);
        if (*at < 0x80)
            buffer_append(&encoded, &safe, 1);
        else
            buffer_printf(&encoded, "%%%02X", *at);
    }
    return arena_printf(arena, "%s; filename=\"%s\"; filename*=UTF-8''%s",
                        format->policy ? "inline" : "attachment", plain.data, encoded.data);
}

static void add_headers(struct request *request, const struct report_format *format,
                        const json_t *lot)
{
    const char *header = MHD_HTTP_HEADER_CONTENT_SECURITY_POLICY;
    struct MHD_Response *response = request->response;
    struct arena *arena = &request->arena;

    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                            disposition_of(arena, format, lot));
    if (!format->policy)
        return;

    /* A browser enforces every policy that it is sent, so the common one has to go. */
    MHD_del_response_header(response, header, MHD_get_response_header(response, header));
    MHD_add_response_header(
        response, header,
        arena_printf(arena, "%s; frame-ancestors 'none'", format->policy(arena, lot)));
}

bool lot_get_report(struct request *request, struct error *err)
{
    const char *name = request_query(request, "format");
    const struct report_format *format = report_format_find(name ? name : "json", err);
    if (!format)
        return fail_in(err, "format");

    struct db *db = request_db(request, err);
    json_t *lot = db ? db_lot_json(db, request->ids[0], err) : NULL;
    if (json_object_get(lot, "trial")) {
        json_decref(lot);
        return fail(err, ERROR_NOT_FOUND, "that is a reliability trial, and has no lot report");
    }

    FILE *spool = lot ? open_spool(request, err) : NULL;
    bool ok = spool && lot_report_write(format, db, request->ids[0], spool, err) &&
              reply_spool(request, format->content_type, spool, err);

    if (ok)
        add_headers(request, format, lot);
    if (spool)
        fclose(spool);
    json_decref(lot);
    return ok;
}
