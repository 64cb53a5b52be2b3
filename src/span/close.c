/* The end-to-end vector is the gradient of the complementary energy C(R), which is convex, so
 * Newton's method with a line search on C(R) - R.chord converges from anywhere. C has a kink
 * where a piece's tension vanishes; if Newton labours there, the kink is smoothed and the
 * smoothing taken away step by step. */
#include "span/close.h"

#include "span/plain.h"

enum { DIRECT_STEPS = 14, STAGE_STEPS = 12, FINAL_STEPS = 200, MOST_CUTS = 80 };

struct newton {
    struct chain *chain;
    vec3 chord;
    struct job *job;
    vec3 force;
    double smoothing;
    struct response response;
    double residual;
};

bool span_can_close(struct material material, double length, double chord,
                    bool (*bent)(const void *context), const void *context, struct job *job) {
    double grown = material.growth * length;
    if (material.compliance > 0 || grown > chord * (1 + TAUT_MARGIN)) {
        return true;
    }
    if (grown < chord * (1 - TAUT_MARGIN) || bent(context)) {
        return job_fail(job, UNREACHABLE,
                        "an inextensible cable of length %.10g cannot reach: the length must "
                        "exceed the chord, %.10g",
                        length, chord / material.growth);
    }
    return job_fail(job, INDETERMINATE,
                    "an inextensible cable exactly as long as its chord, %.10g, can hold any "
                    "tension; give it a finite EA, or a tension in place of the length",
                    length);
}

static bool is_bent(const void *context) {
    const struct newton *n = context;
    double across = 0;
    double along = 0;
    chain_spread(n->chain, vec_unit(n->chord), &across, &along);
    return across > TAUT_MARGIN * along;
}

static vec3 plain_force(const struct chain *chain, vec3 chord) {
    const struct piece *piece = chain->pieces;
    vec3 across = vec_across(chord, piece->load.axis);
    struct plain_force force = plain_span(vec_norm(across), -vec_dot(chord, piece->load.axis),
                                          piece->length, chain->material, piece->load.rate);
    vec3 pull = vec_step(vec_scale(vec_unit(across), force.across), -force.up, piece->load.axis);
    return vec_add(piece->carried, pull);
}

/* The plain span's load has the same spread across and along the chord. */
vec3 chain_guess(const struct chain *chain, vec3 chord) {
    vec3 direction = vec_unit(chord);
    double across = 0;
    double along = 0;
    chain_spread(chain, direction, &across, &along);
    double spread = hypot(across, along);
    double length = chain->window.length;
    double weight = sqrt(12) * spread / length;
    double reach = vec_norm(chord);
    struct plain_force force =
        plain_span(spread > 0 ? reach * across / spread : reach,
                   spread > 0 ? reach * along / spread : 0, length, chain->material, weight);
    double mean = hypot(force.across, force.up + weight * length / 2);
    return vec_step(chain->mean, isfinite(mean) ? mean : spread, direction);
}

static void evaluate(struct newton *n) {
    n->job->evaluations++;
    n->response = chain_respond(n->chain, n->force, n->smoothing);
}

static double merit(const struct newton *n) {
    return n->response.energy - vec_dot(n->force, n->chord);
}

/* Returns the fraction of the step that was taken: 0 if none lowers the merit. */
static double search_line(struct newton *n, vec3 step, double slope) {
    struct newton from = *n;
    double terms = 16 + sqrt((double)n->chain->count) + (n->chain->curved ? 1000 : 0);
    double noise = terms * DBL_EPSILON * (n->response.energy + fabs(vec_dot(n->force, n->chord)));
    double fraction = 1;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
        n->force = vec_step(from.force, fraction, step);
        evaluate(n);
        double rise = merit(n) - merit(&from);
        if (rise <= 1e-4 * fraction * slope + noise) {
            return fraction;
        }
        double lowest = -slope * fraction / (2 * (rise - slope * fraction));
        fraction *= isfinite(lowest) ? clamp(lowest, 0.1, 0.5) : 0.1;
    }
    *n = from;
    return 0;
}

