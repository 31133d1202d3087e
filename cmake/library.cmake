# The library for C, C++ and Fortran callers: pipefriction::pipefriction.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Shared, so that a C or Fortran project needs no C++ run time on its link line.
add_library(pipefriction SHARED)
add_library(pipefriction::pipefriction ALIAS pipefriction)
pipefriction_link_kernels(pipefriction)
set_target_properties(pipefriction PROPERTIES SOVERSION 0)
target_compile_features(pipefriction INTERFACE cxx_std_17)
target_include_directories(pipefriction PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

set(pipefriction_FORTRAN_MODULE ${PROJECT_SOURCE_DIR}/cpp/include/pipefriction/pipefriction.f90
  CACHE INTERNAL "For a project that adds this one as a subdirectory")

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pipefriction)
write_basic_package_version_file(pipefrictionConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS pipefriction EXPORT pipefriction)
install(EXPORT pipefriction NAMESPACE pipefriction:: FILE pipefrictionTargets.cmake
  DESTINATION ${config_dir})
configure_package_config_file(cmake/config.cmake.in pipefrictionConfig.cmake
  INSTALL_DESTINATION ${config_dir} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
install(FILES ${PROJECT_BINARY_DIR}/pipefrictionConfig.cmake
  ${PROJECT_BINARY_DIR}/pipefrictionConfigVersion.cmake DESTINATION ${config_dir})
install(DIRECTORY cpp/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES licenses/xsimd.txt DESTINATION ${CMAKE_INSTALL_DOCDIR})
