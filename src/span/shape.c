/* Lays a closed chain out in space, and reads it at a point. */
#include "span/shape.h"

#include "numeric/sort.h"

struct builder {
    struct shape *shape;
    struct arena *arena;
    size_t capacity;
    struct vec_sum position;
    bool finite;
};

static struct part *add_part(struct builder *b, struct part part) {
    struct shape *shape = b->shape;
    shape->parts = arena_extend(b->arena, shape->parts, shape->count, &b->capacity, sizeof part);
    part.position = b->position.value;
    b->finite = b->finite && isfinite(vec_dot(part.force, part.force));
    shape->parts[shape->count] = part;
    return &shape->parts[shape->count++];
}

static void add_panels(struct builder *b, struct walk walk, bool kink) {
    while (walk.left.start < walk.left.end) {
        struct stride stride;
        walk_look(&walk, &stride);
        struct panel *panel = TAKE(b->arena, struct panel, 1);
        double tension[NODES];
        for (int node = 0; node < NODES; node++) {
            tension[node] = vec_norm(stride.force[node]);
        }
        stride_path(&stride, &panel->path);
        vec_series_fit(stride.force, &panel->force);
        series_fit(tension, &panel->tension);
        add_part(b, (struct part){.start = stride.extent.start,
                                  .force = stride.force[0],
                                  .panel = panel,
                                  .kink = kink});
        vec_sum_add(&b->position, stride_integral(&stride, stride.tangent));
        walk_take(&walk, &stride);
        kink = false;
    }
}

static bool has_point_force(const struct chain *chain, size_t i) {
    if (i == 0) {
        return false;
    }
    const struct piece *before = &chain->pieces[i - 1];
    vec3 arriving = vec_add(before->carried, piece_carried(before, before->length));
    return vec_norm(vec_sub(chain->pieces[i].carried, arriving)) > 1e-13 * chain->load;
}

bool shape_build(struct shape *shape, const struct chain *chain, struct hang hang, vec3 from,
                 vec3 chord, struct arena *arena) {
    vec3 slack_step = vec_zero(); /* per unit of length: slack pieces share what is left */
    for (size_t i = 0; i < chain->count; i++) {
        if (piece_is_slack(&chain->pieces[i], hang)) {
            double slack_length = 0;
            hang.slack_below *= 2;
            hang.force = chain->pieces[i].carried;
            slack_step = chain_slack_gap(chain, hang, chord, &slack_length);
            slack_step = vec_scale(slack_step, 1 / slack_length);
            break;
        }
    }
    *shape = (struct shape){.material = chain->material,
                            .smoothing = hang.smoothing,
                            .panel_smoothing = WALK_SMOOTHING * chain->load,
                            .length = chain->window.length,
                            .from = from,
                            .chord = chord,
                            .force_from = vec_add(chain->base, hang.force),
                            .force_to = vec_sub(chain->carried, hang.force),
                            .mean = vec_sub(hang.force, chain->mean),
                            .parts = TAKE(arena, struct part, chain->count + 1)};
    struct builder b = {shape, arena, chain->count + 1, .finite = true};
    for (size_t i = 0; i < chain->count; i++) {
        const struct piece *piece = &chain->pieces[i];
        struct part part = {.start = piece->start, .load = piece->load, .kink = true};
        if (piece->curve) {
            add_panels(&b, piece_walk(chain, piece, hang.force, hang.smoothing),
                       has_point_force(chain, i));
        } else if (piece_is_slack(piece, hang)) {
            add_part(&b, part)->slack = true;
            vec_sum_add(&b.position, vec_scale(slack_step, piece->length));
        } else {
            part.force = vec_sub(hang.force, piece->carried);
            add_part(&b, part);
            if (i + 1 < chain->count) {
                vec_sum_add(&b.position, piece_end(chain->material, piece->load, piece->length,
                                                   part.force, hang.smoothing));
            }
        }
    }
    struct part end = {.start = window_end(chain->window),
                       .force = vec_sub(hang.force, chain->carried)};
    add_part(&b, end)->position = chord;
    shape->count--;
    return b.finite && shape->count > 0 && vec_is_finite(b.position.value) &&
           vec_is_finite(vec_add(vec_add(from, chord), shape->force_from)) &&
           isnormal(hang.smoothing * hang.smoothing * hang.smoothing);
}

static double part_x(const struct part *part, double s) {
    return part_length(part) > 0 ? extent_x((struct extent){0, part_length(part)}, s) : -1;
}

vec3 part_position(const struct shape *shape, const struct part *part, double s) {
    if (s <= 0) {
        return part->position;
    }
    if (s >= part_length(part)) {
        return part[1].position;
    }
    if (part->panel) {
        return vec_add(part->position, vec_series_value(&part->panel->path, part_x(part, s)));
    }
    if (part->slack) {
        return vec_step(part->position, s / part_length(part),
                        vec_sub(part[1].position, part->position));
    }
    return vec_add(part->position,
                   piece_end(shape->material, part->load, s, part->force, shape->smoothing));
}

vec3 part_force(const struct part *part, double s) {
    return part->panel && s > 0 ? vec_series_value(&part->panel->force, part_x(part, s))
                                : uniform_force(part->load, part->force, s);
}

double part_tension(const struct part *part, double s) {
    return part->panel ? larger(0, series_value(&part->panel->tension, part_x(part, s)))
                       : vec_norm(part_force(part, s));
}

static const struct part *part_at(const struct shape *shape, double s) {
    return &shape->parts[last_at_most(shape->parts, shape->count + 1, sizeof *shape->parts, s)];
}

vec3 shape_position(const struct shape *shape, double s) {
    const struct part *part = part_at(shape, s);
    bool at_end = part == &shape->parts[shape->count];
    return vec_add(shape->from, part_position(shape, part, at_end ? 0 : s - part->start));
}

vec3 shape_force(const struct shape *shape, double s) {
    const struct part *part = part_at(shape, s);
    return part_force(part, s - part->start);
}

double shape_tension(const struct shape *shape, double s) {
    const struct part *part = part_at(shape, s);
    const struct part *end = &shape->parts[shape->count];
    /* A theory's tension is not the size of its force, so the last panel answers for the end
     * unless a point force acts there. */
    if (part == end && end[-1].panel) {
        vec3 arriving = part_force(end - 1, part_length(end - 1));
        if (vec_norm(vec_sub(arriving, end->force)) <= 1e-11 * vec_norm(end->force)) {
            part--;
        }
    }
    return part_tension(part, s - part->start);
}
