#include "gsis-solve/kinetic/schedule.h"

#include "gsis-solve/domain/tiles.h"
#include "libgsis/memory.h"

#include <stdlib.h>
#include <string.h>

/* A word is: step + STEP_BIAS, flags, exits, entries. One with no sides only steps. */
enum { SIDE_BITS = MAX_CELL_FACES, STEP_SHIFT = 2 * SIDE_BITS + 2 };
enum { SIDE_MASK = (1 << SIDE_BITS) - 1, STEP_BIAS = 1 << (31 - STEP_SHIFT) };

typedef uint32_t LaneSet;
static const LaneSet ALL_LANES = UINT32_MAX;
_Static_assert(LANES == 32, "a LaneSet has one bit for each lane");

/* A lane this close to parallel with a face does not cross it. */
static const float GRAZING = 1e-7F;

typedef struct {
    float normal[3];
    Index neighbour; /* NO_INDEX unless the side is inner */
} Gate;

typedef struct {
    LaneSet done, wanted;
    Index number, lowest; /* Tarjan's; a number is 0 before the search and FINISHED after */
    uint8_t entries, exits, side_count;
    bool visited;
} Node;

enum { FINISHED = INT32_MAX };

typedef struct {
    Index cell;
    int side;
    LaneSet lanes;
} Frame;

typedef struct {
    float key;
    Index cell;
} KeyedCell;

typedef struct {
    const Domain *domain;
    Tiles tiles;
    Index *tile_order;
    Gate *gates;
    LaneSet *entering; /* for each side */
    Node *nodes;
    Frame *path, *requests;
    size_t request_room;
    KeyedCell *open; /* cells whose component is not complete */
    Index open_count, numbered;
    Vec3 heading;
    Schedule result;
    size_t room;
    Index previous;
} Planner;

static void append(Planner *planner, Index step, uint32_t rest)
{
    Schedule *result = &planner->result;
    if (result->length == planner->room) {
        planner->room *= 2;
        result->words = reallocate(result->words, planner->room, sizeof *result->words);
    }
    result->words[result->length++] = (uint32_t)(step + STEP_BIAS) << STEP_SHIFT | rest;
    planner->previous += step;
}

static void emit(Planner *planner, Index cell)
{
    Node *node = &planner->nodes[cell];
    while (abs(cell - planner->previous) >= STEP_BIAS)
        append(planner, cell > planner->previous ? STEP_BIAS - 1 : 1 - STEP_BIAS, 0);
    const uint32_t flags =
        (node->visited ? 0U : VISIT_FIRST) | (node->done == ALL_LANES ? VISIT_LAST : 0U);
    append(planner, cell - planner->previous,
           (flags << SIDE_BITS | node->exits) << SIDE_BITS | node->entries);
    node->visited = true;
}

size_t schedule_unpack(const Schedule *schedule, Visit *visits)
{
    size_t count = 0;
    Index cell = 0;
    for (size_t i = 0; i < schedule->length; i++) {
        const uint32_t word = schedule->words[i];
        cell += (Index)(word >> STEP_SHIFT) - STEP_BIAS;
        visits[count] = (Visit){cell, word & SIDE_MASK, word >> SIDE_BITS & SIDE_MASK,
                                word >> 2 * SIDE_BITS & (VISIT_FIRST | VISIT_LAST)};
        count += (word & ((1U << STEP_SHIFT) - 1)) != 0;
    }
    return count;
}

/* The directions of a block's lanes, and a ball that holds them. */
typedef struct {
    float lane[3][LANES];
    float centre[3], radius;
} Cone;

static Cone cone_of(const Quadrature *quadrature, const Block *block, Vec3 *heading)
{
    Cone cone = {0};
    Vec3 directions[LANES];
    *heading = vec3(0, 0, 0);
    for (int l = 0; l < LANES; l++) {
        Vec3 v = quadrature->velocity[block->index[l]];
        if (quadrature->space != VELOCITIES_SPATIAL)
            v.z = 0;
        directions[l] = vec3_scale(1 / larger(vec3_norm(v), 1e-30), v);
        *heading = vec3_step(*heading, 1.0 / LANES, directions[l]);
    }
    for (int l = 0; l < LANES; l++) {
        const double distance = vec3_norm(vec3_sub(directions[l], *heading));
        cone.radius = (float)larger(cone.radius, distance + 10 * GRAZING);
        for (int d = 0; d < 3; d++) {
            cone.lane[d][l] = (float)directions[l].at[d];
            cone.centre[d] = (float)heading->at[d];
        }
    }
    return cone;
}

