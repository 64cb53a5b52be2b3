#include "system/relax.h"

/* A span whose length is not known counts as long as the model is large. */
static double size_of(const struct model *model) {
    const struct node *first = NULL;
    double size = 0;
    for (const struct node *node = model->nodes; node < model->nodes + model->node_count; node++) {
        if (node_is_fixed(node)) {
            first = first ? first : node;
            size = larger(size, vec_norm(vec_sub(node->at, first->at)));
        }
    }
    return size > 0 ? size : 1;
}

static void add_springs(struct rig *rig, double size) {
    struct net *net = &rig->net;
    sparse_clear(net->matrix);
    for (size_t i = 0; i < rig->model->node_count; i++) {
        vec3 k = rig->model->nodes[i].spring;
        net->joints[i].shift = vec_zero();
        sparse_add_vertex(net->matrix, net->joints[i].vertex,
                          sym_diagonal(vec_scale(vec(k.x > 0, k.y > 0, k.z > 0), 1e3 / size)));
    }
    for (size_t i = 0; i < net->count; i++) {
        struct member *member = &net->members[i];
        const struct line *line = &rig->model->lines[member->line];
        bool known = line->cable.target.kind == TARGET_LENGTH && line->pulley_count == 0;
        member->stiffness = sym_shift((sym3){0}, 1 / (known ? line->cable.target.value : size));
        member->step = vec_scale(member_chord(net, member), -1);
        sparse_add_edge(net->matrix, i, member->stiffness);
    }
}

bool rig_relax(struct rig *rig, struct model *relaxed) {
    const struct model *model = rig->model;
    add_springs(rig, size_of(model));
    if (!sparse_factor(rig->net.matrix, rig->net.movable, 0)) {
        return false;
    }
    net_solve(&rig->net, false);
    *relaxed = *model;
    relaxed->nodes =
        arena_copy(rig->job->model, model->nodes, model->node_count, sizeof *model->nodes);
    relaxed->lines =
        arena_copy(rig->job->model, model->lines, model->line_count, sizeof *model->lines);
    for (size_t i = 0; i < model->node_count; i++) {
        relaxed->nodes[i].start = vec_add(model->nodes[i].at, rig->net.joints[i].move);
    }
    for (size_t i = 0; i < model->line_count; i++) {
        relaxed->lines[i].last = NULL;
    }
    return true;
}
