#include "models/model.hpp"

#include <array>

#include "base/text.hpp"

namespace seedwise {

extern const SpreadingModel kIndependentCascade;
extern const SpreadingModel kLinearThreshold;
extern const SpreadingModel kSir;

std::span<const SpreadingModel* const> spreading_models() {
  static constexpr std::array kModels{&kIndependentCascade, &kLinearThreshold, &kSir};
  return kModels;
}

std::string_view to_string(Model model) { return spreading_model(model).name; }

Model parse_model(std::string_view name) { return parse_name<Model>(name, spreading_models().size(), "model"); }

}  // namespace seedwise
