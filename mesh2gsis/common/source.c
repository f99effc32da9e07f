#include "mesh2gsis/common/source.h"

#include <stdlib.h>
#include <unistd.h>

void source_close(Source *source)
{
    if (source->descriptor >= 0)
        (void)close(source->descriptor);
    free(source->bytes.data);
    source->descriptor = -1;
    source->bytes = (Bytes){0};
}
