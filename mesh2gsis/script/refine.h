/* Makes the cells of a script finer by one factor, however the script sets their sizes. */
#ifndef MESH2GSIS_REFINE_H
#define MESH2GSIS_REFINE_H

/* For the sizes and the transfinite curves of gmsh's model, which has no mesh yet. */
void refine_model(double factor);

/*
 * The script with more layers in its extrusions, for which gmsh has no other handle; NULL if it has
 * none that can be changed. The lines keep their numbers. The caller frees it.
 */
char *refine_extrusions(const char *name, const char *script, double factor);

#endif