static LaneSet lanes_entering(const Cone *cone, const float *n, bool *some_leave)
{
    const float along = cone->centre[0] * n[0] + cone->centre[1] * n[1] + cone->centre[2] * n[2];
    *some_leave = along > 0;
    if (fabsf(along) > cone->radius)
        return along < 0 ? ALL_LANES : 0;
    LaneSet entering = 0;
    *some_leave = false;
    for (int l = 0; l < LANES; l++) {
        const float speed =
            cone->lane[0][l] * n[0] + cone->lane[1][l] * n[1] + cone->lane[2][l] * n[2];
        entering |= (LaneSet)(speed < -GRAZING) << l;
        *some_leave |= speed > GRAZING;
    }
    return entering;
}

static void classify_sides(Planner *planner, const Cone *cone)
{
    const Domain *domain = planner->domain;
    for (Index c = 0; c < domain->cell_count; c++) {
        Node node = {.side_count = planner->nodes[c].side_count};
        for (int s = 0; s < node.side_count; s++) {
            const size_t side = side_number(domain, c, s);
            const Gate *gate = &planner->gates[side];
            bool some_leave = false;
            const LaneSet entering = lanes_entering(cone, gate->normal, &some_leave);
            node.entries |= (uint8_t)((entering != 0) << s);
            node.exits |= (uint8_t)(some_leave << s);
            planner->entering[side] = gate->neighbour == NO_INDEX ? 0 : entering;
        }
        planner->nodes[c] = node;
    }
}

/* The lanes for which a side leads from a cell that has not finished them. */
static LaneSet unfinished_upwind(const Planner *planner, size_t side)
{
    const LaneSet entering = planner->entering[side];
    return entering ? entering & ~planner->nodes[planner->gates[side].neighbour].done : 0;
}

static void push_request(Planner *planner, size_t depth, Index cell, LaneSet lanes)
{
    if (depth == planner->request_room) {
        planner->request_room = 2 * depth + LANES;
        planner->requests = reallocate(planner->requests, planner->request_room, sizeof(Frame));
    }
    planner->requests[depth] = (Frame){cell, 0, lanes};
    planner->nodes[cell].wanted |= lanes;
}

/* Finishes a cell, first visiting upwind cells for just the lanes that it needs of them. */
static void finish_cell(Planner *planner, Index root)
{
    size_t depth = 0;
    if (planner->nodes[root].done != ALL_LANES)
        push_request(planner, depth++, root, ~planner->nodes[root].done);
    while (depth > 0) {
        Frame *frame = &planner->requests[depth - 1];
        Node *node = &planner->nodes[frame->cell];
        if (frame->side < node->side_count) {
            const size_t side = side_number(planner->domain, frame->cell, frame->side++);
            const LaneSet needed = frame->lanes & unfinished_upwind(planner, side);
            const Index upwind = planner->gates[side].neighbour;
            const LaneSet circling = needed ? needed & planner->nodes[upwind].wanted : 0;
            planner->result.circular |= circling != 0;
            if (needed != circling)
                push_request(planner, depth++, upwind, needed & ~circling);
            continue;
        }
        LaneSet waiting = 0;
        for (int s = 0; s < node->side_count; s++)
            waiting |= unfinished_upwind(planner, side_number(planner->domain, frame->cell, s));
        if (node->done != ALL_LANES) {
            node->done |= frame->lanes | ~waiting;
            emit(planner, frame->cell);
        }
        node->wanted &= ~frame->lanes;
        depth--;
    }
}

static int compare_keys(const void *a, const void *b)
{
    const KeyedCell *x = a;
    const KeyedCell *y = b;
    return x->key != y->key ? (x->key > y->key) - (x->key < y->key) : x->cell - y->cell;
}

/* Schedules the open cells from `root` on: a set in which every cell needs every other. */
static void close_component(Planner *planner, Index root)
{
    const Index end = planner->open_count;
    do
        planner->nodes[planner->open[--planner->open_count].cell].number = FINISHED;
    while (planner->open[planner->open_count].cell != root);
    KeyedCell *cells = planner->open + planner->open_count;
    const Index count = end - planner->open_count;
    if (count == 1) {
        planner->nodes[root].done = ALL_LANES;
        emit(planner, root);
        return;
    }
    for (Index i = 0; i < count; i++)
        cells[i].key =
            (float)vec3_dot(planner->heading, planner->domain->cells[cells[i].cell].centre);
    qsort(cells, (size_t)count, sizeof *cells, compare_keys);
    for (Index i = 0; i < count; i++)
        finish_cell(planner, cells[i].cell);
}

