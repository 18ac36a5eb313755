#include <stdio.h>

#include "base/names.h"
#include "panelctl/loading.h"
#include "panelctl/lot.h"
#include "panelctl/lot_print.h"
#include "panelctl/progress.h"
#include "panelctl/prompts.h"
#include "report/findings_file.h"
#include "report/json.h"
#include "report/measurements_file.h"
#include "report/simulated_mark.h"
#include "sampling/plan.h"

struct lot_run {
    const struct invocation *call;
    struct client *client;
    struct profile *profile;
    struct measurements_file values;
    long lot_id;
    long sample_size;
    bool simulated;
    json_t *drawn; /* the verdict of each unit in the draw, by serial */
    long failed;
};

static int verdict_of(const json_t *attempt)
{
    return names_find(verdict_names, text_field(attempt, "verdict"));
}

static json_t *await_attempt(struct lot_run *run, long id, struct error *err)
{
    json_t *attempt;

    if (!prompts_relay(run->client, id, err))
        return NULL;
    do
        attempt = client_call(run->client, "GET", NULL, err, "/attempts/%ld?wait=30", id);
    while (attempt && field_is(attempt, "verdict", "running"));
    return attempt;
}

/* A run that was killed leaves its last unit to finish by itself. */
static bool await_leftover(struct lot_run *run, struct error *err)
{
    json_t *station = client_call(run->client, "GET", NULL, err, "/station");
    const json_t *attempt = json_object_get(station, "attempt");

    if (!station || !field_is(attempt, "verdict", "running") ||
        !field_is(attempt, "inspection", "file"))
        return station != NULL;
    return await_attempt(run, integer_field(attempt, "id"), err) != NULL;
}

static void note_drawn(struct lot_run *run, const char *serial, int verdict)
{
    json_object_set_new(run->drawn, serial, json_integer(verdict));
    run->failed += verdict == VERDICT_FAIL;
}

static bool read_draw(struct lot_run *run, struct error *err)
{
    json_t *answer = client_call(run->client, "GET", NULL, err, "/lots/%ld/units", run->lot_id);
    const json_t *unit;
    size_t i;

    json_array_foreach (json_object_get(answer, "units"), i, unit)
        if (integer_field(unit, "position") > 0)
            note_drawn(run, text_field(unit, "serial"), verdict_of(unit));
    return answer != NULL;
}

static bool needs_testing(const struct lot_run *run, const char *serial)
{
    const json_t *verdict = json_object_get(run->drawn, serial);

    if (verdict)
        return json_integer_value(verdict) == VERDICT_UNDECIDED;
    return (long)json_object_size(run->drawn) < run->sample_size;
}

/* What the file says of a unit that is not tested now is not stored, but must not go unheard. */
static void warn_if_failing(const struct lot_run *run, const struct unit_findings *unit)
{
    const json_t *verdict = json_object_get(run->drawn, unit->serial);
    struct arena arena = {0};
    struct evidence evidence = {.findings = unit->findings, .finding_count = unit->finding_count};
    enum defect_class worst = grade_unit(&arena, run->profile, &evidence).worst;

    arena_free(&arena);
    if (worst != CLASS_NONE && json_integer_value(verdict) != VERDICT_FAIL)
        fprintf(stderr, "panelctl: warning: %s:%ld: %s has a %s fault, which does not count: %s\n",
                run->call->operand, unit->line, unit->serial, class_names[worst],
                verdict ? "it has passed before" : "the sample is complete without it");
}

static json_t *values_json(const struct unit_values *unit)
{
    json_t *object = json_object();

    for (size_t i = 0; unit && i < unit->value_count; i++)
        json_object_set_new(object, unit->values[i].spec->name,
                            decimal_json(unit->values[i].value));
    return object;
}

static json_t *test_unit(struct lot_run *run, const struct unit_findings *unit, struct error *err)
{
    json_t *findings = json_array();
    for (size_t i = 0; i < unit->finding_count; i++)
        json_array_append_new(findings, finding_json(&unit->findings[i]));

    json_t *body =
        json_pack("{s:I, s:s, s:s*, s:o, s:o}", "lot_id", (json_int_t)run->lot_id, "serial",
                  unit->serial, "operator", flag_value(run->call, "operator"), "findings", findings,
                  "measurements", values_json(measurements_file_find(&run->values, unit->serial)));
    json_t *station = client_call(run->client, "POST", body, err, "/attempts");
    if (!station)
        return NULL;

    const json_t *attempt = json_object_get(station, "attempt");
    warnings_print(attempt);
    return await_attempt(run, integer_field(attempt, "id"), err);
}

static void print_unit(const struct invocation *call, json_t *attempt)
{
    static const char *const fields[] = {"serial",     "verdict",   "class",  "attempt",
                                         "violations", "questions", "reason", NULL};

    if (call->json)
        print_json(fields_copy(attempt, fields));
    else
        unit_print(attempt);
}

