pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)

foreach(name calls experiments oracles rounds scaling noisy_scaling)
  add_executable(bench-${name} ${name}.c)
  target_link_libraries(bench-${name} PRIVATE scenes formats)
endforeach()

add_library(serial_share OBJECT serial_share.c)
target_link_libraries(serial_share PUBLIC formats)
target_link_options(serial_share INTERFACE LINKER:--wrap=sure__parallel_for)
target_link_libraries(bench-scaling PRIVATE serial_share)
target_link_libraries(bench-noisy_scaling PRIVATE serial_share)

add_executable(bench-delaunay delaunay.c qhull.c)
target_link_libraries(bench-delaunay PRIVATE scenes formats PkgConfig::QHULL)

add_library(speed OBJECT speed.c qhull.c)
target_link_libraries(speed PUBLIC scenes formats PkgConfig::QHULL)

add_library(dimensions OBJECT dimensions.c qhull.c)
target_link_libraries(dimensions PUBLIC scenes formats PkgConfig::QHULL)

# CGAL takes a minute to compile, so only those who run the comparison pay for it.
if(SUREHULL_BENCH_CGAL)
  enable_language(CXX)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
  add_executable(bench-speed cgal.cpp)
  target_compile_options(bench-speed PRIVATE -frounding-math)
  target_link_libraries(bench-speed PRIVATE speed mpfr gmp)
  find_package(Eigen3 REQUIRED)
  add_executable(bench-dimensions cgal_dimensions.cpp)
  target_compile_definitions(bench-dimensions PRIVATE CGAL_EIGEN3_ENABLED)
  target_compile_options(bench-dimensions PRIVATE -frounding-math)
  target_link_libraries(bench-dimensions PRIVATE dimensions Eigen3::Eigen mpfr gmp)
endif()
