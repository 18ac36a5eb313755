#include <assert.h>
#include <string.h>

#include "base/buffer.h"
#include "base/label.h"
#include "patterns/kind.h"
#include "profile/sections.h"

static const char standard_patterns[] = "black: {kind: solid, color: black}\n"
                                        "white: {kind: solid, color: white}\n"
                                        "red: {kind: solid, color: red}\n"
                                        "green: {kind: solid, color: green}\n"
                                        "blue: {kind: solid, color: blue}\n"
                                        "checkerboard: {kind: checkerboard}\n"
                                        "2h1v: {kind: inversion, cell_width: 1, cell_height: 2}\n";

/* The place of the pattern that has this name already, or else a new one. */
static struct pattern *pattern_slot(struct profile *profile, const char *name)
{
    for (size_t i = 0; i < profile->pattern_count; i++)
        if (strcmp(profile->patterns[i].name, name) == 0)
            return &profile->patterns[i];
    return ARENA_PUSH(&profile->arena, profile->patterns, profile->pattern_count);
}

static void add_patterns(struct profile *profile, struct node *mapping)
{
    const struct pattern_context context = {
        .arena = &profile->arena,
        .columns = profile->screen.columns,
        .rows = profile->screen.rows,
    };

    for (size_t i = 0; i < node_entry_count(mapping); i++) {
        struct node *entry = node_entry(mapping, i);
        struct error err;

        if (!label_check(node_key(entry), &err))
            node_problem(entry, "%s", err.message);
        *pattern_slot(profile, node_key(entry)) = pattern_load(entry, &context);
    }
}

void load_patterns(struct profile *profile, struct node *root)
{
    struct error err;
    struct document *standard =
        document_parse(&profile->arena, "standard patterns", standard_patterns, &err);

    assert(standard);
    add_patterns(profile, document_root(standard));
    add_patterns(profile, node_get(root, "patterns"));
}

const struct pattern *load_pattern_name(const struct profile *profile, struct node *name)
{
    const char *text = node_text(name, NULL);
    if (!text)
        return NULL;

    struct error err;
    const struct pattern *pattern = profile_need_pattern(profile, text, &err);
    if (!pattern)
        node_problem(name, "%s", err.message);
    return pattern;
}

const struct pattern *profile_need_pattern(const struct profile *profile, const char *name,
                                           struct error *err)
{
    const struct pattern *pattern = profile_pattern(profile, name);
    if (pattern)
        return pattern;

    struct arena scratch = {0};
    struct buffer known = {.arena = &scratch};
    for (size_t i = 0; i < profile->pattern_count; i++)
        buffer_list(&known, profile->patterns[i].name);
    error_set(err, ERROR_NOT_FOUND, "no pattern \"%s\"; the profile has %s", name,
              buffer_text(&known));
    arena_free(&scratch);
    return NULL;
}
