#include "system/support.h"

struct part_of_net {
    int parent;
    vec3 loose; /* 1 in each axis in which nothing holds it */
    vec3 resultant;
    double load;
};

static int root_of(struct part_of_net *parts, int node) {
    while (parts[node].parent != node) {
        node = parts[node].parent = parts[parts[node].parent].parent;
    }
    return node;
}

static void join(struct part_of_net *parts, const struct member *member) {
    int a = root_of(parts, member->from);
    int b = root_of(parts, member->to);
    struct part_of_net *kept = &parts[a < b ? a : b];
    struct part_of_net *other = &parts[a < b ? b : a];
    if (a != b) {
        other->parent = kept->parent;
        kept->loose = vec_times(kept->loose, other->loose);
        kept->resultant = vec_add(kept->resultant, other->resultant);
        kept->load += other->load;
    }
    vec3 carried = vec_add(member->chain.base, member->chain.carried);
    kept->resultant = vec_add(kept->resultant, carried);
    kept->load += member->chain.load + vec_norm(carried);
}

/* Fails for a part that is loose in some axis. False only if the part would fall. */
static bool only_drifts(const struct net *net, const struct part_of_net *part) {
    char axes[4] = "";
    for (int axis = 0, count = 0; axis < 3; axis++) {
        if (vec_at(part->loose, axis) != 0) {
            axes[count++] = "xyz"[axis];
        }
    }
    bool falls = vec_norm(vec_times(part->resultant, part->loose)) > 1e-13 * part->load ||
                 (axes[2] && part->load > 0);
    job_fail(net->job, falls ? UNSUPPORTED : INDETERMINATE,
             "%s: nothing holds it, or what is joined to it, in \"%s\"%s; fix a node or give it a "
             "spring",
             node_label(net->model, part->parent).text, axes,
             falls ? " against its load" : ", so it could be anywhere");
    return !falls;
}

bool net_is_supported(const struct net *net) {
    struct arena_mark before = arena_here(net->job->work);
    int count = (int)net->model->node_count;
    struct part_of_net *parts = TAKE(net->job->work, struct part_of_net, (size_t)count);
    for (int i = 0; i < count; i++) {
        const struct node *node = &net->model->nodes[i];
        vec3 unsprung = vec(node->spring.x == 0, node->spring.y == 0, node->spring.z == 0);
        parts[i] = (struct part_of_net){i, vec_times(node->movable, unsprung), node->force,
                                        vec_norm(node->force)};
    }
    for (size_t i = 0; i < net->count; i++) {
        join(parts, &net->members[i]);
    }
    bool held = true;
    for (int i = 0; i < count; i++) {
        if (parts[i].parent == i && !vec_is_zero(parts[i].loose)) {
            held = false;
            if (!only_drifts(net, &parts[i])) {
                break;
            }
        }
    }
    arena_release(net->job->work, before);
    return held;
}

/* Stiffer along its chord than a step can resolve. */
static bool is_rigid(const struct member *m) {
    vec3 axis = vec_unit(member_mean(m));
    return !vec_is_zero(axis) && vec_dot(axis, sym_apply(m->response.flexibility, axis)) < m->floor;
}

/* The rigid members are given gaps. What the net cannot take up by moving stays in their floors,
 * and is given to them again: only the gaps of a self-stress come back undiminished. */
static const struct member *find_self_stress(struct net *net) {
    const struct member *worst = NULL;
    double last = 0;
    double size = 0;
    for (int pass = 0; pass < 4; pass++) {
        double greatest = 0;
        last = size;
        size = 0;
        for (size_t i = 0; i < net->count; i++) {
            struct member *m = &net->members[i];
            vec3 axis = vec_unit(member_mean(m));
            double gap = pass == 0 ? sin(1 + (double)(i * i)) : -m->floor * vec_dot(axis, m->step);
            gap = is_rigid(m) ? gap : 0;
            m->step = vec_scale(axis, gap);
            size += gap * gap / m->floor;
            if (fabs(gap) > greatest) {
                greatest = fabs(gap);
                worst = m;
            }
        }
        net_solve(net, false);
    }
    return size > 0.25 * last ? worst : NULL;
}

bool net_is_determinate(struct net *net) {
    bool any = false;
    for (size_t i = 0; i < net->count && !any; i++) {
        any = is_rigid(&net->members[i]);
    }
    if (!any) {
        return true;
    }
    if (!net_factor(net)) {
        return false;
    }
    const struct member *member = find_self_stress(net);
    return !member ||
           job_fail(net->job, INDETERMINATE,
                    "%s: it and other straight, inextensible cables can share their load "
                    "in many ways; give them their real EA",
                    line_label(net->model, member->line).text);
}
