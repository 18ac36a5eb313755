#include "panelctl/lot_open.h"

#include <stdio.h>
#include <string.h>

#include "base/identity.h"
#include "base/label.h"
#include "profile/shipped.h"

static bool check_label_flag(const struct invocation *call, const char *name, struct error *err)
{
    const char *text = flag_value(call, name);

    return !text || label_check(text, err) || fail_in(err, "--%s", name);
}

static bool check_same_lot(const struct invocation *call, const json_t *lot,
                           const struct profile *profile, long lot_size, struct error *err)
{
    const char *name = text_field(lot, "lot");
    const char *supplier = flag_value(call, "supplier");

    if (strcmp(text_field(lot, "panel"), profile->panel) != 0 ||
        integer_field(lot, "lot_size") != lot_size)
        return fail(err, ERROR_INPUT, "lot %s already exists, as %ld x %s", name,
                    integer_field(lot, "lot_size"), text_field(lot, "panel"));
    if (supplier && strcmp(text_field(lot, "supplier"), supplier) != 0)
        return fail(err, ERROR_INPUT, "lot %s already exists, from another supplier", name);
    if (strcmp(text_field(lot, "profile_sha256"), sha256_of(profile->text).text) == 0)
        return true;

    /* A shipped profile may have changed with an upgrade; a file's limits were asked for. */
    if (!shipped_find(flag_value(call, "panel")))
        return fail(err, ERROR_INPUT, "lot %s was opened with another profile than %s", name,
                    flag_value(call, "panel"));
    fprintf(stderr, "panelctl: warning: lot %s keeps the profile that it was opened with\n", name);
    return true;
}

json_t *lot_find_or_open(const struct invocation *call, struct client *client,
                         const struct profile *profile, long lot_size, struct error *err)
{
    const char *name = flag_value(call, "lot");
    if (!check_label_flag(call, "lot", err) || !check_label_flag(call, "supplier", err) ||
        !check_label_flag(call, "operator", err))
        return NULL;

    json_t *found =
        client_call(client, "GET", NULL, err, "/lots?lot=%s", client_escape(client, name));
    if (!found)
        return NULL;
    json_t *lot = json_array_get(json_object_get(found, "lots"), 0);
    if (lot)
        return check_same_lot(call, lot, profile, lot_size, err) ? lot : NULL;

    bool shipped = shipped_find(flag_value(call, "panel")) != NULL;
    json_t *body = json_pack("{s:s, s:s, s:I, s:s*, s:s*}", shipped ? "panel" : "profile",
                             shipped ? profile->panel : profile->text, "lot", name, "lot_size",
                             (json_int_t)lot_size, "supplier", flag_value(call, "supplier"),
                             "operator", flag_value(call, "operator"));
    return client_call(client, "POST", body, err, "/lots");
}
