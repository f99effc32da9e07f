/* Runs a gmsh script from within one of our own, which sets its parameters and checks that they
 * held. */
#include "libgsis/memory.h"
#include "libgsis/scratch.h"
#include "mesh2gsis/formats.h"
#include "mesh2gsis/gmsh_model.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_name_letter(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

static const char *skip_comment(const char *text)
{
    if (strncmp(text, "//", 2) == 0)
        return text + strcspn(text, "\n");
    const char *end = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
    return end ? end + 2 : text;
}

static bool mentions(const char *script, const char *name)
{
    for (const char *next = script; *next;) {
        const char *word = next;
        while (is_name_letter(*next))
            next++;
        if ((size_t)(next - word) == strlen(name) && strncmp(word, name, strlen(name)) == 0)
            return true;
        if (next == word)
            next = skip_comment(word) > word ? skip_comment(word) : word + 1;
    }
    return false;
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
    if (mentions(source->bytes.data, parameter.name))
        return parameter;
    if (!mentions(source->bytes.data, "Include") && !mentions(source->bytes.data, "Merge"))
        fail(STATUS_BAD_INPUT, "%s has no parameter \"%s\" for --set", source->name,
             parameter.name);
    warning("%s does not use \"%s\" itself; only a file that it includes can", source->name,
            parameter.name);
    return parameter;
}

static bool is_set_again(Words parameters, int k, const char *name)
{
    const size_t length = strlen(name);
    while (++k < parameters.count)
        if (strncmp(parameters.items[k], name, length) == 0 && parameters.items[k][length] == '=')
            return true;
    return false;
}

static char *enclosing_script(const Source *source, Words parameters)
{
    char *script = string_copy("Include Str(gsis_script);\n");
    for (int k = 0; k < parameters.count; k++) {
        const Parameter parameter = parse_parameter(source, parameters.items[k]);
        const char *name = parameter.name;
        const char *value = parameter.value.text;
        if (!is_set_again(parameters, k, name)) {
            char *longer = string_format(
                "%s = %s;\n%sIf (%s != %s)\nError(\"gsis: the script assigns %s itself, which "
                "undoes --set; declare it as DefineConstant[ %s = VALUE ];\");\nEndIf\n",
                name, value, script, name, value, name, name);
            free(script);
            script = longer;
        }
        free(parameter.name);
    }
    return script;
}

void geo_read(MeshDraft *draft, const Source *source, Words parameters)
{
    char *script = enclosing_script(source, parameters);
    /* The script's own path lets it find the files beside it. */
    char *path = source->recoded ? NULL : realpath(source->path, NULL);
    if (!path)
        path =
            descriptor_path(getpid(), scratch_file_holding(source->bytes.data, source->bytes.size));
    model_start(source->name, path);
    model_load(script, strlen(script));
    model_generate();
    model_extract(draft, true);
    free(path);
    free(script);
}
