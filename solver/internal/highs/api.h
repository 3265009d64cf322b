// The part of HiGHS's C interface that this package calls. The library comes
// with the gohighs module, whose header is not on our include path.
#pragma once
#include <stdint.h>
#include <stdlib.h>

const char *Highs_version(void);
void *Highs_create(void);
void Highs_destroy(void *);
int Highs_run(void *);
int Highs_readModel(void *, const char *);
int Highs_writeSolution(const void *, const char *);
int Highs_clearSolver(void *);
int Highs_zeroAllClocks(const void *);
int Highs_addCols(void *, int, const double *, const double *, const double *, int, const int *, const int *, const double *);
int Highs_addRows(void *, int, const double *, const double *, int, const int *, const int *, const double *);
int Highs_deleteRowsByMask(void *, int *);
int Highs_changeColsBoundsBySet(void *, int, const int *, const double *, const double *);
int Highs_changeColsIntegralityByRange(void *, int, int, const int *);
int Highs_clearIntegrality(void *);
int Highs_setSolution(void *, const double *, const double *, const double *, const double *);
int Highs_setBoolOptionValue(void *, const char *, int);
int Highs_setIntOptionValue(void *, const char *, int);
int Highs_setDoubleOptionValue(void *, const char *, double);
int Highs_setStringOptionValue(void *, const char *, const char *);
int Highs_getIntInfoValue(const void *, const char *, int *);
int Highs_getInt64InfoValue(const void *, const char *, int64_t *);
int Highs_getDoubleInfoValue(const void *, const char *, double *);
int Highs_getSolution(const void *, double *, double *, double *, double *);
int Highs_getModelStatus(const void *);
int Highs_getNumCol(const void *);
int Highs_getNumRow(const void *);
int Highs_getNumNz(const void *);
double Highs_getObjectiveValue(const void *);
int Highs_setCallback(void *, void (*)(int, const char *, const void *, void *, void *), void *);
int Highs_startCallback(void *, int);
const void *Highs_getCallbackDataOutItem(const void *, const char *);

// What the callback knows of a solve. It lives in C memory.
typedef struct {
	int stop;
	uintptr_t observer; // a cgo.Handle, or 0
} bdmst_watch;

void bdmst_attach(void *highs, bdmst_watch *watch);
void bdmst_set_stop(bdmst_watch *watch, int stop);
