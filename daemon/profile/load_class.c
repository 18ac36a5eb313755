#include "profile/sections.h"

/* A violation in a class without a plan would fail its unit and never touch the lot. */
enum defect_class load_class(const struct profile *profile, struct node *owner,
                             enum defect_class fallback)
{
    struct node *node = node_get(owner, "class");
    enum defect_class defect_class = node_choice(node, class_names, fallback);

    if (defect_class != CLASS_NONE && profile->scheme.aql[defect_class] == DECIMAL_NONE)
        node_problem(node ? node : owner, "the class %s has no AQL under \"sampling\"",
                     class_names[defect_class]);
    return defect_class;
}
