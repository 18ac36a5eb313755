#include "report/findings_file.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/label.h"
#include "base/table.h"

/* The serial comes first, so that the cells after it are a finding's fields. */
enum { COLUMN_SERIAL, COLUMN_FIELDS, COLUMN_COUNT = COLUMN_FIELDS + FIELD_COUNT };

/* A unit's rows may lie anywhere in the file, so findings wait in a list until all are counted. */
struct pending {
    struct pending *previous;
    size_t unit;
    size_t index; /* among the unit's findings */
    struct finding finding;
};

struct slot {
    uint32_t hash;
    uint32_t unit; /* its index + 1; 0 while the slot is free */
};

struct reading {
    struct arena *arena;
    struct arena scratch;
    const struct profile *profile;
    struct findings_file file;
    struct pending *last;

    /* Units by serial, with open addressing. */
    struct slot *slots;
    size_t slot_count;
    unsigned char hash_key[crypto_shorthash_KEYBYTES]; /* random, so no file can be made to clash */
};

static uint32_t hash_serial(const struct reading *reading, const char *serial)
{
    uint64_t hash;

    crypto_shorthash((unsigned char *)&hash, (const unsigned char *)serial, strlen(serial),
                     reading->hash_key);
    return (uint32_t)hash;
}

/* The serial's slot, or the free one where it belongs. */
static struct slot *find_slot(const struct reading *reading, uint32_t hash, const char *serial)
{
    for (size_t at = hash;; at++) {
        struct slot *slot = &reading->slots[at & (reading->slot_count - 1)];
        if (slot->unit == 0 ||
            (slot->hash == hash && strcmp(reading->file.units[slot->unit - 1].serial, serial) == 0))
            return slot;
    }
}

static void grow_slots(struct reading *reading)
{
    const struct slot *old = reading->slots;
    size_t old_count = reading->slot_count;

    reading->slot_count = old_count ? 2 * old_count : 256;
    reading->slots = ARENA_NEW(&reading->scratch, struct slot, reading->slot_count);
    for (size_t i = 0; i < old_count; i++)
        if (old[i].unit)
            *find_slot(reading, old[i].hash, reading->file.units[old[i].unit - 1].serial) = old[i];
}

/* The index of the serial's unit, which is added if it is new. */
static size_t unit_of(struct reading *reading, const char *serial, long line)
{
    struct findings_file *file = &reading->file;

    if (2 * file->unit_count >= reading->slot_count)
        grow_slots(reading);

    uint32_t hash = hash_serial(reading, serial);
    struct slot *slot = find_slot(reading, hash, serial);
    if (slot->unit == 0) {
        *ARENA_PUSH(reading->arena, file->units, file->unit_count) =
            (struct unit_findings){.serial = arena_strdup(reading->arena, serial), .line = line};
        *slot = (struct slot){hash, file->unit_count};
    }
    return slot->unit - 1;
}

/* A place or a size on a clean unit's row means that its kind is wrong. */
static bool check_clean(const char *const *fields, struct error *err)
{
    for (int field = FIELD_COLUMN; field <= FIELD_DEPTH_MM; field++)
        if (*fields[field])
            return fail(err, ERROR_INPUT, "%s: \"%s\" is given, but the kind is none",
                        finding_field_names[field], fields[field]);
    if (strcasecmp(fields[FIELD_CALL], call_names[CALL_REJECT]) == 0)
        return fail(err, ERROR_INPUT, "call: the unit is rejected, but the kind is none");
    return true;
}

static bool read_row(void *context, const struct table_row *row, struct error *err)
{
    struct reading *reading = context;
    const char *serial = row->cells[COLUMN_SERIAL];
    const char *const *fields = row->cells + COLUMN_FIELDS;

    if (!label_check(serial, err))
        return fail_in(err, "serial");
    if (*fields[FIELD_KIND] == '\0')
        return fail(err, ERROR_INPUT, "kind: is empty; a clean unit has the kind none");

    size_t index = unit_of(reading, serial, row->line);
    struct unit_findings *unit = &reading->file.units[index];
    if (strcasecmp(fields[FIELD_KIND], "none") == 0)
        return check_clean(fields, err);
    if (unit->finding_count == FINDINGS_PER_UNIT_MAX)
        return fail(err, ERROR_INPUT, "unit \"%s\" has more than %d findings", serial,
                    FINDINGS_PER_UNIT_MAX);

    struct pending *pending = ARENA_NEW(&reading->scratch, struct pending, 1);
    *pending = (struct pending){reading->last, index, unit->finding_count++, {0}};
    reading->last = pending;
    return finding_parse(reading->arena, reading->profile, fields, &pending->finding, err);
}

static void hand_out_findings(struct reading *reading)
{
    for (const struct pending *pending = reading->last; pending; pending = pending->previous) {
        struct unit_findings *unit = &reading->file.units[pending->unit];

        if (!unit->findings)
            unit->findings = ARENA_NEW(reading->arena, struct finding, unit->finding_count);
        unit->findings[pending->index] = pending->finding;
    }
}

static void describe_columns(struct table_column columns[COLUMN_COUNT])
{
    static const char *const serial_aliases[] = {"serial_number", "serial_no", NULL};
    static const char *const color_aliases[] = {"colour", NULL};
    static const char *const note_aliases[] = {"notes", NULL};
    struct table_column *fields = columns + COLUMN_FIELDS;

    columns[COLUMN_SERIAL] =
        (struct table_column){.name = "serial", .required = true, .aliases = serial_aliases};
    for (int field = 0; field < FIELD_COUNT; field++)
        fields[field] = (struct table_column){
            .name = finding_field_names[field],
            .required = field == FIELD_KIND,
            .numeric = field == FIELD_COLUMN || field == FIELD_ROW ||
                       (field >= FIELD_X_MM && field <= FIELD_DEPTH_MM),
            .whole = field == FIELD_COLUMN || field == FIELD_ROW,
            .prose = field == FIELD_NOTE,
        };
    fields[FIELD_COLOR].aliases = color_aliases;
    fields[FIELD_NOTE].aliases = note_aliases;
}

bool findings_file_read(struct arena *arena, const struct profile *profile, const char *path,
                        const char *encoding, struct findings_file *file, struct error *err)
{
    struct reading reading = {.arena = arena, .profile = profile};
    struct table_column columns[COLUMN_COUNT];
    struct table table = {columns, COLUMN_COUNT, encoding, read_row, &reading};

    describe_columns(columns);
    arc4random_buf(reading.hash_key, sizeof(reading.hash_key));

    bool ok = table_read_file(&table, path, err);
    if (ok && reading.file.unit_count == 0)
        ok = fail(err, ERROR_INPUT, "%s:1: the file has a header but no unit", path);
    if (ok) {
        hand_out_findings(&reading);
        *file = reading.file;
    }
    arena_free(&reading.scratch);
    return ok;
}
