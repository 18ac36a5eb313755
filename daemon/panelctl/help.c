#include <stdio.h>

#include "panelctl/arguments.h"

#define TEXT_COLUMN 26

void help_print_overview(const struct command *const *commands)
{
    puts("Usage: panelctl [--url URL] [--json] COMMAND [OPTION]...\n\nCommands:");
    for (; *commands; commands++)
        printf("  %-14s %s\n", (*commands)->name, (*commands)->summary);
    puts("\n"
         "Options of every command:\n"
         "  --url URL      the station, for commands that need one (default: $PANELD_URL)\n"
         "  --json         print JSON for scripts\n"
         "  --help         explain the command, with an example\n"
         "\n"
         "Exit codes:\n"
         "  0  done: every unit passes, or the lot is accepted\n"
         "  1  a unit fails, or the lot is rejected\n"
         "  2  bad usage or input\n"
         "  3  undecided, incomplete or on hold\n"
         "  4  station, storage or connection fault");
}

static void print_flag(const struct flag *flag)
{
    int width = flag->letter ? printf("  -%c, ", flag->letter) : printf("  ");

    width += printf("--%s %s", flag->name, flag->value ? flag->value : "");
    printf("%*s %s\n", width < TEXT_COLUMN ? TEXT_COLUMN - width : 0, "", flag->help);
}

void help_print_command(const struct command *command)
{
    printf("Usage: panelctl %s", command->name);
    for (const struct flag *flag = command->flags; flag && flag->name; flag++)
        if (flag->required)
            printf(" --%s %s", flag->name, flag->value);
    printf(" [OPTION]...");
    if (command->operand)
        printf(command->operand_is_optional ? " [%s]" : " %s", command->operand);
    printf("\n\n%s\n\n", command->summary);

    for (const struct flag *flag = command->flags; flag && flag->name; flag++)
        print_flag(flag);
    print_flag(&(struct flag){.name = "json", .help = "print JSON for scripts"});
    printf("\n%s\n", command->details);
}
