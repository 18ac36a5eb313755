/* Opens a database as paneld does, which rebuilds its summaries if they are missing. */
#include <stdio.h>

#include "db/db.h"

int main(int argc, char **argv)
{
    struct error err = {.message = "usage: summarise DATABASE"};
    struct db *db = argc == 2 ? db_open_writer(argv[1], &err) : NULL;

    if (!db) {
        fprintf(stderr, "%s\n", err.message);
        return 1;
    }
    db_close(db);
    return 0;
}
