#include "db/audit.h"

#include "db/query.h"

/* A cursor starts with its event's time, which lets each table's index find the page's start. */
json_t *db_audit_json(struct db *db, const struct audit_page *page, struct error *err)
{
    return query_rows(QUERY(db,
                            "SELECT * FROM audit_trail"
                            " WHERE made_at <= ?1 AND cursor < ?1 AND (?2 IS NULL OR action = ?2)"
                            " ORDER BY made_at DESC, cursor DESC LIMIT ?3",
                            sql_text(page->before ? page->before : "~"), sql_name(page->action),
                            sql_integer(page->limit)),
                      err);
}