static bool test_units(struct lot_run *run, const struct findings_file *file, struct error *err)
{
    setvbuf(stdin, NULL, _IONBF, 0); /* so that poll() sees all that is typed */
    for (size_t i = 0; i < file->unit_count; i++) {
        const struct unit_findings *unit = &file->units[i];
        if (!needs_testing(run, unit->serial)) {
            warn_if_failing(run, unit);
            continue;
        }
        progress_show((long)json_object_size(run->drawn), run->sample_size, run->failed);
        bool is_loaded = run->simulated;
        if (!is_loaded && !loading_await(run->client, unit->serial, &is_loaded, err))
            return false;
        if (!is_loaded)
            break;

        json_t *attempt = test_unit(run, unit, err);
        if (!attempt)
            return fail_in(err, "%s:%ld: %s", run->call->operand, unit->line, unit->serial);
        print_unit(run->call, attempt);

        int verdict = verdict_of(attempt);
        if (verdict < 0 || verdict >= VERDICT_ERROR)
            return fail(err, ERROR_STATION, "%s: %s; run the same command again to go on",
                        unit->serial, text_field(attempt, "reason"));
        note_drawn(run, unit->serial, verdict);
    }
    return true;
}

static bool read_files(struct lot_run *run, long lot_size, struct findings_file *file,
                       struct error *err)
{
    const struct invocation *call = run->call;
    const char *values = flag_value(call, "measurements");

    if (!findings_file_read(call->arena, run->profile, CSV_SOURCE(call, call->operand), file, err))
        return false;
    if (file->unit_count > (size_t)lot_size)
        return fail(err, ERROR_INPUT, "%s:%ld: unit %ld, in a lot of %ld", call->operand,
                    file->units[lot_size].line, lot_size + 1, lot_size);
    return !values || measurements_file_read(call->arena, run->profile, CSV_SOURCE(call, values),
                                             &run->values, err);
}

/* Returns the lot as it stands afterwards. */
static json_t *test_lot(struct lot_run *run, const json_t *lot, const struct findings_file *file,
                        struct error *err)
{
    run->lot_id = integer_field(lot, "id");
    run->sample_size = integer_field(lot, "sample_size");
    run->simulated = boolean_field(lot, "simulated");

    bool ok = simulated_mark_check(run->call->operand, file->simulated_line, run->simulated, err) &&
              simulated_mark_check(flag_value(run->call, "measurements"),
                                   run->values.simulated_line, run->simulated, err) &&
              await_leftover(run, err) && read_draw(run, err) && test_units(run, file, err);
    progress_end();
    return ok ? client_call(run->client, "GET", NULL, err, "/lots/%ld", run->lot_id) : NULL;
}

static bool run_lot(struct lot_run *run, enum exit_code *code, struct error *err)
{
    const struct invocation *call = run->call;
    struct findings_file file;
    long lot_size = 0;

    if (!flag_integer(call, "lot-size", 1, LOT_SIZE_MAX, &lot_size, err) ||
        !read_files(run, lot_size, &file, err))
        return false;

    json_t *lot = lot_find_or_open(call, run->profile, lot_size, err);
    if (lot && !lot_is_closed(lot))
        lot = test_lot(run, lot, &file, err);
    return lot && lot_conclude(call, lot, code);
}

static bool lot_run(const struct invocation *call, enum exit_code *code, struct error *err)
{
    struct lot_run run = {.call = call, .client = call->client, .drawn = json_object()};
    run.profile = profile_load(flag_value(call, "panel"), err);

    bool ok = run.profile && run_lot(&run, code, err);
    profile_free(run.profile);
    json_decref(run.drawn);
    return ok;
}

const struct command lot_run_command = {
    .name = "lot run",
    .summary = "Put a lot's sample through a station's bench, and judge the lot",
    .operand = "FINDINGS.csv",
    .needs_station = true,
    .flags = (const struct flag[]){FLAGS_OPENING, FLAG_MEASUREMENTS, FLAG_ENCODING, {0}},
    .details =
        "Opens the lot if it is new. Each serial of the file is powered and measured in turn,\n"
        "until the sample is complete. The visual findings come from the file. On a real bench\n"
        "it waits before each unit: for Enter, a scan of the serial, the start button, or the\n"
        "fixture to be opened and closed. Run again with the same arguments,\n"
        "it goes on where it stopped. For a closed lot it only prints the verdict.\n"
        "\n"
        "Example:\n"
        "  panelctl --url http://127.0.0.1:8080 lot run --panel my-panel.yaml \\\n"
        "      --lot 2026-51 --lot-size 1000 findings.csv\n",
    .run = lot_run,
};