/* True once converged. A `rough` run is content with a full step. */
static bool iterate(struct newton *n, int most_steps, bool rough) {
    double length = n->chain->window.length;
    double last_gap = HUGE_VAL;
    evaluate(n);
    for (int count = 0; count < most_steps; count++) {
        chain_rebase(n->chain, &n->force, n->response.least);
        vec3 gap = vec_sub(n->response.end, n->chord);
        vec3 step = vec_scale(sym_apply(sym_invert(n->response.flexibility), gap), -1);
        double size = vec_norm(gap);
        n->residual = size / length;
        if (!job_step(n->job, n->residual) || !vec_is_finite(step)) {
            return false;
        }
        /* A taut cable closes its gap long before its force is right, so both are tested. */
        double noise = chain_noise(n->chain, &n->response, n->force);
        double tolerance = n->job->tolerance;
        double force = vec_norm(vec_sub(n->force, n->chain->mean)) + n->chain->load;
        bool small_step = vec_norm(step) <= tolerance * force;
        bool at_rounding = size <= noise / 4 || (size <= 8 * noise && size > last_gap / 2);
        if (at_rounding || (small_step && size <= tolerance * length)) {
            if (vec_norm(step) <= 1e-6 * n->response.least || (small_step && !at_rounding)) {
                n->force = vec_add(n->force, step);
            }
            return true;
        }
        last_gap = size;
        double taken = search_line(n, step, vec_dot(gap, step));
        if (taken == 0 || (rough && taken == 1 && vec_norm(step) <= n->response.least)) {
            return false;
        }
    }
    return false;
}

/* Tests exactly whether the weightless piece with the least tension is slack at the answer: it
 * is, if it is long enough to bridge what the other pieces leave of the chord. */
static bool goes_slack(const struct newton *n, double smoothing, struct closure *closure) {
    const struct chain *chain = n->chain;
    const struct piece *loosest = NULL;
    double least = HUGE_VAL;
    for (size_t i = 0; i < chain->count; i++) {
        const struct piece *piece = &chain->pieces[i];
        if (piece_is_weightless(piece) && vec_norm(vec_sub(n->force, piece->carried)) < least) {
            least = vec_norm(vec_sub(n->force, piece->carried));
            loosest = piece;
        }
    }
    if (!loosest) {
        return false;
    }
    struct hang hang = {loosest->carried, smoothing, 8 * DBL_EPSILON * chain->load + smoothing};
    double slack_length = 0;
    double gap = vec_norm(chain_slack_gap(chain, hang, n->chord, &slack_length));
    if (!(gap <= chain->material.growth * slack_length + TAUT_MARGIN * chain->window.length)) {
        return false;
    }
    *closure = (struct closure){hang, 0};
    return true;
}

static bool close_by_newton(struct newton *n, struct closure *closure) {
    const struct chain *chain = n->chain;
    double none = chain_least_smoothing(chain, vec_norm(vec_sub(n->force, chain->mean)));
    n->smoothing = none;
    if (goes_slack(n, none, closure)) {
        return job_step(n->job, 0);
    }
    bool closed = iterate(n, DIRECT_STEPS, false);
    if (!closed) {
        n->force = chain_guess(chain, n->chord);
        n->smoothing = vec_norm(vec_sub(n->force, chain->mean)) + chain->load;
        for (int stage = 0; stage < 30 && n->smoothing > none && !n->job->stopped; stage++) {
            iterate(n, STAGE_STEPS, true);
            if (goes_slack(n, none, closure)) {
                return !n->job->stopped;
            }
            n->smoothing = n->response.least > 100 * n->smoothing ? none : n->smoothing / 10;
        }
        n->smoothing = none;
        closed = iterate(n, FINAL_STEPS, false);
    }
    if (closed && n->response.least < 1e-9 * chain->load && goes_slack(n, none, closure)) {
        return true;
    }
    *closure = (struct closure){{n->force, none, 0}, n->residual};
    if (!closed && !isfinite(n->residual)) {
        return job_overflow(n->job);
    }
    return closed ||
           job_fail(n->job, NO_CONVERGENCE, "no convergence (residual %.3g)", n->residual);
}

bool chain_close(struct chain *chain, vec3 chord, const vec3 *start, struct closure *closure,
                 struct job *job) {
    struct newton n = {.chain = chain, .chord = chord, .job = job};
    if (!span_can_close(chain->material, chain->window.length, vec_norm(chord), is_bent, &n, job)) {
        return false;
    }
    if (chain->count > 1 || chain->curved) {
        n.force = start ? *start : chain_guess(chain, chord);
        return close_by_newton(&n, closure);
    }
    vec3 force = plain_force(chain, chord);
    double smoothing = chain_least_smoothing(chain, vec_norm(force));
    *closure = (struct closure){{force, smoothing, smoothing}, 0};
    return vec_is_finite(force) ? job_step(job, 0) : job_overflow(job);
}
