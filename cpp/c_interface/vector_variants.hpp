// pf_friction_factor and pf_colebrook under the names of the x86-64 vector ABI.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace pipefriction::c_interface {

// Each name with its address; none on other platforms.
std::vector<std::pair<const char*, std::uintptr_t>> vector_variants();

}  // namespace pipefriction::c_interface
