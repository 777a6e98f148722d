#include "shim.h"

#include <algorithm>
#include <atomic>
#include <memory>

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

namespace {

// Stopper ends a solve at the next pivot once the flag is up. CLP's own time
// limit counts the CPU time of every thread in the process.
class Stopper : public ClpEventHandler {
 public:
  explicit Stopper(const std::atomic<bool> *flag) : flag_(flag) {}
  int event(Event e) override { return e == endOfIteration && flag_->load(std::memory_order_relaxed) ? 0 : -1; }
  ClpEventHandler *clone() const override { return new Stopper(*this); }

 private:
  const std::atomic<bool> *flag_;
};

template <typename F>
int guarded(F body) {
  try {
    body();
    return 0;
  } catch (...) {
    return -1;
  }
}

}  // namespace

struct lp {
  std::atomic<bool> stop{false};
  std::unique_ptr<ClpSimplex> simplex;
};

lp *lp_new(void) {
  lp *m = nullptr;
  guarded([&] {
    auto fresh = std::make_unique<lp>();
    fresh->simplex = std::make_unique<ClpSimplex>();
    Stopper stopper(&fresh->stop);
    fresh->simplex->passInEventHandler(&stopper);
    fresh->simplex->setLogLevel(0);
    // Callers keep their coefficients near 1, and scaling anew for each of many
    // short solves costs more than it saves.
    fresh->simplex->scaling(0);
    // After a few pivots the basis need not be factorised again to confirm the optimum. No bound
    // rests on its accuracy.
    const unsigned int trustFewPivots = 2048;
    fresh->simplex->setSpecialOptions(trustFewPivots);
    m = fresh.release();
  });
  return m;
}

void lp_free(lp *m) { delete m; }

void lp_interrupt(lp *m) { m->stop = true; }

int lp_clear(lp *m) {
  const int start = 0;
  return guarded([&] { m->simplex->loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr); });
}

int lp_add_rows(lp *m, int n, const double *lo, const double *hi, const int *starts, const int *index, const double *value) {
  return guarded([&] {
    const int first = m->simplex->numberRows();
    m->simplex->addRows(n, lo, hi, starts, index, value);
    for (int i = 0; i < n; i++) m->simplex->setRowStatus(first + i, ClpSimplex::basic);
  });
}

int lp_add_columns(lp *m, int n, const double *lo, const double *hi, const double *cost, const int *starts, const int *index,
                   const double *value) {
  return guarded([&] {
    const int first = m->simplex->numberColumns();
    m->simplex->addColumns(n, lo, hi, cost, starts, index, value);
    for (int j = 0; j < n; j++) m->simplex->setColumnStatus(first + j, ClpSimplex::atLowerBound);
  });
}

int lp_delete_rows(lp *m, int n, const int *which) {
  return guarded([&] { m->simplex->deleteRows(n, which); });
}

int lp_delete_columns(lp *m, int n, const int *which) {
  return guarded([&] { m->simplex->deleteColumns(n, which); });
}

void lp_set_bounds(lp *m, int column, double lo, double hi) { m->simplex->setColumnBounds(column, lo, hi); }

void lp_set_cost(lp *m, int column, double cost) { m->simplex->setObjectiveCoefficient(column, cost); }

int lp_solve(lp *m, int dual, int max_iterations) {
  m->simplex->setMaximumIterations(max_iterations);
  return guarded([&] { dual ? m->simplex->dual() : m->simplex->primal(); });
}

int lp_status(lp *m) { return m->simplex->status(); }

int lp_iterations(lp *m) { return m->simplex->numberIterations(); }

double lp_objective(lp *m) { return m->simplex->objectiveValue(); }

void lp_read(lp *m, double *values, double *reduced_costs, double *duals) {
  const ClpSimplex &s = *m->simplex;
  std::copy_n(s.getColSolution(), s.numberColumns(), values);
  std::copy_n(s.getReducedCost(), s.numberColumns(), reduced_costs);
  std::copy_n(s.getRowPrice(), s.numberRows(), duals);
}

void lp_get_basis(lp *m, unsigned char *status) {
  const ClpSimplex &s = *m->simplex;
  // The bits above the lowest three are CLP's own working flags.
  for (int i = 0; i < s.numberColumns() + s.numberRows(); i++) status[i] = s.statusArray()[i] & 7;
}

int lp_set_basis(lp *m, const unsigned char *status) {
  return guarded([&] { m->simplex->copyinStatus(status); });
}
