#include "sampling/plan.h"

#include <stdio.h>

#include "panelctl/command.h"
#include "report/json.h"

struct request {
    long lot_size;
    decimal aql;
    int standard;
    int level;
    int severity;
};

static bool read_request(const struct invocation *call, struct request *request, struct error *err)
{
    if (!aql_parse(flag_value(call, "aql"), &request->aql, err))
        return fail_in(err, "--aql");
    return flag_integer(call, "lot-size", 1, LOT_SIZE_MAX, &request->lot_size, err) &&
           flag_choice(call, "standard", standard_names, &request->standard, err) &&
           flag_choice(call, "level", level_names, &request->level, err) &&
           flag_choice(call, "severity", severity_names, &request->severity, err);
}

static json_t *plan_json(const struct request *request, const struct plan *plan)
{
    json_t *object = json_object();

    json_object_set_new(object, "standard", json_string(standard_names[request->standard]));
    json_object_set_new(object, "level", json_string(level_names[request->level]));
    json_object_set_new(object, "severity", json_string(severity_names[plan->severity]));
    json_object_set_new(object, "aql", decimal_json(plan->aql));
    json_object_set_new(object, "lot_size", json_integer(request->lot_size));
    json_object_set_new(object, "code_letter", json_stringn(&plan->code_letter, 1));
    json_object_set_new(object, "sample_size", json_integer(plan->sample_size));
    json_object_set_new(object, "accept", json_integer(plan->accept));
    json_object_set_new(object, "reject", json_integer(plan->reject));
    return object;
}

static void print_plan(const struct request *request, const struct plan *plan)
{
    printf("Lot of %ld at AQL %s (%s, level %s, %s inspection)\n", request->lot_size,
           decimal_format(plan->aql).text, standard_names[request->standard],
           level_names[request->level], severity_names[plan->severity]);
    printf("  Code letter  %c\n", plan->code_letter);
    printf("  Sample size  %ld%s\n", plan->sample_size,
           plan->sample_size == request->lot_size ? " (the whole lot)" : "");
    printf("  Accept (Ac)  %d%s\n", plan->accept, plan->accept > 0 ? " or fewer" : "");
    printf("  Reject (Re)  %d or more\n", plan->reject);
    if (plan->reject > plan->accept + 1)
        puts("A count between the two accepts the lot, and normal inspection resumes.");
}

static bool run(const struct invocation *call, enum exit_code *code, struct error *err)
{
    struct request request = {
        .standard = STANDARD_Z1_4,
        .level = LEVEL_II,
        .severity = SEVERITY_NORMAL,
    };

    (void)code;
    if (!read_request(call, &request, err))
        return false;

    struct plan plan =
        plan_find(request.standard, request.level, request.severity, request.aql, request.lot_size);
    if (call->json)
        print_json(plan_json(&request, &plan));
    else
        print_plan(&request, &plan);
    return true;
}

static const struct flag flags[] = {
    {.name = "lot-size", .value = "N", .help = "units in the lot", .required = true},
    {.name = "aql", .value = "AQL", .help = "a standard AQL, 0.010 to 1000", .required = true},
    {.name = "level", .value = "LEVEL", .help = "S-1, S-2, S-3, S-4, I, II (default) or III"},
    {.name = "severity", .value = "SEVERITY", .help = "normal (default), tightened or reduced"},
    {.name = "standard", .value = "STANDARD", .help = "z1.4 (default) or iso2859-1"},
    {0},
};

const struct command plan_command = {
    .name = "plan",
    .summary = "Look up a lot's sample size and its accept and reject numbers",
    .flags = flags,
    .details = "The code letter is that of the lot size. Where the standard's table has an arrow,\n"
               "the sample size and the numbers are those that the arrow leads to.\n"
               "\n"
               "Example:\n"
               "  panelctl plan --lot-size 1000 --aql 0.65\n",
    .run = run,
};
