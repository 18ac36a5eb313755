#include <limits.h>

#include "db/audit.h"
#include "http/routes.h"

#define PAGE_DEFAULT 50
#define PAGE_MAX 500

bool audit_get(struct request *request, struct error *err)
{
    struct audit_page page = {
        .action = request_query(request, "action"),
        .before = LONG_MAX,
        .limit = PAGE_DEFAULT,
    };

    if (!request_query_integer(request, "limit", 1, PAGE_MAX, &page.limit, err) ||
        !request_query_integer(request, "before", 1, LONG_MAX, &page.before, err))
        return false;

    struct db *db = request_db(request, err);
    return db && reply_list(request, "events", db_audit_json(db, &page, err));
}
