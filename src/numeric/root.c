#include "numeric/root.h"

#include "numeric/vec.h"

enum { MOST_STEPS = 300 };

/* Where to look next, as a fraction of the way from `a` to `b`: inverse quadratic interpolation
 * where the three probes show it to be monotone, else halfway (Chandrupatla's test). */
static double next_fraction(struct probe a, struct probe b, struct probe c) {
    double place = (a.x - b.x) / (c.x - b.x);
    double height = (a.value - b.value) / (c.value - b.value);
    if (!(square(height) < place && square(1 - height) < 1 - place)) {
        return 0.5;
    }
    return a.value / (b.value - a.value) * c.value / (b.value - c.value) +
           (c.x - a.x) / (b.x - a.x) * a.value / (c.value - a.value) * b.value /
               (c.value - b.value);
}

bool root_narrow(struct function f, struct probe *best, struct probe *other, double width) {
    struct probe a = *best;
    struct probe b = *other;
    double fraction = a.value / (a.value - b.value);
    for (int step = 0; step < MOST_STEPS && a.value != 0 && b.value != 0; step++) {
        double margin = (width / 2 + DBL_EPSILON * larger(fabs(a.x), fabs(b.x))) / fabs(b.x - a.x);
        if (!(margin < 0.5)) {
            break;
        }
        fraction = isfinite(fraction) ? clamp(fraction, margin, 1 - margin) : 0.5;
        struct probe next = probe_at(f, a.x + fraction * (b.x - a.x));
        if (isnan(next.value)) {
            return false;
        }
        struct probe dropped = a;
        if ((next.value > 0) != (a.value > 0)) {
            dropped = b;
            b = a;
        }
        a = next;
        fraction = next_fraction(a, b, dropped);
    }
    bool nearer = fabs(a.value) <= fabs(b.value);
    *best = nearer ? a : b;
    *other = nearer ? b : a;
    return true;
}

bool minimum_narrow(struct function f, double sign, double low, double high, struct probe *best,
                    double width) {
    const double golden = 0.381966011250105;
    for (int step = 0; step < MOST_STEPS && high - low > width && sign * best->value >= 0; step++) {
        bool rightward = high - best->x > best->x - low;
        struct probe next = probe_at(f, best->x + golden * ((rightward ? high : low) - best->x));
        if (isnan(next.value)) {
            return false;
        }
        if (sign * next.value < sign * best->value) {
            *(rightward ? &low : &high) = best->x;
            *best = next;
        } else {
            *(rightward ? &high : &low) = next.x;
        }
    }
    return true;
}
