#include "pg/item/suspect.h"

#include "utils/lsyscache.h"

#include "exchange/identify.h"
#include "pg/suspect.h"

const ExsFamily *exs_family_of_function(Oid function)
{
    static const char prefix[] = "exsketch_";
    char *library;
    char *symbol;

    fmgr_symbol(function, &library, &symbol);
    if (!library || !symbol || strncmp(symbol, prefix, strlen(prefix)) != 0)
        return NULL;

    char *name = symbol + strlen(prefix);

    name[strcspn(name, "_")] = '\0';
    return exs_family_named(name);
}

static bool is_error(const ExsItemType *type)
{
    return type->is_strict || (type->sketch && type->sketch->is_strict);
}

void exs_judge_item_type(ExsItemType *type)
{
    Oid input;
    Oid parameter;

    if (type->kind == EXS_KIND_OTHER) {
        getTypeInputInfo(type->base, &input, &parameter);
        type->sketch = exs_family_of_function(input);
    }
    type->is_suspect =
        type->sketch || (type->kind == EXS_KIND_TEXT && OidIsValid(type->entry->typcollation) &&
                         !OidIsValid(type->collation));
    if (type->is_suspect && is_error(type))
        exs_report_suspect_item(type);
}

void exs_report_suspect_item(const ExsItemType *type)
{
    char hint[96];

    if (exs_suspect_input == EXS_SUSPECT_IGNORE && !is_error(type))
        return;
    if (!type->sketch) {
        exs_suspect(EXS_INDETERMINATE_COLLATION, is_error(type),
                    "Use the COLLATE clause to set the collation explicitly.",
                    "could not determine which collation decides whether text items are equal");
        return;
    }
    snprintf(hint, sizeof hint, "To combine sketches, use %s_merge_agg() or the || operator.",
             type->sketch->name);
    exs_suspect(EXS_SKETCH_AS_ITEM, is_error(type), hint,
                "%s %s is given as one item, which says nothing of the items that it holds",
                exs_article_for(type->sketch->name), type->sketch->name);
}