static void open_cell(Planner *planner, size_t depth, Index cell)
{
    planner->path[depth] = (Frame){cell, 0, 0};
    planner->nodes[cell].number = planner->nodes[cell].lowest = ++planner->numbered;
    planner->open[planner->open_count++].cell = cell;
}

static Index lower(Index a, Index b)
{
    return a < b ? a : b;
}

/* Tarjan's search, which closes strongly connected components in upwind order. */
static void search_upwind(Planner *planner, Index root)
{
    size_t depth = 0;
    open_cell(planner, depth++, root);
    while (depth > 0) {
        Frame *frame = &planner->path[depth - 1];
        Node *node = &planner->nodes[frame->cell];
        if (frame->side < node->side_count) {
            const size_t side = side_number(planner->domain, frame->cell, frame->side++);
            if (!planner->entering[side])
                continue;
            const Index upwind = planner->gates[side].neighbour;
            if (planner->nodes[upwind].number == 0)
                open_cell(planner, depth++, upwind);
            else
                node->lowest = lower(node->lowest, planner->nodes[upwind].number);
        } else if (--depth, node->lowest == node->number) {
            close_component(planner, frame->cell);
        } else {
            Node *parent = &planner->nodes[planner->path[depth - 1].cell];
            parent->lowest = lower(parent->lowest, node->lowest);
        }
    }
}

static Schedule plan(Planner *planner, const Quadrature *quadrature, const Block *block)
{
    const Tiles *tiles = &planner->tiles;
    const Cone cone = cone_of(quadrature, block, &planner->heading);
    classify_sides(planner, &cone);
    planner->result.length = 0;
    planner->result.circular = false;
    planner->numbered = planner->previous = 0;
    tiles_order(tiles, planner->heading, planner->tile_order);
    for (const Index *tile = planner->tile_order; tile < planner->tile_order + tiles->count; tile++)
        for (Index cell = tiles->start[*tile]; cell < tiles->start[*tile + 1]; cell++)
            if (planner->nodes[cell].number == 0)
                search_upwind(planner, cell);
    Schedule schedule = planner->result;
    schedule.words = memcpy(NEW(uint32_t, schedule.length), schedule.words,
                            schedule.length * sizeof *schedule.words);
    return schedule;
}

Schedule *schedules_make(const Domain *domain, const Quadrature *quadrature, const Block *blocks,
                         int count)
{
    const size_t sides = side_number(domain, domain->cell_count, 0);
    Planner planner = {
        .domain = domain,
        .tiles = tiles_find(domain),
        .tile_order = NEW(Index, domain->cell_count),
        .gates = NEW(Gate, sides),
        .entering = NEW(LaneSet, sides),
        .nodes = NEW(Node, domain->cell_count),
        .path = NEW(Frame, domain->cell_count),
        .open = NEW(KeyedCell, domain->cell_count),
        .result = {.words = NEW(uint32_t, LANES)},
        .room = LANES,
    };
    for (Index c = 0; c < domain->cell_count; c++) {
        planner.nodes[c].side_count = (uint8_t)domain->cells[c].side_count;
        for (int s = 0; s < domain->cells[c].side_count; s++) {
            const Side *side = side_of(domain, c, s);
            planner.gates[side_number(domain, c, s)] =
                (Gate){{(float)side->normal.x, (float)side->normal.y, (float)side->normal.z},
                       side_is_inner(domain, side) ? side->neighbour : NO_INDEX};
        }
    }
    Schedule *schedules = NEW(Schedule, count);
    for (int b = 0; b < count; b++)
        schedules[b] = plan(&planner, quadrature, &blocks[b]);
    tiles_free(&planner.tiles);
    free(planner.tile_order);
    free(planner.gates);
    free(planner.entering);
    free(planner.nodes);
    free(planner.path);
    free(planner.requests);
    free(planner.open);
    free(planner.result.words);
    return schedules;
}

void schedules_free(Schedule *schedules, int count)
{
    for (int b = 0; b < count; b++)
        free(schedules[b].words);
    free(schedules);
}
