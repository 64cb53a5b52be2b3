/* A span of known length. Loads placed by station or per span slide as the shape changes. That
 * problem has no energy, so Newton's method on the march is damped by the size of its own next
 * step, and is started and finished with the loads clamped, where convergence is certain.
 *
 * Where it fails, the cable is shrunk until it is taut, so that nothing slides far, and the answer
 * is followed while the cable is let out again. */
#include "span/span.h"

enum { MOST_STEPS = 20, MOST_CUTS = 6, MOST_STAGES = 300, MOST_ROUNDS = 40 };

struct slide {
    const struct span *span;
    struct span_state *state;
    struct job *job;
    struct arena_mark before; /* the state's track and chain lie past this */
};

struct track span_rough_track(const struct span *span, struct job *job) {
    loading_cover(span->loading, span->window.start + span->window.length, job);
    return span->loading->slides ? span_place_evenly(span, job->work) : span->loading->by_s;
}

static void cut_placed(const struct slide *s) {
    s->state->chain = chain_cut(s->span->loading->cable->material, s->state->placed,
                                s->span->window, s->job->work);
}

/* From a pull on the first end, or from the state's mean if that is warm. */
static bool close_cut(const struct slide *s, const vec3 *force_from) {
    struct span_state *state = s->state;
    vec3 start = force_from ? *force_from : vec_add(state->mean, state->chain.mean);
    state->warm = chain_close(&state->chain, s->span->chord,
                              force_from || state->warm ? &start : NULL, &state->closure, s->job);
    state->mean = vec_sub(state->closure.hang.force, state->chain.mean);
    return state->warm;
}

static double force_scale(const struct slide *s) {
    return vec_norm(s->state->mean) + s->state->chain.load;
}

static struct marched march(const struct slide *s, vec3 force, struct track *placed) {
    s->job->evaluations++;
    return span_march(s->span, force, WALK_SMOOTHING * s->state->chain.load, placed, s->job->work);
}

/* Clamps the loads where a march from this force puts them. */
static bool clamp_and_close(const struct slide *s, vec3 force) {
    arena_release(s->job->work, s->before);
    march(s, force, &s->state->placed);
    cut_placed(s);
    return close_cut(s, &force);
}

/* Takes as much of the step as shortens the gap or the next step. */
static bool damp(const struct slide *s, vec3 step, vec3 *force, struct marched *here) {
    double gap = vec_norm(vec_sub(s->span->chord, here->end));
    double fraction = 1;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
        struct marched next = march(s, vec_step(*force, fraction, step), NULL);
        vec3 next_gap = vec_sub(s->span->chord, next.end);
        double wanted = 1 - fraction / 4;
        if (vec_norm(next_gap) < wanted * gap ||
            vec_norm(mat_solve(&here->flexibility, next_gap)) < wanted * vec_norm(step)) {
            *force = vec_step(*force, fraction, step);
            *here = next;
            return true;
        }
        fraction /= 3;
    }
    return false;
}

/* `*force` changes only on success. */
static bool slide_by_newton(const struct slide *s, vec3 *force) {
    const struct span *span = s->span;
    double length = larger(span->window.length, vec_norm(span->chord));
    double rounding = 2 * DBL_EPSILON * (1 + span->window.start / length);
    double tolerance = s->job->tolerance;
    vec3 current = *force;
    struct marched here = march(s, current, NULL);
    for (int count = 0; count < MOST_STEPS; count++) {
        vec3 gap = vec_sub(span->chord, here.end);
        vec3 step = mat_solve(&here.flexibility, gap);
        double size = vec_norm(gap) / length;
        if (!job_step(s->job, size)) {
            return false;
        }
        if (vec_norm(step) <= tolerance * force_scale(s) && size <= tolerance) {
            *force = vec_add(current, step);
            return true;
        }
        if (size <= rounding || !vec_is_finite(step) || !damp(s, step, &current, &here)) {
            /* A gap that no step shortens is the march's own rounding, if it is small enough. */
            bool closed = size <= larger(1e-12, 8 * rounding);
            *force = closed ? current : *force;
            return closed;
        }
    }
    return false;
}

static bool settle(const struct slide *s, vec3 force) {
    return slide_by_newton(s, &force) && clamp_and_close(s, force);
}

/* Each stage starts from the loads as the last one clamped them. The slack, and so the shrinking,
 * goes with the square of the sag, and the stages are spread to suit. */
static bool let_out(const struct slide *whole) {
    struct span_state *state = whole->state;
    struct material material = whole->span->loading->cable->material;
    double chord = vec_norm(whole->span->chord);
    double tilt = vec_norm(vec_in_plan(whole->span->chord)) / chord;
    double taut_length = chord * (1 + 1e-4 * tilt * tilt + 1e-12) /
                         (material.growth + 10 * state->chain.load / tilt * material.compliance);
    double taut = taut_length / whole->span->window.length;

    struct cable cable = *whole->span->loading->cable;
    struct loading loading = *whole->span->loading;
    struct span span = *whole->span;
    struct slide s = {&span, state, whole->job, whole->before};
    loading.cable = &cable;
    span.loading = &loading;
    double done = 0;
    double stride = 0;
    for (int stage = 0; stage < MOST_STAGES && done < 1 && (stage == 0 || stride > 1e-5); stage++) {
        double next = smaller(done + stride, 1);
        double shrunk = 1 + (taut - 1) * (1 - next * next);
        cable.material = (struct material){material.compliance * shrunk, material.growth * shrunk};
        struct arena_mark placed = arena_here(s.job->work);
        cut_placed(&s);
        bool closed = close_cut(&s, NULL);
        arena_release(s.job->work, placed);
        vec3 force = span_force_from(state);
        bool found = closed && slide_by_newton(&s, &force);
        if (s.job->stopped || (found && !clamp_and_close(&s, force))) {
            return false;
        }
        done = found ? next : done;
        stride = stage == 0 ? 0.05 : stride * (found ? 1.5 : 0.25);
    }
    return done == 1;
}

/* The last resort, for answers that do not connect with the taut cable: the loads are clamped
 * where the march puts them, and Newton starts again part of the way to the force this gives. */
static bool relax(const struct slide *s, vec3 force) {
    double change = 0;
    for (int round = 0; round < MOST_ROUNDS && !s->job->stopped; round++) {
        if (!clamp_and_close(s, force)) {
            return false;
        }
        vec3 step = vec_sub(span_force_from(s->state), force);
        change = vec_norm(step) / force_scale(s);
        force = vec_step(force, 0.5, step);
        if (settle(s, force)) {
            return true;
        }
    }
    s->state->warm = false;
    return job_fail(s->job, NO_CONVERGENCE,
                    "the loads placed by station or per span do not settle (residual %.3g); place "
                    "them by s",
                    change);
}

static void place_roughly(const struct slide *s) {
    arena_release(s->job->work, s->before);
    s->state->placed = span_rough_track(s->span, s->job);
    cut_placed(s);
}

bool span_solve_length(const struct span *span, struct span_state *state, struct job *job) {
    struct slide s = {span, state, job, arena_here(job->work)};
    place_roughly(&s);
    if (!span_slides(span) || state->chain.load == 0) {
        return close_cut(&s, NULL);
    }
    if (!close_cut(&s, NULL)) {
        return false;
    }
    if (settle(&s, span_force_from(state))) {
        return true;
    }
    place_roughly(&s);
    state->warm = false;
    return let_out(&s) || relax(&s, span_force_from(state));
}
