#include <stdio.h>

#include "panelctl/command.h"
#include "report/findings_file.h"
#include "report/json.h"

static void print_entries(const char *label, const struct violation *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        printf("  %s%s [%s] %s\n", label, class_names[entries[i].defect_class], entries[i].clause,
               entries[i].message);
}

static void print_unit(struct arena *arena, const struct unit_findings *unit,
                       const struct grade *grade)
{
    printf("%s: %s", unit->serial, verdict_names[grade->verdict]);
    if (grade->verdict == VERDICT_FAIL)
        printf(", %s", class_names[grade->worst]);
    if (grade->made)
        printf(", grade %s", grade->made);
    putchar('\n');
    print_entries("", grade->violations, grade->violation_count);
    print_entries("open, ", grade->questions, grade->question_count);
    print_entries("misses a better grade, ", grade->shortfalls, grade->shortfall_count);
    for (size_t i = 0; grade->verdict == VERDICT_PASS && i < unit->finding_count; i++) {
        struct buffer text = {.arena = arena};

        finding_describe(&text, &unit->findings[i]);
        printf("  allowed: %s\n", buffer_text(&text));
    }
}

static void print_summary(struct arena *arena, const struct profile *profile, const size_t *counts)
{
    struct buffer unseen = {.arena = arena};

    printf("\n%zu pass, %zu fail, %zu undecided\n", counts[VERDICT_PASS], counts[VERDICT_FAIL],
           counts[VERDICT_UNDECIDED]);
    for (size_t i = 0; i < profile->measurement_count; i++)
        buffer_list(&unseen, profile->measurements[i].name);
    if (unseen.length)
        printf("Judged on findings alone. Not measured: %s\n", buffer_text(&unseen));
}

/* The JSON is printed a unit at a time, so that a large file needs no tree of it all. */
static void dump(struct arena *arena, const char *before, json_t *value)
{
    char small[4096];
    size_t size = json_dumpb(value, small, sizeof(small), JSON_FLAGS | JSON_ENCODE_ANY);
    char *text = size > sizeof(small) ? ARENA_NEW(arena, char, size) : small;

    if (text != small)
        json_dumpb(value, text, size, JSON_FLAGS | JSON_ENCODE_ANY);
    fputs(before, stdout);
    fwrite(text, 1, size, stdout);
    json_decref(value);
}

static json_t *unit_json(const struct unit_findings *unit, const struct grade *grade)
{
    json_t *object = json_pack("{s:s}", "serial", unit->serial);

    json_object_update_new(object, grade_json(grade));
    return object;
}

static json_t *unseen_json(const struct profile *profile)
{
    json_t *names = json_array();

    for (size_t i = 0; i < profile->measurement_count; i++)
        json_array_append_new(names, json_string(profile->measurements[i].name));
    return names;
}

static enum exit_code grade_file(const struct invocation *call, const struct profile *profile,
                                 const struct findings_file *file)
{
    size_t counts[VERDICT_FAIL + 1] = {0};

    for (size_t i = 0; i < file->unit_count; i++) {
        const struct unit_findings *unit = &file->units[i];
        struct evidence evidence = {unit->findings, .finding_count = unit->finding_count};
        struct arena arena = {0};
        struct grade grade = grade_unit(&arena, profile, &evidence);

        counts[grade.verdict]++;
        if (call->json)
            dump(&arena, i ? "," : "{\"units\":[", unit_json(unit, &grade));
        else
            print_unit(&arena, unit, &grade);
        arena_free(&arena);
    }
    if (call->json) {
        dump(call->arena, "],\"not_measured\":", unseen_json(profile));
        puts("}");
    } else {
        print_summary(call->arena, profile, counts);
    }
    if (counts[VERDICT_FAIL])
        return EXIT_REJECTED;
    return counts[VERDICT_UNDECIDED] ? EXIT_OPEN : EXIT_OK;
}

static bool run(const struct invocation *call, enum exit_code *code, struct error *err)
{
    struct profile *profile = profile_load(flag_value(call, "panel"), err);
    struct findings_file file;

    if (!profile)
        return false;

    bool ok = findings_file_read(call->arena, profile, call->operand, flag_value(call, "encoding"),
                                 &file, err);

    if (ok)
        *code = grade_file(call, profile, &file);
    profile_free(profile);
    return ok;
}

static const struct flag flags[] = {
    {"panel", "PANEL", "a shipped model number, or a profile's path", .required = true},
    {"encoding", "NAME", "the file's encoding, if it is not detected rightly", .required = false},
    {0},
};

const struct command grade_command = {
    .name = "grade",
    .summary = "Judge each unit of a findings file by a panel's rules",
    .operand = "FINDINGS.csv",
    .flags = flags,
    .details = "Judges the findings alone, and names the measurements that it did not see.\n"
               "Exits with 0 if every unit passes, 1 if one fails, and otherwise 3 if one is\n"
               "undecided.\n"
               "\n"
               "Example:\n"
               "  panelctl grade --panel my-panel.yaml findings.csv\n",
    .run = run,
};
