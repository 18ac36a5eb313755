#include <stdio.h>
#include <stdlib.h>

#include "base/version.h"
#include "panelctl/arguments.h"
#include "report/json.h"

static const struct command *const commands[] = {
    &panels_command, &sheet_command,   &check_command,   &plan_command,
    &grade_command,  &pattern_command, &lot_run_command, NULL,
};

void print_json(json_t *value)
{
    json_dumpf(value, stdout, JSON_FLAGS);
    putchar('\n');
    fflush(stdout);
    json_decref(value);
}

static enum exit_code report(const struct error *err)
{
    fprintf(stderr, "panelctl: %s\n", err->message);
    return err->kind == ERROR_STATION || err->kind == ERROR_STOPPED ? EXIT_FAULT : EXIT_USAGE;
}

static enum exit_code run(struct arena *arena, char **arguments)
{
    struct invocation call = {.arena = arena, .url = getenv("PANELD_URL")};
    enum exit_code code = EXIT_OK;
    enum request request;
    struct error err;

    if (!arguments_parse(commands, arguments, &call, &request, &err))
        return report(&err);

    if (request == REQUEST_VERSION)
        puts("panelctl " PANELD_VERSION);
    else if (request == REQUEST_HELP && call.command)
        help_print_command(call.command);
    else if (request == REQUEST_HELP)
        help_print_overview(commands);
    else if (!call.command->run(&call, &code, &err))
        return report(&err);

    /* A script must not take a verdict for delivered when it was not. */
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set(&err, ERROR_STATION, "cannot write to standard output");
        return report(&err);
    }
    return code;
}

int main(int argc, char **argv)
{
    struct arena arena = {0};

    enum exit_code code = run(&arena, argv + (argc > 0));
    arena_free(&arena);
    return code;
}
