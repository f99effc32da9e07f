#include "gsis-solve/kinetic/schedule.h"

#include "gsis-solve/domain/tiles.h"
#include "gsis-solve/velocities/cone.h"
#include "libgsis/base/memory.h"

#include <stdlib.h>

typedef struct {
    float at[3];
} Normal;

typedef struct {
    LaneSet done, wanted;
    Index number, lowest; /* Tarjan's; a number is 0 before the search and FINISHED after */
    uint8_t entries, exits, side_count;
    uint8_t fed; /* the entries from other cells */
    bool visited;
} Node;

enum { FINISHED = INT32_MAX };

typedef struct {
    Index cell;
    unsigned sides; /* still to follow */
    LaneSet lanes;
} Frame;

typedef struct {
    const Domain *domain;
    Tiles tiles;
    Index *tile_order;
    Normal *normals; /* for each side, as are the next two */
    Index *across;   /* NO_INDEX unless the side is inner */
    LaneSet *entering;
    Node *nodes;
    Frame *path, *requests;
    size_t request_room;
    Keyed *open; /* cells whose component is not complete */
    Index open_count, numbered;
    Vec3 heading;
    Visit *visits;
    size_t visit_count, visit_room;
    bool circular;
} Planner;

static void add_visit(Planner *planner, Index cell)
{
    Node *node = &planner->nodes[cell];
    if (planner->visit_count == planner->visit_room) {
        planner->visit_room = 2 * planner->visit_room + (size_t)planner->domain->cell_count;
        planner->visits = reallocate(planner->visits, planner->visit_room, sizeof(Visit));
    }
    planner->visits[planner->visit_count++] =
        (Visit){cell, node->entries, node->exits,
                (node->visited ? 0 : VISIT_FIRST) | (node->done == ALL_LANES ? VISIT_LAST : 0)};
    node->visited = true;
}

static void classify_sides(Planner *planner, const Cone *cone)
{
    const Domain *domain = planner->domain;
    for (Index c = 0; c < domain->cell_count; c++) {
        const uint8_t count = planner->nodes[c].side_count;
        unsigned entries = 0;
        unsigned exits = 0;
        unsigned fed = 0;
        for (int s = 0; s < count; s++) {
            const size_t side = side_number(domain, c, s);
            const Crossing crossing = cone_crossing(cone, planner->normals[side].at);
            planner->entering[side] = planner->across[side] == NO_INDEX ? 0 : crossing.entering;
            entries |= (unsigned)(crossing.entering != 0) << s;
            exits |= (unsigned)crossing.some_leave << s;
            fed |= (unsigned)(planner->entering[side] != 0) << s;
        }
        planner->nodes[c] = (Node){.entries = (uint8_t)entries,
                                   .exits = (uint8_t)exits,
                                   .fed = (uint8_t)fed,
                                   .side_count = count};
    }
}

/* The lanes for which a side leads from a cell that has not finished them. */
static LaneSet unfinished_upwind(const Planner *planner, size_t side)
{
    const LaneSet entering = planner->entering[side];
    return entering ? entering & ~planner->nodes[planner->across[side]].done : 0;
}

static size_t next_side(const Planner *planner, Frame *frame)
{
    const int side = __builtin_ctz(frame->sides);
    frame->sides &= frame->sides - 1;
    return side_number(planner->domain, frame->cell, side);
}

static void push_request(Planner *planner, size_t depth, Index cell, LaneSet lanes)
{
    if (depth == planner->request_room) {
        planner->request_room = 2 * depth + 16;
        planner->requests = reallocate(planner->requests, planner->request_room, sizeof(Frame));
    }
    planner->requests[depth] = (Frame){cell, planner->nodes[cell].fed, lanes};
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
        if (frame->sides) {
            const size_t side = next_side(planner, frame);
            const LaneSet needed = frame->lanes & unfinished_upwind(planner, side);
            const Index upwind = planner->across[side];
            const LaneSet circling = needed ? needed & planner->nodes[upwind].wanted : 0;
            planner->circular |= circling != 0;
            if (needed != circling)
                push_request(planner, depth++, upwind, needed & ~circling);
            continue;
        }
        LaneSet waiting = 0;
        for (int s = 0; s < node->side_count; s++)
            waiting |= unfinished_upwind(planner, side_number(planner->domain, frame->cell, s));
        if (node->done != ALL_LANES) {
            node->done |= frame->lanes | ~waiting;
            add_visit(planner, frame->cell);
        }
        node->wanted &= ~frame->lanes;
        depth--;
    }
}

