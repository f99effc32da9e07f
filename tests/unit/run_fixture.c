#include "tests/unit/run_fixture.h"

Domain whole_domain(Run *run, int dimension, int cells)
{
    Mesh *mesh = fixture_mesh(dimension, cells, 0.25);
    int *conditions = case_assign_faces(run->setup, mesh);
    const Domain whole = domain_from_mesh(mesh, run->setup, conditions, 1);
    free(conditions);
    mesh_free(mesh);
    return whole;
}

void run_start(Run *run, const char *gas, const char *rest, int dimension, int cells)
{
    *run = (Run){.setup = fixture_case(gas, "mach = 0.8\ndirection = 3 -4 0", rest, dimension)};
    run->model = model_make(&run->setup->gas, &run->setup->reference, dimension, false,
                            0.1 * square(run->setup->reference.thermal_speed));
    run->quadrature = fixture_quadrature(dimension, 24, 9);
    run->kernel = kernel_choose();
    run->layout = (Layout){1, 1};
    Domain whole = whole_domain(run, dimension, cells);
    const Problem problem = problem_survey(&whole, run->setup, &run->model, &run->quadrature);
    run->problem = problem;
    run->partition = partition_make(&whole, run->layout);
    run->boundary = boundary_new(&run->partition.piece, run->setup, &run->model, run->problem.areas,
                                 &run->quadrature, run->kernel.sum_emission);
}

void run_end(Run *run)
{
    boundary_free(run->boundary);
    partition_free(&run->partition);
    problem_free(&run->problem);
    quadrature_free(&run->quadrature);
    case_free(run->setup);
}

void start_one_rank(void)
{
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    ranks_start();
}
