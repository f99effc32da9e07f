#include "gsis-solve/solve.h"

int main(int argc, char **argv)
{
    return launch(argc, argv, solve);
}
