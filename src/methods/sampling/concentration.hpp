#pragma once

#include <optional>

namespace seedwise::sampling {

/// Bounds on the chance that a sample is a hit, from whole sweeps of stratified samples.
///
/// Each holds with probability 1 - delta after every sweep at once, so the number and sizes of the sweeps may depend on
/// what the earlier ones showed. The proof: docs/guarantees.md.

/// An upper bound on `exact + samples * chance`, given only that `(1 - discount) * exact + hits <= total` and
/// `exact <= most_exact`.
/// Most of delta goes to tilts near `favoured`, which must be fixed before the first sweep. The best tilt is about the
/// relative width of the bound.
double most_expected_hits(double total, double most_exact, double samples, double delta,
                          std::optional<double> favoured = std::nullopt, double discount = 0);

/// The discount with which that is least, if the total with none has this `exact` part. It may depend on the samples.
double best_discount(double total, double exact, double samples, double delta, double favoured);

/// A lower bound on `samples * chance`, for when neither can be guessed.
double least_expected_hits(double hits, double samples, double delta);

/// A tighter one, given guesses.
class LeastExpectedHits {
 public:
  /// The bound is tightest near the guessed number of samples and chance, which must be fixed before the first sweep.
  LeastExpectedHits(double guessed_samples, double guessed_chance, double delta);

  [[nodiscard]] double operator()(double hits, double samples) const;

 private:
  double surprise_;
  double middle_tilt_;
};

}  // namespace seedwise::sampling