/* Schedules the open cells from `root` on: a set in which every cell needs every other. */
static void close_component(Planner *planner, Index root)
{
    const Index end = planner->open_count;
    do
        planner->nodes[planner->open[--planner->open_count].index].number = FINISHED;
    while (planner->open[planner->open_count].index != root);
    Keyed *cells = planner->open + planner->open_count;
    const Index count = end - planner->open_count;
    if (count == 1) {
        planner->nodes[root].done = ALL_LANES;
        add_visit(planner, root);
        return;
    }
    for (Index i = 0; i < count; i++)
        cells[i].key = vec3_dot(planner->heading, planner->domain->cells[cells[i].index].centre);
    keyed_sort(cells, count);
    for (Index i = 0; i < count; i++)
        finish_cell(planner, cells[i].index);
}

static void open_cell(Planner *planner, size_t depth, Index cell)
{
    planner->path[depth] = (Frame){cell, planner->nodes[cell].fed, 0};
    planner->nodes[cell].number = planner->nodes[cell].lowest = ++planner->numbered;
    planner->open[planner->open_count++].index = cell;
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
        if (frame->sides) {
            const Index upwind = planner->across[next_side(planner, frame)];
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

static Schedule plan(Planner *planner, const Quadrature *quadrature, const Block *block,
                     bool overlap)
{
    const Tiles *tiles = &planner->tiles;
    const Cone cone = cone_of(quadrature, block);
    classify_sides(planner, &cone);
    planner->heading = vec3(cone.centre[0], cone.centre[1], cone.centre[2]);
    planner->circular = false;
    planner->visit_count = 0;
    planner->numbered = 0;
    tiles_order(tiles, planner->heading, planner->tile_order);
    for (const Index *tile = planner->tile_order; tile < planner->tile_order + tiles->count; tile++)
        for (Index cell = tiles->start[*tile]; cell < tiles->start[*tile + 1]; cell++)
            if (planner->nodes[cell].number == 0)
                search_upwind(planner, cell);
    Schedule schedule = {.route = route_pack(planner->visits, planner->visit_count),
                         .circular = planner->circular};
    if (overlap && !schedule.circular)
        schedule.overlap =
            overlap_plan(planner->domain, planner->across, planner->visits, planner->visit_count);
    return schedule;
}

Schedule *schedules_make(const Domain *domain, const Quadrature *quadrature, const Block *blocks,
                         int count, bool overlap)
{
    const size_t sides = side_number(domain, domain->cell_count, 0);
    Planner planner = {
        .domain = domain,
        .tiles = tiles_find(domain),
        .tile_order = NEW(Index, domain->cell_count),
        .normals = NEW(Normal, sides),
        .across = NEW(Index, sides),
        .entering = NEW(LaneSet, sides),
        .nodes = NEW(Node, domain->cell_count),
        .path = NEW(Frame, domain->cell_count),
        .open = NEW(Keyed, domain->cell_count),
    };
    for (Index c = 0; c < domain->cell_count; c++) {
        planner.nodes[c].side_count = (uint8_t)domain->cells[c].side_count;
        for (int s = 0; s < domain->cells[c].side_count; s++) {
            const Side *side = side_of(domain, c, s);
            planner.normals[side_number(domain, c, s)] =
                (Normal){{(float)side->normal.x, (float)side->normal.y, (float)side->normal.z}};
            planner.across[side_number(domain, c, s)] =
                side_is_inner(domain, side) ? side->neighbour : NO_INDEX;
        }
    }
    Schedule *schedules = NEW(Schedule, count);
    for (int b = 0; b < count; b++)
        schedules[b] = plan(&planner, quadrature, &blocks[b], overlap);
    tiles_free(&planner.tiles);
    free(planner.tile_order);
    free(planner.normals);
    free(planner.across);
    free(planner.entering);
    free(planner.nodes);
    free(planner.path);
    free(planner.requests);
    free(planner.open);
    free(planner.visits);
    return schedules;
}

void schedules_free(Schedule *schedules, int count)
{
    for (int b = 0; b < count; b++) {
        free(schedules[b].route.words);
        overlap_free(&schedules[b].overlap);
    }
    free(schedules);
}

double schedules_mean_visits(const Domain *domain, const Quadrature *quadrature,
                             const Blocks *blocks)
{
    enum { SAMPLES = 3 };
    Block sample[SAMPLES];
    for (int i = 0; i < SAMPLES; i++)
        sample[i] = blocks->blocks[blocks_count(blocks) * (2 * i + 1) / (2 * SAMPLES + 1)];
    Schedule *schedules = schedules_make(domain, quadrature, sample, SAMPLES, false);
    double visits = 0;
    for (int i = 0; i < SAMPLES; i++)
        visits += (double)schedules[i].route.visit_count / SAMPLES / domain->cell_count;
    schedules_free(schedules, SAMPLES);
    return visits;
}

double schedules_bytes(double visits, int count, bool overlap)
{
    return visits * count * (overlap ? 2 : 1) * sizeof *(Route){0}.words;
}
