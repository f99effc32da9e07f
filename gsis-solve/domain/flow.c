#include "gsis-solve/domain/flow.h"

#include "libgsis/base/memory.h"

#include <stdlib.h>
#include <string.h>

Flow flow_make(const Domain *piece)
{
    return (Flow){NEW(GasState, domain_extent(piece)), NEW(Departure, domain_extent(piece)),
                  NEW(FaceFlow, piece->boundary_count)};
}

void flow_copy(const Domain *piece, Flow *to, const Flow *from)
{
    const size_t cells = (size_t)domain_extent(piece);
    memcpy(to->gas, from->gas, cells * sizeof *to->gas);
    memcpy(to->departure, from->departure, cells * sizeof *to->departure);
    memcpy(to->faces, from->faces, (size_t)piece->boundary_count * sizeof *to->faces);
}

void flow_free(Flow *flow)
{
    free(flow->gas);
    free(flow->departure);
    free(flow->faces);
}

HalfStep half_step_make(const Domain *piece)
{
    return (HalfStep){flow_make(piece), NEW(Flux, side_number(piece, domain_extent(piece), 0)),
                      NEW(double, piece->cell_count)};
}

void half_step_free(HalfStep *half)
{
    flow_free(&half->flow);
    free(half->outflow);
    free(half->hoop);
}

double flow_bytes(const Sizes *sizes)
{
    return sizes->cells * (sizeof(GasState) + sizeof(Departure)) +
           sizes->boundary_faces * sizeof(FaceFlow);
}

double half_step_bytes(const Sizes *sizes)
{
    return flow_bytes(sizes) +
           sizes->cells * (double)((size_t)sizes->stride * sizeof(Flux) + sizeof(double));
}
