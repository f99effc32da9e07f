/* Tables for a person to read. Columns that do not fit go on in a block below. */
#include "libgsis/table/table.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/output.h"

#include <ctype.h>
#include <stdlib.h>
#include <sys/ioctl.h>

enum { DEFAULT_WIDTH = 80, GAP = 2, DIGITS = 5, HEAD_LINES = 2 };

typedef struct {
    char text[32];
} Rounded;

/* Line 0 has the name and line 1 the unit. `room` holds the text of a number. */
static const char *cell_text(const Column *column, size_t line, Rounded *room)
{
    if (line < HEAD_LINES)
        return line == 0 ? column->name : (column->unit ? column->unit : "");
    const size_t row = line - HEAD_LINES;
    if (column->texts && column->texts[row])
        return column->texts[row];
    const double value = column->numbers[row] + 0.0; /* never -0 */
    if (!isfinite(value))
        return "-";
    const bool is_count = value == floor(value) && fabs(value) < 1e10;
    (void)snprintf(room->text, sizeof room->text, "%.*g", is_count ? 10 : DIGITS, value);
    return room->text;
}

static int length_of(const char *text)
{
    int length = 0;
    for (; *text; text++)
        length += (*text & 0xc0) != 0x80;
    return length;
}

static int width_of(const Column *column, size_t rows)
{
    int width = 0;
    Rounded room;
    for (size_t line = 0; line < HEAD_LINES + rows; line++) {
        const int length = length_of(cell_text(column, line, &room));
        width = length > width ? length : width;
    }
    return width;
}

/* Columns `first` to `end`, behind column 0, which tells the rows apart. */
typedef struct {
    int first, end;
} Block;

static void write_line(FILE *file, const Table *table, const int *widths, Block block, size_t line)
{
    int blanks = 0; /* owed, and written only if a text follows */
    for (int k = 0; k < block.end; k = k == 0 ? block.first : k + 1) {
        Rounded room;
        const char *text = cell_text(table->columns[k], line, &room);
        const int padding = widths[k] - length_of(text);
        const bool to_left = table->columns[k]->texts != NULL;
        blanks += to_left ? 0 : padding;
        if (*text) {
            fprintf(file, "%*s", blanks, "");
            blanks = 0;
        }
        for (; *text; text++)
            fputc(iscntrl((unsigned char)*text) ? '?' : *text, file);
        blanks += GAP + (to_left ? padding : 0);
    }
    fputc('\n', file);
}

static void write_block(FILE *file, const Table *table, const int *widths, Block block)
{
    bool has_units = false;
    for (int k = 0; k < block.end; k = k == 0 ? block.first : k + 1)
        has_units = has_units || (table->columns[k]->unit && *table->columns[k]->unit);
    for (size_t line = 0; line < HEAD_LINES + table->rows && !ferror(file); line++)
        if (line != 1 || has_units)
            write_line(file, table, widths, block, line);
}

void table_show(const char *path, const Table *table)
{
    struct winsize terminal = {0};
    Output *output = output_open(path);
    const bool known = ioctl(fileno(stdout), TIOCGWINSZ, &terminal) == 0 && terminal.ws_col > 0;
    const int room = known ? terminal.ws_col : DEFAULT_WIDTH;
    int *widths = NEW(int, table->column_count);
    for (int k = 0; k < table->column_count; k++)
        widths[k] = width_of(table->columns[k], table->rows);
    Block block = {1, 1};
    do {
        if (block.end > 1)
            fputc('\n', output_stream(output));
        block.first = block.end;
        for (int used = widths[0]; block.end < table->column_count; block.end++) {
            used += GAP + widths[block.end];
            if (used > room && block.end > block.first)
                break;
        }
        write_block(output_stream(output), table, widths, block);
    } while (block.end < table->column_count);
    free(widths);
    output_commit(output);
}
