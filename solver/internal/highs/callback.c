//go:build cgo && (linux || darwin) && (amd64 || arm64)

#include "api.h"
#include "_cgo_export.h"

enum { simplex_interrupt = 1, ipm_interrupt = 2, mip_solution = 3, mip_interrupt = 6 };

// The simplex calls this at every iteration, so that case stays out of Go.
static void callback(int kind, const char *message, const void *out, void *in, void *data) {
	bdmst_watch *watch = data;
	if (kind == mip_solution) {
		double *values = (double *)Highs_getCallbackDataOutItem(out, "mip_solution");
		if (watch->observer && values) bdmstSolution(watch->observer, values);
		return;
	}
	if (kind == mip_interrupt && watch->observer) {
		bdmstProgress(watch->observer, *(const double *)Highs_getCallbackDataOutItem(out, "mip_dual_bound"),
			*(const int64_t *)Highs_getCallbackDataOutItem(out, "mip_node_count"));
	}
	// user_interrupt is the first field. HiGHS never clears it, so always write it.
	if (in) *(int *)in = __atomic_load_n(&watch->stop, __ATOMIC_RELAXED);
}

void bdmst_attach(void *highs, bdmst_watch *watch) {
	Highs_setCallback(highs, callback, watch);
	Highs_startCallback(highs, simplex_interrupt);
	Highs_startCallback(highs, ipm_interrupt);
	Highs_startCallback(highs, mip_solution);
	Highs_startCallback(highs, mip_interrupt);
}

void bdmst_set_stop(bdmst_watch *watch, int stop) { __atomic_store_n(&watch->stop, stop, __ATOMIC_RELAXED); }
