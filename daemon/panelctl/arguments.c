#include "panelctl/arguments.h"

#include <assert.h>
#include <string.h>

#include "base/decimal.h"
#include "base/names.h"

struct parser {
    const struct command *const *commands;
    char **next;
    struct invocation *call;
    enum request request;
    bool flags_ended; /* by "--" */
};

static size_t flag_count(const struct command *command)
{
    size_t count = 0;

    while (command->flags && command->flags[count].name)
        count++;
    return count;
}

/* Whether the word is "--name" or "--name=value". */
static bool is_flag(const char *word, const char *name)
{
    size_t length = strlen(name);

    return strncmp(word, "--", 2) == 0 && strncmp(word + 2, name, length) == 0 &&
           (word[2 + length] == '\0' || word[2 + length] == '=');
}

static bool take_value(struct parser *parser, const char *word, const char **value,
                       struct error *err)
{
    const char *equals = strchr(word, '=');

    if (!equals && !*parser->next)
        return fail(err, ERROR_INPUT, "%s needs a value", word);
    *value = equals ? equals + 1 : *parser->next++;
    return true;
}

static bool parse_command_flag(struct parser *parser, const char *word, struct error *err)
{
    const struct command *command = parser->call->command;

    for (size_t i = 0; command && i < flag_count(command); i++) {
        const struct flag *flag = &command->flags[i];
        const char **value = &parser->call->values[i];
        if (!is_flag(word, flag->name) && !(word[1] == flag->letter && word[2] == '\0'))
            continue;
        if (*value)
            return fail(err, ERROR_INPUT, "--%s is given twice", flag->name);
        if (flag->value)
            return take_value(parser, word, value, err);
        *value = "";
        return !strchr(word, '=') || fail(err, ERROR_INPUT, "--%s takes no value", flag->name);
    }
    return fail(err, ERROR_INPUT, "unknown option %s; see panelctl %s%s--help", word,
                command ? command->name : "", command ? " " : "");
}

static bool parse_flag(struct parser *parser, const char *word, struct error *err)
{
    if (strcmp(word, "--") == 0)
        parser->flags_ended = true;
    else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
        parser->request = REQUEST_HELP;
    else if (strcmp(word, "--version") == 0)
        parser->request = REQUEST_VERSION;
    else if (strcmp(word, "--json") == 0)
        parser->call->json = true;
    else if (is_flag(word, "url"))
        return take_value(parser, word, &parser->call->url, err);
    else
        return parse_command_flag(parser, word, err);
    return true;
}

static bool parse_command(struct parser *parser, const char *word, struct error *err)
{
    struct invocation *call = parser->call;
    const char *second = *parser->next ? *parser->next : "";
    const char *two_words = arena_printf(call->arena, "%s %s", word, second);

    for (const struct command *const *command = parser->commands; *command; command++) {
        if (*second && strcmp((*command)->name, two_words) == 0)
            parser->next++;
        else if (strcmp((*command)->name, word) != 0)
            continue;
        call->command = *command;
        call->values = ARENA_NEW(call->arena, const char *, flag_count(*command));
        return true;
    }
    if (strcmp(word, "help") != 0 && strcmp(second, "--help") != 0)
        return fail(err, ERROR_INPUT, "unknown command \"%s\"; see panelctl --help", word);
    parser->request = REQUEST_HELP;
    return true;
}

static bool parse_word(struct parser *parser, const char *word, struct error *err)
{
    struct invocation *call = parser->call;

    if (word[0] == '-' && word[1] != '\0' && !parser->flags_ended)
        return parse_flag(parser, word, err);
    if (!call->command)
        return parse_command(parser, word, err);
    if (!call->command->operand || call->operand)
        return fail(err, ERROR_INPUT, "%s: unexpected argument \"%s\"", call->command->name, word);
    call->operand = word;
    return true;
}

static bool check_complete(const struct invocation *call, struct error *err)
{
    const struct command *command = call->command;

    if (!command)
        return fail(err, ERROR_INPUT, "no command given; see panelctl --help");
    for (size_t i = 0; i < flag_count(command); i++)
        if (command->flags[i].required && !call->values[i])
            return fail(err, ERROR_INPUT, "%s needs --%s; see panelctl %s --help", command->name,
                        command->flags[i].name, command->name);
    if (command->operand && !command->operand_is_optional && !call->operand)
        return fail(err, ERROR_INPUT, "%s needs %s; see panelctl %s --help", command->name,
                    command->operand, command->name);
    return true;
}

bool arguments_parse(const struct command *const *commands, char **arguments,
                     struct invocation *call, enum request *request, struct error *err)
{
    struct parser parser = {.commands = commands, .next = arguments, .call = call};

    while (*parser.next)
        if (!parse_word(&parser, *parser.next++, err))
            return false;
    *request = parser.request;
    return parser.request != REQUEST_RUN || check_complete(call, err);
}

const char *flag_value(const struct invocation *call, const char *name)
{
    size_t index = 0;

    while (index < flag_count(call->command) && strcmp(call->command->flags[index].name, name) != 0)
        index++;
    assert(index < flag_count(call->command));
    return call->values[index];
}

bool flag_integer(const struct invocation *call, const char *name, long min, long max, long *value,
                  struct error *err)
{
    const char *text = flag_value(call, name);

    return !text || integer_parse(text, min, max, value, err) || fail_in(err, "--%s", name);
}

bool flag_choice(const struct invocation *call, const char *name, const char *const *names,
                 int *value, struct error *err)
{
    const char *text = flag_value(call, name);

    return !text || names_parse(names, text, value, err) || fail_in(err, "--%s", name);
}
