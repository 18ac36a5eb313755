#include "panelctl/lot_print.h"

#include <stdio.h>

#include "base/names.h"
#include "panelctl/client.h"
#include "sampling/tally.h"

static void print_for_people(const json_t *lot)
{
    const json_t *item;
    size_t i;

    printf("\nLot %s (%ld x %s): %s%s\n", text_field(lot, "lot"), integer_field(lot, "lot_size"),
           text_field(lot, "panel"), text_field(lot, "verdict"),
           json_is_true(json_object_get(lot, "simulated")) ? " (SIMULATED)" : "");
    printf("  %-9s %6s %7s %10s %6s %4s %4s\n", "class", "AQL", "sample", "inspected", "count",
           "Ac", "Re");
    json_array_foreach (json_object_get(lot, "classes"), i, item)
        printf("  %-9s %6g %7ld %10ld %6ld %4ld %4ld\n", text_field(item, "class"),
               json_number_value(json_object_get(item, "aql")), integer_field(item, "sample_size"),
               integer_field(item, "inspected"), integer_field(item, "count"),
               integer_field(item, "accept"), integer_field(item, "reject"));
    json_array_foreach (json_object_get(lot, "notes"), i, item)
        printf("%s\n", json_string_value(item));
}

enum exit_code lot_print(const struct invocation *call, json_t *lot)
{
    int verdict = names_find(lot_verdict_names, text_field(lot, "verdict"));

    if (call->json)
        print_json(json_incref(lot));
    else
        print_for_people(lot);
    return verdict == LOT_ACCEPT ? EXIT_OK : verdict == LOT_REJECT ? EXIT_REJECTED : EXIT_OPEN;
}
