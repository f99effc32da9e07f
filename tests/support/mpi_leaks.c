/*
 * Linked into gsis-solve in the sanitizer build, so that leaks.supp can tell Open MPI's leaks from
 * ours. That takes whole stack traces, through libraries that have no frame pointers, and plug-ins
 * that are still loaded at the end.
 */
#include <dlfcn.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): ASan's own name */
const char *__asan_default_options(void);

const char *__asan_default_options(void)
{
    return "fast_unwind_on_malloc=0";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
