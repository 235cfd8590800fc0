pkg_check_modules(QHULL REQUIRED IMPORTED_TARGET qhull_r)

foreach(name calls experiments oracles scaling)
  add_executable(bench-${name} ${name}.c)
  target_link_libraries(bench-${name} PRIVATE scenes formats)
endforeach()
target_link_options(bench-scaling PRIVATE LINKER:--wrap=sure__parallel_for)

add_executable(bench-delaunay delaunay.c qhull.c)
target_link_libraries(bench-delaunay PRIVATE scenes formats PkgConfig::QHULL)

add_library(speed OBJECT speed.c qhull.c)
target_link_libraries(speed PUBLIC scenes formats PkgConfig::QHULL)

# CGAL takes a minute to compile, so only those who run the comparison pay for it.
if(SUREHULL_BENCH_CGAL)
  enable_language(CXX)
  set_directory_properties(PROPERTIES COMPILE_OPTIONS "")
  add_executable(bench-speed cgal.cpp)
  target_compile_options(bench-speed PRIVATE -frounding-math)
  target_link_libraries(bench-speed PRIVATE speed mpfr gmp)
endif()
