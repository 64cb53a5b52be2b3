/* A span of known length. Loads placed by station or per span slide as the shape changes; that
 * problem has no energy, so Newton's method on the march is damped by the size of its own next
 * step, and is started and finished with the loads clamped, where convergence is certain. */
#include "span/span.h"

enum { MOST_STEPS = 40, MOST_CUTS = 12, MOST_ROUNDS = 60 };

struct track span_rough_track(const struct span *span, struct job *job) {
    loading_cover(span->loading, span->window.start + span->window.length, job);
    return span->loading->slides ? span_place_evenly(span, job->work) : span->loading->by_s;
}

static bool close_placed(const struct span *span, const vec3 *force_from, struct span_state *state,
                         struct job *job) {
    state->chain =
        chain_cut(span->loading->cable->material, state->placed, span->window, job->work);
    vec3 start = force_from ? *force_from : vec_add(state->mean, state->chain.mean);
    state->warm = chain_close(&state->chain, span->chord, force_from || state->warm ? &start : NULL,
                              &state->closure, job);
    state->mean = vec_sub(state->closure.hang.force, state->chain.mean);
    return state->warm;
}

static struct marched march(const struct span *span, vec3 force, double smoothing,
                            struct job *job) {
    job->evaluations++;
    return span_march(span, force, smoothing, NULL, NULL);
}

/* `scale` is the size of the forces. `*force` changes only on success. */
static bool slide_by_newton(const struct span *span, vec3 *force, double smoothing, double scale,
                            struct job *job) {
    double length = span->window.length;
    double last_gap = HUGE_VAL;
    vec3 current = *force;
    struct marched here = march(span, current, smoothing, job);
    for (int count = 0; count < MOST_STEPS; count++) {
        vec3 gap = vec_sub(span->chord, here.end);
        vec3 step = mat_solve(&here.flexibility, gap);
        double size = vec_norm(gap) / larger(length, vec_norm(span->chord));
        if (!job_step(job, size) || !vec_is_finite(step)) {
            return false;
        }
        bool small_step = vec_norm(step) <= job->tolerance * scale && size <= job->tolerance;
        if (small_step || size <= 2 * DBL_EPSILON || (size <= 1e-12 && size > last_gap / 2)) {
            *force = small_step ? vec_add(current, step) : current;
            return true;
        }
        last_gap = size;
        double fraction = 1;
        for (int cut = 0;; cut++) {
            if (cut == MOST_CUTS) {
                return false;
            }
            struct marched next = march(span, vec_step(current, fraction, step), smoothing, job);
            vec3 next_gap = vec_sub(span->chord, next.end);
            if (size <= 1e-12 || vec_norm(next_gap) < (1 - fraction / 4) * vec_norm(gap) ||
                vec_norm(mat_solve(&here.flexibility, next_gap)) <
                    (1 - fraction / 4) * vec_norm(step)) {
                current = vec_step(current, fraction, step);
                here = next;
                break;
            }
            fraction /= 3;
        }
    }
    return false;
}

/* Where Newton fails, the loads are clamped where the march puts them, and it starts again from
 * part of the way to the force that this gives. */
static bool slide(const struct span *span, struct span_state *state, struct arena_mark before,
                  struct job *job) {
    vec3 force = span_force_from(state);
    double change = 0;
    for (int round = 0; round < MOST_ROUNDS && !job->stopped; round++) {
        double scale = vec_norm(state->mean) + state->chain.load;
        double smoothing =
            larger(state->closure.hang.smoothing, WALK_SMOOTHING * state->chain.load);
        bool found = slide_by_newton(span, &force, smoothing, scale, job);
        arena_release(job->work, before);
        span_march(span, force, smoothing, &state->placed, job->work);
        if (!close_placed(span, &force, state, job)) {
            return false;
        }
        vec3 step = vec_sub(span_force_from(state), force);
        change = vec_norm(step) / scale;
        if (found) {
            return true;
        }
        force = vec_step(force, round == 0 ? 1 : 0.5, step);
    }
    state->warm = false;
    return job_fail(job, NO_CONVERGENCE,
                    "the loads placed by station or per span do not settle (residual %.3g)",
                    change);
}

bool span_solve_length(const struct span *span, struct span_state *state, struct job *job) {
    struct arena_mark before = arena_here(job->work);
    bool slides = span->loading->slides && !vec_is_zero(vec_in_plan(span->chord));
    state->placed = span_rough_track(span, job);
    if (!close_placed(span, NULL, state, job)) {
        return false;
    }
    return !slides || state->chain.load == 0 || slide(span, state, before, job);
}
