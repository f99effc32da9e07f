/*
 * Linked into gsis-solve in the sanitizer build, to tell Open MPI's leaks from ours. What it
 * allocates while it starts or ends is not tracked; leaks.supp names the rest by library, for which
 * its plug-ins must still be loaded at the end. Whole stack traces would do instead, but through
 * libraries with no frame pointers they cost a second for each rank that starts.
 */
#include <dlfcn.h>
#include <mpi.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the sanitizer's own names */
void __lsan_disable(void);
void __lsan_enable(void);
/* NOLINTEND(bugprone-reserved-identifier) */

int MPI_Init(int *argc, char ***argv)
{
    __lsan_disable();
    const int status = PMPI_Init(argc, argv);
    __lsan_enable();
    return status;
}

int MPI_Finalize(void)
{
    __lsan_disable();
    const int status = PMPI_Finalize();
    __lsan_enable();
    return status;
}

int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
