/* Runs a gmsh script, with its parameters set before it and checked after it. */
#include "mesh2gsis/script/geo.h"
#include "libgsis/base/memory.h"
#include "mesh2gsis/common/gmsh_model.h"
#include "mesh2gsis/script/refine.h"
#include "mesh2gsis/script/script.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* From this level on, gmsh logs the files that a script saves. */
enum { VERBOSITY_OF_SAVES = 4 };

/* It does not log Printf(...) > "FILE". */
static void warn_of_printed_files(const Source *source)
{
    for (const char *at = source->bytes.data; *at;) {
        const char *arrow = *at == ')' ? at + 1 + strspn(at + 1, " \t") : "";
        const char *file = arrow + strspn(arrow, "> \t");
        if (*arrow == '>' && *file == '"')
            warning("%s: the script prints to the file '%.*s'", source->name,
                    (int)strcspn(file + 1, "\"\n"), file + 1);
        at = skip_comment(at) > at ? skip_comment(at) : at + 1;
    }
}

typedef struct {
    char *name;
    NumberText value;
} Parameter;

static Parameter parse_parameter(const Source *source, const char *setting)
{
    size_t length = 0;
    while (is_name_letter(setting[length]))
        length++;
    double value = 0;
    if (length == 0 || isdigit((unsigned char)setting[0]) || setting[length] != '=' ||
        !number_parse(setting + length + 1, &value))
        fail(STATUS_BAD_INPUT, "--set needs NAME=NUMBER, not \"%s\"", setting);
    const Parameter parameter = {string_format("%.*s", (int)length, setting), number_text(value)};
    if (script_find(source->bytes.data, parameter.name))
        return parameter;
    if (!script_find(source->bytes.data, "Include") && !script_find(source->bytes.data, "Merge"))
        fail(STATUS_BAD_INPUT, "%s has no parameter \"%s\" for --set", source->name,
             parameter.name);
    warning("%s does not use \"%s\" itself; only a file that it includes can", source->name,
            parameter.name);
    return parameter;
}

static void run_text(char *script)
{
    model_load(script, strlen(script));
    free(script);
}

static void check_parameter(const Parameter *parameter)
{
    run_text(
        string_format("If (%s != %s)\nError(\"gsis: the script assigns %s itself, which undoes "
                      "--set; declare it as DefineConstant[ %s = VALUE ];\");\nEndIf\n",
                      parameter->name, parameter->value.text, parameter->name, parameter->name));
}

/*
 * By its own path the script finds the files beside it. An Include keeps gmsh from running
 * PATH.opt, and from stopping after the first statement of a last line that has no line end.
 */
static void run_script(const Source *source, const char *path)
{
    char *options = string_format("%s.opt", path);
    struct stat status;
    if (source->recoded || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        run_text(string_format("%s\n", source->bytes.data));
    else if (access(options, F_OK) == 0 || source->bytes.data[source->bytes.size - 1] != '\n')
        run_text(string_copy("Include Str(gsis_script);\n"));
    else
        model_load_file(path);
    free(options);
}

/* Links are not followed, so that the name still ends in .geo. */
static char *absolute_path(const char *path)
{
    char *folder = path[0] == '/' ? NULL : getcwd(NULL, 0);
    char *absolute = folder ? string_format("%s/%s", folder, path) : string_copy(path);
    free(folder);
    return absolute;
}

/* A script that meshes itself must have the factor before it runs, and any other after. */
static void run_refined(const Source *source, const char *path, double refine)
{
    char *finer = refine_extrusions(source->name, source->bytes.data, refine);
    model_set_option("Mesh.MeshSizeFactor", 1 / refine);
    if (finer)
        run_text(finer);
    else
        run_script(source, path);
    const bool kept = model_option("Mesh.MeshSizeFactor") == 1 / refine;
    if (model_mesh_dimension() < 1) {
        if (kept)
            model_set_option("Mesh.MeshSizeFactor", 1);
        refine_model(refine);
    } else {
        warning("%s makes or reads its mesh itself, so %s; leave the meshing to mesh2gsis",
                source->name,
                kept ? "transfinite curves and finished cells are not refined"
                     : "only its Layers are refined");
    }
}

void geo_run(const Source *source, Words settings, double refine)
{
    Parameter *parameters = NEW(Parameter, settings.count);
    for (int k = 0; k < settings.count; k++)
        parameters[k] = parse_parameter(source, settings.items[k]);
    char *path = absolute_path(source->path);
    model_start(source->name, path);
    for (int k = 0; k < settings.count; k++)
        run_text(string_format("%s = %s;\n", parameters[k].name, parameters[k].value.text));
    warn_of_printed_files(source);
    const double verbosity = model_option("General.Verbosity");
    model_set_option("General.Verbosity", VERBOSITY_OF_SAVES);
    if (refine == 1)
        run_script(source, path);
    else
        run_refined(source, path, refine);
    model_set_option("General.Verbosity", verbosity);
    for (int k = 0; k < settings.count; k++) {
        int last = settings.count - 1;
        while (strcmp(parameters[last].name, parameters[k].name) != 0)
            last--;
        if (k == last)
            check_parameter(&parameters[k]);
    }
    for (int k = 0; k < settings.count; k++)
        free(parameters[k].name);
    free(parameters);
    free(path);
}
