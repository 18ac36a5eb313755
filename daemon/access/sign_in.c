/* A badge that nobody has is hashed for, counted and answered like one with a wrong PIN. */
#include <inttypes.h>

#include "access/secret.h"
#include "access/state.h"
#include "base/identity.h"
#include "base/log.h"

#define THROTTLE_PERIOD_S 300
#define BADGE_FAILURES_MAX 5
#define ADDRESS_FAILURES_MAX 20 /* several people share a station's browser */

enum { BY_BADGE, BY_ADDRESS, THROTTLE_COUNT };

struct entry {
    struct access *access;
    struct arena *arena;
    struct sign_in *sign_in;
    struct throttle throttles[THROTTLE_COUNT];
    struct account account;
    int64_t left_s[THROTTLE_COUNT];
};

/* Hashed, since people also scan or type what is no badge, such as their PIN. */
const char *badge_subject(struct arena *arena, const char *badge)
{
    return arena_strdup(arena, sha256_of(badge).text);
}

static bool read_lock_outs(struct entry *entry, struct error *err)
{
    for (int i = 0; i < THROTTLE_COUNT; i++) {
        if (!db_lock_out_left(entry->access->writer, &entry->throttles[i], &entry->left_s[i], err))
            return false;
        if (entry->left_s[i] > entry->sign_in->wait_s)
            entry->sign_in->wait_s = entry->left_s[i];
    }
    return true;
}

/* The lock-out holds even if the database cannot take its record. */
static void audit_lock_out(const struct entry *entry, const char *action, const char *subject,
                           const char *detail)
{
    struct access_event event = {.action = action, .subject = subject, .detail = detail};
    struct error err;

    log_warning("%s: %s", action, subject);
    if (!db_audit(entry->access->db_path, &event, &err))
        log_error("%s", err.message);
}

static bool count_failure(struct entry *entry, struct error *err)
{
    const char *name = entry->account.name, *address = entry->sign_in->address;

    for (int i = 0; i < THROTTLE_COUNT; i++)
        if (!db_count_failure(entry->access->writer, &entry->throttles[i], err))
            return false;
    if (!read_lock_outs(entry, err))
        return false;
    if (entry->left_s[BY_BADGE])
        audit_lock_out(entry, "badge_locked", name ? name : "(unknown badge)", address);
    if (entry->left_s[BY_ADDRESS])
        audit_lock_out(entry, "address_locked", address, NULL);
    return true;
}

static bool open_session(struct entry *entry, struct error *err)
{
    struct db *db = entry->access->writer;

    entry->sign_in->secret = secret_make(entry->arena);
    return db_forget_failures(db, entry->throttles[BY_BADGE].subject, err) &&
           db_add_session(db, sha256_of(entry->sign_in->secret).text, entry->account.id,
                          SESSION_LIFETIME_S, err);
}

/* Whoever else knew the old PIN is signed out. As any change, it holds only once it is audited. */
static bool change_pin(struct entry *entry, struct error *err)
{
    struct db *db = entry->access->writer;
    struct account *account = &entry->account;
    struct access_event event = {.action = "account_changed",
                                 .subject = account->name,
                                 .detail = "new PIN",
                                 .by = account->name};

    account->pin_hash = pin_hash(entry->arena, entry->sign_in->new_pin, err);
    if (!account->pin_hash)
        return fail_in(err, "new_pin");
    return db_save_account(db, account, err) && db_end_sessions(db, account->id, err) &&
           db_audit(entry->access->db_path, &event, err);
}

/* A refusal is no failure here, since its count must be committed. */
static bool try_pin(struct entry *entry, struct error *err)
{
    if (!read_lock_outs(entry, err))
        return false;
    if (entry->sign_in->wait_s)
        return true;
    if (!db_find_account(entry->access->writer, entry->arena, &entry->account, err))
        return false;
    if (pin_matches(entry->account.pin_hash, entry->sign_in->pin) && !entry->account.disabled)
        return (!entry->sign_in->new_pin || change_pin(entry, err)) && open_session(entry, err);
    return count_failure(entry, err);
}

bool access_sign_in(struct access *access, struct arena *arena, struct sign_in *sign_in,
                    struct error *err)
{
    struct entry entry = {
        .access = access,
        .arena = arena,
        .sign_in = sign_in,
        .throttles[BY_BADGE] = {badge_subject(arena, sign_in->badge), BADGE_FAILURES_MAX,
                                THROTTLE_PERIOD_S},
        .throttles[BY_ADDRESS] = {sign_in->address, ADDRESS_FAILURES_MAX, THROTTLE_PERIOD_S},
        .account.badge = sign_in->badge,
    };

    if (!access_end(access, access_begin(access, err) && try_pin(&entry, err), err))
        return false;
    if (sign_in->wait_s)
        return fail(err, ERROR_THROTTLED, "too many failed sign-ins; try again in %" PRId64 " s",
                    sign_in->wait_s);
    return sign_in->secret || fail(err, ERROR_UNIDENTIFIED, "the badge or the PIN is wrong");
}

bool access_sign_out(struct access *access, const char *secret, struct error *err)
{
    bool ok =
        access_begin(access, err) && db_end_session(access->writer, sha256_of(secret).text, err);

    return access_end(access, ok, err);
}
