// A variant takes the registers of its caller's instruction set, but runs on the active back end,
// and so gives the bits of the scalar function.
#include "c_interface/vector_variants.hpp"

#include "c_interface/common.hpp"
#include "pipefriction/detail/compiler.hpp"

#ifdef PIPEFRICTION_VECTOR_ABI

namespace pipefriction::c_interface {
namespace {

// Not inlined, or it would be compiled for the variant's instruction set.
template <std::size_t Count>
PIPEFRICTION_NOINLINE void on_lanes(const Spec Defaults::* model, double (*scalar)(double, double),
                                    const double* reynolds, const double* roughness,
                                    double* factors) {
  constexpr auto kernel = Count == 2   ? &Backend::two_lanes
                          : Count == 4 ? &Backend::four_lanes
                                       : &Backend::eight_lanes;
  const Defaults* shared = defaults();
  if (shared == nullptr ||
      !(shared->backend.*kernel)(shared->*model, reynolds, roughness, factors)) {
    std::transform(reynolds, reynolds + Count, roughness, factors, scalar);
  }
}

}  // namespace
}  // namespace pipefriction::c_interface

#define FOR_EACH_ABI(action, ...)                                    \
  action(b, 2, "sse2", __VA_ARGS__) action(c, 4, "avx", __VA_ARGS__) \
      action(d, 4, "avx2", __VA_ARGS__) action(e, 8, "avx512f", __VA_ARGS__)
#define FOR_EACH_VARIANT(action) \
  FOR_EACH_ABI(action, pf_friction_factor, model) FOR_EACH_ABI(action, pf_colebrook, colebrook)

#define DEFINE(letter, count, isa, function, model)                                 \
  extern "C" PIPEFRICTION_VARIANT(isa) PIPEFRICTION_VECTOR(count)                   \
      _ZGV##letter##N##count##vv_##function(PIPEFRICTION_VECTOR(count) reynolds,    \
                                            PIPEFRICTION_VECTOR(count) roughness) { \
    using namespace pipefriction::c_interface;                                      \
    alignas(64) std::array<std::array<double, max_lanes>, 3> lanes;                 \
    std::memcpy(lanes[0].data(), &reynolds, sizeof reynolds);                       \
    std::memcpy(lanes[1].data(), &roughness, sizeof roughness);                     \
    on_lanes<count>(&Defaults::model, function, lanes[0].data(), lanes[1].data(),   \
                    lanes[2].data());                                               \
    std::memcpy(&reynolds, lanes[2].data(), sizeof reynolds);                       \
    return reynolds;                                                                \
  }
FOR_EACH_VARIANT(DEFINE)  // NOLINT(bugprone-reserved-identifier): the ABI's names
#undef DEFINE

#else
#define FOR_EACH_VARIANT(action)
#endif

std::vector<std::pair<const char*, std::uintptr_t>> pipefriction::c_interface::vector_variants() {
#define LIST(letter, count, isa, function, model) \
  {"_ZGV" #letter "N" #count "vv_" #function,     \
   reinterpret_cast<std::uintptr_t>(&_ZGV##letter##N##count##vv_##function)},
  return {FOR_EACH_VARIANT(LIST)};
#undef LIST
}
