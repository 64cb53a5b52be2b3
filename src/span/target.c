/* A span whose length follows from a sag or a tension. */
#include "span/search.h"
#include "span/shape.h"
#include "span/span.h"

/* A solved length on one side of the target. */
struct side {
    double length, miss;
    vec3 force_from;
};

struct attempt {
    struct span *span;
    struct target target;
    struct span_state *state;
    struct job *job;
    struct arena_mark before;
    struct side sides[2]; /* the latest below and above the target */
};

static double measure(const struct attempt *a) {
    const struct span_state *state = a->state;
    if (a->target.kind == TARGET_HORIZONTAL_TENSION) {
        return vec_dot(span_force_from(state), vec_unit(vec_in_plan(a->span->chord)));
    }
    if (a->target.kind == TARGET_TENSION) {
        return vec_norm(vec_sub(state->closure.hang.force, state->chain.pieces[0].carried));
    }
    struct arena_mark before = arena_here(a->job->work);
    struct shape shape;
    double sag = NAN;
    if (shape_build(&shape, &state->chain, state->closure.hang, vec_zero(), a->span->chord,
                    a->job->work)) {
        sag = shape_sag(&shape);
    } else {
        job_overflow(a->job);
    }
    arena_release(a->job->work, before);
    return sag;
}

static double measure_at(void *context, double length) {
    struct attempt *a = context;
    arena_release(a->job->work, a->before);
    /* The last force is a good start if the slack has hardly changed. */
    double last = a->span->window.length;
    double slack = last - vec_norm(a->span->chord) / a->span->loading->cable->material.growth;
    a->state->warm = a->state->warm && fabs(length - last) < 0.2 * fabs(slack);
    a->span->window.length = length;
    if (!span_solve_length(a->span, a->state, a->job)) {
        return NAN;
    }
    double value = measure(a);
    double miss = value - a->target.value;
    a->sides[miss > 0] = (struct side){length, miss, span_force_from(a->state)};
    return value;
}

/* In a stiff cable the last digit of the length moves the force visibly. Between the two lengths
 * that enclose the target lies a force that meets it and closes the span as well as they do. */
static bool meet_exactly(struct attempt *a) {
    const struct side *low = &a->sides[0];
    const struct side *high = &a->sides[1];
    struct span_state *state = a->state;
    double length = a->span->window.length;
    double allowed = larger(a->job->tolerance, 1e-9);
    if (fabs(high->length - low->length) <= 16 * DBL_EPSILON * length) {
        vec3 force_from = vec_step(low->force_from, low->miss / (low->miss - high->miss),
                                   vec_sub(high->force_from, low->force_from));
        vec3 force = vec_sub(force_from, state->chain.base);
        struct response response =
            chain_respond(&state->chain, force, state->closure.hang.smoothing);
        if (vec_norm(vec_sub(response.end, a->span->chord)) <= 1e-12 * length) {
            state->closure.hang.force = force;
            state->mean = vec_sub(force, state->chain.mean);
        }
    }
    double miss = fabs(measure(a) - a->target.value);
    if (miss <= 1e3 * allowed * a->target.value ||
        (a->target.kind == TARGET_SAG && miss <= 1e-12 * length)) {
        return true;
    }
    return job_fail(a->job, NO_CONVERGENCE, "%s jumps past %.10g at length %.10g (residual %.3g)",
                    target_name(a->target.kind), a->target.value, length, miss / a->target.value);
}

/* The mean tension that meets a force target, if the cable lies along its chord. */
static double straight_tension(const struct chain *chain, struct target target, vec3 chord) {
    vec3 direction = vec_unit(chord);
    if (target.kind == TARGET_HORIZONTAL_TENSION) {
        vec3 plan = vec_unit(vec_in_plan(chord));
        return (target.value - vec_dot(chain->mean, plan)) / vec_dot(direction, plan);
    }
    return target.value - vec_dot(vec_sub(chain->mean, chain->pieces[0].carried), direction);
}

/* The least mean tension at which every piece of a straight cable is taut. */
static double hanging_tension(const struct chain *chain, vec3 direction) {
    double most = 0;
    for (size_t i = 0; i < chain->count; i++) {
        const struct piece *piece = &chain->pieces[i];
        vec3 first = vec_sub(piece->carried, chain->mean);
        vec3 last = vec_add(first, piece_carried(piece, piece->length));
        most = larger(most, larger(vec_dot(first, direction), vec_dot(last, direction)));
    }
    return most;
}

/* A cable that neither stretches nor bends by a digit: its length says nothing about its force,
 * but the target does. `state` holds its chain at the length of the chord. */
static bool lay_straight(struct attempt *a, double tension) {
    struct span_state *state = a->state;
    vec3 direction = vec_unit(a->span->chord);
    double least = hanging_tension(&state->chain, direction);
    state->mean = vec_scale(direction, larger(tension, least));
    state->closure = (struct closure){
        {vec_add(state->chain.mean, state->mean), chain_least_smoothing(&state->chain, tension), 0},
        0};
    state->warm = true;
    if (tension < least * (1 - 1e-12)) {
        return job_fail(a->job, UNREACHABLE,
                        "%s = %.10g is out of reach: the least possible is %.10g, at length %.10g",
                        target_name(a->target.kind), a->target.value, measure(a),
                        a->span->window.length);
    }
    return job_step(a->job, 0);
}

bool span_solve(struct span *span, struct target target, struct span_state *state,
                struct job *job) {
    if (target.kind == TARGET_LENGTH) {
        span->window.length = target.value;
        return span_solve_length(span, state, job);
    }
    state->warm = false;
    if (!target_fits_chord(target, span->chord, job)) {
        return false;
    }
    struct attempt a = {span, target, state, job, arena_here(job->work), .sides[1].length = -1};
    struct search search = {.target = target,
                            .material = span->loading->cable->material,
                            .chord = span->chord,
                            .measure = {measure_at, &a}};
    double reach = span->loading->reach * (1 - END_MARGIN / 2);
    search.shortest = span->window.last ? larger(0, reach - span->window.start) : 0;
    double straight = vec_norm(span->chord) / search.material.growth;
    span->window.length = larger(straight > 0 ? straight : 1, search.shortest);
    state->placed = span_rough_track(span, job);
    state->chain = chain_cut(search.material, state->placed, span->window, job->work);
    double along = 0;
    chain_spread(&state->chain, vec_unit(span->chord), &search.spread, &along);
    search.load = state->chain.load;

    if (target.kind != TARGET_SAG && straight >= search.shortest && straight > 0) {
        double tension = straight_tension(&state->chain, target, span->chord);
        double typical = larger(tension, along);
        if (typical * search.material.compliance + square(search.spread / typical) < 1e-14) {
            return lay_straight(&a, tension);
        }
    }
    double length = 0;
    bool found = search_length(&search, &length, job);
    struct failure cause = job->failure;
    struct side sides[2] = {a.sides[0], a.sides[1]};
    state->warm = state->warm && length > 0;
    if (length > 0 && length != span->window.length) {
        job->quiet++;
        found = !isnan(measure_at(&a, length)) && found;
        job->quiet--;
        job->failure = state->warm ? cause : job->failure;
    }
    a.sides[0] = sides[0];
    a.sides[1] = sides[1];
    return found && meet_exactly(&a);
}
