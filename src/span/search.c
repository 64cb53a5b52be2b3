/* The search walks from a taut cable toward a slack one until it passes the target, so it meets
 * the shallow root first. It walks in a nominal tension t, with the length of the shallow cable,
 *
 *     L = chord sqrt(1 + (spread / t)^2) / (growth + t / EA),
 *
 * so that each step changes the forces by a like amount however stiff the cable is. */
#include "span/search.h"

enum { MOST_STEPS = 240 };

#define STEP_RATIO 1.5
#define LONGEST 1e7 /* times the chord */

struct hunt {
    const struct search *search;
    struct job *job;
    double chord;
    struct probe nearest;
};

const char *target_name(enum target_kind kind) {
    static const char *const NAMES[] = {"length", "sag", "horizontal_tension", "tension"};
    return NAMES[kind];
}

bool target_fits_chord(struct target target, vec3 chord, struct job *job) {
    bool needs_plan = target.kind == TARGET_SAG || target.kind == TARGET_HORIZONTAL_TENSION;
    if (needs_plan && vec_is_zero(vec_in_plan(chord))) {
        return job_fail(job, UNREACHABLE,
                        "%s has no meaning on a vertical chord; give length or tension",
                        target_name(target.kind));
    }
    return true;
}

static double sense_of(const struct hunt *hunt) {
    return hunt->search->target.kind == TARGET_SAG || hunt->chord == 0 ? -1 : 1;
}

/* Relative, and positive where the cable is too short. */
static double miss_at(void *context, double length) {
    struct hunt *hunt = context;
    const struct search *search = hunt->search;
    hunt->job->quiet++;
    double value = search->measure.call(search->measure.context, length);
    hunt->job->quiet--;
    double miss = sense_of(hunt) * (value / search->target.value - 1);
    if (isnan(miss) || !job_step(hunt->job, fabs(miss))) {
        return NAN;
    }
    if (fabs(miss) < fabs(hunt->nearest.value)) {
        hunt->nearest = (struct probe){length, miss};
    }
    return fabs(miss) <= larger(1e-5 * hunt->job->tolerance, 2 * DBL_EPSILON) ? 0 : miss;
}

static double length_at(const struct hunt *hunt, double tension) {
    const struct search *search = hunt->search;
    struct material material = search->material;
    double length = hunt->chord * hypot(1, search->spread / tension) /
                    (material.growth + tension * material.compliance);
    if (hunt->chord == 0) {
        length = search->target.value / tension;
    } else if (material.compliance == 0) {
        length = larger(length, hunt->chord / material.growth * (1 + 16 * DBL_EPSILON));
    }
    return larger(length, search->shortest);
}

/* On the taut side of the answer, if the estimate is any good. */
static double first_tension(const struct hunt *hunt) {
    const struct search *search = hunt->search;
    double value = search->target.value;
    double secant = hunt->chord / vec_norm(vec_in_plan(search->chord));
    switch (search->target.kind) {
    case TARGET_SAG:
        return 0.55 * search->spread * hunt->chord * secant / value;
    case TARGET_HORIZONTAL_TENSION:
        return 1.2 * value * secant;
    default:
        return hunt->chord == 0 ? value : value + 2 * search->load;
    }
}

static bool settle_for_nearest(const struct hunt *hunt, double *length) {
    const struct search *search = hunt->search;
    const char *name = target_name(search->target.kind);
    double limit = search->target.value * (1 + sense_of(hunt) * hunt->nearest.value);
    const char *side = limit > search->target.value ? "least" : "greatest";
    *length = hunt->nearest.x;
    if (fabs(hunt->nearest.value) <= hunt->job->tolerance) {
        return true; /* the target is the limit itself */
    }
    if (*length == search->shortest) {
        return job_fail(hunt->job, UNREACHABLE,
                        "%s = %.10g is out of reach: a load at s = %.10g needs at least that "
                        "length, so the %s possible is %.10g",
                        name, search->target.value, search->shortest, side, limit);
    }
    return job_fail(hunt->job, UNREACHABLE,
                    "%s = %.10g is out of reach: the %s possible is %.10g, at length %.10g", name,
                    search->target.value, side, limit, *length);
}

static bool differ(struct probe a, struct probe b) {
    return a.value == 0 || b.value == 0 || (a.value > 0) != (b.value > 0);
}

static bool narrow(struct function miss, struct probe a, struct probe b, double *length) {
    bool found = root_narrow(miss, &a, &b, 0);
    *length = found ? a.x : 0;
    return found;
}

static bool walk_slacker(struct hunt *hunt, double tension, struct probe here, double *length) {
    struct function miss = {miss_at, hunt};
    double natural = larger(hunt->chord > 0 ? hunt->chord : here.x, hunt->search->shortest);
    struct probe before = here;
    for (int step = 0; step < MOST_STEPS && here.x < LONGEST * natural; step++) {
        tension /= STEP_RATIO;
        double x = length_at(hunt, tension);
        if (x <= here.x * (1 + 8 * DBL_EPSILON)) {
            continue;
        }
        struct probe next = probe_at(miss, x);
        if (isnan(next.value)) {
            return false;
        }
        if (differ(here, next)) {
            return narrow(miss, here, next, length);
        }
        bool receding = fabs(next.value) > fabs(here.value);
        if (receding && fabs(here.value) <= fabs(before.value)) {
            /* The target may be met only in a dip between two steps. */
            struct probe dip = here;
            double width = 1e-7 * (next.x - before.x) + 4 * DBL_EPSILON * next.x;
            if (!minimum_narrow(miss, copysign(1, here.value), before.x, next.x, &dip, width)) {
                return false;
            }
            if (differ(before, dip)) {
                return narrow(miss, before, dip, length);
            }
        }
        if (receding && x > 4 * natural) {
            break;
        }
        before = here;
        here = next;
    }
    return settle_for_nearest(hunt, length);
}

bool search_length(const struct search *search, double *length, struct job *job) {
    struct hunt hunt = {search, job, vec_norm(search->chord), {0, HUGE_VAL}};
    struct function miss = {miss_at, &hunt};
    *length = 0;
    if (search->target.kind == TARGET_SAG && search->spread == 0) {
        return job_fail(job, UNREACHABLE,
                        "sag = %.10g is out of reach: with no load across its chord the cable is "
                        "straight (sag 0) or slack",
                        search->target.value);
    }
    double tension = first_tension(&hunt);
    struct probe here = probe_at(miss, length_at(&hunt, tension));
    for (int step = 0; step < MOST_STEPS && here.value < 0; step++) {
        double x = length_at(&hunt, 2 * tension);
        if (x == search->shortest && x == here.x) {
            break;
        }
        tension *= 2;
        struct probe next = x < here.x ? probe_at(miss, x) : here;
        if (next.value >= 0) {
            return narrow(miss, next, here, length);
        }
        here = next;
    }
    if (here.value == 0) {
        *length = here.x;
        return true;
    }
    return !isnan(here.value) && walk_slacker(&hunt, tension, here, length);
}
