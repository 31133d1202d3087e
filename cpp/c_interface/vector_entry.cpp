// The variants' entry points, compiled once for each width of register. A target attribute would
// not do: Clang passes vectors as the whole file's flags say.
#include <array>
#include <cstring>

#include "c_interface/vector_variants.hpp"

#define DEFINE(letter, count, law)                                                \
  PIPEFRICTION_SIGNATURE(letter, count, law) {                                    \
    using namespace pipefriction::c_interface;                                    \
    alignas(64) std::array<std::array<double, 8>, 3> lanes;                       \
    std::memcpy(lanes[0].data(), &reynolds, sizeof reynolds);                     \
    std::memcpy(lanes[1].data(), &roughness, sizeof roughness);                   \
    on_lanes<count, Law::law>(lanes[0].data(), lanes[1].data(), lanes[2].data()); \
    std::memcpy(&reynolds, lanes[2].data(), sizeof reynolds);                     \
    return reynolds;                                                              \
  }

// NOLINTBEGIN(bugprone-reserved-identifier): the ABI's names
#ifdef __AVX512F__
PIPEFRICTION_EACH_LAW(DEFINE, e, 8)
#elif defined(__AVX__)
PIPEFRICTION_EACH_LAW(DEFINE, c, 4)
PIPEFRICTION_EACH_LAW(DEFINE, d, 4)
#else
PIPEFRICTION_EACH_LAW(DEFINE, b, 2)
#endif
// NOLINTEND(bugprone-reserved-identifier)
