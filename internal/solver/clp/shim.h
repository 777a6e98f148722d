// A C face for ClpSimplex. CLP's own C interface lets C++ exceptions escape and
// cannot be interrupted. Functions that return int give -1 if CLP threw.
#ifdef __cplusplus
extern "C" {
#endif

typedef struct lp lp;

lp *lp_new(void);
void lp_free(lp *m);
void lp_interrupt(lp *m);
int lp_clear(lp *m);

int lp_add_rows(lp *m, int n, const double *lo, const double *hi, const int *starts, const int *index, const double *value);
int lp_add_columns(lp *m, int n, const double *lo, const double *hi, const double *cost, const int *starts, const int *index,
                   const double *value);
int lp_delete_rows(lp *m, int n, const int *which);
int lp_delete_columns(lp *m, int n, const int *which);
void lp_set_bounds(lp *m, int column, double lo, double hi);
void lp_set_cost(lp *m, int column, double cost);

// lp_solve runs the dual simplex if dual is not 0.
int lp_solve(lp *m, int dual, int max_iterations);
// lp_status returns CLP's status, where -1 means unknown and is no exception.
int lp_status(lp *m);
int lp_iterations(lp *m);
double lp_objective(lp *m);
void lp_read(lp *m, double *values, double *reduced_costs, double *duals);

// A basis is one status byte for each column, then one for each row.
void lp_get_basis(lp *m, unsigned char *status);
int lp_set_basis(lp *m, const unsigned char *status);

#ifdef __cplusplus
}
#endif
