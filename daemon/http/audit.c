#include <limits.h>

#include "db/audit.h"
#include "http/routes.h"

bool audit_get(struct request *request, struct error *err)
{
    struct audit_page page = {
        .action = request_query(request, "action"),
        .before = LONG_MAX,
    };

    if (!request_limit(request, &page.limit, err) ||
        !request_query_integer(request, "before", 1, LONG_MAX, &page.before, err))
        return false;

    struct db *db = request_db(request, err);
    return db && reply_list(request, "events", db_audit_json(db, &page, err));
}
