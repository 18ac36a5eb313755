#include "hw/sim/units_file.h"

#include <string.h>

#include "base/label.h"
#include "base/table.h"

/* Twice the largest sample of any plan, and few enough to look through one by one. */
#define UNITS_MAX 6300
#define BLEMISHES_PER_UNIT_MAX 1000
#define TRAIT_MAX 100000

enum { CELL_SERIAL, CELL_NOTE, CELL_TRAITS, CELL_BLEMISH = CELL_TRAITS + TRAIT_COUNT };

static const struct table_column columns[] = {
    [CELL_SERIAL] = {"serial", .required = true},
    [CELL_NOTE] = {"note", .prose = true},
    [CELL_TRAITS + TRAIT_WHITE_CD_M2] = {"white_cd_m2", .numeric = true},
    [CELL_TRAITS + TRAIT_BLACK_CD_M2] = {"black_cd_m2", .numeric = true},
    [CELL_TRAITS + TRAIT_BACKLIGHT_MA] = {"backlight_ma", .numeric = true},
    [CELL_TRAITS + TRAIT_LOGIC_MA] = {"logic_ma", .numeric = true},
    [CELL_TRAITS + TRAIT_UNIFORMITY] = {"uniformity", .numeric = true},
    [CELL_BLEMISH + BLEMISH_KIND] = {"kind"},
    [CELL_BLEMISH + BLEMISH_COLUMN] = {"column", .numeric = true},
    [CELL_BLEMISH + BLEMISH_ROW] = {"row", .numeric = true},
    [CELL_BLEMISH + BLEMISH_COLOR] = {"color"},
    [CELL_BLEMISH + BLEMISH_X_MM] = {"x_mm", .numeric = true},
    [CELL_BLEMISH + BLEMISH_Y_MM] = {"y_mm", .numeric = true},
    [CELL_BLEMISH + BLEMISH_LENGTH_MM] = {"length_mm", .numeric = true},
    [CELL_BLEMISH + BLEMISH_WIDTH_MM] = {"width_mm", .numeric = true},
};

struct reader {
    struct units_file *file;
    const char *path;
};

/* file->count for a serial that is not there. */
static size_t index_of(const struct units_file *file, const char *serial)
{
    size_t i = 0;

    while (i < file->count && strcmp(file->listed[i].serial, serial) != 0)
        i++;
    return i;
}

static void add_unit(struct units_file *file, const char *serial)
{
    file->entries = arena_grow(&file->arena, file->entries, file->count, sizeof(*file->entries));
    for (int trait = 0; trait < TRAIT_COUNT; trait++)
        file->entries[file->count].traits[trait] = DECIMAL_NONE;
    *ARENA_PUSH(&file->arena, file->listed, file->count) =
        (struct listed_unit){arena_strdup(&file->arena, serial), ""};
}

static bool read_trait(struct unit_entry *entry, enum trait trait, const char *text,
                       struct error *err)
{
    int min = trait == TRAIT_UNIFORMITY ? 1 : 0;
    int max = trait == TRAIT_UNIFORMITY ? 100 : TRAIT_MAX;
    decimal value;

    if (!decimal_parse(text, &value, err))
        return false;
    if (value < min * DECIMAL_ONE || value > max * DECIMAL_ONE)
        return fail(err, ERROR_INPUT, "must be from %d to %d", min, max);
    if (entry->traits[trait] != DECIMAL_NONE && entry->traits[trait] != value)
        return fail(err, ERROR_INPUT, "an earlier row of this serial says %s",
                    decimal_format(entry->traits[trait]).text);
    entry->traits[trait] = value;
    return true;
}

static bool read_blemish(const struct reader *reader, struct unit_entry *entry,
                         const struct table_row *row, struct error *err)
{
    struct arena *arena = &reader->file->arena;
    struct blemish blemish;

    if (!blemish_parse(&row->cells[CELL_BLEMISH], &blemish, err))
        return false;
    if (!blemish.look)
        return true;
    if (entry->blemish_count == BLEMISHES_PER_UNIT_MAX)
        return fail(err, ERROR_INPUT, "a unit may have %d flaws at most", BLEMISHES_PER_UNIT_MAX);

    blemish.place = arena_printf(arena, "%s:%ld", reader->path, row->line);
    *ARENA_PUSH(arena, entry->blemishes, entry->blemish_count) = blemish;
    return true;
}

static bool read_row(void *context, const struct table_row *row, struct error *err)
{
    const struct reader *reader = context;
    struct units_file *file = reader->file;
    const char *serial = row->cells[CELL_SERIAL];

    if (!label_check(serial, err))
        return fail_in(err, "serial");

    size_t unit = index_of(file, serial);
    if (unit == UNITS_MAX)
        return fail(err, ERROR_INPUT, "the file may list %d units at most", UNITS_MAX);
    if (unit == file->count)
        add_unit(file, serial);
    if (!*file->listed[unit].note)
        file->listed[unit].note = arena_strdup(&file->arena, row->cells[CELL_NOTE]);

    for (int trait = 0; trait < TRAIT_COUNT; trait++) {
        const char *text = row->cells[CELL_TRAITS + trait];
        if (*text && !read_trait(&file->entries[unit], trait, text, err))
            return fail_in(err, "%s", columns[CELL_TRAITS + trait].name);
    }
    return read_blemish(reader, &file->entries[unit], row, err);
}

bool units_file_read(struct units_file *file, const char *path, struct error *err)
{
    struct reader reader = {file, path};
    struct table table = {.columns = columns,
                          .column_count = COUNT_OF(columns),
                          .on_row = read_row,
                          .context = &reader};

    return table_read_file(&table, path, err);
}

const struct unit_entry *units_file_find(const struct units_file *file, const char *serial)
{
    size_t unit = index_of(file, serial);

    return unit < file->count ? &file->entries[unit] : NULL;
}
