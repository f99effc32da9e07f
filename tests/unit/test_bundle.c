/* Bundles that are flipped, cut short or edited are refused. */
#include "libgsis/base/memory.h"
#include "libgsis/base/scratch.h"
#include "libgsis/mesh/draft.h"

#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

/* One byte in STRIDE is damaged in turn. */
enum { STRIDE = 23, MISREAD = 9 };

typedef struct {
    Mesh *mesh;
    int file;
    char *path;
} Fixture;

static Mesh *small_mesh(void)
{
    MeshDraft *draft = draft_new("test");
    for (int n = 0; n < 6; n++)
        draft_add_node(draft, vec3(n % 3, n >= 3, 0));
    draft_add_cell(draft, SHAPE_QUADRILATERAL, (Index[]){0, 1, 4, 3});
    draft_add_cell(draft, SHAPE_TRIANGLE, (Index[]){1, 2, 5});
    draft_add_cell(draft, SHAPE_TRIANGLE, (Index[]){1, 5, 4});
    const Index rim[] = {0, 1, 2, 5, 4, 3, 0};
    for (int k = 0; k < 6; k++)
        draft_add_face(draft, draft_group(draft, k < 2 ? "a/b, \"c\"" : "wall"), 2, rim + k);
    draft_add_periodic(draft, 2, (Index[]){0, 3}, (Index[]){2, 5});
    return draft_finish(draft);
}

static void store(const Fixture *fixture, const Mesh *mesh)
{
    assert_int_equal(ftruncate(fixture->file, 0), 0);
    Bundle *bundle = bundle_create(fixture->path);
    mesh_write(bundle, mesh);
    bundle_commit(bundle);
}

static int set_up(void **state)
{
    Fixture *fixture = *state = NEW(Fixture, 1);
    fixture->mesh = small_mesh();
    fixture->file = scratch_file();
    fixture->path = descriptor_path(getpid(), fixture->file);
    store(fixture, fixture->mesh);
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    mesh_free(fixture->mesh);
    close(fixture->file);
    free(fixture->path);
    free(fixture);
    return 0;
}

static bool same_mesh(const Mesh *a, const Mesh *b)
{
    bool same = mesh_fingerprint(a) == mesh_fingerprint(b) && a->link_count == b->link_count &&
                memcmp(a->links, b->links, (size_t)a->link_count * sizeof *a->links) == 0 &&
                a->boundary_count == b->boundary_count;
    for (int k = 0; same && k < a->boundary_count; k++) {
        const MeshBoundary *p = &a->boundaries[k];
        const MeshBoundary *q = &b->boundaries[k];
        same = strcmp(p->name, q->name) == 0 && p->face_count == q->face_count &&
               memcmp(p->faces, q->faces, (size_t)p->face_count * sizeof *p->faces) == 0;
    }
    return same;
}

static void leave_at_once(Status status)
{
    _exit((int)status);
}

/* The exit status of a process that reads the stored mesh; -1 for a crash. */
static int outcome_of_reading(const Fixture *fixture)
{
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        set_fail_handler(leave_at_once);
        _exit(same_mesh(mesh_read(bundle_open(fixture->path)), fixture->mesh) ? 0 : MISREAD);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void a_mesh_reads_back_as_it_was(void **state)
{
    assert_int_equal(outcome_of_reading(*state), STATUS_DONE);
}

static void flip(int file, off_t at)
{
    unsigned char byte = 0;
    assert_int_equal(pread(file, &byte, 1, at), 1);
    byte ^= 1U << (unsigned)(at % 8);
    assert_int_equal(pwrite(file, &byte, 1, at), 1);
}

static void every_flipped_bit_is_refused(void **state)
{
    const Fixture *fixture = *state;
    const off_t size = lseek(fixture->file, 0, SEEK_END);
    for (off_t at = 0; at < size; at += STRIDE) {
        flip(fixture->file, at);
        assert_int_equal(outcome_of_reading(fixture), STATUS_BAD_INPUT);
        flip(fixture->file, at);
    }
}

static void every_truncation_is_refused(void **state)
{
    const Fixture *fixture = *state;
    for (off_t size = lseek(fixture->file, 0, SEEK_END) - 1; size >= 0; size -= 4 * STRIDE) {
        assert_int_equal(ftruncate(fixture->file, size), 0);
        assert_int_equal(outcome_of_reading(fixture), STATUS_BAD_INPUT);
    }
}

static void wrong_indices_under_good_checksums_are_refused(void **state)
{
    const Fixture *fixture = *state;
    Mesh *mesh = fixture->mesh;
    const Index last = mesh->face_count - 1;
    const struct {
        Index *place, value;
    } edits[] = {
        {&mesh->cells[0].nodes[0], mesh->node_count},
        {&mesh->cells[1].nodes[2], -1},
        {&mesh->cells[1].nodes[0], mesh->cells[1].nodes[1]},
        {&mesh->faces[0].neighbour, mesh->cell_count},
        {&mesh->faces[0].neighbour, NO_INDEX},
        {&mesh->faces[0].neighbour, mesh->faces[0].owner},
        {&mesh->faces[last].owner, NO_INDEX},
        {&mesh->faces[last].neighbour, 0},
        {&mesh->boundaries[0].faces[0], 0},
        {&mesh->boundaries[0].faces[0], mesh->face_count},
        {&mesh->boundaries[0].faces[0], mesh->boundaries[0].faces[1]},
        {&mesh->links[0].image, 0},
        {&mesh->dimension, 3},
        {&mesh->node_count, 2},
    };
    for (size_t k = 0; k < sizeof edits / sizeof *edits; k++) {
        const Index sound = *edits[k].place;
        *edits[k].place = edits[k].value;
        store(fixture, mesh);
        *edits[k].place = sound;
        assert_int_equal(outcome_of_reading(fixture), STATUS_BAD_INPUT);
    }
}

static void arrays_of_several_chunks_and_of_none_read_back(void **state)
{
    const Fixture *fixture = *state;
    const size_t rows = 100003;
    int64_t *values = NEW(int64_t, 3 * rows);
    for (size_t k = 0; k < 3 * rows; k++)
        values[k] = (int64_t)(k * k);
    assert_int_equal(ftruncate(fixture->file, 0), 0);
    Bundle *bundle = bundle_create(fixture->path);
    bundle_write_array(bundle, "table/deep/long", ELEMENT_INT64, values, rows, 3);
    bundle_write_array(bundle, "table/none", ELEMENT_DOUBLE, NULL, 0, 2);
    bundle_write_text(bundle, "table/blank", "");
    bundle_commit(bundle);

    bundle = bundle_open(fixture->path);
    assert_true(bundle_has(bundle, PART_TABLE));
    assert_false(bundle_holds(bundle, "table/absent/long"));
    assert_int_equal(bundle_rows(bundle, "table/none"), 0);
    int64_t *read = bundle_read_array(bundle, "table/deep/long", ELEMENT_INT64, rows, 3);
    assert_memory_equal(read, values, 3 * rows * sizeof *values);
    char *blank = bundle_read_text(bundle, "table/blank");
    assert_string_equal(blank, "");
    free(blank);
    free(read);
    free(values);
    bundle_close(bundle);
}

#define BUNDLE_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        BUNDLE_TEST(a_mesh_reads_back_as_it_was),
        BUNDLE_TEST(every_flipped_bit_is_refused),
        BUNDLE_TEST(every_truncation_is_refused),
        BUNDLE_TEST(wrong_indices_under_good_checksums_are_refused),
        BUNDLE_TEST(arrays_of_several_chunks_and_of_none_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
