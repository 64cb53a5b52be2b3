#include "numeric/job.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool job_step(struct job *job, double residual) {
    if (job->stopped) {
        return false;
    }
    residual = isfinite(residual) ? residual : HUGE_VAL;
    bool counts = job->quiet == 0;
    if (counts && job->max_iterations > 0 && job->iterations >= job->max_iterations) {
        job_fail(job, NO_CONVERGENCE, "no convergence within max_iterations = %ld (residual %.3g)",
                 job->max_iterations, residual);
        job->stopped = true;
        return false;
    }
    job->iterations += counts;
    if (job->report && !job->report(job, residual)) {
        job_fail(job, CANCELLED, "cancelled at iteration %ld", job->iterations);
        job->stopped = true;
    }
    return !job->stopped;
}

bool job_fail(struct job *job, enum failure_code code, const char *format, ...) {
    if (!job->stopped) {
        va_list arguments;
        va_start(arguments, format);
        job->failure.code = code;
        (void)vsnprintf(job->failure.message, sizeof job->failure.message, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool job_recall(struct job *job, const struct failure *failure) {
    if (!job->stopped) {
        job->failure = *failure;
    }
    return false;
}

bool job_blame(struct job *job, const char *subject) {
    struct failure cause = job->failure;
    if (cause.code != CANCELLED) {
        (void)snprintf(job->failure.message, sizeof cause.message, "%.110s: %.285s", subject,
                       cause.message);
    }
    return false;
}

bool job_overflow(struct job *job) {
    return job_fail(job, NO_CONVERGENCE,
                    "the numbers overflow; choose units that bring them nearer to 1");
}
