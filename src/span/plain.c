/* With L the length after thermal growth g, w the weight per unstrained length l, and
 *
 *     a = run / L,   b = rise / L,   c = w l / (2 EA g),
 *     p = sinh u / (c + u),   q = tanh u / (c + tanh u),
 *
 * the span closes where (a p)^2 + (b q)^2 = 1. The left side rises with u, which is half the
 * change of asinh(slope) from end to end. The pull on the first end is then
 *
 *     across = w run / (2 g (c + u)),   up = w rise / (2 g (c + tanh u)) - w l / 2.
 *
 * In a taut span p, q and a^2 + b^2 are all near 1, so each is carried as its distance from 1. */
#include "span/plain.h"

#include <stdint.h>
#include <string.h>

#include "numeric/root.h"

/* Below this fraction a run, or a weight's stretch, changes no digit of the answer. */
#define NEGLIGIBLE 1e-60

struct equation {
    double aa, bb, c; /* a^2, b^2, c */
    double slack;     /* 1 - a^2 - b^2 */
};

struct hyperbolic {
    double sinh_excess; /* sinh u - u */
    double cosh_excess; /* cosh u - 1 */
};

struct trial {
    double value; /* (a p)^2 + (b q)^2 - 1 */
    double step;  /* Halley's */
    double tanh;
};

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double from_bits(uint64_t bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The leading 26 bits, whose square is exact. */
static double head_of(double value) {
    return from_bits(bits_of(value) & ~(uint64_t)0x7ffffff);
}

/* length^2 - run^2 - rise^2, good to rounding even when it all but cancels. */
static double squared_slack(double length, double run, double rise) {
    double major = larger(run, fabs(rise));
    double minor = smaller(run, fabs(rise));
    double l = head_of(length);
    double m = head_of(major);
    double n = head_of(minor);
    double tails = (length - l) * (length + l) - (major - m) * (major + m);
    return ((l * l - m * m) - n * n) + (tails - (minor - n) * (minor + n));
}

/* Taylor series at u / 4, doubled twice. Every term is positive, so nothing cancels. */
static inline struct hyperbolic hyperbolic_at(double u) {
    if (u > 7) {
        double rising = exp(u) / 2;
        double falling = 0.25 / rising;
        return (struct hyperbolic){rising - falling - u, rising + falling - 1};
    }
    double x = u / 4;
    double y = x * x;
    double y2 = y * y;
    double y4 = y2 * y2;
    double odd = (1 / 6.0 + y * (1 / 120.0)) + y2 * (1 / 5040.0 + y * (1 / 362880.0)) +
                 y4 * ((1 / 39916800.0 + y * (1 / 6227020800.0)) +
                       y2 * (1 / 1307674368000.0 + y * (1 / 355687428096000.0)) +
                       y4 * (1 / 121645100408832000.0 + y * (1 / 51090942171709440000.0)));
    double even = (1 / 2.0 + y * (1 / 24.0)) + y2 * (1 / 720.0 + y * (1 / 40320.0)) +
                  y4 * ((1 / 3628800.0 + y * (1 / 479001600.0)) +
                        y2 * (1 / 87178291200.0 + y * (1 / 20922789888000.0)) +
                        y4 * (1 / 6402373705728000.0 + y * (1 / 2432902008176640000.0)));
    struct hyperbolic h = {x * y * odd, y * even};
    for (int doubling = 0; doubling < 2; doubling++) {
        double sine = x + h.sinh_excess;
        h = (struct hyperbolic){2 * (h.sinh_excess + sine * h.cosh_excess), 2 * sine * sine};
        x *= 2;
    }
    return h;
}

static inline struct trial try_at(const struct equation *e, double u) {
    struct hyperbolic h = hyperbolic_at(u);
    double sine = u + h.sinh_excess;
    double cosine = 1 + h.cosh_excess;
    double p_scale = 1 / (e->c + u);
    double q_scale = 1 / (e->c * cosine + sine);
    double p = sine * p_scale;
    double q = sine * q_scale;
    double p_excess = (h.sinh_excess - e->c) * p_scale;
    double q_lack = e->c * cosine * q_scale;
    double value = e->slack > -1 ? e->aa * p_excess * (p + 1) - e->bb * q_lack * (q + 1) - e->slack
                                 : e->aa * p * p + e->bb * q * q - 1;

    /* First and second derivatives; `slope` and `bend` are half those of the value. */
    double p1 = (h.cosh_excess - p_excess) * p_scale;
    double p2 = (sine - 2 * p1) * p_scale;
    double q1 = e->c * q_scale * q_scale;
    double q2 = -2 * q1 * (e->c * sine + cosine) * q_scale;
    double slope = e->aa * p * p1 + e->bb * q * q1;
    double bend = e->aa * (p1 * p1 + p * p2) + e->bb * (q1 * q1 + q * q2);
    return (struct trial){value, -value * slope / (2 * slope * slope - value * bend / 2),
                          sine / cosine};
}

/* To 7%, by scaling the exponent. */
static double rough_two_thirds_power(double value) {
    return from_bits(bits_of(value) / 3 * 2 + (uint64_t)0x154f4000 * 0x100000000);
}

/* A shallow span has v^3 - beta v - gamma = 0, with v^2 / 3 = (sinh u / u)^2 - 1. */
static double first_guess(const struct equation *e) {
    double scale = 3 / e->aa;
    double beta = e->slack * scale;
    double gamma = 2 * e->c * (e->aa + e->bb) * scale;
    double power = rough_two_thirds_power(gamma);
    double loose = sqrt(fabs(beta) + power);
    double tight = gamma / sqrt(beta * beta + power * power);
    double v = beta > 0 ? loose : tight;
    v = (2 * v * v * v + gamma) / (3 * v * v - beta);
    if (v > 100) {
        double y = log(1.1547 * v);
        return y + log(y + log(y + log(y)));
    }
    /* A fit of u(v), good to 1% and to 0.01. */
    return v * (1 + v * (0.84793 + v * 0.0239002)) /
           ((1 + v * 0.788683) + v * v * (0.194622 + v * 0.00287015));
}

/* Halley's error is the cube of its last step, so a step of 4e-6 is the last one needed. */
static inline bool converge(const struct equation *e, double *u, double *tanh_u) {
    for (int iteration = 0; iteration < 5; iteration++) {
        struct trial trial = try_at(e, *u);
        double size = fabs(trial.step) / smaller(*u, 1);
        if (!(size < 0.7)) {
            return false;
        }
        *u += trial.step;
        if (size < 4e-6) {
            double t = trial.tanh;
            *tanh_u = t + (1 - t * t) * trial.step * (1 - t * trial.step);
            return fabs(trial.value) < 1e-3;
        }
    }
    return false;
}

static double value_at_exp(void *context, double log_u) {
    return asinh(try_at(context, exp(log_u)).value);
}

/* For the spans that the first guess misses: a bracket on log u, which cannot fail. */
static void search(struct equation *e, double *u, double *tanh_u) {
    struct function f = {value_at_exp, e};
    struct probe low = probe_at(f, log(1e-130));
    struct probe high = probe_at(f, log(1 + log(2 * (e->c + 1000) / smaller(1, sqrt(e->aa)))));
    bool found = low.value <= 0 && high.value >= 0 && root_narrow(f, &low, &high, DBL_EPSILON);
    *u = found ? exp(low.x) : (double)NAN;
    *tanh_u = tanh(*u);
    double step = try_at(e, *u).step;
    if (fabs(step) < 1e-12 * *u) {
        *u += step;
        *tanh_u = tanh(*u);
    }
}

/* Straight if it is stretched past what its own weight would stretch it; else it hangs folded
 * on the load's line, or is weightless and carries nothing. */
static struct plain_force straight_or_folded(double run, double rise, double length,
                                             struct material material, double weight) {
    double grown = material.growth * length;
    double chord = hypot(run, rise);
    double stretch = -squared_slack(grown, run, rise) / (grown + chord);
    double half = weight * length / 2;
    double own_stretch = half * material.compliance * length;
    if (stretch > own_stretch && material.compliance > 0) {
        double density = stretch / (material.compliance * length) / chord;
        return (struct plain_force){density * run, density * rise - half};
    }
    return (struct plain_force){0, half * rise / (grown + own_stretch) - half};
}

struct plain_force plain_span(double run, double rise, double length, struct material material,
                              double weight) {
    double grown = material.growth * length;
    double half = weight * length / 2;
    double scale = 1 / (grown * grown);
    struct equation e = {run * run * scale, rise * rise * scale,
                         half * material.compliance * length * grown * scale,
                         squared_slack(grown, run, rise) * scale};
    if (weight == 0 || e.aa < square(NEGLIGIBLE) || e.c < -e.slack * NEGLIGIBLE) {
        return straight_or_folded(run, rise, length, material, weight);
    }
    double u = first_guess(&e);
    double tanh_u = 0;
    if (!(u > 0 && converge(&e, &u, &tanh_u))) {
        search(&e, &u, &tanh_u);
    }
    double density = half * grown * scale;
    return (struct plain_force){density * run / (e.c + u), density * rise / (e.c + tanh_u) - half};
}
