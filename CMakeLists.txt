cmake_minimum_required(VERSION 3.18)

file(STRINGS include/surehull.h version REGEX "define SURE_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(surehull VERSION ${version} LANGUAGES C
        DESCRIPTION "Convex hulls in 2D and 3D that are right even when the tests are not")

option(SUREHULL_TESTS "Build the tests (needs cmocka)" OFF)
option(SUREHULL_PYTHON "Build the Python package" OFF)
option(SUREHULL_MPI "Build surehull-mpi (needs MPI)" OFF)
option(SUREHULL_BENCH "Build the benchmarks (needs Qhull)" OFF)
option(SUREHULL_BENCH_CGAL "With those, the comparison of speeds (needs CGAL and C++)" OFF)
option(SUREHULL_WERROR "Treat warnings as errors" OFF)
option(SUREHULL_FUZZ "With the tests, build the fuzz targets on libFuzzer (needs Clang)" OFF)
set(SUREHULL_SANITIZE "" CACHE STRING "What to pass to -fsanitize=")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmp)
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)

# The predicates' error bounds count roundings, so the compiler must not fuse any.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat=2 -Wundef -Wdouble-promotion)
add_compile_definitions(_XOPEN_SOURCE=700)
if(SUREHULL_WERROR)
  add_compile_options(-Werror)
endif()
if(SUREHULL_SANITIZE)
  set(sanitizers -fsanitize=${SUREHULL_SANITIZE} -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()
if(SUREHULL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()

# ---- The library

file(GLOB core_sources CONFIGURE_DEPENDS src/*/*.c)
list(FILTER core_sources EXCLUDE REGEX "_(avx[0-9]+|neon)\\.c$")
add_library(core OBJECT ${core_sources})
target_include_directories(core PUBLIC include src)
set(core_needs OpenMP::OpenMP_C Threads::Threads PkgConfig::GMP m)
target_link_libraries(core PUBLIC ${core_needs})
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  target_compile_definitions(core PRIVATE SURE_X86_KERNELS)
  target_sources(core PRIVATE src/geometry/cull_avx2.c src/geometry/cull_avx512.c)
  set_source_files_properties(src/geometry/cull_avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(src/geometry/cull_avx512.c PROPERTIES COMPILE_OPTIONS -mavx512f)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  target_compile_definitions(core PRIVATE SURE_NEON_KERNEL)
  target_sources(core PRIVATE src/geometry/cull_neon.c)
endif()

add_library(shared SHARED $<TARGET_OBJECTS:core>)
target_link_libraries(shared PRIVATE ${core_needs})
set_target_properties(shared PROPERTIES EXPORT_NAME surehull VERSION ${PROJECT_VERSION} SOVERSION 0)

# An archive ignores visibility, so its objects are joined into one whose hidden names are local.
add_custom_command(OUTPUT surehull.o
  COMMAND ${CMAKE_LINKER} -r -o surehull.o $<TARGET_OBJECTS:core>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden surehull.o
  DEPENDS core $<TARGET_OBJECTS:core> COMMAND_EXPAND_LISTS VERBATIM)
add_library(static STATIC surehull.o)
target_link_libraries(static INTERFACE ${OpenMP_C_LIB_NAMES} gmp m)
set_target_properties(static PROPERTIES EXPORT_NAME surehull_static LINKER_LANGUAGE C)

foreach(library shared static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME surehull)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# ---- The command

# The formats, and the core with its inner names: what the command, tests and benchmarks link.
file(GLOB format_sources CONFIGURE_DEPENDS formats/*.c formats/*/*.c)
add_library(formats STATIC ${format_sources})
target_include_directories(formats PUBLIC . PRIVATE ${PROJECT_BINARY_DIR})

# The page of `--format html`, as the bytes of a C array.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS formats/write/viewer.html)
file(READ formats/write/viewer.html viewer HEX)
string(REGEX REPLACE "(..)" "0x\\1," viewer "${viewer}")
file(CONFIGURE OUTPUT viewer.inc CONTENT "${viewer}\n")

target_link_libraries(formats PUBLIC core PkgConfig::ZLIB)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/main\\.c$")
add_library(commands STATIC ${cli_sources})
target_link_libraries(commands PUBLIC formats)
add_executable(surehull cli/main.c)
target_link_libraries(surehull PRIVATE commands)

if(SUREHULL_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  file(GLOB mpi_sources CONFIGURE_DEPENDS mpi/*.c)
  add_executable(surehull-mpi ${mpi_sources})
  target_link_libraries(surehull-mpi PRIVATE commands MPI::MPI_C)
endif()

if(SUREHULL_TESTS OR SUREHULL_BENCH)
  add_library(scenes STATIC bench/scenes.c)
  target_link_libraries(scenes PUBLIC formats)
endif()
if(SUREHULL_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(fuzz)
endif()
if(SUREHULL_BENCH)
  add_subdirectory(bench)
endif()
if(SUREHULL_PYTHON)
  add_subdirectory(python)
endif()

if(NOT SKBUILD)
  include(cmake/install.cmake)
endif()
