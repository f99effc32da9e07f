/* Readers of shapes. They add facets as the file lists them, in the file's unit of length. */
#ifndef MESH2GSIS_SHAPE_READ_H
#define MESH2GSIS_SHAPE_READ_H

#include "mesh2gsis/common/source.h"
#include "mesh2gsis/shape/surface.h"

bool is_stl(Bytes bytes);
bool may_be_binary_stl(Bytes head);
void stl_read(Surface *surface, Bytes bytes);

bool is_obj(const char *text);
void obj_read(Surface *surface, Bytes bytes);

bool is_sparta(const char *text);
void sparta_read(Surface *surface, Bytes bytes);

/* STEP, IGES, BREP or a script, through gmsh. Returns the metres in the file's unit, or 0. */
double cad_read(Surface *surface, const Source *source, Words settings);

/* In metres; the millimetre if the file names none that we know. */
double cad_unit(const Source *source);

#endif
