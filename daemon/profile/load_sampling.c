#include "profile/sections.h"

static decimal load_aql(struct node *node, enum defect_class defect_class)
{
    const char *text = node_text(node, NULL);
    struct error err;
    decimal aql;

    if (!text)
        return DECIMAL_NONE;
    if (defect_class == CLASS_CRITICAL && decimal_parse(text, &aql, &err) && aql == AQL_ZERO)
        return AQL_ZERO;
    if (aql_parse(text, &aql, &err))
        return aql;

    /* The class stays sampled, or every rule that names it would report this mistake again. */
    node_problem(node, "%s", err.message);
    return DECIMAL_ONE;
}

void load_sampling(struct profile *profile, struct node *root)
{
    struct scheme *scheme = &profile->scheme;
    struct node *sampling = node_need(root, "sampling");
    struct node *aqls = node_need(sampling, "aql");
    bool sets_sample_size = false;

    scheme->standard = node_choice(node_get(sampling, "standard"), standard_names, STANDARD_Z1_4);
    scheme->level = node_choice(node_get(sampling, "level"), level_names, LEVEL_II);
    scheme->aql[CLASS_NONE] = DECIMAL_NONE;
    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        scheme->aql[c] = load_aql(node_get(aqls, class_names[c]), c);
        sets_sample_size |= scheme->aql[c] > AQL_ZERO;
    }
    if (node_is_mapping(aqls) && !sets_sample_size)
        node_problem(aqls, "needs a class with an AQL above 0, as in {major: 0.65, minor: 1.5}");
}
