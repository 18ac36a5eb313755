/* Posted findings: each is stored once, whole, however often its request arrives. */
#include <string.h>

#include "db/photos.h"
#include "station/state.h"

bool attempt_check_repeat(const struct attempt *attempt, const struct finding_request *request,
                          bool *is_repeat, struct error *err)
{
    *is_repeat = false;
    for (size_t i = 0; request->key && i < attempt->receipt_count; i++) {
        const struct receipt *receipt = &attempt->receipts[i];
        if (!receipt->key || strcmp(receipt->key, request->key) != 0)
            continue;
        *is_repeat = strcmp(receipt->digest.text, request->digest.text) == 0;
        return *is_repeat ||
               fail(err, ERROR_CONFLICT, "key: a different finding is already recorded under it");
    }
    return true;
}

void attempt_note_receipt(struct attempt *attempt, const struct finding_request *request,
                          int64_t finding_id)
{
    *ARENA_PUSH(&attempt->arena, attempt->receipts, attempt->receipt_count) =
        (struct receipt){finding_id, request->photo.bytes != NULL,
                         arena_strdup(&attempt->arena, request->key), request->digest};
}

bool attempt_store_finding(struct db *db, struct attempt *attempt,
                           const struct finding_request *request, const struct finding *finding,
                           int64_t *id, struct error *err)
{
    bool has_photo = request->photo.bytes != NULL;
    bool ok = db_begin(db, err) &&
              db_add_finding(db, attempt->id, &attempt->profile->screen, finding, id, err) &&
              (!has_photo || db_add_photo(db, *id, &request->photo, err));

    if (!db_end(db, ok, err))
        return false;
    attempt_note_receipt(attempt, request, *id);
    return true;
}

json_t *attempt_photo_id(const struct attempt *attempt, int64_t finding_id)
{
    for (size_t i = 0; i < attempt->receipt_count; i++)
        if (attempt->receipts[i].finding_id == finding_id && attempt->receipts[i].has_photo)
            return json_integer(finding_id);
    return json_null();
}
