/* Loading the library, and its settings. */
#include "pg/compat.h"

#include "kernel/kernel.h"
#include "pg/item/item.h"
#include "pg/suspect.h"

EXS_MODULE_MAGIC;

/* Each value is the entry's own index. */
static const struct config_enum_entry kernel_choices[] = {
    {"auto", 0, false},   {"portable", 1, false}, {"avx2", 2, false},
    {"avx512", 3, false}, {NULL, 0, false},
};

static const struct config_enum_entry suspect_choices[] = {
    {"warning", EXS_SUSPECT_WARNING, false},
    {"error", EXS_SUSPECT_ERROR, false},
    {"ignore", EXS_SUSPECT_IGNORE, false},
    {NULL, 0, false},
};

static int kernel_choice;

static bool check_kernels(int *choice, void **extra, GucSource source)
{
    if (exs_find_kernels(kernel_choices[*choice].name))
        return true;
    GUC_check_errdetail("This CPU cannot run the %s kernels.", kernel_choices[*choice].name);
    return false;
}

static void assign_kernels(int choice, void *extra)
{
    exs_use_kernels(exs_find_kernels(kernel_choices[choice].name));
}

void _PG_init(void) /* NOLINT(*-reserved-identifier,cert-dcl*): the server's name for it */
{
    DefineCustomEnumVariable("exsketch.kernels", "Selects the instruction set of the hot loops.",
                             "Every choice gives the same results.", &kernel_choice, 0,
                             kernel_choices, PGC_USERSET, 0, check_kernels, assign_kernels, NULL);
    DefineCustomEnumVariable(
        "exsketch.suspect_input", "Selects what happens on input that is nearly always a mistake.",
        "Drivers hide warnings, so applications should choose error.", &exs_suspect_input,
        EXS_SUSPECT_WARNING, suspect_choices, PGC_USERSET, 0, NULL, NULL, NULL);
    MarkGUCPrefixReserved("exsketch");
    exs_watch_enum_labels();
}
