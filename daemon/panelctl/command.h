/* A subcommand describes itself; main.c parses its arguments and prints its help from that. */
#pragma once

#include <jansson.h>

#include "base/arena.h"
#include "base/error.h"

/* Scripts rely on these. */
enum exit_code {
    EXIT_OK = 0,       /* every unit passes, or the lot is accepted */
    EXIT_REJECTED = 1, /* a unit fails, or the lot is rejected */
    EXIT_USAGE = 2,    /* bad usage or input */
    EXIT_OPEN = 3,     /* undecided, incomplete or on hold */
    EXIT_FAULT = 4,    /* station, storage or connection */
};

struct flag {
    const char *name;  /* without the dashes */
    const char *value; /* what help calls its value; NULL if it takes none */
    const char *help;
    bool required;
    char letter; /* its short form, if any */
};

/* One run of a command. The arena is freed when the command returns. */
struct invocation {
    struct arena *arena;
    const struct command *command;
    const char **values; /* one per flag of the command: use flag_value() */
    const char *operand;
    const char *url; /* --url and --json, which every command takes */
    bool json;
};

struct command {
    const char *name; /* may be two words: "lot run" */
    const char *summary;
    const char *operand; /* what help calls its one operand; NULL if it takes none */
    bool operand_is_optional;
    const struct flag *flags; /* ends with a NULL name */
    const char *details;      /* the rest of its help, with an example */
    /* Sets *code, which starts as EXIT_OK. On failure main() prints the error and picks the code.
     */
    bool (*run)(const struct invocation *call, enum exit_code *code, struct error *err);
};

/* NULL if the flag was not given, and "" for a given one that takes no value. */
const char *flag_value(const struct invocation *call, const char *name);

/* These leave *value alone if the flag was not given, and name the flag in their errors. */
MUST_CHECK bool flag_integer(const struct invocation *call, const char *name, long min, long max,
                             long *value, struct error *err);
MUST_CHECK bool flag_choice(const struct invocation *call, const char *name,
                            const char *const *names, int *value, struct error *err);

/* A CSV file that the command was given, in the encoding of its --encoding. */
#define CSV_SOURCE(call, path) \
    (&(struct table_source){.name = (path), .encoding = flag_value(call, "encoding")})

/* Prints one line, flushes it and drops the reference. */
void print_json(json_t *value);

extern const struct command check_command;
extern const struct command grade_command;
extern const struct command lot_run_command;
extern const struct command panels_command;
extern const struct command pattern_command;
extern const struct command plan_command;
extern const struct command sheet_command;
